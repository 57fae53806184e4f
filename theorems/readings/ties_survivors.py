from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import product

from verifier import (
    AXIOMS,
    RULES,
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
    for_all_reals,
    hunt,
    option_names,
    synthesize,
)

from .._cases import UNIT, at_most_one, completed, domain, up_to
from .ties_three_options import majority_compromise_with_ties, top_two_with_ties

BOTH = ["efficient", "strategyproof"]
MECHANISMS = {
    "sd": BOTH,
    "sdp": [*BOTH, "proportional"],
    "sdef": [*BOTH, "proportional", "envy-free"],
}

# Quick, standard, deep.
SIZES = {
    "voters": (2, 3, 4),
    "voters_of_theorem_4": (2, 2, 3),
    "items_of_theorem_19": (2, 3, 3),
    "three_agents": ((), ("1/3,1/2,0",), ("{0,1/3,1/2,3/4}",)),
    "samples": (3, 30, 1000),
}


@claim(
    "ties",
    title="The theorems that survive ties",
    finding="Most theorems survive ties: 4, 7, 8, 9d, 14, 17, 19 and 20 do, at the small sizes tried. "
    "But ties leave three agents at h = 1/3 no anonymous, efficient and strategyproof rule.",
    reference="Theorems 4 to 20",
    part="careful readings",
    caveat="The paper assumes strict rankings. For SD and SDP only the built-in rule's lottery is judged. "
    "Theorems 2, 9a, 10 and 11 are not tried with ties.",
    cost=9,
)
def ties(effort: Effort) -> Checks:
    """Theorems 4, 7, 8, 9d, 14, 17, 19 and 20 also hold when rankings and lies may have ties. In Theorem 4 a
    common top is an option in everyone's top tier, and in Theorem 8 an indifferent voter supports neither
    option. For three agents and options, an anonymous, efficient and strategyproof rule still exists at
    h = 1/2, as in Theorem 9c, but no longer at h = 1/3, where Theorem 9b gives one for strict rankings."""
    size = effort.sizes(SIZES)
    voters = up_to(size.voters)
    yield universal_efficiency(up_to(size.voters_of_theorem_4), [Fraction(0), Fraction(2, 3)])
    yield monotonicity_for_one_voter(lambda monotonic, manipulable: monotonic != manipulable)
    yield hunt(q_plurality_with_ties, BOTH, agents=voters, options=2, quantiles="all", rankings="weak")
    yield hunt("uniform", BOTH, agents=voters, quantiles="[2/3,1)", rankings="weak")
    for name, axioms in MECHANISMS.items():
        distinct = name == "sdef"
        yield hunt(name, axioms, agents=up_to(2), quantiles="all", distinct=distinct, rankings="weak")
        for h in size.three_agents:
            yield cross_check(hunt(name, axioms, agents=3, quantiles=h, distinct=distinct, rankings="weak"))
        yield hunt(
            name,
            axioms,
            agents=(3, 5, 6),
            quantiles="all",
            distinct=distinct,
            rankings="weak",
            samples=size.samples,
            seed=effort.seed,
        )
    yield no_envy_implies_proportional(up_to(size.items_of_theorem_19, 2))
    for h, answer in (("1/2", "exists"), ("1/3", "impossible")):
        yield synthesize([*BOTH, "anonymous"], agents=3, quantiles=h, rankings="weak").as_result(answer)

    yield control("Theorem 4 at h = 0 alone", universal_efficiency([2], [Fraction(0)]))
    yield control(
        "Theorem 7 for every rule", monotonicity_for_one_voter(lambda _, manipulable: not manipulable)
    )
    yield control(
        "Theorem 9d from 3/5", hunt("uniform", "efficient", agents=2, quantiles="3/5", rankings="weak")
    )
    for label, rule, h in (("9b", majority_compromise_with_ties, "1/3"), ("9c", top_two_with_ties, "1/2")):
        yield control(f"the rule of {label}", hunt(rule, "efficient", agents=3, quantiles=h, rankings="weak"))
    yield control(
        "SD breaks the ties before it starts",
        hunt(sd_on_broken_ties, "efficient", agents=2, quantiles=0, setting="matching", rankings="weak"),
    )
    yield control("Theorem 19 although she envies", no_envy_implies_proportional([2], envious=True))


def q_plurality_with_ties(instance: Instance) -> Lottery:
    winner, loser = ("a", "b") if instance.margin("a", "b") >= 0 else ("b", "a")
    spared = min(
        (agent.quantile for agent in instance.agents if agent.ranking[0] == winner), default=Fraction(0)
    )
    return Lottery({winner: 1 - spared, loser: spared})


