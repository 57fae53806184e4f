"""Writing an instance as JSON or CSV, so that it reads back the same."""

import csv
import io
import json
from contextlib import suppress
from pathlib import Path

from verifier.display.files import to_json_text, write_atomically
from verifier.errors import InputError
from verifier.formats.assemble import Choices, assemble
from verifier.formats.ballots import is_marker
from verifier.formats.decoding import FilePath
from verifier.formats.delimited import read_delimited
from verifier.formats.messages import located
from verifier.formats.ranking_text import write_name
from verifier.model import VOTING, Instance
from verifier.model.contents import LAST
from verifier.model.encoding import instance_to_json

_SEPARATORS = {".csv": ",", ".tsv": "\t"}


def save(instance: Instance, path: FilePath) -> None:
    """Write a .json, .csv or .tsv file. What a table cannot hold is refused, never dropped."""
    if not isinstance(instance, Instance):
        raise InputError(f"save takes an instance and then a path, not a {type(instance).__name__}")
    extension = Path(path).suffix.lower()
    with located(str(path)):
        if extension == ".json":
            text = to_json_text(instance_to_json(instance))
        elif extension in _SEPARATORS:
            text = _table_text(instance, _SEPARATORS[extension])
        else:
            raise InputError("the name must end in .json, .csv or .tsv")
    write_atomically(Path(path), text)


def _table_text(instance: Instance, separator: str) -> str:
    for what, outcome in (("a lottery", instance.lottery), ("an endowment", instance.endowment)):
        if outcome is not None:
            raise InputError(f"a table cannot hold {what}; save as .json")
    if instance.assumptions:
        raise InputError("a table cannot hold assumptions; save as .json")
    setting = [] if instance.setting == VOTING else [["setting", instance.setting]]
    if instance.unranked != LAST:
        setting.append(["unranked", instance.unranked])
    options = [["options", *map(write_name, instance.options)]]
    if instance.has_capacities:
        options.append(["capacity", *(str(instance.capacities[item]) for item in instance.options)])
    rows = _rows(instance)
    # The plainest table that loses nothing.
    for preamble in (setting, setting + options):
        file = io.StringIO()
        csv.writer(file, delimiter=separator, lineterminator="\n").writerows([*preamble, *rows])
        if _reads_back(text := file.getvalue(), instance):
            # Excel takes UTF-8 for a legacy code page unless it is marked.
            return text if text.isascii() else "\ufeff" + text
    raise InputError("a table cannot hold this instance unchanged; save as .json")


def _rows(instance: Instance) -> list[list[str]]:
    extras = ["count"] * (instance.voters > len(instance.agents))
    extras += ["requirement"] * any(agent.requirement for agent in instance.agents)
    width = max(1, *(len(agent.ranking) for agent in instance.agents))
    written = {
        option: json.dumps(option) if is_marker(option) else write_name(option) for option in instance.options
    }
    rows = [["agent", "quantile", *extras, *map(_ordinal, range(1, width + 1))]]
    for agent in instance.agents:
        h = agent.given_quantile
        numbers = ["" if h is None else str(h), *(str(getattr(agent, extra) or "") for extra in extras)]
        tiers = [" = ".join(map(written.__getitem__, tier)) for tier in agent.tiers]
        rows.append([write_name(agent.name), *numbers, *tiers, *[""] * (width - len(tiers))])
    return rows


def _ordinal(number: int) -> str:
    ending = "th" if number % 100 in (11, 12, 13) else {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    return f"{number}{ending}"


def _reads_back(text: str, instance: Instance) -> bool:
    with suppress(InputError):
        draft = read_delimited(text)
        same = assemble(draft, draft.setting or VOTING, Choices()) == instance
        return same and all(not note or "has no quantile" in note for note in draft.notes)
    return False
