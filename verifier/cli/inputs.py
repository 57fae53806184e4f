"""From flags to the values that the library takes."""

import re
import sys
from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import verifier
from verifier.axioms import Axiom
from verifier.cli.progress import terminal_progress
from verifier.errors import InputError
from verifier.execution import Execution, resumable
from verifier.formats.json_text import read_json
from verifier.formats.messages import note_near_fractions
from verifier.model import VOTING, Instance
from verifier.rules import RULES, Rule
from verifier.rules.either_setting import in_setting
from verifier.usercode.resolve import resolve_axioms, resolve_rule

# Flags that change how a command runs or reports, but not its answer.
_NOT_IN_CHECKPOINT = {
    "jobs",
    "scheduler",
    "time_limit",
    "checkpoint",
    "resume",
    "out",
    "html",
    "latex",
    "json",
    "ignored",
}


def given(arguments: Namespace, *names: str) -> dict[str, Any]:
    """Those of these flags that were given, as keywords."""
    return {name: value for name, value in vars(arguments).items() if name in names}


def rule_of(arguments: Namespace) -> Rule | None:
    return None if arguments.rule is None else resolve_rule(arguments.rule, **given(arguments, "snap"))


def axioms_of(arguments: Namespace) -> list[Axiom]:
    names = [
        name for word in arguments.axiom for name in ([word] if ".py" in word else word.split(",")) if name
    ]
    return resolve_axioms(dict.fromkeys(names))


def instance_of(arguments: Namespace, rule: Rule | None, axioms: Sequence[Axiom] = ()) -> Instance:
    # A built-in rule's setting overrides the file's, unless the rule serves both.
    built_in = RULES.get(arguments.rule)
    forced = built_in.setting if built_in and in_setting(built_in, VOTING) is built_in else None
    return verifier.load(
        arguments.file,
        quantiles=arguments.quantiles,
        setting=arguments.setting or forced,
        default_setting=next((each.setting for each in (rule, *axioms) if each and each.setting), None),
        ties=arguments.ties,
        encoding=arguments.encoding,
        sheet=arguments.sheet,
        format=arguments.format,
        **given(arguments, "layout", "strict", "unranked", "capacities", "snap"),
    )


def domain_of(arguments: Namespace) -> dict[str, object]:
    """The keywords that `hunt` and `synthesize` share."""
    note_near_fractions(arguments.quantiles)
    shared = ("agents", "options", "quantiles", "setting", "distinct", "reportable", "rankings")
    return {
        **given(arguments, *shared),
        "endowment": _endowment(arguments.endowment),
    }


def requirements_of(arguments: Namespace) -> list[int] | None:
    if arguments.requirements is None:
        return None
    if not re.fullmatch(r"\s*[0-9]{1,9}\s*(,\s*[0-9]{1,9}\s*)*", arguments.requirements):
        raise InputError(f"--requirements {arguments.requirements!r}: write one rank, or one an agent: 1,2,2")
    return [int(rank) for rank in arguments.requirements.split(",")]


@contextmanager
def long_run(arguments: Namespace) -> Iterator[None]:
    """Workers, time limit, progress and checkpoint for the searches inside."""
    named = arguments.resume if isinstance(arguments.resume, str) else arguments.checkpoint
    if arguments.checkpoint not in (None, named):
        raise InputError("--checkpoint and --resume name different files")
    command = {name: value for name, value in vars(arguments).items() if name not in _NOT_IN_CHECKPOINT}
    with terminal_progress() as progress:
        execution = Execution.current(
            jobs=arguments.jobs,
            scheduler=arguments.scheduler,
            time_limit=arguments.time_limit,
            checkpoint=named,
            progress=progress,
        )
        with resumable(execution, command, resume=bool(arguments.resume), notify=tell):
            yield


def tell(line: str) -> None:
    print(line, file=sys.stderr)


def _endowment(spec: str | None) -> object:
    if spec is None or spec in ("uniform", "identity"):
        return spec
    if not Path(spec).exists():
        raise InputError(f"--endowment {spec!r} is not uniform, identity, or a file")
    content = read_json(spec)
    return content.get("endowment", content) if isinstance(content, dict) else content
