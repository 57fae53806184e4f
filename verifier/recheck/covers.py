"""An impossibility: proofs, and a cover that assigns one to each part of the stated quantiles."""

from collections.abc import Iterator

from .definitions import Json, at, integer, listed, need, number, only, pick
from .domains import Cell, Statement, Vector, faces
from .refutations import Proof


def stated_cells(statement: Json) -> list[Cell]:
    with at("statement"):
        need({type(statement["common"]), type(statement["distinct"])} == {bool}, "true or false is needed")
        cells = faces(statement["quantiles"], statement["agents"], statement["common"])
        cells = [cell for cell in cells if not (statement["distinct"] and cell.has_equal_quantiles())]
        need(cells, "the set of quantiles is empty")
        return cells


def check_impossibility(certificate: Json) -> str:
    statement = certificate["statement"]
    rules = Statement(statement)
    cells, scope = stated_cells(statement), statement["scope"]
    need(scope in (["together"] if rules.reportable else ["every", "some"]), "statement: wrong scope")
    points = [corner for cell in cells for corner in cell.corners]
    proofs = []
    for k, data in enumerate(listed(certificate["proofs"])):
        with at(f"proofs[{k}]"):
            proofs.append(Proof(rules, data, points if scope == "together" else ()))
    where = statement["quantiles"] + (", the same for all agents" if statement["common"] else "")
    where += ", no two equal" if statement["distinct"] else ""
    if scope == "together":
        need(len(points) == len(cells), "statement: reportable quantiles need a finite set of true ones")
        need(len(proofs) == 1 and "cover" not in certificate, "there must be one proof, and no cover")
        with at("proofs[0]"):
            need(not any(any(h[1:]) for h in proofs[0].quantiles), "the quantiles must be numbers")
            fault = proofs[0].fault_on(points[:1])
            need(fault is None, str(fault))
        return f"No {rules.describe()} at all quantile vectors of {where} together."
    need(len(listed(certificate["cover"])) == len(cells), "cover: there must be one entry a face")
    covered = 0
    for k, (face, tree) in enumerate(zip(cells, certificate["cover"], strict=True)):
        with at(f"cover[{k}]"):
            for cell, leaf in _leaves(face, tree):
                if not (statement["distinct"] and cell.has_equal_quantiles()):
                    covered += _check_leaf(cell, leaf, proofs, rules, scope)
    need(covered, "cover: no cell has a proof")
    if scope == "some":
        return f"No {rules.describe()} in the cells of {where} that have a proof: {covered} of them."
    return f"No {rules.describe()}, at any quantile vector of {where}."


def decided_cells(certificate: Json) -> dict[frozenset[Vector], str]:
    """For an accepted certificate, each cell's corners, and "impossible" if it has a proof, else "exists"."""
    cells, distinct = stated_cells(certificate["statement"]), certificate["statement"]["distinct"]
    trees = certificate.get("cover", [{}] * len(cells))
    return {
        frozenset(cell.corners): "exists" if leaf is None else "impossible"
        for face, tree in zip(cells, trees, strict=True)
        for cell, leaf in _leaves(face, tree)
        if not (distinct and cell.has_equal_quantiles())
    }


def _leaves(cell: Cell, tree: Json) -> Iterator[tuple[Cell, Json]]:
    if tree is None or "plane" not in tree:
        yield cell, tree
        return
    only(tree, "plane parts")
    parts = cell.split([number(a) for a in listed(tree["plane"])])
    need(parts, f"the plane {tree['plane']} misses its cell")
    for part, branch in zip(parts or (), listed(tree["parts"]), strict=True):
        yield from _leaves(part, branch)


def _check_leaf(cell: Cell, leaf: Json, proofs: list[Proof], rules: Statement, scope: str) -> bool:
    with at("the cell with corners " + " ".join(f"({', '.join(map(str, c))})" for c in cell.corners)):
        if leaf is None:
            need(scope == "some", "it has no proof")
            return False
        only(leaf, "proof agents")
        # Renumbering the agents turns a rule into a rule with the same axioms, unless they own things.
        order, agents = [integer(i, 0, rules.n - 1) for i in listed(leaf["agents"])], list(range(rules.n))
        need(sorted(order) == agents, "the agents are not each listed once")
        need(order == agents or len(rules.endowment) < 2, "agents with endowments cannot be renumbered")
        fault = pick(proofs, leaf["proof"]).fault_on([tuple(c[i] for i in order) for c in cell.corners])
        need(fault is None, f"proofs[{leaf['proof']}]: {fault}")
        return True
