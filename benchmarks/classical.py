"""The classical results, certified, beside z3 given the same statements about the same profiles."""

from collections.abc import Iterable
from functools import partial
from pathlib import Path
from typing import Any

from benchmarks.cases import Case
from benchmarks.measure import Work
from verifier import RULES, synthesize
from verifier.formats.profile_list import read_profile_list
from verifier.model.renamings import Shape, Symmetry
from verifier.search.lottery_synthesis import engine  # noqa: F401  (Loading the solvers is not timed.)
from verifier.search.lottery_synthesis.growth import growing_sets
from verifier.search.lottery_synthesis.premises import Part
from verifier.search.lottery_synthesis.question import Rival
from verifier.solvers.linear.smt import in_smtlib
from verifier.solvers.linear.statements import Condition

PUBLISHED = Path(__file__).parents[2] / "shared" / "data" / "published" / "sd-impossibility-47.json"
PEER_SECONDS = 60


def by_qverify(axioms: list[str], shape: Shape, **more: Any) -> Work:
    question = {"agents": shape.agents, "options": shape.options, "setting": shape.setting, **more}
    rankings = "weak" if shape.ties else "strict"
    return lambda: synthesize(axioms, quantiles=None, rankings=rankings, jobs=1, **question).verdict


def by_z3(
    axioms: list[str], shape: Shape, orders: int = 0, unlike: str = "", profiles: Path | None = None
) -> Work:
    """Only z3's own search is timed, and it writes no proof. `orders` confines it to so many rankings."""
    import z3

    symmetry = Symmetry(shape, "anonymous" in axioms, "neutral" in axioms)
    chosen = next((each for each in growing_sets(shape) if len(each) == orders), shape.orders)
    listed = read_profile_list(profiles).profiles if profiles else symmetry.profiles(chosen)
    part = Part(axioms, symmetry, listed)
    statements: list[Iterable[Condition]] = [premise.cases for premise in part.premises]
    if unlike:
        table = Rival(RULES[unlike]).table(shape).items()
        entries = (pair for profile, grid in table for pair in zip(part.grid(profile), grid, strict=False))
        statements.append([Condition(((x, 1),), ">", p) for x, p in entries])
    lines = [f"(declare-const x{k} Real) (assert (>= x{k} 0))" for k in range(len(part.meanings))]
    lines += [f"(assert (or {' '.join(map(in_smtlib, cases))}))" for cases in statements]
    solver = z3.SolverFor("QF_LRA")
    solver.set(timeout=1000 * PEER_SECONDS)
    solver.from_string("\n".join(lines))
    return lambda: {"unsat": "impossible", "sat": "exists"}.get(str(solver.check()), "undecided")


def _case(
    key: str, title: str, seconds: int, axioms: str, shape: Shape, orders: int = 0, **more: Any
) -> Case:
    return Case(
        f"classical-{key}",
        title,
        partial(by_qverify, axioms.split(), shape, **more),
        f"z3, given the {orders} rankings that suffice" if orders else "z3",
        partial(by_z3, axioms.split(), shape, orders, **more),
        expected="impossible",
        most_seconds=seconds,
    )


_BOTH = "ex-post-efficient sd-strategyproof"
_BRANDL = "anonymous neutral sd-efficient weak-sd-strategyproof"
CASES = [
    *(
        _case(
            f"gibbard-{n}",
            f"Gibbard, 3 options and {n} agents",
            10,
            f"{_BOTH} anonymous",
            Shape("voting", n, 3),
            unlike="random-dictatorship",
        )
        for n in (2, 3)
    ),
    _case("rsd", "only RSD, 3 × 3", 10, f"{_BOTH} equal-treatment", Shape("matching", 3, 3), unlike="rsd"),
    _case("nesterov", "Nesterov, 3 × 3", 10, f"{_BOTH} sd-envy-free", Shape("matching", 3, 3)),
    _case(
        "katta",
        "Katta and Sethuraman, 3 × 3 with ties",
        60,
        "sd-efficient weak-sd-strategyproof sd-envy-free",
        Shape("matching", 3, 3, ties=True),
    ),
    _case(
        "theorem-2",
        "Bogomolnaia and Moulin, 4 × 4",
        120,
        "sd-efficient sd-strategyproof equal-treatment",
        Shape("matching", 4, 4),
        orders=3,
    ),
    Case(
        "classical-voting-with-ties",
        "Brandl, Brandt, Eberl and Geist, from the axioms",
        partial(by_qverify, _BRANDL.split(), Shape("voting", 4, 4, ties=True)),
        expected="impossible",
    ),
]
if PUBLISHED.exists():
    CASES.append(
        _case(
            "47",
            "Brandl, Brandt, Eberl and Geist, their 47 profiles",
            30,
            _BRANDL,
            Shape("voting", 4, 4, ties=True),
            profiles=PUBLISHED,
        )
    )
