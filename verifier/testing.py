"""Axioms in a test suite: Hypothesis strategies, and an assertion that fails with a readable witness.

The strategies need Hypothesis: pip install 'qverify[testing]'.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import ceil, floor
from typing import TYPE_CHECKING, Any

from verifier.errors import InputError
from verifier.model import MATCHING, VOTING, Agent, Instance, Lottery, Outcome, Ranking, option_names
from verifier.model.agent import as_entry
from verifier.model.contents import LAST
from verifier.results.quantiles import Box, OneEach, QuantileSpec, parse_quantiles
from verifier.results.result import Results
from verifier.search.hunt import hunt
from verifier.search.instance.check import check
from verifier.search.question import SizeSpec, read_sizes
from verifier.usercode.resolve import AxiomSpec, RuleSpec

if TYPE_CHECKING:
    from hypothesis.strategies import DrawFn, SearchStrategy

__all__ = ["assert_holds", "instances", "lotteries", "quantiles", "rankings"]

_MOST_PARTS = 6
_LARGEST_WEIGHT = 12


def assert_holds(
    rule: RuleSpec | None,
    axioms: AxiomSpec | Iterable[AxiomSpec],
    instance: Instance | None = None,
    **hunt_arguments: Any,
) -> Results:
    """Fail if an axiom is refuted or left undecided: on one instance, or else in the domain to `hunt` in.

    With an instance and no rule, the instance's own lottery is judged.

    >>> assert_holds("top-two", "strategyproof", agents=3, quantiles="1/2").cases
    216
    """
    __tracebackhide__ = True
    if instance is not None:
        results = check(instance, axioms, rule=rule, **hunt_arguments)
    elif rule is None or "agents" not in hunt_arguments:
        raise InputError("give an instance, or a rule with the agents and quantiles to search")
    else:
        results = hunt(rule, axioms, **hunt_arguments)
    if not results:
        raise AssertionError(str(Results(result for result in results if not result)))
    return results


def quantiles(within: QuantileSpec = "all", max_denominator: int = 12) -> "SearchStrategy[Fraction]":
    """One quantile from a range like '[1/3,1/2)', a grid or a list. Small denominators hit boundaries."""
    from hypothesis import strategies as st

    allowed = parse_quantiles(within)
    if not isinstance(allowed, Box):
        return st.sampled_from(allowed.values)
    low, high = allowed.low, allowed.high

    def with_denominator(d: int) -> "SearchStrategy[Fraction]":
        numerators = st.integers(floor(low * d), ceil(high * d))
        return numerators.map(lambda k: Fraction(k, d)).map(lambda h: h if h in allowed else inside(d))

    def inside(d: int) -> Fraction:
        return low + (high - low) * Fraction(d - allowed.low_closed, d + 1)

    return st.integers(1, max_denominator).flatmap(with_denominator)


def rankings(options: int | Sequence[str] = 3, ties: bool = False) -> "SearchStrategy[Ranking]":
    """A ranking of so many options (a, b, c, …), or of these. A tie is a nested tuple."""
    from hypothesis import strategies as st

    names = option_names(options) if isinstance(options, int) else tuple(options)

    @st.composite
    def ranking(draw: "DrawFn") -> Ranking:
        tiers: list[list[str]] = []
        for option in draw(st.permutations(names)):
            if not (tiers and ties and draw(st.booleans())):
                tiers.append([])
            tiers[-1].append(option)
        return tuple(as_entry(sorted(tier, key=names.index)) for tier in tiers)

    return ranking()


def instances(
    setting: str = VOTING,
    agents: SizeSpec = "1..4",
    options: SizeSpec | None = None,
    quantiles: QuantileSpec = "all",
    *,
    ties: bool = False,
    with_lottery: bool = False,
    max_capacity: int = 1,
    unranked: str = LAST,
) -> "SearchStrategy[Instance]":
    """Sizes and quantiles are written as for `hunt`. Options default to 3, or in matching to one an agent.

    In matching, items have up to `max_capacity` seats, and `unranked="unacceptable"` gives short lists.
    """
    from hypothesis import strategies as st

    allowed = parse_quantiles(quantiles)
    sizes = read_sizes(agents, 3 if options is None and setting != MATCHING else options)
    if isinstance(allowed, OneEach):
        sizes = [size for size in sizes if size[0] == len(allowed.values)]
        if not sizes:
            raise InputError(f"{len(allowed.values)} quantiles ({allowed}) for {agents} agents")

    @st.composite
    def instance(draw: "DrawFn") -> Instance:
        n, m = draw(st.sampled_from(sizes))
        vector = draw(_vectors(allowed, n))
        drawn = [Agent(str(i), h, draw(rankings(m, ties))) for i, h in enumerate(vector, 1)]
        if unranked != LAST:
            drawn = [agent.replace(ranking=agent.ranking[: draw(st.integers(0, m))]) for agent in drawn]
        seats = {o: draw(st.integers(1, max_capacity)) for o in option_names(m)} if max_capacity > 1 else None
        bare = Instance(drawn, option_names(m), setting, capacities=seats, unranked=unranked)
        return bare.with_lottery(draw(lotteries(bare))) if with_lottery else bare

    return instance()


def lotteries(over: Instance | int | Sequence[str] = 3) -> "SearchStrategy[Outcome]":
    """A lottery for an instance of either setting, or a voting lottery over options."""
    from hypothesis import strategies as st

    if isinstance(over, Instance):
        names, rows = over.options, len(over.agents) if over.setting == MATCHING else 0
        seats = [name for name in names for _ in range(min(over.capacities[name], rows or 1))]
        nothing = rows - len(seats) if over.unranked == LAST else rows
    else:
        names, rows = option_names(over) if isinstance(over, int) else tuple(over), 0
        seats, nothing = list(names), 0
    # A mixture of deterministic outcomes, which every lottery is. None leaves an agent unassigned.
    assignments = st.permutations([*seats, *[None] * nothing])
    parts = st.lists(
        st.tuples(st.integers(1, _LARGEST_WEIGHT), assignments), min_size=1, max_size=_MOST_PARTS
    )

    def mixture(weighted: list[tuple[int, list[str | None]]]) -> Outcome:
        total = sum(weight for weight, _ in weighted)

        def row(agent: int) -> Lottery:
            weights = (sum(w for w, given in weighted if given[agent] == name) for name in names)
            return Lottery.sparse((name, Fraction(w, total)) for name, w in zip(names, weights, strict=True))

        return tuple(map(row, range(rows))) if rows else row(0)

    return parts.map(mixture)


def _vectors(allowed: QuantileSpec, agents: int) -> "SearchStrategy[Sequence[Fraction]]":
    from hypothesis import strategies as st

    if isinstance(allowed, OneEach):
        return st.just(allowed.values)
    each = quantiles(allowed)
    return each.map(lambda h: [h] * agents) | st.lists(each, min_size=agents, max_size=agents)
