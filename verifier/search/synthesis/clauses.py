"""Each axiom as clauses on the bits of each profile's lottery. The count is linear in the profiles."""

from collections.abc import Callable, Container, Iterable, Iterator
from fractions import Fraction
from functools import lru_cache, partial
from itertools import accumulate, product
from operator import le
from typing import Any

from verifier.axioms.dictatorship import dictated_ranks, dictatorships
from verifier.model import VOTING, Outcome, Setting, shares
from verifier.requirements.questions import meeting
from verifier.results.quantiles import Vector
from verifier.search.synthesis.classes import Bit, Exclusion, Lotteries, space
from verifier.search.synthesis.question import Question
from verifier.search.synthesis.variables import Variables

Ranks = tuple[int, ...]
# The axiom, the profile, and what else singles out the clause; as in docs/certificates.md.
Reason = tuple[Any, ...]
Reasoned = tuple[Reason, list[int]]
WHOLE_DOMAIN = ("non-dictatorial", "no-top-guarantee")
# Linking profiles in pairs gives shorter proofs, but half as many clauses again.
_MOST_LINKED_IN_PAIRS = 3000


def axiom_clauses(profiles: Variables) -> Iterator[Reasoned]:
    question = profiles.question
    axioms = question.axioms
    leaders = [profile for profile in profiles.ties if profile < profiles.truthful]
    if "efficient" in axioms:
        yield from _efficient(profiles, leaders)
    yield from misreport_clauses(profiles, profiles.ties)
    if "envy-free" in axioms:
        yield from _envy_free(profiles, leaders)
    if "proportional" in axioms:
        yield from _no_worse_than(question.blank.uniform(), profiles, leaders, "proportional")
    if "individually-rational" in axioms and question.endowment is not None:
        yield from _no_worse_than(question.endowment, profiles, leaders, "individually-rational")
    for start in range(0, profiles.truthful, profiles.size):
        if "non-dictatorial" in axioms:
            yield from _non_dictatorial(profiles, start)
        if "no-top-guarantee" in axioms:
            yield from _no_top_guarantee(profiles, start)


