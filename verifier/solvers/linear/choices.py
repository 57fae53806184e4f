"""Can all these statements hold? A SAT solver picks a case of each, and HiGHS says which picks conflict.

A statement with several cases is ignored until a proposed point breaks it. Each conflict becomes a lemma
for the SAT solver. Only the lemmas that the final proof uses are made exact.
"""

from collections import defaultdict, deque
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from math import inf

from verifier.errors import Undecided
from verifier.solvers.linear.exactly import farkas_vector, rounded, solve_equations
from verifier.solvers.linear.floating import FloatProgram
from verifier.solvers.linear.statements import Condition, Number, Statement
from verifier.solvers.sat.chains import chains
from verifier.solvers.sat.refutation import short_proof
from verifier.solvers.sat.solver import Sat

_TOLERANCE = 1e-7
_CONFLICTS_A_ROUND = 50
_HEEDED_A_ROUND = 20
_PIVOTS_A_CALL = 20  # So many cost as much as calling HiGHS does.


class OutOfWork(Exception):
    """The budget is spent."""


@dataclass
class Budget:
    """Counts the rows and pivots of the linear programs solved, never seconds, so that runs repeat."""

    left: float = inf

    def spend(self, work: int) -> None:
        self.left -= work
        if self.left < 0:
            raise OutOfWork


class _GuidedSat(Sat):
    def prefer(self, literals: list[int]) -> None:
        """Cases that the last point meets are likely to go together, so they are tried first."""
        self._solver.set_phases(literals)


