"""Each axiom as clauses on the bits of each profile's lottery. The count is linear in the profiles."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import product

from verifier.axioms.dictatorship import dictated_ranks, dictatorships
from verifier.model import Outcome, shares
from verifier.search.synthesis.best_ranks import best_ranks
from verifier.search.synthesis.classes import members
from verifier.search.synthesis.misreports import Reasoned, misreport_clauses
from verifier.search.synthesis.variables import Variables


def axiom_clauses(profiles: Variables) -> Iterator[Reasoned]:
    if "efficient" in profiles.question.axioms:
        yield from _efficient(profiles, (p for p in profiles.choices if p < profiles.truthful))
    yield from misreport_clauses(profiles, profiles.choices)
    yield from further_clauses(profiles)


def further_clauses(profiles: Variables) -> Iterator[Reasoned]:
    """Those of all axioms but efficiency and strategyproofness."""
    question = profiles.question
    axioms = question.axioms
    leaders = [profile for profile in profiles.choices if profile < profiles.truthful]
    if "envy-free" in axioms:
        yield from _envy_free(profiles, leaders)
    if "proportional" in axioms:
        yield from _no_worse_than(question.blank.uniform(), profiles, leaders, "proportional")
    if "individually-rational" in axioms and question.endowment is not None:
        yield from _no_worse_than(question.endowment, profiles, leaders, "individually-rational")
    if "condorcet-consistent" in axioms:
        yield from _condorcet_consistent(profiles, leaders)
    for v in range(len(question.vectors)):
        here = [profile for profile in leaders if profile // profiles.size == v]
        if "non-dictatorial" in axioms:
            yield from _non_dictatorial(profiles, v, here)
        if "no-top-guarantee" in axioms:
            yield from _no_top_guarantee(profiles, v, here)
    if question.unlike is not None:
        yield _unlike(profiles)


def _efficient(profiles: Variables, leaders: Iterable[int]) -> Iterator[Reasoned]:
    """Against each best rank vector: someone does better than in it, or the agent does as well."""
    for profile in leaders:
        ladders = profiles.ladders(profile)
        for best in best_ranks(profiles, profile):
            pairs = list(zip(ladders, best, strict=True))
            better = list(dict.fromkeys(ladder[rank - 2] for ladder, rank in pairs if rank > 1))
            owed = {own[rank - 1]: agent for agent, (own, rank) in enumerate(pairs) if rank <= len(own)}
            for variable, agent in owed.items():
                yield ("efficient", profile, agent, best), [*better, variable]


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
        [[share.mass(question.letters(members(top))) for top in tops] for tops in profiles.tops]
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


def _condorcet_consistent(profiles: Variables, leaders: Iterable[int]) -> Iterator[Reasoned]:
    """A winner that gets everything settles each bit."""
    for profile in leaders:
        if (winner := profiles.condorcet_winner(profile)) is not None:
            for bit, variable in zip(
                profiles.space_at(profile).bits, profiles.variables[profile], strict=True
            ):
                yield (
                    ("condorcet-consistent", profile),
                    [variable if bit.options >> winner & 1 else -variable],
                )


def _other_ranks(ladders: Sequence[list[int]], ranks: Iterable[int]) -> Iterator[int]:
    """Some agent's rank is better or worse than this."""
    for ladder, rank in zip(ladders, ranks, strict=True):
        if rank > 1:
            yield ladder[rank - 2]
        if rank <= len(ladder):
            yield -ladder[rank - 1]


def _non_dictatorial(profiles: Variables, v: int, leaders: Sequence[int]) -> Iterator[Reasoned]:
    """At a leader's copies, the agents who may trade places with a dictator stand in for her."""
    question = profiles.question
    first = {agent: group[0] for group in profiles.orbits[v].groups for agent in group}
    alike: dict[tuple[int, ...], list[tuple[int, ...]]] = {}
    for order in dictatorships(question.blank):
        alike.setdefault(tuple(first[agent] for agent in order), []).append(order)
    clauses = [(orders, set[int]()) for orders in alike.values()]
    instances = question.instances(profiles.vectors[v], (profiles.choices[p] for p in leaders))
    for profile, instance in zip(leaders, instances, strict=True):
        ladders = profiles.ladders(profile)
        for orders, clause in clauses:
            for ranks in {dictated_ranks(instance, order) for order in orders}:
                clause.update(_other_ranks(ladders, ranks))
    for orders, clause in clauses:
        yield ("non-dictatorial", leaders[0], orders[0]), sorted(clause)


def _no_top_guarantee(profiles: Variables, v: int, leaders: Sequence[int]) -> Iterator[Reasoned]:
    ladders = [profiles.ladders(profile) for profile in leaders]
    for group in profiles.orbits[v].groups:
        clause = {-top for each in ladders for agent in group for top in each[agent][:1]}
        yield ("no-top-guarantee", leaders[0], group[0]), sorted(clause)


def _unlike(profiles: Variables) -> Reasoned:
    """The other rule need not be symmetric, so every profile counts."""
    question, clause = profiles.question, set[int]()
    for v, vector in enumerate(question.vectors):
        choices = product(range(len(profiles.rankings)), repeat=question.agents)
        for choice, ranks in zip(choices, question.reference[vector], strict=True):
            _, variables = profiles.find(v, choice) or (0, [])
            ladders = [[variables[k] for k in own[r]] for own, r in zip(profiles.own[v], choice, strict=True)]
            clause.update(_other_ranks(ladders, map(int, ranks)))
    return ("unlike", 0), sorted(clause)
