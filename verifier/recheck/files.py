"""Finding certificates, holding a report to them, and the command line."""

import json
import os
import sys
from dataclasses import asdict, dataclass
from pathlib import Path

from .covers import check_impossibility, stated_cells
from .definitions import Json, Rejected, at, listed, need, number
from .domains import Cell, Vector
from .instances import WITNESSED, check_efficiency, check_requirements, check_witness
from .tables import check_table

FORMAT = 1
KINDS = {
    "witness": check_witness,
    "efficiency": check_efficiency,
    "requirements": check_requirements,
    "rule-table": check_table,
    "impossibility": check_impossibility,
}


class Unreadable(ValueError):
    """There is nothing here that can be checked, which is no verdict."""


@dataclass(frozen=True)
class Finding:
    """`message` is what was established, or the place and cause of the rejection."""

    name: str
    ok: bool
    message: str


@dataclass(frozen=True)
class Recheck:
    findings: tuple[Finding, ...]
    unchecked: int = 0  # results that came with nothing to check

    @property
    def ok(self) -> bool:
        return all(finding.ok for finding in self.findings)

    def __bool__(self) -> bool:
        return self.ok

    def to_json(self) -> Json:
        findings = list(map(asdict, self.findings))
        return {"format": FORMAT, "ok": self.ok, "certificates": findings, "unchecked": self.unchecked}

    def __str__(self) -> str:
        lines = [f"{f.name}: {'accepted' if f.ok else 'REJECTED'}: {f.message}" for f in self.findings]
        accepted = sum(finding.ok for finding in self.findings)
        lines.append(f"{accepted} accepted, {len(self.findings) - accepted} rejected.")
        if self.unchecked:
            lines.append(
                f"Results without a certificate, which rest on rerunning the search: {self.unchecked}."
            )
        return "\n".join("".join(c if c.isprintable() else ascii(c)[1:-1] for c in line) for line in lines)


def check_certificate(certificate: Json) -> str:
    """The sentence that the certificate establishes. Raises `Rejected` otherwise."""
    with at("certificate"):
        need(type(certificate["format"]) is int and certificate["format"] == FORMAT, "unknown format")
        check = KINDS[certificate["kind"]]
    with at(certificate["kind"]):
        return check(certificate)


def witness_certificate(witness: Json, axiom: Json, rule: Json) -> Json:
    return {
        "format": FORMAT,
        "kind": "witness",
        "statement": {"axiom": axiom, "rule": rule},
        "witness": witness,
    }


def recheck(path: str | os.PathLike[str]) -> Recheck:
    """Check a certificate, a folder of them, a report, the JSON output of `hunt` or `check`, or a witness."""
    folder = Path(path)
    if not os.path.isdir(folder):
        data = _read(folder)
        if type(data) is dict and "claims" in data:
            return _check_folder(folder.parent, data)
        return _check_file(folder.name, data)
    return _check_folder(folder, _read(folder / "report.json") if (folder / "report.json").exists() else None)


def _read(path: Path) -> Json:
    try:
        data = json.loads(path.read_bytes(), object_pairs_hook=_without_repeats)
    except OSError as error:
        raise Unreadable(f"cannot read {path}: {error.strerror}") from None
    except (ValueError, RecursionError) as error:
        raise Unreadable(f"{path} is not valid JSON: {error}") from None
    if type(data) is dict and type(data.get("format")) is int and data["format"] > FORMAT:
        raise Unreadable(f"{path}: format {data['format']} is newer than this checker reads ({FORMAT})")
    return data


def _without_repeats(pairs: list[tuple[str, Json]]) -> Json:
    if len(dict(pairs)) < len(pairs):
        raise ValueError("a key appears twice")
    return dict(pairs)


def _is_certificate(data: Json) -> bool:
    return type(data) is dict and ("kind" in data or ("statement" in data and "verdict" not in data))


def _finding(name: str, certificate: Json) -> Finding:
    try:
        return Finding(name, True, check_certificate(certificate))
    except Rejected as fault:
        return Finding(name, False, str(fault))


def _check_file(name: str, data: Json) -> Recheck:
    if _is_certificate(data):
        return Recheck((_finding(name, data),))
    if type(data) is not dict or not data.keys() & {"results", "witness", "instance"}:
        raise Unreadable(f"{name} is no certificate, witness, list of results or report")
    results = data.get("results", [data if "witness" in data else {"witness": data}])
    findings = []
    try:
        with at(name):
            for k, result in enumerate(listed(results)):
                witness = result["witness"]
                axiom = result["axiom"] if result.get("axiom") in WITNESSED else (witness or {}).get("axiom")
                if witness is not None and axiom in WITNESSED:
                    place = f"{name}: results[{k}]" if "results" in data else name
                    findings.append(_finding(place, witness_certificate(witness, axiom, result.get("rule"))))
                    need(result.get("verdict", "refuted") == "refuted", f"results[{k}]: is not refuted")
    except Rejected as fault:
        return Recheck((*findings, Finding(name, False, str(fault).removeprefix(f"{name}: "))))
    if not findings:
        raise Unreadable(f"{name} holds no witness of an axiom that one instance can refute")
    return Recheck(tuple(findings), len(results) - len(findings))


