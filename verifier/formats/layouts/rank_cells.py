"""Cells that give an option's rank or score, as several layouts have them."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from fractions import Fraction
from functools import lru_cache

from verifier.errors import InputError
from verifier.formats.ballots import Ballot, Fault, Marker, Slot, marker_in, tidied
from verifier.formats.tables.places import position
from verifier.formats.tables.table import NUMBER, is_broken, sound
from verifier.formats.tables.titles import speaks_of_scores
from verifier.model import exact

CROSSES = frozenset("xX")
_RANK = re.compile(
    r"(?:#|no\.? ?)?([0-9]{1,6})(?:[.,]0*|st|nd|rd|th)?(?:=| ?\(.+\)| ?[-–=:] ?[^\W\d].*)?", re.I
)
_SCORE = re.compile(
    r"([-+]?[0-9]{1,15}(?:[.,][0-9]{1,2}|\.[0-9]{4,17}|(?<=0)\.[0-9]{3})?) ?(?:%|\(.+\)|- .+|points?)?"
)


@lru_cache(4096)
def ranks_in(text: str) -> tuple[int, ...] | None:
    """The ranks in a cell: none if it is empty or a marker, several if it has several ticks. Else None.

    >>> ranks_in("2"), ranks_in("First choice"), ranks_in("1st, 3rd"), ranks_in("n/a"), ranks_in("Park")
    ((2,), (1,), (1, 3), (), None)
    """
    # "Not ranked", which among choices may be a name.
    if text in ("", "NR") or marker_in(text):
        return ()
    if match := _RANK.fullmatch(text):
        return (int(match[1]),)
    # Without its sign or point, 1.5 would be the 15th place.
    if NUMBER.fullmatch(text):
        return None
    if len(parts := re.split(r"; ?|, |\|", text[:200])) > 1:
        each = [ranks_in(part) for part in parts]
        return tuple(sorted(ranks[0] for ranks in each if ranks)) if all(each) else None
    found = position(re.sub(r" ?\(.+\)$", "", text[:200]))
    return (found[0],) if found and not found[1] else None


def holds_ranks(values: Counter[str]) -> bool:
    """Whether half of a column's filled cells are ranks or scores, so that the others are slips."""
    good, most_bad = 0, values.total() // 2
    for text, times in values.items():
        if ranks_in(text) or is_broken(text) or _SCORE.fullmatch(text):
            good += times
        elif ranks_in(text) is None and text not in CROSSES and (most_bad := most_bad - times) < 0:
            return False
    return good > 0


def first_ranks(cells: Iterable[str]) -> list[int]:
    return sorted(ranks[0] for text in cells if (ranks := ranks_in(text)))


def counts_through(cells: Iterable[str]) -> bool:
    """Whether the ranks are 1, 2, 3, … or 0, 1, 2, …, each once."""
    ranks = first_ranks(cells)
    return ranks in (list(range(len(ranks))), list(range(1, len(ranks) + 1)))


def skips_a_rank(ranks: Sequence[int]) -> bool:
    """Of sorted ranks. After a tie for first, both 2 and 3 may come next."""
    return any(
        rank not in (at + 1, before, before + 1)
        for at, (before, rank) in enumerate(zip([0, *ranks], ranks, strict=False))
    )


def look_like_ranks(rows: Counter[tuple[str, ...]], titled_so: bool) -> bool:
    """Whether most rows count 1, 2, 3, …; scores seldom do. Ties in most need a title that says "rank"."""
    filled = orderly = tied = one_zero = 0
    for cells, times in rows.items():
        ranks = first_ranks(cells)
        given = [rank for rank in ranks if rank]
        if not given and all(ranks_in(text) is not None for text in cells):
            continue
        filled += times
        orderly += times * (bool(given) and not skips_a_rank(given))
        tied += times * (len(set(given)) < len(given))
        one_zero += times * (len(ranks) - len(given) == 1)
    if (
        not filled
        or one_zero == filled
        or any(speaks_of_scores([t]) for t in {t for row in rows for t in row})
    ):
        return False
    return 2 * orderly >= filled and (titled_so or 2 * tied <= filled)


def ballot_of_ranks(pairs: Iterable[tuple[str, str]], first: int = 1, blanks: Collection[str] = ()) -> Ballot:
    """From options with their rank cells. Equal ranks tie; `blanks` and ranks below `first` are markers."""
    tiers: dict[int, list[str]] = defaultdict(list)
    faults: list[Fault] = []
    for option, text in pairs:
        ranks = () if text in blanks else ranks_in(sound(text))
        if ranks is None:
            raise InputError(
                f"the rank of {option!r} is {text[:30]!r}; write a whole number or a place, such as 2nd"
            )
        if text and (not ranks or ranks[0] < first):
            if (marker := marker_in(text)) and marker.is_overvote:
                raise InputError(
                    f"{option!r} is marked as an overvote, but the table does not say at which rank"
                )
            faults.append(("marker", text))
        for rank in ranks:
            if rank >= first:
                tiers[rank - first + 1].append(option)
    if skips_a_rank(sorted(rank for rank, tier in tiers.items() for _ in tier)):
        faults.append(("gap", ""))
    return tidied([tiers[rank] for rank in sorted(tiers)], faults)


def ballot_of_scores(pairs: Iterable[tuple[str, str]]) -> Ballot:
    """From options with their scores, the highest first. Those without a score are unranked."""
    tiers: dict[Fraction, list[str]] = defaultdict(list)
    markers: list[Marker] = []
    for option, text in pairs:
        if match := _SCORE.fullmatch(sound(text)):
            tiers[exact(match[1].replace(",", "."))].append(option)
        elif marker := marker_in(text):
            markers.append(marker)
        elif text:
            raise InputError(f"the score of {option!r} is {text[:30]!r}; write a number without separators")
    slots: list[Slot] = [tiers[score] for score in sorted(tiers, reverse=True)]
    return tidied([*slots, *markers])
