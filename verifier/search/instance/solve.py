"""Applying a rule to one instance."""

import reprlib
from collections.abc import Sequence
from functools import partial

from verifier.errors import InputError
from verifier.execution import Execution, within_time
from verifier.model import Instance, missing_quantiles_unread
from verifier.model.agent import positive
from verifier.requirements import Engine
from verifier.rules import Rule
from verifier.usercode.resolve import RuleSpec, resolve_rule


def solve(
    instance: Instance,
    rule: RuleSpec,
    *,
    requirements: int | Sequence[int] | None = None,
    engine: Engine = "fast",
    time_limit: float | None = None,
) -> Instance:
    """The instance with the rule's lottery filled in. `requirements` are ranks, for `max-satisfied`.

    >>> solve(Instance.of("ab ab", ["0.3", "0.2"], "matching"), "sdef").ranks
    (1, 2)
    """
    require_instance(instance)
    chosen = resolve_rule(rule).configured(engine)
    blank = _with_requirements(instance.settled(chosen.setting), requirements).replace(lottery=None)
    seconds = Execution.current(time_limit=time_limit).remaining()
    return within_time(partial(_solved, chosen, blank), seconds)


def _solved(rule: Rule, blank: Instance) -> Instance:
    with missing_quantiles_unread():
        return blank.replace(lottery=rule(blank))


def require_instance(instance: object) -> None:
    if not isinstance(instance, Instance):
        raise InputError(f"{reprlib.repr(instance)} is not an Instance; read a file with verifier.load")


def _with_requirements(instance: Instance, requirements: int | Sequence[int] | None) -> Instance:
    if requirements is None:
        return instance
    agents = instance.agents
    each = list(requirements) if isinstance(requirements, Sequence) else [requirements]
    if len(each) not in (1, len(agents)):
        raise InputError(f"{len(each)} rank requirements for {len(agents)} agents")
    pairs = zip(agents, each * (len(agents) // len(each)), strict=True)
    return instance.replace(
        agents=tuple(a.replace(requirement=positive(f"agent {a.name!r}: requirement", r)) for a, r in pairs)
    )
