"""Strategyproofness as clauses: what an agent can reach, given the others' reports, she gets by the truth."""

from collections.abc import Collection, Iterator
from typing import Any

from verifier.model.orbits import Choice
from verifier.search.synthesis.classes import Bit
from verifier.search.synthesis.variables import Variables

# The axiom, the profile, and what else singles out the clause; as in docs/reference/certificates.md.
Reason = tuple[Any, ...]
Reasoned = tuple[Reason, list[int]]
# For each ranking that an agent may report, the profile that it leads to, and that profile's variables.
Reports = dict[int, tuple[int, list[int]]]
# Linking profiles in pairs gives shorter proofs, but half as many clauses again.
_MOST_LINKED_IN_PAIRS = 3000


def misreport_clauses(
    profiles: Variables, leaders: Collection[int], direct: bool = False
) -> Iterator[Reasoned]:
    """The clauses among the orbits of these leaders.

    The rankings that begin with one set agree on its bit, so the first of them stands for "can reach".
    With `direct`, each misreport gets a clause of its own instead, as in a proof by hand.
    """
    question = profiles.question
    axiom = "quantile-strategyproof" if question.reportable else "strategyproof"
    if axiom not in question.axioms:
        return
    beginning: dict[int, list[int]] = {}
    for ranking, tops in enumerate(profiles.tops):
        for top in tops:
            beginning.setdefault(top, []).append(ranking)
    links = [
        [
            [
                (w, lotteries.index[bit], profiles.spaces[w].index[bit], top, rankings)
                for h, w in profiles.true_quantiles(v, agent)
                for top, rankings in beginning.items()
                for bit in [Bit(question.row(agent), h, top)]
            ]
            for agent in range(question.agents)
        ]
        for v, lotteries in enumerate(profiles.spaces)
    ]
    ranks = [{top: rank for rank, top in enumerate(tops, 1)} for tops in profiles.tops]
    in_pairs = len(leaders) <= _MOST_LINKED_IN_PAIRS
    for v, agent, others in _situations(profiles, leaders):
        reports = {
            w: _reports(profiles, leaders, w, agent, others) for w in {v, *(x[0] for x in links[v][agent])}
        }
        for w, at_lie, at_truth, top, rankings in links[v][agent]:
            here = reports[w]
            truths = [(here[r][0], ranks[r][top], here[r][1][at_truth]) for r in rankings if r in here]
            if not truths:
                continue
            first, *rest = truths
            for said, (lie, variables) in reports[v].items():
                reached = variables[at_lie]
                if direct or (w == v and (top in ranks[said] if in_pairs else lie == first[0])):
                    for truth, rank, given in rest:
                        if given != reached:
                            yield (axiom, truth, agent, rank, lie), [-reached, given]
                if first[2] != reached:
                    yield (axiom, first[0], agent, first[1], lie), [-reached, first[2]]


def _situations(profiles: Variables, leaders: Collection[int]) -> Iterator[tuple[int, int, Choice]]:
    """A reported vector, an agent, and a profile in which her report is open: one of each orbit."""
    seen = set()
    for leader in sorted(leaders):
        v, choice = profiles.split(leader)
        orbits = profiles.orbits[v]
        # A symmetry of one quantile vector need not be one of the vector that a false quantile leads to.
        copies = profiles.copies(leader) if profiles.question.reportable else [choice]
        for each in copies:
            for agent in range(len(each)):
                others = (*each[:agent], orbits.blank, *each[agent + 1 :])
                key = v, others if profiles.question.reportable else orbits.leader(others)[0]
                if key not in seen:
                    seen.add(key)
                    yield v, agent, others


def _reports(profiles: Variables, leaders: Collection[int], v: int, agent: int, others: Choice) -> Reports:
    before, after, stride = others[:agent], others[agent + 1 :], profiles.strides[agent]
    start = profiles.number(v, (*before, 0, *after))
    found = ((r, profiles.find(v, (*before, r, *after))) for r in range(len(profiles.rankings)))
    return {r: (start + r * stride, each[1]) for r, each in found if each and each[0] in leaders}