def sd_on_broken_ties(instance: Instance) -> object:
    return RULES["sd"](instance.with_ties_broken())


def weak_orders(options: int) -> list[tuple[tuple[str, ...], ...]]:
    """Each way to give the options scores, as tiers."""
    names = option_names(options)
    scored = (list(zip(names, scores, strict=True)) for scores in product(range(options), repeat=options))
    tiers = ((tuple(o for o, score in pairs if score == k) for k in range(options)) for pairs in scored)
    return sorted({tuple(filter(None, order)) for order in tiers})


def universal_efficiency(agents: Sequence[int], tried: Sequence[Fraction]) -> Result:
    """A lottery on common top options gives everyone rank 1, and so is efficient at any quantiles."""
    scope = "every real lottery, at all profiles of weak orders without a common top,"
    every = domain(scope, "voting", [n for n in agents if n > 1], [3])

    def at(profile: Instance) -> Result:
        def is_inefficient_somewhere(*entries: Fraction) -> Witness | None:
            lottery = completed(*entries)
            for h in tried:
                if AXIOMS["efficient"].judge(profile.with_quantiles([h] * len(profile.agents)), lottery):
                    return None
            return Witness(profile.replace(lottery=lottery), note="It is efficient at each quantile tried.")

        label, is_lottery = "no-lottery-always-efficient", at_most_one([0, 1])
        return for_all_reals(label, is_inefficient_somewhere, [UNIT] * 2, domain=every, where=is_lottery)

    profiles = (p for n, m in every.sizes for p in product(weak_orders(m), repeat=n))
    divided = (p for p in profiles if not set(p[0][0]).intersection(*(order[0] for order in p)))
    return all_of((at(Instance.of(profile, 0)) for profile in divided), domain=every)


def monotonicity_for_one_voter(agree: Callable[[bool, bool], bool]) -> Result:
    """Both axioms hold the other voters fixed, so a rule is three numbers: the chance of a at each report."""
    orders = weak_orders(2)
    every = domain("every rule with real probabilities, on weak orders,", "voting", [1], [2])

    def check(*chances: Fraction) -> Witness | None:
        def rule(instance: Instance) -> Lottery:
            return completed(chances[orders.index(instance.agents[0].tiers)])

        def fails(name: str, h: Fraction) -> bool:
            axiom = AXIOMS[name].configured(rankings="weak")
            return any(axiom.violation(Instance.of([order], h), rule) for order in orders)

        # Her representatives change only where her quantile passes an entry.
        breakpoints = [Fraction(0), *(h for p in chances for h in (p, 1 - p) if h < 1)]
        manipulable = any(fails("strategyproof", h) for h in breakpoints)
        if agree(not fails("monotonic", Fraction(0)), manipulable):
            return None
        honest = Instance.of(["ab"], 0)
        return Witness(honest.replace(lottery=rule(honest)), note="This rule is a counterexample.")

    return for_all_reals("monotonic-iff-strategyproof", check, [UNIT] * len(orders), domain=every)


def no_envy_implies_proportional(items: Sequence[int], envious: bool = False) -> Result:
    """Each axiom judges agent by agent, so all but the first are indifferent and never complain."""
    every = domain("every real lottery and weak order", "matching", items, quantiles="all")

    def at(n: int, order: Sequence[Sequence[str]]) -> Result:
        profile = Instance.of([order, *[[option_names(n)]] * (n - 1)], 0, "matching")

        def rows(entries: Sequence[Fraction]) -> tuple[Lottery, ...]:
            first = [entries[k : k + n - 1] for k in range(0, len(entries), n - 1)]
            last = [1 - sum(column, Fraction(0)) for column in zip(*first, strict=True)]
            return tuple(completed(*row) for row in (*first, last))

        def check(h: Fraction, *entries: Fraction) -> Witness | None:
            instance, lottery = profile.with_quantiles([h] + [Fraction(0)] * (n - 1)), rows(entries)
            if not envious and AXIOMS["envy-free"].judge(instance, lottery):
                return None
            return AXIOMS["proportional"].judge(instance, lottery)

        def is_lottery(_: Fraction, *entries: Fraction) -> bool:
            return all(p >= 0 for row in rows(entries) for p in row.values())

        unknowns = ["all", *[UNIT] * (n - 1) ** 2]
        return for_all_reals("no-envy-implies-proportional", check, unknowns, domain=every, where=is_lottery)

    return all_of((at(n, order) for n in items for order in weak_orders(n)), domain=every)