def _efficient(profiles: Variables, leaders: Iterable[int]) -> Iterator[Reasoned]:
    """Against each best rank vector: someone does better than in it, or the agent does as well."""
    question = profiles.question
    for profile in leaders:
        orders, ladders = profiles.orders(profile), profiles.ladders(profile)
        renamed = tuple(tuple(map(orders[0].index, order)) for order in orders)
        for best in best_ranks(question.setting, profiles.vectors[profile // profiles.size], renamed):
            better = [ladder[rank - 2] for ladder, rank in zip(ladders, best, strict=True) if rank > 1]
            for agent, rank in enumerate(best):
                if rank <= question.depth:
                    yield ("efficient", profile, agent, best), [*better, ladders[agent][rank - 1]]


@lru_cache(maxsize=16_384)
def best_ranks(setting: Setting, vector: Vector, orders: tuple[tuple[int, ...], ...]) -> list[Ranks]:
    """The rank vectors of the efficient lotteries."""
    question = Question((), setting, len(vector), len(orders[0]))
    candidates: Iterable[Ranks] = product(range(1, question.depth + 2), repeat=len(vector))
    feasible: Callable[[Ranks], object]
    if setting != VOTING:
        feasible = partial(meeting, question.instance(vector, orders))
    else:
        lotteries = space(question.options, (tuple(sorted(set(vector))),))
        ladders = [_ladder(lotteries, h, order) for h, order in zip(vector, orders, strict=True)]
        if lotteries.is_listed:
            ranks = (_class_ranks(lotteries, sum(ladder)) for ladder in ladders)
            candidates = sorted(set(zip(*ranks, strict=True)))
        feasible = partial(_is_met, lotteries, ladders)
    best: list[Ranks] = []
    for candidate in candidates:
        if not any(all(map(le, other, candidate)) for other in best) and feasible(candidate):
            best.append(candidate)
    return best


def _ladder(lotteries: Lotteries, h: Fraction, order: tuple[int, ...]) -> list[int]:
    """For each rank, the bit that says "this one or better"; none for the last."""
    tops = accumulate(1 << option for option in order[:-1])
    return [*(1 << lotteries.index[Bit(0, h, top)] for top in tops), 0]


@lru_cache(maxsize=1024)
def _class_ranks(lotteries: Lotteries, ladder: int) -> Ranks:
    return tuple(lotteries.options - (pattern & ladder).bit_count() for pattern in lotteries.classes[0])


def _is_met(lotteries: Lotteries, ladders: list[list[int]], ranks: Ranks) -> bool:
    bits = sum({ladder[rank - 1] for ladder, rank in zip(ladders, ranks, strict=True)})
    return lotteries.is_listed or _can_be_on(lotteries, bits)


@lru_cache(maxsize=65_536)
def _can_be_on(lotteries: Lotteries, bits: int) -> bool:
    return not isinstance(lotteries.find(bits, 0), Exclusion)


def misreport_clauses(
    profiles: Variables, leaders: Container[int], direct: bool = False
) -> Iterator[Reasoned]:
    """What an agent can reach, given the others' reports, she gets by the truth.

    The rankings that begin with one set agree on its bit, so the first of them stands for "can reach".
    With `direct`, each misreport gets a clause of its own instead, as in a proof by hand.
    """
    question, variables = profiles.question, profiles.variables
    axiom = "quantile-strategyproof" if question.reportable else "strategyproof"
    if axiom not in question.axioms:
        return
    # A symmetry of one quantile vector need not be one of the vector that a false quantile leads to.
    reports = [
        profile
        for profile, (leader, _) in profiles.leader.items()
        if leader in leaders and (profile == leader or question.reportable)
    ]
    beginning: dict[int, list[int]] = {}
    for ranking, tops in enumerate(profiles.tops):
        for top in tops:
            beginning.setdefault(top, []).append(ranking)
    links = [
        [
            (agent, w, top.bit_count(), rankings, lotteries.index[bit], profiles.spaces[w].index[bit])
            for agent in range(question.agents)
            for h, w in profiles.true_quantiles(v, agent)
            for top, rankings in beginning.items()
            for bit in [Bit(question.row(agent), h, top)]
        ]
        for v, lotteries in enumerate(profiles.spaces)
    ]
    # Those rankings may agree through the first alone, if no copy of a profile has another first.
    through_first = len(reports) > _MOST_LINKED_IN_PAIRS and len(reports) == len(profiles.leader)
    for lie in reports:
        v, choice = profiles.split(lie)
        for agent, w, rank, rankings, at_lie, at_truth in links[v]:
            reached, said = variables[lie][at_lie], choice[agent]
            to_all = w == v and (said == rankings[0] if through_first else said in rankings)
            for ranking in rankings if direct or to_all else rankings[:1]:
                truth = lie + (w - v) * profiles.size + (ranking - said) * profiles.strides[agent]
                if (given := variables[truth][at_truth]) != reached:
                    yield (axiom, truth, agent, rank, lie), [-reached, given]


def _envy_free(profiles: Variables, leaders: Iterable[int]) -> Iterator[Reasoned]:
    agents = range(profiles.question.agents)
    views = [
        {(i, j): profiles.top_bits(v, j, vector[i]) for i in agents for j in agents if i != j}
        for v, vector in enumerate(profiles.question.vectors)
    ]
    for profile in leaders:
        (v, choice), ladders = profiles.split(profile), profiles.ladders(profile)
        for (agent, other), bits in views[v].items():
            for rank, bit in enumerate(bits[choice[agent]], 1):
                clause = [-profiles.variables[profile][bit], ladders[agent][rank - 1]]
                yield ("envy-free", profile, agent, rank, other), clause


def _no_worse_than(
    benchmark: Outcome, profiles: Variables, leaders: Iterable[int], axiom: str
) -> Iterator[Reasoned]:
    question = profiles.question
    masses = [
        [
            [share.mass(question.names[o] for o in order[:k]) for k in range(1, question.depth + 1)]
            for order in profiles.rankings
        ]
        for share in shares(benchmark, question.agents)
    ]
    for profile in leaders:
        v, choice = profiles.split(profile)
        for agent, ladder in enumerate(profiles.ladders(profile)):
            needed = 1 - profiles.vectors[v][agent]
            for rank, mass in enumerate(masses[agent][choice[agent]], 1):
                if mass >= needed:
                    yield (axiom, profile, agent, rank), [ladder[rank - 1]]
                    break


def _non_dictatorial(profiles: Variables, start: int) -> Iterator[Reasoned]:
    """For each dictatorship: at some profile, some agent's rank is better or worse than under it."""
    blank = profiles.question.blank
    clauses: dict[tuple[int, ...], set[int]] = {order: set() for order in dictatorships(blank)}
    for profile, instance in enumerate(blank.all_profiles(), start):
        ladders = profiles.ladders(profile)
        for order, clause in clauses.items():
            for ladder, rank in zip(ladders, dictated_ranks(instance, order), strict=True):
                clause.update(ladder[rank - 2 : rank - 1] if rank > 1 else ())
                clause.update(-variable for variable in ladder[rank - 1 : rank])
    for order, clause in clauses.items():
        yield ("non-dictatorial", start, order), sorted(clause)


def _no_top_guarantee(profiles: Variables, start: int) -> Iterator[Reasoned]:
    ladders = [profiles.ladders(profile) for profile in range(start, start + profiles.size)]
    for agent in range(profiles.question.agents):
        yield (
            ("no-top-guarantee", start, agent),
            sorted({-top for each in ladders for top in each[agent][:1]}),
        )
