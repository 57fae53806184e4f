"""From a contradictory formula to a few profiles that carry the contradiction."""

from dataclasses import dataclass
from functools import cached_property

from verifier.search.synthesis.clauses import WHOLE_DOMAIN, Reasoned, misreport_clauses
from verifier.search.synthesis.formula import Formula
from verifier.solvers.sat.refutation import needed_groups, short_proof

# Budgets count clauses and solver calls, never seconds, so that every machine finds the same core.
_MOST_TO_SHRINK = 600
_CLAUSES_FOR_RESTARTS = 40_000
_RESTARTS = 6


@dataclass
class Core:
    """`clauses` are all that is known about the core's profiles."""

    formula: Formula
    clauses: list[Reasoned]

    @cached_property
    def proof(self) -> tuple[list[Reasoned], list[list[int]]]:
        """The clauses that the contradiction uses, and the lemmas that lead to it."""
        used, lemmas = short_proof([clause for _, clause in self.clauses])
        return [self.clauses[k] for k in used], lemmas

    @cached_property
    def leaders(self) -> list[int]:
        owner = self.formula.profiles.owner
        return sorted({owner[abs(literal)] for _, clause in self.proof[0] for literal in clause})


def find_core(formula: Formula) -> Core:
    """The formula must be contradictory."""
    everything = list(formula.clauses())
    local = [entry for entry in everything if entry[0][0] not in WHOLE_DOMAIN]
    # A dictatorship meets these two alone, which saves asking the solver.
    possible = set(formula.question.axioms) <= {"efficient", "strategyproof", *WHOLE_DOMAIN}
    leaders = None if possible else _needed(formula, local)
    if leaders is None:
        # That nobody dictates is a statement about all profiles, so none can be left out.
        return Core(formula, everything)
    if len(leaders) > _MOST_TO_SHRINK:
        return Core(formula, _within(formula, local, leaders))
    candidates = []
    for seed in range(_RESTARTS if len(local) <= _CLAUSES_FOR_RESTARTS else 1):
        start = (_needed(formula, local, seed=seed) if seed else None) or leaders
        direct = _within(formula, [*local, *misreport_clauses(formula.profiles, start, direct=True)], start)
        kept = _needed(formula, direct, _MOST_TO_SHRINK, seed) or set()
        candidates.append((len(kept), _within(formula, direct, kept)))
    return Core(formula, min(candidates, key=lambda candidate: candidate[0])[1])


def _needed(formula: Formula, clauses: list[Reasoned], tries: int = 0, seed: int = 0) -> set[int] | None:
    owner = formula.profiles.owner
    groups = [sorted({owner[abs(literal)] for literal in clause}) for _, clause in clauses]
    return needed_groups([clause for _, clause in clauses], groups, tries, seed)


def _within(formula: Formula, clauses: list[Reasoned], leaders: set[int]) -> list[Reasoned]:
    owner, kept = formula.profiles.owner, dict[frozenset[int], Reasoned]()
    for reason, clause in clauses:
        if all(owner[abs(literal)] in leaders for literal in clause):
            kept.setdefault(frozenset(clause), (reason, clause))
    return list(kept.values())
