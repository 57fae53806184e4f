"""PrefLib's ordinal files (.soc, .soi, .toc, .toi), in the current format and that before September 2022."""

import re
import reprlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from verifier.errors import InputError
from verifier.formats.draft import Draft, Row, distinct_names, whole_number
from verifier.formats.limits import MAX_AGENTS, MAX_OPTIONS, require_at_most, require_size
from verifier.formats.messages import located
from verifier.formats.ranking_text import tidy
from verifier.model import Ranking

KINDS = ("soc", "soi", "toc", "toi")
Line = tuple[str, str]

_ORDER = re.compile(r"(?:(?:\{[^{}]*+\}|[^{},]++)(?:,(?!\Z)|\Z))*+")
_TIER = re.compile(r"\{([^{}]*)\}|([^{},]+)")
_PROMISES = {"NUMBER VOTERS": "voters", "NUMBER UNIQUE ORDERS": "orders", "NUMBER ALTERNATIVES": "options"}


@dataclass
class _Header:
    kind: str | None
    names: dict[str, str] = field(default_factory=dict)
    # What the header says there is, and where it says so.
    promises: dict[str, tuple[int, str]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def add_name(self, written_id: str, name: str) -> None:
        key = str(whole_number(written_id, "option id", least=0))
        if key in self.names:
            raise InputError(f"option id {key} is named twice")
        self.names[key] = tidy(name)
        require_at_most(len(self.names), MAX_OPTIONS, "options")

    def promise(self, what: str, written: str, place: str) -> None:
        if what in self.promises:
            raise InputError(f"the number of {what} is given twice")
        self.promises[what] = whole_number(written, f"number of {what}", least=0), place

    def hold_to(self, what: str, *found: int) -> None:
        promised, place = self.promises.get(what, (found[0], ""))
        if promised not in found:
            raise InputError(f"{place}: the header says {promised} {what}, but the file has {found[0]}")


def looks_like_preflib(text: str) -> bool:
    current = r"(?im)^[ \t]*#[ \t]*(NUMBER ALTERNATIVES|ALTERNATIVE NAME \d+)[ \t]*:"
    return bool(re.search(current, text[:100_000]) or re.match(r"\s*+\d++[ \t]*+\n\s*+[01][ \t]*,", text))


def read_preflib(text: str, kind: str | None = None, strict: bool = False) -> Draft:
    """`kind` is the file's extension; a `DATA TYPE` line outranks it."""
    require_at_most(text.count("\n"), 2 * MAX_AGENTS, "lines")
    stripped = enumerate(map(tidy, text.split("\n")), 1)
    lines = [(f"line {number}", line) for number, line in stripped if line]
    header = _Header(kind)
    is_old = bool(lines) and lines[0][1].isdigit()
    body = _read_old_header(lines, header) if is_old else _read_header(lines, header)
    names = _option_names(header)
    require_size(len(body), len(names))
    draft = Draft([], list(names.values()), ballots=True, notes=header.notes)
    rows = list(_rows(body, "," if is_old else ":", header.kind, names, draft.notes, is_old and not strict))
    header.hold_to("voters", sum(row.count for row in rows))
    draft.rows = [row for row in rows if row.count]
    # Real files count repeated orders, and those nobody holds, either way.
    header.hold_to(
        "orders", len(rows), len(draft.rows), *(len({r.ranking for r in x}) for x in (rows, draft.rows))
    )
    if rows and not text.endswith("\n") and len(rows[-1].ranking) < len(names) and header.kind != "toc":
        draft.notes.append(f"{rows[-1].place} is a short order with no line break after it; is the file cut?")
    return draft


def _read_header(lines: Sequence[Line], header: _Header) -> list[Line]:
    for place, line in lines:
        if not line.startswith("#"):
            continue
        written, _, value = line[1:].partition(":")
        key = " ".join(written.upper().split())
        with located(place):
            if key.startswith("ALTERNATIVE NAME "):
                header.add_name(key.removeprefix("ALTERNATIVE NAME "), value)
            elif key in _PROMISES:
                header.promise(_PROMISES[key], value.strip(), place)
            elif key == "DATA TYPE" and value.strip():
                header.kind = value.strip().lower()
                if header.kind not in KINDS:
                    raise InputError(f"data type {header.kind!r} holds no rankings; use {', '.join(KINDS)}")
    return [(place, line) for place, line in lines if not line.startswith("#")]


def _read_old_header(lines: Sequence[Line], header: _Header) -> Sequence[Line]:
    place, line = lines[0]
    with located(place):
        size = whole_number(line, "number of options")
        if len(lines) < size + 2:
            raise InputError(f"the file ends before its {size} options and the line of totals")
    for place, line in lines[1 : size + 1]:
        with located(place):
            written_id, _, name = line.partition(",")
            header.add_name(written_id, name)
    place, line = lines[size + 1]
    with located(place):
        totals = line.split(",")
        if len(totals) != 3:
            raise InputError(f"expected 'voters,sum of counts,orders', not {reprlib.repr(line)}")
        voters = whole_number(totals[0], "number of voters", least=0)
        header.promise("voters", totals[1], place)
        if voters != header.promises["voters"][0]:
            header.notes.append(f"{place} has {voters} voters but another sum of counts; the counts are used")
        header.promise("orders", totals[2], place)
    return lines[size + 2 :]


def _option_names(header: _Header) -> dict[str, str]:
    """Names by id, in id order."""
    if not header.names:
        if "options" not in header.promises:
            raise InputError("no PrefLib header: expected lines like '# NUMBER ALTERNATIVES: 3'")
        size, place = header.promises["options"]
        with located(place):
            require_at_most(size, MAX_OPTIONS, "options")
        return {str(key): str(key) for key in range(1, size + 1)}
    header.hold_to("options", len(header.names))
    return distinct_names({key: header.names[key] for key in sorted(header.names, key=int)})


def _rows(
    body: Sequence[Line], sign: str, kind: str | None, names: dict[str, str], notes: list[str], lenient: bool
) -> Iterator[Row]:
    repeats = []
    for place, line in body:
        with located(place):
            count, found, order = line.partition(sign)
            if not found or not order:
                raise InputError(f"expected an order like '3{sign} 1,2,3', not {reprlib.repr(line)}")
            ranking, ranked, repeated = _ranking(order, names)
            if repeated and not lenient:
                raise InputError(f"option {repeated} is ranked twice")
            if kind in ("soc", "toc") and ranked < len(names):
                raise InputError(
                    f"the order has {ranked} of {len(names)} options, but .{kind} ranks all; is it cut?"
                )
            if kind in ("soc", "soi") and len(ranking) < ranked:
                raise InputError(f"the order has a tie, which a .{kind} file cannot; the type is t{kind[1:]}")
            row = Row(place, "", ranking, count=whole_number(count, "count", least=0))
        if repeated:
            repeats.append(f"{place}: option {repeated} is ranked twice and keeps its first place")
        yield row
    if repeats:
        notes.append(repeats[0] + (f" (so too on {len(repeats) - 1} more lines)" if repeats[1:] else ""))


def _ranking(order: str, names: dict[str, str]) -> tuple[Ranking, int, str | None]:
    """The ranking by names, how many options it has, and the id of one it repeats."""
    order = order.strip()
    plain = order.split(",")
    if names.keys() >= (ids := set(plain)) and len(ids) == len(plain):
        return tuple(map(names.__getitem__, plain)), len(plain), None
    order = ",".join(part.strip() for part in plain)
    if not _ORDER.fullmatch(order):
        raise InputError(f"the order {reprlib.repr(order)} has a stray comma or brace; is it cut?")
    seen: set[str] = set()
    ranking, repeated = [], None
    for tied, single in _TIER.findall(order):
        tier = []
        for key in map(str.strip, (tied or single).split(",") if (tied or single).strip() else ()):
            if key not in names:
                raise InputError(
                    f"unknown option id {reprlib.repr(key)}; the header has {len(names)} options"
                )
            if key in seen:
                repeated = key
            else:
                seen.add(key)
                tier.append(names[key])
        if tier:
            ranking.append(tier[0] if len(tier) == 1 else tuple(sorted(tier)))
    return tuple(ranking), len(seen), repeated
