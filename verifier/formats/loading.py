"""One door for every kind of input."""

import gc
import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from fractions import Fraction
from functools import partial
from pathlib import Path

from verifier.display.text import printable
from verifier.errors import InputError, unknown_name
from verifier.formats.assemble import Choices, assemble, setting_by_shape
from verifier.formats.blt import looks_like_blt, read_blt
from verifier.formats.capacities import parse_capacities
from verifier.formats.decoding import FilePath, decode, display_name, read_bytes
from verifier.formats.delimited import read_delimited
from verifier.formats.draft import Draft
from verifier.formats.instance_json import read_instance_json
from verifier.formats.json_text import parse_json
from verifier.formats.layouts.choosing import asked_for
from verifier.formats.layouts.fit import Asked
from verifier.formats.messages import LayoutNote, located, note, note_near_fractions
from verifier.formats.preflib import KINDS, looks_like_preflib, read_preflib
from verifier.formats.profiles import is_profile, read_profile
from verifier.model import MATCHING, VOTING, Exact, Instance, quantile
from verifier.model.agent import format_ranking
from verifier.model.contents import LAST, UNACCEPTABLE

FORMATS = ("json", "csv", "tsv", "xlsx", "blt", "preflib", *KINDS)
_ZIP = b"PK\x03\x04"
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"


