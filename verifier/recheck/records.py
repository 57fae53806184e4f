"""Holding a report's verdicts, witnesses and domains to certificates that are accepted already."""

import re
from itertools import groupby

from .definitions import (
    Json,
    listed,
    need,
    number,
)
from .definitions.questions import (
    RULE_AXIOMS,
    Vector,
    lies_in,
)
from .impossibility import decided_cells, stated_cells
from .witness import UNREAD, WITNESSED


def hold_claim(claim: Json) -> None:
    """A claim is as strong as its weakest check. Samples that found nothing count only on their own."""
    found = [c["verdict"] for c in claim["checks"] if (c["verdict"], c["method"]) != ("unrefuted", "random")]
    found += ["undecided"] if claim.get("reason") else []
    verdict = min(found, key=("refuted", "undecided", "unrefuted", "verified").index, default="unrefuted")
    need(claim.get("verdict", verdict) == verdict, f"its checks make it {verdict}")
    controls = {control["verdict"] for control in claim.get("controls", ())}
    if claim.get("status") == "as expected":
        need(verdict == claim["expected"] and controls <= {"refuted"}, "it is not as expected")


def hold_check(check: Json, certificate: Json) -> bool:
    """Is all of the check certified? That a rule exists in some cells of a mixed answer is not."""
    need(certificate is not None, "the certificate is missing")
    domain, kind, statement = check["domain"], certificate["kind"], certificate["statement"]
    for side, key in enumerate(("agents", "options")):
        need(domain[key] == sorted({size[side] for size in domain["sizes"]}), "the sizes differ")
    if kind in ("rule-table", "impossibility"):
        return _hold_synthesis(check, certificate)
    if kind == "witness":
        need(check["verdict"] == "refuted", "the certificate refutes, but the check does not")
        need(check.get("rule") == statement["rule"], "the rule differs")
        shown, proved = (w | dict.fromkeys(UNREAD) for w in (check["witness"], certificate["witness"]))
        need(shown == proved, "the check shows another witness")
    else:
        need(check.get("statement", statement) == statement, "the check states something else")
    if kind == "efficiency":
        need((check["verdict"], check["method"]) == ("verified", "instance"), "the verdict differs")
        need(check["witness"] is None, "the check shows a witness")
    axiom = {"witness": statement.get("axiom"), "efficiency": "efficient"}.get(kind)
    need(check["axiom"] == axiom or check["axiom"] not in (*WITNESSED, *RULE_AXIOMS), "the axiom differs")
    _hold_instance(domain, (certificate["witness"] if kind == "witness" else statement)["instance"], kind)
    return True


def _hold_instance(domain: Json, instance: Json, kind: str) -> None:
    """A witness must lie in the domain. Any other instance must be all of it."""
    size = [sum(agent.get("count", 1) for agent in instance["agents"]), len(instance["options"])]
    need(domain["setting"] in (None, instance["setting"]), "the setting differs")
    sizes, stated = domain["sizes"], domain["quantiles"]
    need(not sizes or (size in sizes if kind == "witness" else sizes == [size]), "the sizes differ")
    if stated is not None:
        runs = [(number(agent["quantile"]), agent.get("count", 1)) for agent in instance["agents"]]
        vector = tuple(h for h, _ in runs)
        # A ballot's voters may be listed once, or each in turn.
        each = tuple(h for h, count in runs for _ in range(min(count, len(stated))))
        inside = lies_in(stated, vector) or lies_in(stated, each)
        need(inside and (kind == "witness" or stated[0].isdigit()), "the quantiles differ")
        need(not domain["distinct"] or len(set(vector)) == size[0], "the quantiles are not distinct")


def _hold_synthesis(check: Json, certificate: Json) -> bool:
    said, domain, statement = check["synthesis"], check["domain"], certificate["statement"]
    answer, expected = said["answer"], said["expected"]
    need(check["verdict"] == ("verified" if answer == expected else "refuted"), "wrong verdict")
    asked = {key: said[key] for key in ("axioms", "reportable", "endowment", "common")}
    asked |= {key: domain[key] for key in ("setting", "quantiles", "distinct")}
    for key, value in asked.items():
        need(statement.get(key, value) == value, f"the check and the certificate differ in {key}")
    need(domain["sizes"] == [[statement["agents"], len(statement["options"])]], "the sizes differ")
    if title := re.match(r"(no|some|at some quantiles only, some) (rule|mechanism) is ", check["axiom"]):
        means = {"no": "impossible", "some": "exists"}.get(title[1], "mixed")
        named = set(re.findall(r"[\w-]+", check["axiom"])) & set(RULE_AXIOMS)
        need((means, named) == (expected, set(said["axioms"])), "the check's title says something else")
    cells = {_corners(cell["corners"]): cell["verdict"] for cell in listed(said["cells"])}
    verdicts = {"mixed": {"exists", "impossible"}}.get(answer, {answer})
    need(
        set(cells.values()) == verdicts and said["mixed"] == (answer == "mixed"), "the cells disagree with it"
    )
    need(said["intervals"] in ([], _intervals(cells)), "the intervals are not the cells'")
    if certificate["kind"] == "impossibility":
        need(cells == decided_cells(certificate), "the cells are not the certificate's")
        return bool(answer != "mixed" or expected == "exists")
    need(answer != "impossible", "the check says that no rule exists")
    tabled = {tuple(map(number, vector)) for vector in statement["vectors"]}
    if expected == "impossible" and not statement["reportable"]:
        kinds = {1} if asked["common"] else {statement["agents"]} if asked["distinct"] else None
        inside = (v for v in tabled if lies_in(asked["quantiles"], v) and (not kinds or len(set(v)) in kinds))
        need(any(inside), "the table is for other quantiles")
    else:
        faces = [cell.corners for cell in stated_cells(asked | {"agents": statement["agents"]})]
        whole = answer == "exists" and all(len(face) == 1 and tabled.issuperset(face) for face in faces)
        need(whole, "the table misses some quantiles")
    return True


def _corners(data: Json) -> frozenset[Vector]:
    return frozenset(tuple(map(number, corner)) for corner in data)


def _intervals(cells: dict[frozenset[Vector], str]) -> list[Json]:
    """For cells of one common quantile: the longest intervals with one verdict."""
    pieces = sorted((min(corners)[0], max(corners)[0], verdict) for corners, verdict in cells.items())
    intervals = []
    for verdict, group in groupby(pieces, key=lambda piece: piece[2]):
        run = list(group)
        (low, after, _), (before, high, _) = run[0], run[-1]
        text = f"{'[' if low == after else '('}{low},{high}{']' if before == high else ')'}"
        intervals.append({"quantiles": text, "verdict": verdict})
    return intervals


def synthesis_as_check(result: Json, kind: str) -> Json:
    """What the `result.json` of `synthesize` asks of its certificate of this kind, in a report's words."""
    answer = "mixed" if result["mixed"] and result["verdict"] == "impossible" else result["verdict"]
    sampled = answer == "mixed" or any(len(cell["corners"]) > 1 for cell in result["cells"])
    expected = "impossible" if sampled and kind == "rule-table" else answer
    return {
        "axiom": "",
        "verdict": "verified" if answer == expected else "refuted",
        "domain": result["domain"],
        "synthesis": result | {"answer": answer, "expected": expected},
    }
