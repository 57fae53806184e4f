"""From regions to a verdict. Every region is replayed on plain fractions, and every witness is plain."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from verifier.axioms import Witness
from verifier.errors import Undecided
from verifier.solvers.regions.halfspaces import Vector
from verifier.solvers.regions.polytopes import complexity
from verifier.solvers.regions.splitting import Explorer, Region

DISAGREES = (
    "a run on unknowns and its replay on plain fractions disagree; "
    "is there chance, a cache, a global, or a test of a number's type?"
)
# How far past the first failing region to look for a simpler witness, short of one in whole numbers.
_FURTHER_REGIONS = 40


@dataclass(frozen=True)
class Finding:
    """How many regions were decided, and a witness if one of them fails, with the unknowns' values there."""

    regions: int
    witness: Witness | None
    point: Vector = ()


class Trace(NamedTuple):
    """What a run on unknowns showed. `violated` is None outside the claim's hypotheses."""

    violated: bool | None
    calls: Sequence[object] = ()


Examined: TypeAlias = Region[Trace]


class RuleEscape(Undecided):
    """The rule itself could not be followed, so nothing is said about it."""


class Check(ABC):
    """A statement about some unknowns, which can be run on them or at a point."""

    @abstractmethod
    def symbolic(self, *unknowns: Fraction) -> Trace: ...

    @abstractmethod
    def plain(self, point: Vector) -> Witness | None: ...

    @abstractmethod
    def agrees(self, region: Examined) -> bool:
        """Whether a plain run at the region's sample shows what the run on unknowns did."""


def confirmed(explorer: Explorer, check: Check) -> Iterator[Examined]:
    """The regions, each replayed. A spoilt one is given only if its simplest point refutes the check."""
    for region in explorer.attempts(check.symbolic):
        if region.fault or region.error:
            _explain_or_refute(region, check)
        elif not check.agrees(region):
            raise Undecided(DISAGREES)
        yield region


def _explain_or_refute(region: Examined, check: Check) -> None:
    # An ordinary error is told at a plain point, where its message can name the numbers.
    witness = check.plain(region.simplest())
    if region.fault:
        # Wording a witness may take numbers apart, which does not make the plain witness less true.
        if witness is None or isinstance(region.fault, RuleEscape):
            raise region.fault
    elif isinstance(region.error, Undecided):
        raise region.error
    else:
        raise Undecided(
            f"{type(region.error).__name__} is raised on unknowns but not on plain fractions"
            + _message(region.error)
        )


def _message(error: Exception | None) -> str:
    try:
        return f": {error}"
    except Undecided:  # it quotes an unknown
        return ""


def fails(region: Examined) -> bool:
    return bool(region.fault or region.value.violated)


def decide(explorer: Explorer, check: Check, names: Sequence[str]) -> Finding:
    """Decide a check over the explorer's domain, or raise `Undecided`."""
    failing: list[Examined] = []
    regions = further = 0
    try:
        for region in confirmed(explorer, check):
            if fails(region):
                failing.append(region)
            regions += fails(region) or region.value.violated is not None
            further += bool(failing)
            if further > _FURTHER_REGIONS or (fails(region) and complexity(region.simplest())[0] == 1):
                break
    except Undecided:
        if not failing:
            raise
    if not failing:
        return Finding(regions, None)
    best = min(failing, key=lambda region: complexity(region.simplest()))
    return Finding(regions, witness_in(best, check, names), best.simplest())


def witness_in(region: Examined, check: Check, names: Sequence[str]) -> Witness:
    witness = check.plain(region.simplest())
    if witness is None:
        raise Undecided(DISAGREES)
    if region.fault or not names:
        return witness
    apart = ("no two quantiles are equal",) if region.run.arrangement.avoid else ()
    return replace(witness, region=(*region.describe(names), *apart))
