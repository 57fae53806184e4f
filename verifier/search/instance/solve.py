"""Applying a rule to one instance."""

import reprlib
from collections.abc import Sequence
from functools import partial

from verifier.errors import InputError
from verifier.execution import Execution
from verifier.model import Instance, Outcome, missing_quantiles_unread
from verifier.model.agent import positive
from verifier.requirements import Engine
from verifier.rules import Rule
from verifier.rules.either_setting import in_setting
from verifier.rules.rule import DRAWS_FOLLOWED
from verifier.search.remarks import rule_within_time
from verifier.usercode.resolve import RuleSpec, resolve_rule


def solve(
    instance: Instance,
    rule: RuleSpec,
    *,
    requirements: int | Sequence[int] | None = None,
    engine: Engine = "fast",
    time_limit: float | None = None,
    snap: bool = False,
) -> Instance:
    """The instance with the rule's lottery filled in. `requirements` are ranks, for `max-satisfied`.

    With `snap`, floats that the rule returns are read as nearby simple fractions.

    >>> solve(Instance.of("ab ab", ["0.3", "0.2"], "matching"), "sdef").ranks
    (1, 2)
    """
    require_instance(instance)
    chosen = resolve_rule(rule, snap).configured(engine)
    blank = _with_requirements(instance.settled(chosen.setting), requirements).replace(lottery=None)
    chosen = in_setting(chosen, blank.setting)
    seconds = Execution.current(time_limit=time_limit).remaining()
    lottery = rule_within_time(chosen, partial(_lottery, chosen, blank), seconds)
    return blank.replace(lottery=lottery).assuming(*chosen.assumptions, *[DRAWS_FOLLOWED] * chosen.drew)


def _lottery(rule: Rule, blank: Instance) -> Outcome:
    with missing_quantiles_unread():
        return rule(blank)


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
