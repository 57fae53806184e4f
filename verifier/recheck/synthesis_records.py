"""Holding what is said of all rules to a rule table, to an impossibility, or to an existence."""

import re
from collections import defaultdict
from collections.abc import Iterator

from .definitions import HOLDERS, RESULT_READERS, Json, Owed, listed, need, number
from .definitions.questions import RULE_AXIOMS, Vector, lies_in, stated_cells
from .existence import Verdicts, decided_cells, intervals_of
from .impossibility import against_cloning

_TITLE = r"(no|some|at some quantiles only, some) (?:rule|mechanism) is .*?(?: exactly for h in (\S+))?$"


def _hold_wording(check: Json, certificate: Json) -> Verdicts:
    """The question is the certificate's, and the verdict follows from the cells, which are returned."""
    said, domain, statement = check["synthesis"], check["domain"], certificate["statement"]
    answer, expected = said["answer"], said["expected"]
    asked = {key: said[key] for key in ("axioms", "reportable", "endowment", "common")}
    asked |= {key: domain[key] for key in ("setting", "quantiles", "distinct")}
    ((agents, options),), step = domain["sizes"], domain.get("step", 0)
    if (agents, step) != (statement["agents"], 0) or said.get("multiples"):
        multiples = agents > 0 and agents % statement["agents"] == step % statement["agents"] == 0
        need(multiples and certificate["kind"] == "impossibility", "the sizes differ")
        need(not against_cloning(statement), f"the sizes differ, and {against_cloning(statement)}")
    need(options == len(statement["options"]), "the sizes differ")
    for key, value in asked.items():
        need(statement.get(key, value) == value, f"the check and the certificate differ in {key}")
    for key in ("rankings", "unlike"):
        need(statement.get(key) == said.get(key), f"the check and the certificate differ in {key}")
    if title := re.match(_TITLE, check["axiom"]):
        means = title[2] or {"no": "impossible", "some": "exists"}.get(title[1], "mixed")
        named = set(re.findall(r"[\w-]+", check["axiom"].partition("'")[0])) & set(RULE_AXIOMS)
        need((means, named) == (expected, set(said["axioms"])), "the check's title says something else")
    cells: Verdicts = {_corners(cell["corners"]): cell["verdict"] for cell in listed(said["cells"])}
    need(len(cells) == len(said["cells"]), "a cell is listed twice")
    verdicts = {"mixed": {"exists", "impossible"}}.get(answer, {answer})
    need(
        set(cells.values()) == verdicts and said["mixed"] == (answer == "mixed"), "the cells disagree with it"
    )
    need(said["intervals"] in ([], intervals_of(cells)), "the intervals are not the cells'")
    # What is expected may be the range of common quantiles in which a rule exists.
    exists = [each["quantiles"] for each in said["intervals"] if each["verdict"] == "exists"]
    right = expected == answer or [expected] == exists
    need(check["verdict"] == ("verified" if right else "refuted"), "wrong verdict")
    return cells


def _hold_cells(check: Json, certificate: Json) -> list[str]:
    cells, decided = _hold_wording(check, certificate), decided_cells(certificate)
    if (agents := check["domain"]["sizes"][0][0]) != certificate["statement"]["agents"]:
        decided = {frozenset(c[:1] * agents for c in corners): v for corners, v in decided.items()}
    other = "exists" if certificate["kind"] == "impossibility" else "impossible"
    need(cells == {cell: v or other for cell, v in decided.items()}, "the cells are not the certificate's")
    # One cell of the other sort refutes that the answer is the same throughout.
    opposite = {"exists": "impossible", "impossible": "exists"}.get(check["synthesis"]["expected"], "")
    if None not in decided.values() or opposite in decided.values():
        return _of_the_rival(certificate)
    return [
        f"that {'a' if other == 'exists' else 'no'} rule exists in the other cells",
        *_of_the_rival(certificate),
    ]


def _of_the_rival(certificate: Json) -> list[str]:
    name = certificate["statement"].get("unlike")
    return (
        []
        if name is None
        else [f"that the recorded ranks are those of {name!r}, and whether it has the axioms"]
    )


def _hold_table(check: Json, certificate: Json) -> list[str]:
    said, statement = check["synthesis"], certificate["statement"]
    cells = _hold_wording(check, certificate)
    asked = check["domain"] | {"agents": statement["agents"], "common": said["common"]}
    need(not check.get("needs_cells"), "a table at samples does not cover the cells")
    need(said["answer"] != "impossible", "the check says that no rule exists")
    tabled = _corners(statement["vectors"])
    if said["expected"] == "impossible" and not statement["reportable"]:
        kinds = {1} if asked["common"] else {statement["agents"]} if asked["distinct"] else None
        inside = (v for v in tabled if lies_in(asked["quantiles"], v) and (not kinds or len(set(v)) in kinds))
        need(any(inside), "the table is for other quantiles")
    else:
        faces = [cell.corners for cell in stated_cells(asked)]
        whole = said["answer"] == "exists" and all(len(f) == 1 and tabled.issuperset(f) for f in faces)
        need(whole, "the table misses some quantiles")
        need(cells.keys() == set(map(frozenset, faces)), "the cells are not the domain's")
    return _of_the_rival(certificate) + (
        _hold_saved_table(check, certificate) if check.get("is_saved") else []
    )


def _corners(data: Json) -> frozenset[Vector]:
    return frozenset(tuple(map(number, corner)) for corner in data)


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
    return (
        []
        if said.get("covered")
        else ["that a rule exists at other quantiles of the range than those tabled"]
    )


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
    if result.get("covered"):
        check = expecting("impossible" if answer == "mixed" else answer) | {"needs_cells": True}
        yield "the rule on its cells", check, "existence.json"
    if answer != "exists":
        name = "certificate.json" if result["certified"] else None
        yield "the impossibility", expecting("exists" if answer == "mixed" else answer), name


HOLDERS.update({"rule-table": _hold_table, "impossibility": _hold_cells, "existence": _hold_cells})
RESULT_READERS["sat"] = _read_synthesis