def _check_folder(folder: Path, report: Json) -> Recheck:
    paths = sorted((folder / "certificates").glob("*.json"))
    certificates = {f"certificates/{path.name}": _read(path) for path in paths}
    for path in sorted(folder.glob("*.json")) if report is None else ():
        if _is_certificate(data := _read(path)):
            certificates[path.name] = data
    findings = {name: _finding(name, certificate) for name, certificate in certificates.items()}
    unchecked = 0
    try:
        with at("claims"):
            for claim in listed(report["claims"]) if report is not None else ():
                for check in (*listed(claim["checks"]), *claim.get("controls", ())):
                    name = check.get("certificate")
                    unchecked += name is None
                    if name is not None and findings.get(name, Finding("", True, "")).ok:
                        findings[name] = (
                            _held_to(check, claim["id"], certificates.get(name)) or findings[name]
                        )
    except Rejected as fault:
        findings["report.json"] = Finding("report.json", False, str(fault))
    if not findings:
        raise Unreadable(f"no certificates in {folder}")
    return Recheck(tuple(findings.values()), unchecked)


def _held_to(check: Json, claim: Json, certificate: Json) -> Finding | None:
    try:
        with at(f"report.json: claim {claim}"):
            need(certificate is not None, "the certificate is missing")
            if certificate["kind"] in ("rule-table", "impossibility"):
                _require_same_question(check, certificate["statement"], certificate["kind"])
            else:
                _require_same_instance(check, certificate["statement"], certificate)
    except Rejected as fault:
        return Finding(str(check["certificate"]), False, str(fault))
    return None


def _require_same_instance(check: Json, statement: Json, certificate: Json) -> None:
    if certificate["kind"] == "witness":
        need(check["verdict"] == "refuted", "the certificate refutes, but the check does not")
        same_axiom = check["axiom"] == statement["axiom"] or check["axiom"] not in WITNESSED
        need(same_axiom and check.get("rule") == statement["rule"], "the axiom or the rule differs")
        shown, proved = ({**w, "explanation": None} for w in (check["witness"], certificate["witness"]))
        need(shown == proved, "the check shows another witness")
        return
    if certificate["kind"] == "efficiency":
        need((check["verdict"], check["method"]) == ("verified", "instance"), "the verdict differs")
        need(check["axiom"] == "efficient" or check["axiom"] not in WITNESSED, "the axiom differs")
    need(check.get("statement", statement) == statement, "the check states something else")
    instance, domain = statement["instance"], check["domain"]
    size = [sum(agent.get("count", 1) for agent in instance["agents"]), len(instance["options"])]
    need(domain["setting"] in (None, instance["setting"]), "the setting differs")
    need(domain["sizes"] in ([], [size]), "the sizes differ")
    quantiles = [agent["quantile"] for agent in instance["agents"]]
    said = quantiles[0] if len(set(quantiles)) == 1 else None
    need(domain["quantiles"] in (None, said, ",".join(quantiles)), "the quantiles differ")


def _require_same_question(check: Json, statement: Json, kind: str) -> None:
    said, domain = check["synthesis"], check["domain"]
    need(
        check["verdict"] == ("verified" if said["answer"] == said["expected"] else "refuted"), "wrong verdict"
    )
    asked = {
        **{key: said[key] for key in ("axioms", "reportable", "endowment", "common")},
        **{key: domain[key] for key in ("setting", "quantiles", "distinct")},
        "agents": statement["agents"],
    }
    for key, value in asked.items():
        need(statement.get(key, value) == value, f"the check and the certificate differ in {key}")
    need(domain["sizes"] == [[statement["agents"], len(statement["options"])]], "the sizes differ")
    if kind == "impossibility":
        need(said["answer"] == ("mixed" if statement["scope"] == "some" else "impossible"), "wrong answer")
        return
    tabled = {tuple(map(number, vector)) for vector in statement["vectors"]}
    cells = stated_cells(asked)
    if said["expected"] == "impossible" and not statement["reportable"]:
        points = [v for v in tabled if not asked["distinct"] or len(set(v)) == len(v)]
        need(any(_face_holds(cell, v) for cell in cells for v in points), "the table is for other quantiles")
        return
    need(said["answer"] == "exists", "the check says that no rule exists")
    whole = all(len(cell.corners) == 1 and tabled.issuperset(cell.corners) for cell in cells)
    need(whole, "the table misses some quantiles")


def _face_holds(face: Cell, point: Vector) -> bool:
    sides = list(zip(*face.corners, strict=True))
    within = all(set(side) == {h} or min(side) < h < max(side) for side, h in zip(sides, point, strict=True))
    return within and (len(set(sides)) > 1 or len(set(point)) == 1)


def main(arguments: list[str]) -> int:
    """Exit code 0: all accepted. 1: something rejected. 2: nothing could be checked."""
    paths = [argument for argument in arguments if argument != "--json"]
    try:
        if len(paths) > 1 or any(path.startswith("-") for path in paths):
            raise Unreadable("usage: python recheck.py [--json] [FOLDER or FILE]")
        outcome = recheck(paths[0] if paths else ".")
    except Unreadable as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    text = json.dumps(outcome.to_json(), indent=1) if "--json" in arguments else str(outcome)
    encoding = sys.stdout.encoding or "utf-8"
    print(text.encode(encoding, "backslashreplace").decode(encoding))
    return 0 if outcome.ok else 1
