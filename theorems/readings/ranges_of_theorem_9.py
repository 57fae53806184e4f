from collections.abc import Sequence
from dataclasses import asdict
from fractions import Fraction
from math import factorial

from verifier import Checks, Domain, Effort, Interval, Result, claim, control, parse_quantiles, quantile_map

from .._voting import BOTH

AGENTS = OPTIONS = 3
THIRD, HALF = Fraction(1, 3), Fraction(1, 2)
RANGES = {
    "dictatorship": Interval(Fraction(0), THIRD, high_closed=False),
    "majority-compromise": Interval(THIRD, HALF, high_closed=False),
    "top-two": Interval(HALF, 2 * THIRD, high_closed=False),
    "uniform": Interval(2 * THIRD, Fraction(1), high_closed=False),
}


@claim(
    "theorem-9-ranges",
    title="Each rule serves its whole range",
    reference="Theorem 9",
    part="careful readings",
    caveat="Tightness is about each rule, not about what other rules can do. Theorem 9a says that only "
    "dictatorships serve below 1/3, not that they stop serving there.",
)
def theorem_9_ranges(effort: Effort) -> Checks:
    """With three options and three agents who share one quantile, each rule of Theorem 9 is efficient and
    strategyproof on the whole range given for it."""
    for rule, stated in RANGES.items():
        yield holds_throughout(rule, stated)
    yield control("the range of top-two includes 2/3", holds_throughout("top-two", Interval(HALF, 2 * THIRD)))


def holds_throughout(rule: str, stated: Interval) -> Result:
    """Map each axiom over all common quantiles, and set the stated range against the maps."""
    maps = [quantile_map(rule, axiom, AGENTS, OPTIONS) for axiom in BOTH]
    around = [next((part for part in found.holds_on if contains(part, stated)), None) for found in maps]
    failing = [axiom for axiom, part in zip(BOTH, around, strict=True) if part is None]
    witness = None
    if failing:
        # The whole map's witness for a piece may lie outside the stated range.
        inside = quantile_map(rule, failing[0], AGENTS, OPTIONS, within=str(stated))
        witness = next(piece.witness for piece in inside.common if not piece.holds)
    scope = "all profiles of strict rankings, for agents who share one quantile,"
    ends = asdict(stated) | {"low": str(stated.low), "high": str(stated.high)}
    return Result(
        " and ".join(BOTH),
        "refuted" if failing else "verified",
        "symbolic",
        Domain(scope, "voting", ((AGENTS, OPTIONS),), parse_quantiles(str(stated))),
        factorial(OPTIONS) ** AGENTS,
        witness,
        rule,
        details=() if failing else (tightness(stated, [part for part in around if part]),),
        data={"ranges": {"claimed": ends, "maps": [found.to_json() for found in maps]}},
    )


def contains(outer: Interval, inner: Interval) -> bool:
    return start(outer) <= start(inner) and end(inner) <= end(outer)


def start(interval: Interval) -> tuple[Fraction, bool]:
    return interval.low, not interval.low_closed


def end(interval: Interval) -> tuple[Fraction, bool]:
    return interval.high, interval.high_closed


def tightness(stated: Interval, around: Sequence[Interval]) -> str:
    """`around` has, for each axiom, the longest interval about the stated range on which it holds."""
    (low, low_open), (high, high_closed) = max(map(start, around)), min(map(end, around))
    sentences = [f"The range can reach {Interval(low, high, not low_open, high_closed)} and no further."]
    for side, bound, edge in (("lower", stated.low, start), ("upper", stated.high, end)):
        failing = [axiom for axiom, part in zip(BOTH, around, strict=True) if edge(part) == edge(stated)]
        if 0 < bound < 1:
            fault = f"tight: just outside the range, the rule is not {' and not '.join(failing)}"
            sentences.append(f"The {side} bound {bound} is {fault if failing else 'not tight'}.")
    return " ".join(sentences)
