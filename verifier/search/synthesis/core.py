"""From a contradictory formula to a few profiles that carry the contradiction."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain

from verifier.search.synthesis.best_ranks import best_ranks
from verifier.search.synthesis.clauses import further_clauses
from verifier.search.synthesis.formula import Formula
from verifier.search.synthesis.misreports import Reasoned, misreport_clauses
from verifier.search.synthesis.question import WHOLE_DOMAIN
from verifier.solvers.sat.refutation import needed_groups, short_proof
from verifier.solvers.sat.solver import Sat

# Budgets count clauses and solver calls, never seconds, so that every machine finds the same core.
_MOST_TO_SHRINK = 600
_MOST_LEADERS_KEPT = 1000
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


class WholeCore(Core):
    """Every profile takes part. `clauses` are only those that the checker does not make at each by itself."""

    def __init__(self, formula: Formula) -> None:
        profiles = formula.profiles
        tied = (family.clauses(profiles, only_new=False) for family in formula.families if family.ties)
        super().__init__(formula, list(chain(further_clauses(profiles), *tied)))
        self.proof, self.leaders = (self.clauses, formula.lemmas), list(profiles.ties)
        # The bits that the efficient lotteries of some profile have on.
        efficient = self.leaders if "efficient" in formula.question.axioms else ()
        self.demands = {profiles.demands(p, best) for p in efficient for best in best_ranks(profiles, p)}


def find_core(formula: Formula) -> Core:
    """The formula must be contradictory."""
    # A dictatorship meets these alone, which saves asking the solver.
    met = {"efficient", "strategyproof", *["neutral"] * (formula.question.rankings == "strict")}
    possible = set(formula.question.axioms) <= {*met, *WHOLE_DOMAIN}
    is_large = len(formula.profiles.ties) > _MOST_LEADERS_KEPT
    if is_large and not possible and (smaller := _narrowed(formula)):
        formula = smaller
    elif (is_large or possible) and formula.is_proved_everywhere:
        return WholeCore(formula)
    everything = list(formula.clauses())
    local = [entry for entry in everything if entry[0][0] not in WHOLE_DOMAIN]
    leaders = None if possible else _needed(formula, local)
    if leaders is None:
        # That nobody dictates is a statement about all profiles, so none can be left out.
        return WholeCore(formula) if formula.is_proved_everywhere else Core(formula, everything)
    if len(leaders) > _MOST_TO_SHRINK:
        return Core(formula, _within(formula, local, leaders))
    candidates = []
    for seed in range(_RESTARTS if len(local) <= _CLAUSES_FOR_RESTARTS else 1):
        start = (_needed(formula, local, seed=seed) if seed else None) or leaders
        direct = _within(formula, [*local, *misreport_clauses(formula.profiles, start, direct=True)], start)
        kept = _needed(formula, direct, _MOST_TO_SHRINK, seed) or set()
        candidates.append((len(kept), _within(formula, direct, kept)))
    return Core(formula, min(candidates, key=lambda candidate: candidate[0])[1])


def _narrowed(formula: Formula) -> Formula | None:
    """The formula on a part of the profiles that is contradictory too, found without keeping any clause.

    A misreport's clause goes with the profile that it leads to. A profile that is switched off then only
    has bits demanded of it, and nothing against them.
    """
    question, profiles = formula.question, formula.profiles
    switches = {leader: len(profiles.owner) + k for k, leader in enumerate(profiles.ties)}
    off = {leader: -switch for leader, switch in switches.items()}
    guards = [0, *map(off.__getitem__, profiles.owner[1:])]
    local = (clause for reason, clause in formula.clauses() if reason[0] not in WHOLE_DOMAIN)
    with Sat(([*clause, guards[abs(clause[0])]] for clause in local), light=True) as sat:
        if sat.solve(list(switches.values())):
            return None
        needed = set(sat.core())
    part = tuple(profiles.choices[leader] for leader, switch in switches.items() if switch in needed)
    axioms = tuple(axiom for axiom in question.axioms if axiom not in WHOLE_DOMAIN)
    smaller = Formula(replace(question, axioms=axioms, part=part, unlike=None))
    return smaller if smaller.solve() is None else None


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
