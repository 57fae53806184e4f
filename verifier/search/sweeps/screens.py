"""Quick tests of one axiom at the profiles of one quantile vector. They find candidates for a replay."""

from collections.abc import Callable, Hashable, Sequence
from functools import partial
from typing import Any, TypeAlias

from verifier.axioms import Axiom
from verifier.model import Agent, Lottery
from verifier.model.comparisons import Comparison
from verifier.search.sweeps.distinct_outcomes import DistinctOutcomes, Verdicts
from verifier.search.sweeps.tabulated_rule import Instances, Table, TabulatedRule

# Whether the profile with these digits and this code violates the axiom.
Screen: TypeAlias = Callable[[Sequence[int], int], bool]


def screen_for(axiom: Axiom, instances: Instances, tabulated: TabulatedRule, known: Verdicts) -> Screen:
    """`known` holds this axiom's earlier verdicts, and lasts as long as the outcomes' numbers."""
    if axiom.abstention_judged_by:
        return _abstention_screen(axiom.abstention_judged_by, instances, tabulated, known)
    if axiom.lies_judged_by:
        return _lie_screen(axiom, axiom.lies_judged_by, instances, tabulated, known)
    if axiom.scope == "rule":
        return lambda digits, _: axiom.violation(instances.at(digits), tabulated) is not None
    table, outcome = tabulated.at(instances.blank.quantiles), tabulated.seen.outcome

    def violated(digits: Sequence[int], code: int) -> bool:
        return axiom.judge(instances.at(digits), outcome(table.at(code))) is not None

    if axiom.builtin and axiom.symmetric and tabulated.seen.voting and instances.blank.endowment is None:
        return _once_for_reorderings(violated, instances, table, known)
    return violated


def _once_for_reorderings(screen: Screen, instances: Instances, table: Table, known: Verdicts) -> Screen:
    """A symmetric axiom gives a lottery one verdict however the voters are ordered, whatever the rule."""
    vector = instances.blank.quantiles
    kinds = [vector.index(h) * table.profiles.base for h in vector]
    if len(set(kinds)) == len(kinds):
        return screen
    verdicts: dict[Hashable, bool] = known.setdefault(vector, {})

    def violated(digits: Sequence[int], code: int) -> bool:
        key = (table.at(code), *sorted(map(int.__add__, kinds, digits)))
        if key not in verdicts:
            verdicts[key] = screen(digits, code)
            table.seen.load += 2 + len(key) // 10
        return verdicts[key]

    return violated


class _ByRow(dict[int, Any]):
    """A function of a lottery, kept by the lottery's row number. A value adds `load` to the memory in use."""

    def __init__(self, function: Callable[[Lottery], Any], seen: DistinctOutcomes, load: int) -> None:
        self._function, self._seen, self._load = function, seen, load

    def __missing__(self, row: int) -> Any:
        self[row] = self._function(self._seen.rows[row])
        self._seen.load += self._load
        return self[row]


def _gains(by: Comparison, choices: Sequence[Agent], seen: DistinctOutcomes, known: Verdicts) -> list[_ByRow]:
    """By an agent's ranking and then her own row: None if nothing tempts her, else whether each row does."""

    def from_own(agent: Agent, own: Lottery) -> _ByRow | None:
        tempts = by.gain(agent, own)
        return None if tempts is None else _ByRow(tempts, seen, 1)

    key = choices[0].quantile if by.reads_quantiles else None
    if key not in known:
        known[key] = [_ByRow(partial(from_own, agent), seen, 6) for agent in choices]
        seen.load += 3 * len(choices)
    gains: list[_ByRow] = known[key]
    return gains


def _abstention_screen(
    by: Comparison, instances: Instances, tabulated: TabulatedRule, known: Verdicts
) -> Screen:
    vector, seen = instances.blank.quantiles, tabulated.seen
    everyone, faced = tabulated.at(vector), seen.faced[0]
    base, strides = everyone.profiles.base, everyone.profiles.strides
    voters = [
        (_gains(by, choices, seen, known), tabulated.without(index, vector), strides[index])
        for index, choices in enumerate(instances.agents if len(vector) > 1 else ())
    ]

    def violated(digits: Sequence[int], code: int) -> bool:
        own = faced[everyone.at(code)]
        for digit, (temptations, others, stride) in zip(digits, voters, strict=False):
            gains = temptations[digit][own]
            if (
                gains is not None
                and gains[faced[others.at(code // (stride * base) * stride + code % stride)]]
            ):
                return True
        return False

    return violated


def _lie_screen(
    axiom: Axiom, by: Comparison, instances: Instances, tabulated: TabulatedRule, known: Verdicts
) -> Screen:
    vector, seen = instances.blank.quantiles, tabulated.seen
    truthful = tabulated.at(vector)
    liars, previous = [], tabulated.reduction.judged(len(seen.options), vector).previous
    for index, choices in enumerate(instances.agents):
        false = [(*vector[:index], h, *vector[index + 1 :]) for h in axiom.arguments.get("reportable", ())]
        faced, stride = seen.faced[index].__getitem__, truthful.profiles.strides[index]
        liars.append((_gains(by, choices, seen, known), faced, stride, false, previous.get(index)))

    def violated(digits: Sequence[int], code: int) -> bool:
        outcome = truthful.at(code)
        for digit, (temptations, faced, stride, false, twin) in zip(digits, liars, strict=False):
            if twin is not None and digits[twin] == digit:
                continue
            gains = temptations[digit][faced(outcome)]
            if gains is None:
                continue
            start = code - digit * stride
            if any(map(gains.__getitem__, map(faced, truthful.line(start, stride)))):
                return True
            for reported in false:
                if any(map(gains.__getitem__, map(faced, tabulated.at(reported).line(start, stride)))):
                    return True
        return False

    return violated
