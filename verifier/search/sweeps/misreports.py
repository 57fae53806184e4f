"""The incentive axioms' tests for a gain, and their use on a sample of misreports."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from random import Random
from typing import NamedTuple

from verifier.axioms import Axiom, Witness, explain, incentives
from verifier.display import Block
from verifier.model import Agent, Instance, Ranking
from verifier.rules import RuleFunction

# A sample tries every ranking up to this many options, and `SAMPLED_MISREPORTS` draws an agent beyond.
MAX_OPTIONS_IN_FULL = 4
SAMPLED_MISREPORTS = 24


class Incentive(NamedTuple):
    gain: incentives.Gain
    explanation: Callable[[Witness], Sequence[Block]]


_BY_RANK = Incentive(incentives.better_representative, explain.manipulation)
_INCENTIVES = (
    (incentives.strategyproof, _BY_RANK),
    (incentives.quantile_strategyproof, _BY_RANK),
    (incentives.sd_strategyproof, Incentive(incentives.not_dominated, explain.sd_manipulation)),
    (incentives.weak_sd_strategyproof, Incentive(incentives.strictly_dominating, explain.sd_manipulation)),
)


def incentive_of(axiom: Axiom) -> Incentive | None:
    """None unless the axiom says that no other strict ranking brings a gain."""
    return next((incentive for known, incentive in _INCENTIVES if axiom.function is known.function), None)


def on_sampled_misreports(axiom: Axiom, seed: str) -> Axiom:
    """An incentive axiom that tries a few misreports only; any other axiom as it is."""
    incentive = incentive_of(axiom)
    return replace(axiom, function=partial(_sampled_manipulation, incentive, seed)) if incentive else axiom


def _sampled_manipulation(
    incentive: Incentive,
    seed: str,
    instance: Instance,
    rule: RuleFunction,
    reportable: Sequence[Fraction] = (),
) -> Witness | None:
    random = Random(seed)

    def lies(agent: Agent) -> Iterable[incentives.Lie]:
        told: list[incentives.Lie] = [(agent.ranking, h) for h in reportable]
        for _ in range(SAMPLED_MISREPORTS):
            told.append((_misreport(agent.ranking, random), random.choice([None, *reportable])))
        return dict.fromkeys(told)

    return incentives.manipulation(instance, rule, incentive.gain, incentive.explanation, lies)


def _misreport(truth: Ranking, random: Random) -> Ranking:
    """Lift an option to the top, bury one, do both, move one anywhere, or shuffle."""
    lie, size = list(truth), len(truth)
    kind = random.choice(("lift", "bury", "lift and bury", "move", "shuffle"))
    if "lift" in kind:
        lie.insert(0, lie.pop(random.randrange(1, size)))
    if "bury" in kind:
        lie.append(lie.pop(random.randrange(size - 1)))
    if kind == "move":
        old, new = random.sample(range(size), 2)
        lie.insert(new, lie.pop(old))
    if kind == "shuffle":
        random.shuffle(lie)
    return tuple(lie)
