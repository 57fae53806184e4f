"""Tests of one axiom at the profiles of one quantile vector. They only find candidates for a replay."""

from collections.abc import Callable, Hashable, Sequence
from typing import TypeAlias

from verifier.axioms import Axiom
from verifier.axioms.incentives import Gain
from verifier.model import Agent, Lottery
from verifier.search.sweeps.catalogue import Catalogue
from verifier.search.sweeps.misreports import incentive_of
from verifier.search.sweeps.tables import Instances, Notes, Table, Tables

# Whether the profile with these digits and this code violates the axiom.
Judge: TypeAlias = Callable[[Sequence[int], int], bool]


def judge_for(axiom: Axiom, instances: Instances, tables: Tables, notes: Notes) -> Judge:
    """`notes` belong to this axiom, and last as long as the numbers in `tables`."""
    incentive = incentive_of(axiom)
    if incentive:
        return _misreport_judge(axiom, incentive.gain, instances, tables, notes)
    if axiom.scope == "rule":
        return lambda digits, _: axiom.violation(instances.at(digits), tables) is not None
    table, outcome = tables.at(instances.blank.quantiles), tables.catalogue.outcome

    def violated(digits: Sequence[int], code: int) -> bool:
        return axiom.judge(instances.at(digits), outcome(table.at(code))) is not None

    if axiom.builtin and axiom.symmetric and tables.catalogue.voting and instances.blank.endowment is None:
        return _once_for_reorderings(violated, instances, table, notes)
    return violated


def _once_for_reorderings(judge: Judge, instances: Instances, table: Table, notes: Notes) -> Judge:
    """A symmetric axiom gives a lottery one verdict however the voters are ordered, whatever the rule."""
    vector = instances.blank.quantiles
    kinds = [vector.index(h) * table.profiles.base for h in vector]
    if len(set(kinds)) == len(kinds):
        return judge
    verdicts: dict[Hashable, bool] = notes.setdefault(vector, {})

    def violated(digits: Sequence[int], code: int) -> bool:
        key = (table.at(code), *sorted(map(int.__add__, kinds, digits)))
        if key not in verdicts:
            verdicts[key] = judge(digits, code)
            table.catalogue.load += 2 + len(key) // 10
        return verdicts[key]

    return violated


class _Gains(dict[int, bool]):
    """By row number: whether an agent would rather have that lottery than her truthful one."""

    def __init__(self, test: Callable[[Lottery], bool], catalogue: Catalogue) -> None:
        self._test, self._catalogue = test, catalogue

    def __missing__(self, row: int) -> bool:
        self[row] = self._test(self._catalogue.rows[row])
        self._catalogue.load += 1
        return self[row]


class _Temptations(dict[int, _Gains | None]):
    """By the row number of an agent's truthful lottery: her gains, or None if she has none to make."""

    def __init__(self, gain: Gain, agent: Agent, catalogue: Catalogue) -> None:
        self._gain, self._agent, self._catalogue = gain, agent, catalogue

    def __missing__(self, row: int) -> _Gains | None:
        test = self._gain(self._agent, self._catalogue.rows[row])
        self[row] = None if test is None else _Gains(test, self._catalogue)
        self._catalogue.load += 6
        return self[row]


def _misreport_judge(axiom: Axiom, gain: Gain, instances: Instances, tables: Tables, notes: Notes) -> Judge:
    vector, catalogue = instances.blank.quantiles, tables.catalogue
    truthful = tables.at(vector)
    liars, previous = [], tables.plan.judged(len(catalogue.options), vector).previous
    for index, choices in enumerate(instances.agents):
        key = None if axiom.ignores_quantiles else vector[index]
        if key not in notes:
            notes[key] = [_Temptations(gain, agent, catalogue) for agent in choices]
            catalogue.load += 3 * len(choices)
        false = [(*vector[:index], h, *vector[index + 1 :]) for h in axiom.arguments.get("reportable", ())]
        faced, stride = catalogue.faced[index].__getitem__, truthful.profiles.strides[index]
        liars.append((notes[key], faced, stride, false, previous.get(index)))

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
                if any(map(gains.__getitem__, map(faced, tables.at(reported).line(start, stride)))):
                    return True
        return False

    return violated
