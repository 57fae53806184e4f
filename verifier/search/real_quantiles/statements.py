"""Decide a statement for all real values of some unknowns, such as quantiles and lottery entries."""

import inspect
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from verifier.axioms import Witness
from verifier.errors import InputError, Undecided
from verifier.model import exact
from verifier.results.quantiles import Box
from verifier.results.result import Domain, Result
from verifier.search.real_quantiles.confirmation import Check, Examined, Trace, decide
from verifier.solvers.linear.problem import Constraint
from verifier.solvers.regions.halfspaces import Interval, Range, Vector
from verifier.solvers.regions.splitting import Explorer, Limits

ANY_SOLUTION = "where a linear program has several solutions, the answer is the same for each"


@dataclass
class _Statement(Check):
    label: str
    check: Callable[..., Witness | None]
    where: Callable[..., object] | None
    solves_programs: bool = False

    def symbolic(self, *unknowns: Fraction) -> Trace:
        if self.where and not self.where(*unknowns):
            return Trace(None)
        return Trace(self._witness(unknowns) is not None)

    def plain(self, point: Vector) -> Witness | None:
        return None if self.where and not self.where(*point) else self._witness(point)

    def agrees(self, region: Examined) -> bool:
        self.solves_programs |= region.run.guided_from is not None
        return self.symbolic(*region.sample) == region.value

    def _witness(self, numbers: Vector) -> Witness | None:
        answer = self.check(*numbers)
        if answer is not None and not isinstance(answer, Witness):
            raise InputError(
                f"{self.label}: the check returned {type(answer).__name__}, not a Witness or None"
            )
        return answer


def for_all_reals(
    label: str,
    check: Callable[..., Witness | None],
    unknowns: Sequence[Range | str],
    *,
    domain: Domain,
    where: Callable[..., object] | Sequence[Constraint] | None = None,
    names: Sequence[str] | None = None,
    limits: Limits | None = None,
) -> Result:
    """Verify that `check`, given one number an unknown, returns None throughout their ranges.

    A range is an `Interval`, text such as `"[0,1]"` or `"(0,1/2)"`, or `"all"` for every quantile.
    `where` holds the hypotheses, as a function of the unknowns or as linear constraints on them. Only
    regions that meet it are counted, and it is an error if none does. `names` default to the check's
    parameter names.
    """
    if isinstance(unknowns, str):
        raise InputError(f"{label}: give a list of ranges, one an unknown, such as [{unknowns!r}]")
    names = _parameter_names(check, len(unknowns)) if names is None else names
    if len(names) != len(unknowns):
        raise InputError(f"{label}: {len(names)} names for {len(unknowns)} unknowns")
    predicate, constraints = (where, ()) if callable(where) else (None, where or ())
    explorer = Explorer([_interval(given) for given in unknowns], constraints, limits=limits)
    statement = _Statement(label, check, predicate)
    try:
        finding = decide(explorer, statement, names)
    except Undecided as reason:
        return Result(label, "undecided", "symbolic", domain, 0, reason=str(reason))
    if finding.witness is None:
        count, assumed = finding.regions, (ANY_SOLUTION,) if statement.solves_programs else ()
        return Result(label, "verified", "symbolic", domain, count, regions=count, assumptions=assumed)
    point = {name: str(value) for name, value in zip(names, finding.point, strict=True)}
    return Result(
        label,
        "refuted",
        "symbolic",
        domain,
        finding.regions,
        replace(finding.witness, axiom=finding.witness.axiom or label),
        regions=finding.regions,
        details=(f"Found at {', '.join(map(' = '.join, point.items()))}.",) if point else (),
        data={"point": point},
    )


def _parameter_names(check: Callable[..., object], count: int) -> list[str]:
    """Named parameters in order; those that `*x` takes are x1, x2, …"""
    names: list[str] = []
    for parameter in inspect.signature(check).parameters.values():
        if parameter.kind is parameter.VAR_POSITIONAL:
            names += [f"{parameter.name}{number}" for number in range(1, count + 1)]
        elif parameter.kind in (parameter.POSITIONAL_ONLY, parameter.POSITIONAL_OR_KEYWORD):
            names.append(parameter.name)
    return names[:count]


def _interval(given: Range | str) -> Range:
    if not isinstance(given, str):
        return Interval(exact(given.low), exact(given.high), given.low_closed, given.high_closed)
    text = given.strip()
    if text == "all":
        return Box()
    ends = text[1:-1].split(",")
    if len(ends) != 2 or text[0] not in "[(" or text[-1] not in "])":
        raise InputError(f"{given!r} is no range; write one like '[0,1]' or '(0,1/2)'")
    return Interval(exact(ends[0]), exact(ends[1]), text[0] == "[", text[-1] == "]")
