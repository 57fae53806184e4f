"""Untidy ballots: what is mended in them, and the one note that counts it."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import NamedTuple

from verifier.errors import InputError
from verifier.model import Ranking
from verifier.model.agent import as_entry

# These keep their case, since Na, Nan and Null are names.
_CODES = {
    *("NA", "NaN", "nan", "NULL", "null", "<NA>", "nil", "under", "UNDER", "-1", "-99", "-999"),
    *("XXX", "TBC", "TBD"),
}
_NOTHING = re.compile(
    r"#?n/a|n\.a\.?|[-–—_.?]+|none(?: selected| given| chosen)?|nothing|blank|empty|missing"
    r"|skip(?:ped)?(?: rank(?:ing)?)?"
    r"|under[- _]?voted?s?|un(?:ranked|marked|used|answered)|exhausted"
    r"|(?:spoil(?:ed|t)|invalid|void|blank|informal|rejected|exhausted) (?:ballot|paper|vote)s?"
    r"|spoil(?:ed|t)|invalid|void|redacted|any(?:thing| other)?|whatever|indifferent"
    r"|abstain(?:ed)?|abstention|not sure|unsure|no idea|prefer not to (?:say|answer)"
    r"|(?:no|without) (?:(?:further|other|more|second|third|2nd|3rd) )?"
    r"(?:preferences?|pref|choices?|opinion|selection|answer|response|vote|rank(?:ing)?|mark|candidate)"
    r"|(?:i )?(?:not|did not|do not|don['’]t|didn['’]t) "
    r"(?:ranked|rank|applicable|answered|selected|voted?|care|mind|know|interested|submit(?:ted)?|respond)"
    r"|(?:left|leave) blank|(?:please )?(?:select|choose)(?: one| an option)?"
    # The same in German, French, Spanish, Italian, Portuguese and Dutch.
    r"|(?:keine?[rs]?|aucune?|ning[uú]n[ao]?|nessun[ao]?|nenhuma?|geen)"
    r"(?: (?:angabe|wahl|wunsch|präferenz|choix|vœu|voeu|préférence"
    r"|opción|preferencia|scelta|opção|keuze|voorkeur))?"
    r"|(?:sans|pas de|sin|senza|sem) (?:réponse|avis|choix|préférence"
    r"|respuesta|preferencia|risposta|resposta)"
    r"|k\. ?a\.|leer|egal|ungültig|nichts|(?:vote|bulletin) (?:blanc|nul)|(?:voto )?(?:en blanco|nulo)"
)
_OVERVOTE = re.compile(r"over[- _]?voted?s?")
_TREATMENTS = {
    "marker": ("a marker read as an empty cell", "has the marker {}"),
    "gap": ("a gap closed", "skips a rank"),
    "repeat": ("a repeated option kept at its first place", "ranks {} twice"),
    "overvote": ("an overvote that ends the ballot", "has an overvote"),
    "empty": ("nothing ranked, read as indifferent", "ranks nothing"),
}


class Marker(NamedTuple):
    """A word that stands where an option would, such as `undervote`."""

    text: str
    is_overvote: bool = False


# What a ballot has at one rank: an option, tied options, a marker or nothing.
Slot = str | list[str] | Marker | None
# A kind of treatment, and the word that it concerns.
Fault = tuple[str, str]


class Ballot(NamedTuple):
    """`cut_off` are named after an overvote: they are options, though this ballot does not rank them."""

    ranking: Ranking
    faults: tuple[Fault, ...] = ()
    cut_off: tuple[str, ...] = ()


def marker_in(text: str) -> Marker | None:
    if text in _CODES:
        return Marker(text)
    word = text.casefold().replace("_", " ").strip("()[]<>*$-–—.… ") or text
    if _OVERVOTE.fullmatch(word) or text == "OVER":
        return Marker(text, is_overvote=True)
    return Marker(text) if _NOTHING.fullmatch(word) or _NOTHING.fullmatch(text.casefold()) else None


def is_marker(text: str) -> bool:
    return marker_in(text) is not None


def tidied(slots: Sequence[Slot], faults: Iterable[Fault] = ()) -> Ballot:
    """Gaps close, a repeated option keeps its first place, and an overvote ends the ballot.

    >>> tidied(["a", None, "b", "a", Marker("overvote", True), "c"]).ranking
    ('a', 'b')
    """
    found = dict(faults)
    ranking: list[str | tuple[str, ...]] = []
    seen: set[str] = set()
    skipped = False
    rest = iter(slots)
    for slot in rest:
        if isinstance(slot, Marker) and slot.is_overvote:
            found["overvote"] = ""
            break
        if slot is None or isinstance(slot, Marker):
            skipped = True
            if slot is not None:
                found.setdefault("marker", slot.text)
            continue
        if skipped:
            found["gap"] = ""
        tier = []
        for option in [slot] if isinstance(slot, str) else slot:
            if option in seen:
                found.setdefault("repeat", option)
            else:
                seen.add(option)
                tier.append(option)
        if tier:
            ranking.append(as_entry(tier))
    if not ranking:
        found["empty"] = ""
    later = ([slot] if isinstance(slot, str) else slot for slot in rest if isinstance(slot, str | list))
    return Ballot(tuple(ranking), tuple(found.items()), tuple(chain.from_iterable(later)))


@dataclass
class Treatments:
    """How many voters' ballots needed each treatment, and the first of them."""

    voters: Counter[str] = field(default_factory=Counter)
    first: dict[str, tuple[str, str]] = field(default_factory=dict)
    markers: dict[str, None] = field(default_factory=dict)

    def add(self, faults: Iterable[Fault], place: str, count: int) -> None:
        for kind, word in faults if count else ():
            self.voters[kind] += count
            self.first.setdefault(kind, (place, word))
            if kind == "marker":
                self.markers[word] = None

    def refuse(self) -> None:
        for kind, (place, word) in self.first.items():
            fault = _TREATMENTS[kind][1].format(repr(word))
            raise InputError(f"{place}: the ballot {fault}, which --strict refuses")

    def note(self, nothing_is_acceptable: bool) -> str:
        parts = []
        for kind, (treatment, _) in _TREATMENTS.items():
            if kind == "marker":
                treatment += (
                    f" ({', '.join(map(repr, list(self.markers)[:5]))}; list the options if one is meant)"
                )
            if kind == "empty" and nothing_is_acceptable:
                treatment = "nothing ranked, so that no item is acceptable"
            if voters := self.voters[kind]:
                parts.append(
                    f"{voters:,} with {treatment}, {'first ' * (voters > 1)}at {self.first[kind][0]}"
                )
        return f"untidy ballots: {'; '.join(parts)}. --strict refuses them" if parts else ""
