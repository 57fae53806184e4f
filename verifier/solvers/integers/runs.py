"""One call of a function on unknown whole numbers: what it asked of them, and whether it can be trusted."""

from collections.abc import Callable
from typing import NamedTuple, NoReturn, TypeAlias, TypeVar

from verifier.solvers.integers.conditions import Condition, Fact, at_least, at_most, congruent
from verifier.solvers.integers.forms import Form, Point, parted, value
from verifier.solvers.regions.escapes import Escape, located

T = TypeVar("T")
MAX_QUESTIONS = 150
_ENDLESS = (
    f"one run makes over {MAX_QUESTIONS} comparisons of counts; "
    "if a loop runs once for each voter, add or multiply by the count instead"
)
_open_runs: set["Run"] = set()


class Remainder(NamedTuple):
    terms: Form
    modulus: int


# The answer to a fact is 1 if it holds and 0 if not.
Question: TypeAlias = Fact | Remainder


def answers(question: Question) -> range:
    return range(2 if isinstance(question, Fact) else question.modulus)


def answer_at(question: Question, point: Point) -> int:
    if isinstance(question, Fact):
        return int(question.holds_at(point))
    return value(question.terms, point) % question.modulus


def answered(question: Question, answer: int, form: Form | None = None) -> Condition:
    """That the question gets this answer, with `form` in place of its terms if given."""
    form = question.terms if form is None else form
    if isinstance(question, Remainder):
        return congruent(form, answer, question.modulus)
    return at_least(form, question.low) if answer else at_most(form, question.low - 1)


class Run:
    """Answers each question as `point` would, and keeps the answers in order in `path`.

    `rounded` tells whether a float was compared.
    """

    def __init__(self, point: Point) -> None:
        self.point = point
        self.path: dict[Question, int] = {}
        self.fault: Exception | None = None
        self.rounded = False

    def call(self, function: Callable[["Run"], T]) -> T:
        """Catching a fault inside the function changes nothing: it is raised here."""
        _open_runs.add(self)
        try:
            return function(self)
        finally:
            _open_runs.discard(self)
            if self.fault:
                raise self.fault

    def reaches(self, form: Form, low: int) -> bool:
        facts = at_least(form, low)
        return facts is not None and all(map(self._ask, facts))

    def remainder(self, form: Form, modulus: int) -> int:
        terms, constant = parted(form)
        return (self._ask(Remainder(terms, modulus)) + constant) % modulus

    def _ask(self, question: Question) -> int:
        self.require_open()
        if question not in self.path:
            if len(self.path) >= MAX_QUESTIONS:
                self.escape(_ENDLESS)
            self.path[question] = answer_at(question, self.point)
        return self.path[question]

    def require_open(self) -> None:
        if self not in _open_runs:
            self.escape("a count was kept from an earlier call; keep no cache or global variable of counts")

    def escape(self, reason: str) -> NoReturn:
        self.fail(place(reason))

    def fail(self, fault: Exception) -> NoReturn:
        """Spoil this run or, if it is over, those in progress."""
        for run in [self] if self in _open_runs else _open_runs:
            run.fault = run.fault or fault
        raise fault


def place(reason: str) -> Escape:
    """The reason, at the line that is running."""
    return located(reason, Run.call.__code__)
