"""Proofs and tables in the form that the independent checker reads."""

from collections.abc import Mapping
from typing import Any

from verifier.errors import Undecided
from verifier.formats.lottery_table import FORMAT, Grid, LotteryTable, numbered_lotteries
from verifier.model.encoding import Json
from verifier.model.renamings import Profile, Shape
from verifier.search.lottery_synthesis.cores import profiles_used
from verifier.search.lottery_synthesis.premises import Part, Source
from verifier.search.lottery_synthesis.question import LotteryQuestion
from verifier.search.lottery_synthesis.supports import outcomes, pareto_optimal, top_sets
from verifier.solvers.linear.exactly import whole_numbers
from verifier.solvers.linear.problem import Constraint, Problem
from verifier.solvers.linear.simplex import solve
from verifier.solvers.linear.statements import Condition, Number, Statement, steps_to


def impossibility_certificate(
    question: LotteryQuestion, part: Part, proof: Statement, rival: Mapping[Profile, Grid] | None
) -> Json:
    shape, steps = question.shape, {step: k for k, step in enumerate(steps_to(proof))}
    core = {position: k for k, position in enumerate(profiles_used(proof))}
    shown = (case for step in steps if not step.source for case in step.cases)
    conditions = {case: k for k, case in enumerate(dict.fromkeys(shown))}
    unknowns = {x: k for k, x in enumerate(sorted({x for case in conditions for x, _ in case.terms}))}

    def unknown(x: int) -> list[Any]:
        position, meaning = part.meanings[x]
        if isinstance(meaning, tuple):
            return [core[position], [shape.columns[column] for column in meaning]]
        return [core[position], meaning // shape.width, shape.columns[meaning % shape.width]]

    def condition(case: Condition) -> list[Any]:
        return [[[unknowns[x], c] for x, c in case.terms], case.relation, _written(case.bound)]

    def step_json(step: Statement) -> list[Any]:
        if step.source:
            return [
                step.source.axiom,
                *(core[k] for k in step.source.profiles[:1]),
                *_details(shape, step.source),
            ]
        cited = [[conditions[case] for case in step.cases], [steps[used] for used in step.uses]]
        return ["cases", *cited] if step.weights is None else ["sum", *cited, whole_numbers(step.weights)]

    return {
        "format": FORMAT,
        "kind": "lottery-impossibility",
        "statement": question.to_json()
        | {"unlike": question.rival.name if question.rival and rival else None},
        "profiles": [list(map(shape.text, part.profiles[position])) for position in core],
        "unknowns": list(map(unknown, unknowns)),
        "conditions": list(map(condition, conditions)),
        "steps": list(map(step_json, steps)),
        "rival": numbered_lotteries(shape, list(rival.values())) if rival else None,
    }


def table_certificate(question: LotteryQuestion, table: LotteryTable) -> Json:
    """The table, with what shows each of its lotteries efficient."""
    listed = [(question.shape, *pair) for pair in zip(table.profiles, table.grids, strict=True)]
    return table.to_json(question.to_json()) | {
        "utilities": [_utilities(*each) for each in listed if "sd-efficient" in question.axioms],
        "mixtures": [_mixture(*each) for each in listed if "ex-post-efficient" in question.axioms],
    }


def _details(shape: Shape, source: Source) -> list[Any]:
    details = list(source.details)
    if source.axiom == "sd-efficient":
        return [[[row, shape.columns[column], amount] for row, column, amount in details[0]]]
    if source.axiom.endswith("strategyproof"):
        details[1] = shape.text(details[1])
    elif source.axiom in ("column", "equal-treatment", "condorcet-consistent", "ex-post-efficient"):
        details[-1] = shape.columns[details[-1]]
    return details


def _utilities(shape: Shape, profile: Profile, grid: Grid) -> list[list[int]]:
    """For each agent, by how much utility falls after each rank, so that no outcome has a higher total."""
    tops = [top_sets(shape, order) for order in profile]
    sets = [{i % shape.rows * shape.width + c for c in top} for i, own in enumerate(tops) for top in own]
    masses = [sum(grid[entry] for entry in entries) for entries in sets]
    rows = []
    for filled in outcomes(shape).values():
        leads = [mass - (not entries.isdisjoint(filled)) for mass, entries in zip(masses, sets, strict=True)]
        rows.append(Constraint(dict(enumerate(leads)), ">=", -sum(leads)))
    steps = iter(whole_numbers([1 + extra for extra in _point(len(sets), rows)]))
    return [[next(steps) for _ in own] for own in tops]


def _mixture(shape: Shape, profile: Profile, grid: Grid) -> list[list[Any]]:
    optimal = pareto_optimal(shape, profile)
    rows = [
        Constraint({k: 1 for k, filled in enumerate(optimal.values()) if entry in filled}, "==", p)
        for entry, p in enumerate(grid)
    ]
    weighted = zip(optimal, _point(len(optimal), rows), strict=True)
    return [[[shape.columns[c] for c in columns], _written(w)] for columns, w in weighted if w]


def _point(unknowns: int, rows: list[Constraint]) -> tuple[Number, ...]:
    if all(row.relation == ">=" and row.bound <= 0 for row in rows):
        return (0,) * unknowns
    solution = solve(Problem(unknowns, rows))
    if not solution.feasible:
        raise Undecided("a lottery of the solver's table is not efficient, which is a fault in qverify")
    return solution.point


def _written(number: Number) -> int | str:
    return int(number) if number.denominator == 1 else str(number)
