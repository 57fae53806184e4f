"""From a contradiction to a short proof: few profiles, and long sums cut into one lemma a profile."""

from collections import Counter, defaultdict
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction

from verifier.errors import Undecided
from verifier.search.lottery_synthesis.premises import Part
from verifier.solvers.linear.choices import Budget, OutOfWork, Search
from verifier.solvers.linear.exactly import whole_numbers
from verifier.solvers.linear.statements import Condition, Number, Statement, steps_to, weighted_sum

_WORK_TO_SHRINK = 6_000_000
_RESTARTS, _MOST_TO_RESTART = 4, 2_000
_SHORT_SUM = 8


def profiles_used(proof: Statement) -> list[int]:
    return sorted({k for step in steps_to(proof) if step.source for k in step.source.profiles})


def shrunk(part: Part, search: Search) -> Statement:
    """The proof with fewest profiles within the budget: from a least core, or one without a profile of it."""
    proofs, lemmas, budget = [search.proof()], list(search.lemmas), Budget(_WORK_TO_SHRINK)

    def refutes(premises: list[Statement], dropped: int) -> bool:
        smaller = Search((p for p in premises if dropped not in p.source.profiles), lemmas, budget)
        reused, possible = len(smaller.lemmas), smaller.possible()
        lemmas.extend(smaller.lemmas[reused:])
        proofs.extend([] if possible else [smaller.proof()])
        return not possible

    def shrink_the_last() -> list[int]:
        core, premises = set(profiles_used(proofs[-1])), part.premises
        for dropped in sorted(core, reverse=True):
            premises = [premise for premise in premises if core.issuperset(premise.source.profiles)]
            if dropped in core and refutes(premises, dropped):
                core = set(profiles_used(proofs[-1]))
        return sorted(core)

    with suppress(OutOfWork, Undecided):
        for dropped in shrink_the_last()[:_RESTARTS]:
            if len(part.premises) <= _MOST_TO_RESTART and refutes(part.premises, dropped):
                shrink_the_last()
    return min(proofs, key=lambda proof: (len(profiles_used(proof)), len(steps_to(proof))))


def cut_long_sums(proof: Statement, profile_of: Callable[[int], int]) -> None:
    for step in steps_to(proof):
        if step.weights is not None and len(step.uses) > _SHORT_SUM:
            _cut(step, profile_of)


@dataclass(eq=False)
class _Summand:
    """A weighted condition: the case that is left of a `statement`, or else a supposition."""

    condition: Condition
    weight: Number
    statement: Statement | None


def _cut(step: Statement, profile_of: Callable[[int], int]) -> None:
    """Adding up all that mentions one profile cancels its unknowns, and leaves a lemma on its neighbours."""
    assert step.weights is not None
    pool = list(map(_Summand, step.summands(), step.weights, [*step.uses, *[None] * len(step.cases)]))
    while len(pool) > _SHORT_SUM:
        groups: dict[int, list[_Summand]] = defaultdict(list)
        for summand in pool:
            for profile in {profile_of(x) for x, _ in summand.condition.terms}:
                groups[profile].append(summand)
        mentions = Counter(x for summand in pool for x, _ in summand.condition.terms)
        sums = [(_total(g, mentions), g) for _, g in sorted(groups.items()) if 2 < len(g) < len(pool) - 1]
        sums = [(total, group) for total, group in sums if total.condition not in step.cases]
        if not sums:
            break
        total, group = min(sums, key=lambda pair: (len(pair[0].condition.terms), len(pair[1])))
        denied = {s.condition.negated() for s in group if not s.statement}
        denied.update(case for s in group if s.statement for case in s.statement.cases)
        cases = tuple(case for case in step.cases if case in denied)
        uses, weights = _citing(group, cases)
        total.statement = Statement((*cases, total.condition), None, uses, (*weights, total.weight))
        pool = [*(summand for summand in pool if summand not in group), total]
    step.uses, step.weights = _citing(pool, step.cases)


def _total(group: list[_Summand], mentions: Counter[int]) -> _Summand:
    """The group's sum, without the unknowns that nothing else mentions, which can only lower it."""
    total, strict, bound = weighted_sum((summand.condition, summand.weight) for summand in group)
    inside = Counter(x for summand in group for x, _ in summand.condition.terms)
    kept = sorted(x for x in total if mentions[x] > inside[x])
    whole = whole_numbers([total[x] for x in kept])
    scale = Fraction(total[kept[0]], whole[0]) if kept else Fraction(1)
    condition = Condition(tuple(zip(kept, whole, strict=True)), ">" if strict else ">=", bound / scale)
    return _Summand(condition, scale, None)


def _citing(
    summands: list[_Summand], cases: tuple[Condition, ...]
) -> tuple[tuple[Statement, ...], tuple[Number, ...]]:
    """The uses and weights of a statement with these cases."""
    cited = [(summand.statement, summand.weight) for summand in summands if summand.statement]
    supposed = {summand.condition.negated(): summand.weight for summand in summands if not summand.statement}
    weights = (*(weight for _, weight in cited), *(supposed.get(case, 0) for case in cases))
    return tuple(statement for statement, _ in cited), weights
