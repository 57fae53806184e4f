"""z3, asked which few of very many statements conflict. Its answers are only proposals."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction

from verifier.solvers.linear.statements import Condition, Number, Statement

_WORK = "rlimit count"


def conflicting_owners(
    statements: Sequence[Statement], owners: Callable[[Statement], Iterable[int]], work: int
) -> list[int] | None:
    """Owners whose statements seem to conflict; a statement counts if all its owners are among them.

    None if all hold together, or after so much work. That is counted in z3's steps, so that runs repeat.
    """
    import z3  # Slow to load, and few questions get here.

    unknowns = sorted({x for each in statements for case in each.cases for x, _ in case.terms})
    everyone = sorted({k for each in statements for k in owners(each)})
    lines = [f"(declare-fun x{x} () Real)(assert (>= x{x} 0))" for x in unknowns]
    lines += [f"(declare-fun p{k} () Bool)" for k in everyone]
    for each in statements:
        ways = [*(f"(not p{k})" for k in owners(each)), *map(in_smtlib, each.cases)]
        lines.append(f"(assert (or {' '.join(ways)}))")
    context = z3.Context()
    solver = z3.SolverFor("QF_LRA", ctx=context)
    solver.set(rlimit=work)
    solver.from_string("\n".join(lines))
    answer = solver.check(*(z3.Bool(f"p{k}", context) for k in everyone))
    # z3 takes Ctrl-C for itself, and then gives up with work to spare.
    if answer == z3.unknown and solver.statistics().get_key_value(_WORK) < work:
        raise KeyboardInterrupt
    return sorted(int(str(name)[1:]) for name in solver.unsat_core()) if answer == z3.unsat else None


def in_smtlib(condition: Condition) -> str:
    terms = " ".join(f"(* {_number(c)} x{x})" for x, c in condition.terms)
    return f"({condition.relation.replace('==', '=')} (+ 0 {terms}) {_number(condition.bound)})"


def _number(number: Number) -> str:
    top, bottom = abs(Fraction(number)).as_integer_ratio()
    size = str(top) if bottom == 1 else f"(/ {top} {bottom})"
    return f"(- {size})" if number < 0 else size
