"""A rule exists throughout some cells of quantiles: for each, a table of lotteries that are affine in h.

The other cells may have proofs that none does, so this kind rests on rule_table and on impossibility.
"""

from collections import Counter
from itertools import groupby

from .definitions import KINDS, Json, at, listed, need, only, pick
from .definitions.questions import Statement, Vector, covered_cells, stated_cells, stated_quantiles
from .impossibility import check_proved, read_proofs
from .rule_table import TabledRule

# For each cell, given by its corners: "exists", "impossible", or None if the certificate does not say.
Verdicts = dict[frozenset[Vector], str | None]


def check_existence(certificate: Json) -> str:
    statement = certificate["statement"]
    rules = Statement(statement)
    need(not rules.reportable and rules.unlike is None, "statement: this needs a rule table")
    need(statement["scope"] in ("every", "some"), "statement: wrong scope")
    proofs, tables = (
        read_proofs({"proofs": certificate.get("proofs", [])}, rules),
        listed(certificate["tables"]),
    )
    checked, verdicts = set(), Verdicts()
    for place, cell, leaf in covered_cells(certificate):
        with at(place):
            verdict = verdicts[frozenset(cell.corners)] = _verdict(leaf)
            need(verdict == "exists" or statement["scope"] == "some", "it has no table")
            if verdict == "impossible":
                check_proved(cell, leaf, proofs, rules)
            elif verdict == "exists":
                only(leaf, "table agents")
                table, corners = pick(tables, leaf["table"]), rules.renumbered(cell, leaf["agents"])
                if (case := (leaf["table"], frozenset(corners))) not in checked:
                    checked.add(case)
                    with at(f"tables[{leaf['table']}]"):
                        _check_on_cell(TabledRule(rules, corners), table)
    need(checked and len({number for number, _ in checked}) == len(tables), "tables: each must serve a cell")
    subject, where = f"Some {rules.describe()}", stated_quantiles(statement)
    if statement["scope"] == "every":
        return f"{subject}, at each quantile vector of {where}."
    if statement["common"] and statement["quantiles"][0] in "[(":
        found = [
            [i["quantiles"] for i in intervals_of(verdicts) if i["verdict"] == v]
            for v in ("exists", "impossible")
        ]
        some, none = (f"at each common quantile of {' and '.join(each)}" if each else "" for each in found)
    else:
        tally = Counter(verdicts.values())
        some = f"in the cells of {where} that have a table: {tally['exists']} of {len(verdicts)}"
        none = f"in the {tally['impossible']} that have a proof" if tally["impossible"] else ""
    return f"{subject} {some}." + (f" None is {none}." if none else "")


def _check_on_cell(rule: TabledRule, table: Json) -> None:
    only(table, "lotteries orbits choices exclusions")
    rules = rule.rules
    for k, lottery in enumerate(listed(table["lotteries"])):
        with at(f"lotteries[{k}]"):
            grid = tuple(tuple(map(rule.values, listed(row))) for row in listed(lottery))
            need([len(row) for row in grid] == [rules.m] * rules.rows, "wrong number of rows or options")
            for c in range(len(rule.corners)):
                rows = [[entry[c] for entry in row] for row in grid]
                whole = all(
                    min(row) >= 0 and (sum(row) <= 1 if rules.spare else sum(row) == 1) for row in rows
                )
                need(whole, "probabilities must be ≥ 0 and sum to 1")
                need(max(map(sum, zip(*rows, strict=True))) <= 1, "an item is given out more than once")
            rule.lotteries.append(grid)
    quantiles = list(zip(*rule.corners, strict=True))
    # Anonymity binds agents of equal quantile, so no two quantiles may cross inside the cell.
    for first in quantiles if {"anonymous", "equal-treatment"} & set(rules.axioms) else ():
        gaps = ([x - y for x, y in zip(first, second, strict=True)] for second in quantiles)
        need(not any(min(gap) < 0 < max(gap) for gap in gaps), "two quantiles are equal in part of the cell")
    levels = tuple(map(rule.level, quantiles))
    rule.add_table(levels, table, len(rule.lotteries))
    for k, exclusion in enumerate(listed(table["exclusions"])):
        with at(f"exclusions[{k}]"):
            only(exclusion, "demands")
            rule.add_exclusion(exclusion)
    rule.check(levels)


def _verdict(leaf: Json) -> str | None:
    return None if leaf is None else "exists" if "table" in leaf else "impossible"


def decided_cells(certificate: Json) -> Verdicts:
    """What an accepted certificate, of this kind or an impossibility, says of each cell."""
    if "cover" not in certificate:
        return {frozenset(cell.corners): "impossible" for cell in stated_cells(certificate["statement"])}
    return {frozenset(cell.corners): _verdict(leaf) for _, cell, leaf in covered_cells(certificate)}


def intervals_of(cells: Verdicts) -> list[Json]:
    """For cells of one common quantile: the longest intervals with one verdict."""
    pieces = sorted((min(corners)[0], max(corners)[0], verdict) for corners, verdict in cells.items())
    intervals = []
    for verdict, group in groupby(pieces, key=lambda piece: piece[2]):
        run = list(group)
        (low, after, _), (before, high, _) = run[0], run[-1]
        text = f"{'[' if low == after else '('}{low},{high}{']' if before == high else ')'}"
        intervals.append({"quantiles": text, "verdict": verdict})
    return intervals


KINDS["existence"] = check_existence, "cover tables proofs"
