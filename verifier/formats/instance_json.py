"""The instance file, alone or inside a witness, a result or a certificate."""

import reprlib
from collections.abc import Mapping, Sequence
from typing import Any

from verifier.errors import InputError, unknown_name
from verifier.formats.capacities import parse_capacities
from verifier.formats.draft import Draft, Row, whole_number
from verifier.formats.json_text import require_format
from verifier.formats.limits import MAX_AGENTS, require_at_most
from verifier.formats.messages import located
from verifier.formats.ranking_text import parse_ranking, tidy
from verifier.model.encoding import NEWEST_INSTANCE_FORMAT

_KEYS = (
    "format",
    "setting",
    "options",
    "agents",
    "lottery",
    "endowment",
    "capacities",
    "unranked",
    "assumptions",
)
_AGENT_KEYS = ("name", "quantile", "ranking", "count", "requirement")
# What `solve` adds to an instance, and room for the author's own remarks.
_REMARKS = ("comment", "description", "title", "note", "notes", "remark", "remarks", "source")
_IGNORED = ("rule", "ranks", "representatives", "$schema", *_REMARKS)
_AGENT_IGNORED = ("representative", "rank", *_REMARKS)


def read_instance_json(data: object) -> Draft:
    notes: list[str] = []
    fields = _fields(_unwrapped(data, notes), _KEYS, _IGNORED)
    require_format(fields, NEWEST_INSTANCE_FORMAT)
    agents = fields.get("agents")
    if not isinstance(agents, list | tuple):
        raise InputError('"agents" must be a list like [{"quantile": "1/3", "ranking": ["a", "b"]}]')
    require_at_most(len(agents), MAX_AGENTS, "agents")
    rows = [_row(agent, number) for number, agent in enumerate(agents, 1)]
    options = _options(fields.get("options"))
    if options:
        listed = _Spellings(options)
        for row in rows:
            row.ranking = listed.ranking(row.ranking)
    names = _Spellings([*(options or ()), *(row.name for row in rows)])
    lottery, endowment = (names.outcome(fields.get(key)) for key in ("lottery", "endowment"))
    draft = Draft(rows, options, _setting(fields.get("setting")), lottery, endowment, notes=notes)
    draft.unranked, draft.assumptions = fields.get("unranked"), _assumptions(fields.get("assumptions"))
    if fields.get("capacities") is not None:
        with located('"capacities"'):
            draft.capacities = parse_capacities(names.outcome(fields["capacities"], is_row=True))
    return draft


def _assumptions(value: object) -> Sequence[str]:
    if value is None:
        return ()
    if not isinstance(value, list | tuple) or not all(isinstance(entry, str) for entry in value):
        raise InputError(f'"assumptions" must be a list of sentences, not {reprlib.repr(value)}')
    return value


def _unwrapped(data: object, notes: list[str]) -> object:
    if not isinstance(data, Mapping):
        return data
    require_format(data, NEWEST_INSTANCE_FORMAT)
    if "agents" in data and "instance" not in data and "witness" not in data:
        return data
    if "results" in data or "verdict" in data or "witness" in data:
        results = data["results"] if isinstance(data.get("results"), list) else [data]
        witnesses = [r["witness"] for r in results if isinstance(r, Mapping) and r.get("witness")]
        if not witnesses and "instance" not in data:
            raise InputError("these results hold no witness, so there is no instance to read")
        found = [w.get("instance", data.get("instance")) if isinstance(w, Mapping) else w for w in witnesses]
        if any(other != found[0] for other in found):
            notes.append(f"the file holds {len(found)} witnesses; the first is used")
        if found:
            return found[0]
    statement = data.get("statement")
    return (statement if isinstance(statement, Mapping) else data).get("instance", data)


def _fields(value: object, keys: Sequence[str], ignored: Sequence[str]) -> dict[str, Any]:
    if not isinstance(value, Mapping):
        raise InputError(f"expected an object with keys such as {keys[2]!r}, not {reprlib.repr(value)}")
    fields = {}
    for written, entry in value.items():
        key = str(written).strip().lower()
        if key in fields:
            raise InputError(f"key {key!r} appears twice")
        if key in keys:
            fields[key] = entry
        elif key not in ignored and not key.startswith("_"):
            raise unknown_name("key", written, keys)
    return fields


def _row(agent: object, number: int) -> Row:
    with located(f'entry {number} of "agents"'):
        fields = _fields(agent, _AGENT_KEYS, _AGENT_IGNORED)
        name = str(number) if fields.get("name") is None else _name(fields["name"])
    with located(f"agent {name!r}"):
        row = Row("", name, _ranking(fields.get("ranking")), fields.get("quantile"))
        if fields.get("count") is not None:
            row.count = whole_number(fields["count"], "count")
        if fields.get("requirement") is not None:
            row.requirement = whole_number(fields["requirement"], "requirement")
    return row


def _ranking(value: object) -> Sequence[Any]:
    if isinstance(value, str):
        return parse_ranking(value)
    if not isinstance(value, list | tuple):
        raise InputError('"ranking" must be a list of options, best first, or text like "a > b = c"')
    if set(map(type, value)) <= {str}:
        return value
    return [list(map(_name, entry)) if isinstance(entry, list | tuple) else _name(entry) for entry in value]


def _options(value: object) -> list[str] | None:
    if value is None:
        return None
    with located('"options"'):
        if not isinstance(value, list | tuple):
            raise InputError(f"expected a list of names, not {reprlib.repr(value)}")
        return list(map(_name, value))


def _setting(value: object) -> str | None:
    if value is not None and not isinstance(value, str):
        raise InputError(f'"setting" must be "voting" or "matching", not {reprlib.repr(value)}')
    return value


def _name(value: object) -> str:
    if not isinstance(value, str) and type(value) is not int:
        raise InputError(f"{reprlib.repr(value)} is not a name; write it as text, in double quotes")
    return str(value)


class _Spellings:
    """Reads a name with stray spaces, or accents composed another way, as the listed name it looks like."""

    def __init__(self, names: Sequence[str]) -> None:
        self._known = set(names)
        self._alike: dict[str, set[str]] = {}
        for name in self._known:
            self._alike.setdefault(tidy(name), set()).add(name)

    def name(self, written: object) -> str:
        name = _name(written)
        alike = () if name in self._known else self._alike.get(tidy(name), ())
        return min(alike) if len(alike) == 1 else name

    def ranking(self, entries: Sequence[Any]) -> Sequence[Any]:
        if list not in map(type, entries) and self._known.issuperset(entries):
            return entries
        return [list(map(self.name, entry)) if type(entry) is list else self.name(entry) for entry in entries]

    def outcome(self, value: object, is_row: bool = False) -> object:
        if isinstance(value, list | tuple) and not is_row:
            return [self.outcome(row, is_row=True) for row in value]
        if not isinstance(value, Mapping) or (is_row and self._known.issuperset(value)):
            return value
        named = {
            self.name(key): entry if is_row else self.outcome(entry, True) for key, entry in value.items()
        }
        if len(named) < len(value):
            raise InputError("a lottery has one name twice, in two spellings")
        return named