@contextmanager
def _without_collecting() -> Iterator[None]:
    """A large file makes many objects and no cycles; looking for some takes a third of the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def load(
    path: FilePath | Mapping[str, object] | object,
    *,
    quantiles: Exact | Sequence[Exact] | None = None,
    setting: str | None = None,
    default_setting: str | None = None,
    default_quantile: Exact | None = None,
    ties: str | None = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
    format: str | None = None,
    layout: str | None = None,
    strict: bool = False,
    unranked: str | None = None,
    capacities: int | Mapping[str, int] | str | None = None,
    snap: bool = False,
) -> Instance:
    """Read an instance from a JSON, CSV, xlsx, BLT or PrefLib file, `-`, a dict or a pref_voting profile.

    `quantiles`, `setting`, `unranked` and `capacities` override the file's; the `default_` arguments apply
    where it has none. `ties="first"` breaks ties by option order. `layout` says how a table holds its
    rankings, `strict` refuses untidy ballots, and `snap` reads a lottery's floats as simple fractions.
    Doubts are issued as `Note` warnings.

    >>> load({"agents": [{"ranking": "b > a"}]}, quantiles="30%").quantiles
    (Fraction(3, 10),)
    """
    if ties not in (None, "first"):
        raise unknown_name("tie-break", ties, ["first"])
    if format is not None and format not in FORMATS:
        raise unknown_name("file format", format, FORMATS)
    with located("--quantiles"):
        given = None if quantiles is None else _one_vector(quantiles)
    with located("--capacities"):
        seats = None if capacities is None else parse_capacities(capacities)
    choices = Choices(given, None if default_quantile is None else quantile(default_quantile), seats, snap)
    asked = None if layout is None else asked_for(layout)
    place = display_name(path) if isinstance(path, str | os.PathLike) else ""
    with located(place), _without_collecting():
        draft = _read(path, format, encoding, sheet, asked, strict)
        if asked and draft.layout in ("", "BLT"):
            raise InputError("--layout applies only to tables: CSV, TSV and xlsx")
        if strict:
            draft.treatments.refuse()
        settings = [_setting(name) for name in (setting, draft.setting, default_setting) if name is not None]
        if setting is not None:
            _override_setting(draft, settings[0])
        if settings[:1] == [VOTING] and (setting or not draft.setting):
            _drop_what_is_for_matching(draft)
        draft.unranked = _unranked(draft.unranked if unranked is None else unranked)
        if draft.capacities is not None or seats is not None or draft.unranked == UNACCEPTABLE:
            settings.append(MATCHING)

    def read_as(chosen: str) -> Instance:
        with located(place), _without_collecting():
            instance = assemble(draft, chosen, choices)
        return instance.with_ties_broken() if ties else instance

    instance = read_as(settings[0] if settings else setting_by_shape(draft))
    if not settings and draft.lottery is None and draft.endowment is None:
        instance = instance.replace(as_matching=partial(read_as, MATCHING))
    if draft.layout:
        note(_how_it_was_read(draft.layout, instance), LayoutNote)
    for message in dict.fromkeys([*draft.notes, draft.treatments.note(draft.unranked == UNACCEPTABLE)]):
        if message:
            note(message)
    note_near_fractions(quantiles)
    return instance


def from_pref_voting(profile: object, quantiles: Exact | Sequence[Exact], setting: str = VOTING) -> Instance:
    """Convert a pref_voting `Profile` or `ProfileWithTies`. Unranked candidates share the last tier."""
    if not is_profile(profile):
        raise InputError(f"expected a Profile or ProfileWithTies, not a {type(profile).__name__}")
    return load(profile, quantiles=quantiles, setting=setting)


def _override_setting(draft: Draft, setting: str) -> None:
    """A lottery written for the other setting means nothing in this one."""
    outcomes = [name for name in ("lottery", "endowment") if getattr(draft, name) is not None]
    own = _setting(draft.setting) if draft.setting else setting_by_shape(draft) if outcomes else setting
    if own == setting:
        return
    message = f"the file is for {own}, and is read as {setting}"
    if outcomes and setting_by_shape(draft) == own:
        draft.lottery = draft.endowment = None
        message += f" without its {' and '.join(outcomes)}"
    draft.notes.append(message)


def _drop_what_is_for_matching(draft: Draft) -> None:
    if draft.capacities is not None or _unranked(draft.unranked) == UNACCEPTABLE:
        draft.capacities = draft.unranked = None
        draft.notes.append("in voting, options have no capacities and unranked ones come last")


def _unranked(word: object) -> str:
    if (meaning := LAST if word is None else str(word).strip().lower()) not in (LAST, UNACCEPTABLE):
        raise unknown_name("meaning of unranked items", word, (LAST, UNACCEPTABLE))
    return meaning


def _how_it_was_read(layout: str, instance: Instance) -> str:
    first, voters, options = instance.agents[0], instance.voters, instance.options
    who = "voter" if instance.setting == VOTING else "agent"
    return printable(
        f"read as {layout}: {voters:,} {who}{'s' * (voters > 1)}, "
        f"{len(options):,} option{'s' * (len(options) > 1)} ({_shortened(', '.join(options[:50]))}); "
        f"agent {_shortened(first.name)} ranks {_shortened(format_ranking(first.ranking[:50])) or 'nothing'}"
    )


def _shortened(text: str) -> str:
    return text if len(text) <= 80 else text[:79] + "…"


def _one_vector(spec: object) -> Fraction | list[Fraction]:
    if isinstance(spec, str):
        if spec.strip().lower().startswith(("all", "grid", "[", "(", "{")):
            raise InputError(
                f"{spec!r} is a set of quantile vectors, but an instance has just one; "
                "give one value (1/2) or one an agent (0,1/3,1/2), or search the set with hunt"
            )
        return list(map(quantile, spec.split(","))) if "," in spec else quantile(spec)
    return list(map(quantile, spec)) if isinstance(spec, Sequence) else quantile(spec)


def _setting(name: str) -> str:
    if (setting := str(name).strip().lower()) not in (VOTING, MATCHING):
        raise unknown_name("setting", name, (VOTING, MATCHING))
    return setting


def _read(
    source: object,
    format: str | None,
    encoding: str | None,
    sheet: str | int | None,
    asked: Asked | None,
    strict: bool,
) -> Draft:
    if not isinstance(source, str | os.PathLike):
        return read_profile(source) if is_profile(source) else read_instance_json(source)
    data = read_bytes(source)
    extension = Path(source).suffix[1:].lower()
    if format == "xlsx" or (format is None and data.startswith(_ZIP)):
        # openpyxl is slow to import.
        from verifier.formats.workbook import read_workbook

        return read_workbook(data, sheet, asked)
    if data.startswith(_OLD_OFFICE):
        raise InputError(
            "this is an old .xls or a password-protected workbook; save it as plain .xlsx or CSV"
        )
    if sheet is not None:
        raise InputError("--sheet applies only to .xlsx workbooks")
    text = decode(data, encoding)
    format = format or _text_format(text, extension)
    if format == "json":
        return read_instance_json(parse_json(text))
    if format in ("csv", "tsv"):
        return read_delimited(text, asked)
    if format == "blt":
        return read_blt(text)
    return read_preflib(text, next((kind for kind in (format, extension) if kind in KINDS), None), strict)


def _text_format(text: str, extension: str) -> str:
    if extension in ("json", "blt", *KINDS):
        return extension
    if looks_like_blt(text):
        return "blt"
    if looks_like_preflib(text):
        return "preflib"
    return "json" if extension not in ("csv", "tsv") and text.lstrip().startswith(("{", "[")) else "csv"
