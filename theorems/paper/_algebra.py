"""Inequalities for all sizes at once, by sympy.

Each hypothesis is written as a slack: "p is at least q" becomes p = q + s with s ≥ 0. An expression in
slacks cannot be negative if no coefficient of its numerator or denominator is.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import product
from typing import Any

from verifier import Domain, Result, Table, Witness

Expression = Any
Values = Mapping[str, Fraction]


def slacks(names: str, *, whole: bool = False, positive: bool = False) -> Sequence[Expression]:
    """Symbols that are at least 0, or above it."""
    import sympy

    declared = {"nonnegative": True} | ({"integer": True} if whole else {})
    return list(sympy.symbols(names, seq=True, **declared, **({"positive": True} if positive else {})))


def below_one(slack: Expression) -> Expression:
    """Ranges over [0, 1) as the slack ranges over the numbers from 0."""
    return slack / (1 + slack)


def inequality(
    label: str,
    relation: Expression,
    *,
    scope: str,
    shown: Mapping[str, Expression],
    example: Callable[[Values], Witness | None] | None = None,
) -> Result:
    """Prove a relation between rational functions of slacks, or find values that break it.

    `shown` names the quantities of the argument. `example` turns their values into an instance on which the
    theorem fails by the definitions; values for which it finds none are passed over.
    """
    import sympy

    domain = Domain(scope)
    gap = sympy.cancel(relation.gts - relation.lts)
    top, bottom = sympy.fraction(gap)
    strict = relation.rel_op in "<>"
    if _has_sign(top, strict) and _has_sign(bottom, strict=True):
        table = Table(["quantity", "in slacks"], [*shown.items(), ("larger side − smaller side", gap)])
        reading = "No slack is negative, and neither is any coefficient in the last row."
        return Result(label, "verified", "symbolic", domain, 1, details=(table, reading))
    symbols = set().union(*(part.free_symbols for part in (relation, *shown.values())))
    for point in _small_points(sorted(symbols, key=str)):
        if relation.subs(point) != sympy.false:
            continue
        values = {name: str(value.subs(point)) for name, value in shown.items()}
        witness = example({name: Fraction(value) for name, value in values.items()}) if example else None
        if witness or not example:
            found = ", ".join(map(" = ".join, values.items()))
            sides = f"{relation.lhs.subs(point)} {relation.rel_op} {relation.rhs.subs(point)}"
            details, data = (f"At {found} it would say {sides}.",), {"point": values}
            witness = witness and replace(witness, axiom=witness.axiom or label)
            return Result(label, "refuted", "symbolic", domain, 1, witness, details=details, data=data)
    return Result(label, "undecided", "symbolic", domain, 0, reason=f"the sign of {gap} was not settled")


def at_least(left: Expression, right: Expression, *, strictly: bool = False) -> Expression:
    """The relation, kept from sympy's own attempts to settle it."""
    import sympy

    return (sympy.Gt if strictly else sympy.Ge)(left, right, evaluate=False)


def _has_sign(polynomial: Expression, strict: bool) -> bool:
    terms = [term.as_coeff_Mul() for term in polynomial.expand().as_ordered_terms()]
    if not polynomial.is_polynomial() or not all(c.is_Rational and c >= 0 for c, _ in terms):
        return False
    if not all(symbol.is_nonnegative for symbol in polynomial.free_symbols):
        return False
    return not strict or any(c > 0 and all(s.is_positive for s in rest.free_symbols) for c, rest in terms)


def _small_points(symbols: Sequence[Expression]) -> Iterator[dict[Expression, Expression]]:
    import sympy

    values = [sympy.Rational(text) for text in ("0", "1", "1/2", "2")]
    choices = [
        [v for v in values if (v.is_integer or not symbol.is_integer) and (v > 0 or not symbol.is_positive)]
        for symbol in symbols
    ]
    return (dict(zip(symbols, point, strict=True)) for point in product(*choices))
