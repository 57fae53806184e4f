from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import product
from random import Random

from verifier import (
    AXIOMS,
    Checks,
    Effort,
    Instance,
    Lottery,
    Result,
    Witness,
    all_of,
    claim,
    control,
    cross_check,
    for_all_cases,
    for_all_reals,
)

from .._cases import UNIT, completed, domain, unanimous, up_to

# A rule for n agents: the probability of a at each of the 2ⁿ profiles. Bit i is set if agent i prefers a.
Chances = Sequence[Fraction]
Statement = Callable[[Chances, Sequence[Fraction]], Witness | None]

# Quick, standard, deep.
SIZES = {
    "agents": (2, 2, 3),
    "steps_and_agents": ([(2, 2)], [(2, 2), (4, 2)], [(2, 3), (4, 2)]),
    "samples": (12, 120, 3000),
}


@claim(
    "monotonicity",
    title="With two options, strategyproof means monotonic",
    reference="Theorem 7",
    part="paper",
    caveat="A rule here is one lottery a profile, which stays as it is when the quantiles change.",
    cost=2,
)
def monotonicity(effort: Effort) -> Checks:
    """With two options, a monotonic rule is strategyproof at every quantile vector, and any other rule can be
    manipulated at some quantile vector."""
    size = effort.sizes(SIZES)
    agents = up_to(size.agents)
    yield for_real_rules("monotonic-implies-strategyproof", monotonic_is_strategyproof, agents)
    yield for_real_rules("otherwise-manipulable", otherwise_manipulable, agents)
    for steps, largest in size.steps_and_agents:
        yield cross_check(for_rules_on_a_grid(steps, up_to(largest)))
    yield for_random_rules(up_to(5, 3), size.samples, effort.seed)
    yield control(
        "the rule need not be monotonic",
        for_real_rules("strategyproof", lambda rule, h: violation("strategyproof", rule, h), agents),
    )
    yield control(
        "only h = 1/2 is tried",
        for_real_rules(
            "otherwise-manipulable", lambda rule, h: otherwise_manipulable(rule, h, midway=False), agents
        ),
    )


def agents_of(rule: Chances) -> int:
    return len(rule).bit_length() - 1


def violation(axiom: str, rule: Chances, quantiles: Sequence[Fraction]) -> Witness | None:
    def lottery(profile: Instance) -> Lottery:
        return completed(
            rule[sum(1 << i for i, agent in enumerate(profile.agents) if agent.ranking[0] == "a")]
        )

    profiles = unanimous(len(quantiles), 2).with_quantiles(quantiles).all_profiles()
    return next(filter(None, (AXIOMS[axiom].violation(profile, lottery) for profile in profiles)), None)


def monotonic_is_strategyproof(rule: Chances, h: Sequence[Fraction]) -> Witness | None:
    return None if violation("monotonic", rule, h) else violation("strategyproof", rule, h)


def otherwise_manipulable(rule: Chances, h: Sequence[Fraction], midway: bool = True) -> Witness | None:
    """As in the proof, the quantile is put midway between the two probabilities that break monotonicity."""
    drop = violation("monotonic", rule, h)
    if drop is None:
        return None
    assert drop.promoted and isinstance(drop.lottery, Lottery) and isinstance(drop.changed_lottery, Lottery)
    quantile = 1 - (drop.lottery[drop.promoted] + drop.changed_lottery[drop.promoted]) / 2
    return (
        None if violation("strategyproof", rule, [quantile if midway else Fraction(1, 2)] * len(h)) else drop
    )


def both_directions(rule: Chances) -> Witness | None:
    """Each agent's incentives depend on her own quantile, and change only where it passes an entry."""
    n = agents_of(rule)
    if violation("monotonic", rule, [Fraction(0)] * n):
        return otherwise_manipulable(rule, [Fraction(0)] * n)
    breakpoints = sorted({Fraction(0), *rule, *(1 - p for p in rule)} - {Fraction(1)})
    return next(filter(None, (violation("strategyproof", rule, [h] * n) for h in breakpoints)), None)


def for_real_rules(label: str, statement: Statement, agents: range) -> Result:
    every = domain("every rule with real probabilities", "voting", agents, [2], "all")

    def at_size(n: int) -> Result:
        names = [*(f"h{i}" for i in up_to(n)), *(f"p{k}" for k in range(2**n))]
        ranges = ["all"] * n + [UNIT] * 2**n
        return for_all_reals(label, lambda *u: statement(u[n:], u[:n]), ranges, domain=every, names=names)

    return all_of(map(at_size, agents), domain=every)


def random_rules(chance: Random, agents: range, samples: int) -> Iterator[Chances]:
    """Half are monotonic, since sorted entries rise with each bit; the others have one entry redrawn."""
    for sample in range(samples):
        profiles = 2 ** agents[sample // 2 % len(agents)]
        rule = sorted(Fraction(chance.randint(0, 6), 6) for _ in range(profiles))
        if sample % 2:
            rule[chance.randrange(profiles)] = Fraction(chance.randint(0, 12), 12)
        yield rule


def for_rules_on_a_grid(steps: int, agents: range) -> Result:
    chances = [Fraction(k, steps) for k in range(steps + 1)]
    rules = (rule for n in agents for rule in product(chances, repeat=2**n))
    every = domain(f"every rule in multiples of 1/{steps}, at each breakpoint,", "voting", agents, [2])
    return for_all_cases("both-directions", both_directions, rules, domain=every)


def for_random_rules(agents: range, samples: int, seed: int) -> Result:
    sampled = domain("random rules, at each breakpoint,", "voting", agents, [2], samples=samples)
    rules = random_rules(Random(seed), agents, samples)
    return for_all_cases("both-directions", both_directions, rules, domain=sampled)
