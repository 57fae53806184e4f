"""Strategyproofness on a sample of misreports, where there are too many to try."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from random import Random

from verifier.axioms import Axiom, Witness, incentives
from verifier.model import Agent, Instance, Ranking
from verifier.model.comparisons import Comparison
from verifier.model.domains import STRICT, RankingDomain
from verifier.rules import RuleFunction
from verifier.search.sweeps.distributions import with_ties

# A sample tries every ranking up to this many options, and `SAMPLED_MISREPORTS` draws an agent beyond.
MAX_OPTIONS_IN_FULL = 4
SAMPLED_MISREPORTS = 24


def on_sampled_misreports(axiom: Axiom, seed: str) -> Axiom:
    """An incentive axiom that tries a few misreports only; any other axiom as it is."""
    by = axiom.lies_judged_by
    return replace(axiom, function=partial(_sampled_manipulation, by, seed)) if by else axiom


def _sampled_manipulation(
    by: Comparison,
    seed: str,
    instance: Instance,
    rule: RuleFunction,
    reportable: Sequence[Fraction] = (),
    rankings: RankingDomain = STRICT,
) -> Witness | None:
    random = Random(seed)

    def lies(agent: Agent) -> Iterable[incentives.Lie]:
        told: list[incentives.Lie] = [(agent.ranking, h) for h in reportable]
        for _ in range(SAMPLED_MISREPORTS):
            lie = with_ties(random, _misreport(agent.ranked, random), instance.options, rankings)
            told.append((lie, random.choice([None, *reportable])))
        return dict.fromkeys(told)

    return incentives.manipulation(instance, rule, by, lies)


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
