"""From a candidate to a witness: fresh calls of the rule, judged by the axiom's plain definition."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from verifier.axioms import Axiom, Witness
from verifier.errors import InputError, Undecided
from verifier.execution import Execution, within_time
from verifier.model import Instance
from verifier.rules import Rule
from verifier.rules.repeats import Repeats
from verifier.search.sweeps.sweep import Sweep
from verifier.search.sweeps.tally import Position

if TYPE_CHECKING:
    from verifier.search.real_quantiles import Finding

# In agents times options.
_SIMPLEX_SIZE = 64
# How many regions of later profiles to decide in the hope of simpler quantiles.
_FURTHER_REGIONS = 300


def replay(rule: Rule, axiom: Axiom, instance: Instance) -> Witness:
    """The plain witness, found twice: the second time by the simplex where the instance is small."""
    witness = axiom.violation(instance, Repeats(rule))
    small = len(instance.agents) * len(instance.options) <= _SIMPLEX_SIZE
    again = axiom.configured(engine="simplex" if small else None).violation(instance, rule)
    if witness is None or again is None or witness.changed_lottery != again.changed_lottery:
        raise Undecided(
            "a violation was found but did not replay; does the rule or the axiom use chance or keep state, "
            "or declare a symmetry that it lacks?"
        )
    return witness


def improved(witness: Witness, improve: Callable[[], Witness], execution: Execution) -> Witness:
    """A simpler witness if one comes within half of the time left."""
    seconds = execution.remaining()
    try:
        return within_time(improve, None if seconds is None else seconds / 2)
    except Undecided:
        return witness


def swept_witness(sweep: Sweep, execution: Execution, axiom: Axiom, position: Position) -> Witness:
    """A sweep meets the smallest size and the simplest vector of a grid first, so those need no shrinking."""
    number, code = position
    vector = sweep.vectors.at(number)
    digits = sweep.reduction.judged(sweep.size[1], vector).digits(code)
    instance = sweep.instances(vector).at(digits)
    if not sweep.reduction.symbolic:
        return within_time(partial(replay, sweep.rule, axiom, instance), execution.remaining())
    witness = within_time(partial(_simplest_among, sweep, axiom, [instance]), execution.remaining())
    if sweep.reduction.whole or not sweep.reduction.real:
        return witness
    return improved(witness, partial(_simplest_from, sweep, axiom, instance, code), execution)


def _simplest_from(sweep: Sweep, axiom: Axiom, instance: Instance, code: int) -> Witness:
    profiles = sweep.reduction.judged(sweep.size[1], instance.quantiles)
    instances = sweep.instances(sweep.blank.quantiles)
    start = profiles.number(code)
    later = [instances.at(digits) for digits, _ in profiles.between(start, start + _FURTHER_REGIONS)]
    return _simplest_among(sweep, axiom, later)


def _simplest_among(sweep: Sweep, axiom: Axiom, instances: Sequence[Instance]) -> Witness:
    """The replayed witness with the smallest common denominator."""
    from verifier.solvers.regions.polytopes import complexity  # Slow to load.

    search, regions = sweep.region_search(axiom), 0
    least = complexity(sweep.blank.quantiles)[0]
    found: list[tuple[int, Instance, Finding]] = []
    for instance in instances:
        try:
            finding = search.decide(instance)
        except (InputError, Undecided):
            if found:
                break
            raise
        regions += finding.regions
        if finding.witness:
            found.append((complexity(finding.point)[0], instance, finding))
        if regions > _FURTHER_REGIONS or (found and found[-1][0] <= least):
            break
    if not found:
        raise Undecided("a violation was found but did not replay; does the rule use chance or keep state?")
    _, instance, finding = min(found, key=lambda entry: entry[0])
    if sweep.reduction.real:
        instance = instance.with_quantiles(finding.point[: len(instance.agents)])
    if axiom.tries_every_quantile:
        axiom = axiom.configured(reportable=finding.point[-1:])
    assert finding.witness is not None
    return replace(replay(sweep.rule, axiom, instance), region=finding.witness.region)
