"""Running a rule on symbolic counts until its table is complete."""

from dataclasses import replace
from functools import partial
from math import gcd, lcm

from verifier.errors import InputError, RuleError, Undecided
from verifier.model import Instance, Lottery
from verifier.results.quantiles import Grid
from verifier.rules import Rule
from verifier.rules.rule import describe_error
from verifier.search.electorates.confirming import OrderMatters, confirm, on_counts, parting, traced
from verifier.search.electorates.electorate import TALLIES, Electorate, Loops, NeedsFirst, NeedsSlots
from verifier.search.electorates.merging import merged
from verifier.search.electorates.shape import Shape, Voter, heads
from verifier.search.electorates.table import Table, Weights
from verifier.solvers.integers.conditions import at_least, both
from verifier.solvers.integers.forms import UNIT, Point, combine, primitive, products
from verifier.solvers.integers.prover import Prover
from verifier.solvers.integers.runs import Run
from verifier.solvers.integers.trees import Path, grow
from verifier.solvers.integers.unknowns import exactly, fractions_of_unknowns
from verifier.solvers.regions.escapes import Escape

# A loop over agents branches on which kinds of voter occur, so the rows double with each kind.
MAX_KINDS_IN_A_LOOP = 12
# Two distinct quantiles for each ranking of two options.
REAL_SLOTS = 4


class TooLarge(Undecided):
    """The rule can be followed, but its table has too many rows."""


class _TooManyKinds(TooLarge):
    pass


def tabulate(rule: Rule, shape: Shape, most_rows: int) -> Table:
    """The table in the plainest shape that suits the rule, confirmed on plain numbers."""
    while True:
        try:
            return _Tabulation(rule, shape, most_rows).table()
        except (NeedsFirst, OrderMatters):
            if shape.special_first:
                raise
            shape = replace(shape, special_first=True)
        except NeedsSlots:
            real = REAL_SLOTS if len(shape.options) <= 3 else 1
            slots = len(shape.quantiles.values) if isinstance(shape.quantiles, Grid) else real
            shape = replace(shape, slots=slots)
        except _TooManyKinds:
            if not shape.has_real_slots or shape.slots == 1:
                raise
            shape = replace(shape, slots=1)


class _Tabulation:
    def __init__(self, rule: Rule, shape: Shape, most_rows: int) -> None:
        self.rule, self.shape, self.most_rows = rule, shape, most_rows
        self.loops, self.rounded = Loops(declared=rule.counts), False
        self.visited: list[tuple[list[tuple[Voter, int]], Point]] = []

    def table(self) -> Table:
        shape, prover, trees = self.shape, Prover(), {}
        for leader in shape.leaders:
            domain = both(shape.admits(), *(at_least(heads([voter]), 1) for voter in leader))
            tree = grow(partial(self._run_at, leader), domain, prover)
            trees[leader] = merged(tree, domain, prover) if self.loops.places else tree
        self.loops.require_counting()
        table = Table(shape, trees, bool(self.loops.places), self.rounded)
        return replace(table, confirmed=confirm(self.rule, table, self.visited, bool(self.loops.doubtful)))

    def _run_at(self, leader: tuple[Voter, ...], point: Point) -> tuple[Path, Weights]:
        shape, rule = self.shape, self.rule
        if len(self.visited) >= self.most_rows:
            raise TooLarge(f"the rule's table has over {self.most_rows:,} rows")
        rest = {**point, **{voter.name: point[voter.name] - 1 for voter in leader}}
        groups = [*((voter, 1) for voter in leader), *shape.groups(rest)]
        self.visited.append((groups, point))
        plain = shape.instance(groups, point)
        run, weights, fault = self._follow(leader, point, plain)
        # A cache of constants makes the first call differ from later ones.
        if fault:
            run, weights, fault = self._follow(leader, point, plain)
        if fault:
            raise fault
        if self.loops.places and len(shape.voters) > MAX_KINDS_IN_A_LOOP:
            raise _TooManyKinds(
                f"rule {rule.name!r} loops over the agents, which branches on which of {len(shape.voters):,} "
                f"kinds of voter occur; read counts from {TALLIES} instead"
            )
        self.rounded |= run.rounded
        return tuple(run.path.items()), weights

    def _follow(
        self, leader: tuple[Voter, ...], point: Point, plain: Instance
    ) -> tuple[Run, Weights, Undecided | None]:
        """One run, and the fault if it took other steps than a call on the plain numbers."""
        rule, run = self.rule, Run(point)
        electorate = Electorate.like(plain, self.shape, leader, run, self.loops)
        try:
            with fractions_of_unknowns(), traced(rule, self.loops.note_call) as steps:
                weights = run.call(partial(_weights, rule, electorate))
        except (NeedsFirst, NeedsSlots):
            raise
        except (Undecided, InputError) as error:
            raise self._failure(error, plain) from None
        if rule.builtin:
            return run, weights, None
        try:
            with traced(rule) as plain_steps:
                rule.evaluate(plain)
        except RuleError as error:
            raise self._failure(error, plain) from None
        return run, weights, parting(steps, plain_steps)

    def _failure(self, error: Exception, plain: Instance) -> Exception:
        """An error that the rule also makes on plain numbers is raised as it is."""
        on_counts(self.rule, plain)(plain)
        if isinstance(error, Escape) and not error.in_library:
            return error
        self.loops.require_counting()
        # Describing the instance for a rule's error is an escape too, but not the cause.
        cause = error.__context__ or error
        if isinstance(cause, Undecided):
            return cause
        return Undecided(
            f"on symbolic counts, though not on plain ones, the rule raises {describe_error(cause)}; "
            "only add, subtract, divide and compare counts, and write shares as Fraction(count, voters)"
        )


def _weights(rule: Rule, electorate: Instance, run: Run) -> Weights:
    """The rule's lottery over one denominator."""
    # Past any subclass that hides quantiles by copying the agents: the electorate watches them itself.
    lottery = rule.validated(Rule.evaluate(rule, electorate), electorate)
    assert isinstance(lottery, Lottery)
    shares = [exactly(lottery[option]) for option in electorate.options]
    bottoms = [primitive(share.bottom) for share in shares]
    varying = {base for _, base in bottoms} - {UNIT}
    if len(varying) > 1:
        run.escape("the probabilities are shares of different totals; divide them all by one total")
    base, unit = next(iter(varying), UNIT), lcm(*(scale for scale, _ in bottoms))
    weights = []
    for share, (scale, own) in zip(shares, bottoms, strict=True):
        weight = products((unit // scale, share.top, UNIT if own == base else base))
        weights.append(run.escape("a count is added to a share") if weight is None else weight)
    # The probabilities were seen to sum to 1 on this path, but the forms may differ by counts that are 0.
    last = max(index for index, weight in enumerate(weights) if weight)
    weights[last] = combine((unit, base), *((-1, weight) for weight in weights[:last]))
    divisor = gcd(*(coefficient for weight in weights for _, coefficient in weight))
    return tuple(frozenset((name, c // divisor) for name, c in weight) for weight in weights)