class Search:
    """`lemmas` are those of an earlier search; the ones that rest on these statements alone are reused."""

    def __init__(
        self, statements: Iterable[Statement], lemmas: Iterable[Statement] = (), budget: Budget | None = None
    ) -> None:
        self._program, self._sat, self._budget = FloatProgram(), _GuidedSat(), budget or Budget()
        self._certain: dict[int, Statement] = {}
        self._ignored: deque[Statement] = deque()
        for statement in statements:
            if len(statement.cases) == 1:
                self._certain[self._program.add(statement.cases[0])] = statement
            else:
                self._ignored.append(statement)
        self._program.demand(self._certain)
        self._literals: dict[Condition, int] = {}
        self._meaning: dict[int, Condition] = {}
        self._numbers: dict[int, int] = {}  # of the literals, in the program
        self._literal_of: dict[int, int] = {}
        self._clauses: list[tuple[list[int], Statement]] = []
        self._choices: list[list[int]] = []
        self._picked: set[int] = set()
        self._point: Mapping[int, float] = defaultdict(float)
        self._supposed: list[Condition] = []
        self.lemmas: list[Statement] = []
        certain = set(self._certain.values())
        for lemma in lemmas:
            if certain.issuperset(lemma.uses):
                self._learn(lemma)

    def possible(self, supposed: Condition | None = None) -> bool:
        """A proposal, which `point` or `proof` makes exact."""
        self._supposed = [] if supposed is None else [supposed]
        assumed = [self._literal(condition) for condition in self._supposed]
        while self._sat.solve(assumed):
            self._pick(self._sat.model(len(self._meaning) // 2), assumed)
            conflicts = self._learn_conflicts()
            self._point = defaultdict(float, self._program.point())
            if not conflicts and not self._heed_broken():
                return True
            variables = range(1, len(self._meaning) // 2 + 1)
            self._sat.prefer([x if self._excess_of(x) > 0 else -x for x in variables])
        return False

    def point(self, unknowns: int) -> list[Number]:
        """After `possible`: values that meet the conditions picked, exactly."""
        demanded = [self._program.conditions[k] for k in (*self._certain, *map(self._number, self._picked))]
        point = [rounded(self._point[x]) for x in range(unknowns)]
        if min(point) < 0 or not all(condition.holds(point) for condition in demanded):
            solved = solve_equations(self._program.tight())
            point = [solved.get(x, 0) for x in range(unknowns)]
        if min(point) < 0 or not all(condition.holds(point) for condition in demanded):
            raise Undecided("exact arithmetic did not confirm the point that the floating-point search found")
        return point

    def proof(self) -> Statement:
        """After `possible` said no: the contradiction, or the negation of what was supposed."""
        assumed = [self._literal(condition) for condition in self._supposed]
        used, lemmas = [len(self._clauses) - 1], list[list[int]]([[]])
        if not {-literal for literal in assumed}.issuperset(self._clauses[-1][0]):
            used, lemmas = short_proof([*(clause for clause, _ in self._clauses), *([x] for x in assumed)])
        given = [self._clauses[k] for k in used if k < len(self._clauses)]
        proved = [_exact(statement) for _, statement in given]
        weakened = [list(dict.fromkeys([*lemma, *(-x for x in assumed)])) for lemma in lemmas]
        for lemma, chain in zip(weakened, chains([clause for clause, _ in given], weakened), strict=True):
            cases, uses = tuple(map(self._meaning.__getitem__, lemma)), tuple(proved[k] for k in chain)
            repeats = len(uses) == 1 and set(uses[0].cases) == set(cases)
            proved.append(uses[0] if repeats else Statement(cases, uses=uses))
        return proved[-1]

    def _literal(self, condition: Condition) -> int:
        if condition not in self._literals:
            variable = len(self._meaning) // 2 + 1
            for literal, meaning in ((variable, condition), (-variable, condition.negated())):
                self._literals[meaning], self._meaning[literal] = literal, meaning
        return self._literals[condition]

    def _number(self, literal: int) -> int:
        if literal not in self._numbers:
            self._numbers[literal] = self._program.add(self._meaning[literal])
            self._literal_of[self._numbers[literal]] = literal
        return self._numbers[literal]

    def _add(self, statement: Statement) -> list[int]:
        clause = list(map(self._literal, statement.cases))
        self._clauses.append((clause, statement))
        self._sat.add([clause])
        return clause

    def _learn(self, lemma: Statement) -> None:
        self.lemmas.append(lemma)
        self._add(lemma)

    def _pick(self, model: Sequence[bool], assumed: list[int]) -> None:
        """One true case of each statement, changing as little as possible."""
        true = {x if value else -x for x, value in enumerate(model)}
        picked, kept = set(assumed), self._picked & true
        for choice in self._choices:
            if picked.isdisjoint(choice):
                stays = next(filter(kept.__contains__, choice), None)
                picked.add(stays or max(filter(true.__contains__, choice), key=self._excess_of))
        self._program.release([self._number(x) for x in self._picked - picked])
        self._program.demand([self._number(x) for x in sorted(picked - self._picked)])
        self._picked = picked

    def _learn_conflicts(self) -> bool:
        """Giving up one pick of a conflict brings the next to light, for less than a new round costs."""
        for found in range(_CONFLICTS_A_ROUND):
            before, weights = self._program.pivots, self._program.conflict()
            pivots = self._program.pivots - before
            self._budget.spend((100 + len(self._program.conditions)) * (1 + pivots // _PIVOTS_A_CALL))
            if weights is None:
                return found > 0
            certain = [k for k in weights if k in self._certain]
            picks = [k for k in weights if k not in self._certain]
            cases = tuple(self._meaning[-self._literal_of[k]] for k in picks)
            proposal = [weights[k] for k in (*certain, *picks)]
            uses = tuple(self._certain[k] for k in certain)
            if denied := next((used for used in uses if used.cases[0] in cases), None):
                self._add(denied)  # The lemma would only repeat it.
            else:
                self._learn(Statement(cases, proposal, uses))
            if not picks or (self._supposed and cases == (self._supposed[0].negated(),)):
                break
            self._program.release([max(picks)])
            self._picked.remove(self._literal_of[max(picks)])
        return True

    def _heed_broken(self) -> bool:
        """A few at a time: mending them often mends others, which then never burden the solvers."""
        heeded = len(self._choices)
        for _ in range(len(self._ignored)):
            statement = self._ignored.popleft()
            if any(self._excess(case) > 0 for case in statement.cases):
                self._ignored.append(statement)
                continue
            self._choices.append(self._add(statement))
            if len(self._choices) >= heeded + max(_HEEDED_A_ROUND, heeded // 30):
                break
        return len(self._choices) > heeded

    def _excess_of(self, literal: int) -> float:
        return self._excess(self._meaning[literal])

    def _excess(self, condition: Condition) -> float:
        """Above 0 if the last point seems to meet the inequality."""
        point, (terms, relation, bound) = self._point, condition
        excess = -_TOLERANCE if relation == ">" else _TOLERANCE
        for x, c in terms:
            excess += c * point[x]
        return excess - float(bound)


def _exact(statement: Statement) -> Statement:
    """A lemma keeps the proposed weights as its source until it is needed."""
    if isinstance(statement.source, list):
        conditions = [*(used.cases[0] for used in statement.uses), *(c.negated() for c in statement.cases)]
        statement.weights, statement.source = tuple(farkas_vector(conditions, statement.source)), None
    return statement
