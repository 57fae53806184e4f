"""Holding what is said of all rules to a rule table, or to an impossibility."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby

from .definitions import HOLDERS, RESULT_READERS, Json, Owed, listed, need, number
from .definitions.questions import RULE_AXIOMS, Vector, lies_in
from .impossibility import decided_cells, stated_cells


def _hold_synthesis(check: Json, certificate: Json) -> list[str]:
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
    need(len(cells) == len(said["cells"]), "a cell is listed twice")
    verdicts = {"mixed": {"exists", "impossible"}}.get(answer, {answer})
    need(
        set(cells.values()) == verdicts and said["mixed"] == (answer == "mixed"), "the cells disagree with it"
    )
    need(said["intervals"] in ([], _intervals(cells)), "the intervals are not the cells'")
    if certificate["kind"] == "impossibility":
        need(cells == decided_cells(certificate), "the cells are not the certificate's")
        return ["that a rule exists in the other cells"] if answer == expected == "mixed" else []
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
        need(cells.keys() == set(map(frozenset, faces)), "the cells are not the domain's")
    return []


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


def _hold_saved_table(check: Json, certificate: Json) -> list[str]:
    """In `result.json`, each cell in which a rule exists has a table: at its sample, or a renumbering's."""
    said, statement = check["synthesis"], certificate["statement"]
    quantiles, tabled = check["domain"]["quantiles"], _corners(statement["vectors"])
    renumbers = quantiles[0] in "[(" and (statement["setting"] == "voting" or not statement["endowment"])
    samples: dict[Vector, set[Vector]] = defaultdict(set)
    existing = [cell for cell in said["cells"] if cell["verdict"] == "exists"]
    for cell in existing:
        sides, (sample,) = list(zip(*_corners(cell["corners"]), strict=True)), _corners([cell["sample"]])
        inside = (min(s) < h < max(s) or set(s) == {h} for s, h in zip(sides, sample, strict=True))
        need(all(inside) and lies_in(quantiles, sample), "a sample lies outside its cell, or the domain")
        centre = [sum(side[1:], side[0]) / len(side) for side in sides]
        samples[tuple(sorted(centre) if renumbers else centre)].add(sample)
    need(all(tabled & group for group in samples.values()), "a cell in which a rule exists has no table")
    if quantiles[0] not in "[(":
        faces = stated_cells(check["domain"] | {"agents": statement["agents"], "common": said["common"]})
        cells = {_corners(cell["corners"]) for cell in said["cells"]}
        need(cells == {frozenset(face.corners) for face in faces}, "the cells are not the domain's")
        return []
    return ["that a rule exists at other quantiles of the range than those tabled"]


def _hold_table(check: Json, certificate: Json) -> list[str]:
    unchecked = _hold_synthesis(check, certificate)
    return unchecked + (_hold_saved_table(check, certificate) if check.get("is_saved") else [])


def _read_synthesis(result: Json) -> Iterator[Owed]:
    """What the `result.json` of `synthesize` asks of its certificates, in a report's words."""
    need(result["verdict"] in ("exists", "impossible"), "unknown verdict")
    answer = "mixed" if result["mixed"] and result["verdict"] == "impossible" else result["verdict"]
    sampled = answer == "mixed" or any(len(cell["corners"]) > 1 for cell in listed(result["cells"]))

    def expecting(expected: str) -> Json:
        return {
            "axiom": "",
            "verdict": "verified" if answer == expected else "refuted",
            "domain": result["domain"],
            "synthesis": result | {"answer": answer, "expected": expected},
            "is_saved": True,
        }

    if answer != "impossible":
        yield "the rule", expecting("impossible" if sampled else answer), "rule.json"
    if answer != "exists":
        name = "certificate.json" if result["certified"] else None
        yield "the impossibility", expecting("exists" if answer == "mixed" else answer), name


HOLDERS["rule-table"], HOLDERS["impossibility"] = _hold_table, _hold_synthesis
RESULT_READERS["sat"] = _read_synthesis
