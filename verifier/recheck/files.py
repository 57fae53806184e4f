"""Finding certificates and their report, and the command line."""

import json
import os
import sys
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from pathlib import Path

from .definitions import KINDS, Json, Rejected, at, listed, need, only
from .records import hold_check, hold_claim, synthesis_as_check
from .witness import WITNESSED

FORMAT = 1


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
    unchecked: int = 0  # results that came with nothing to check, or are certified in part
    has_wording: bool = False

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
        if self.has_wording:
            lines.append("Only the sentences above are established: wording and pages are not read.")
        return "\n".join("".join(c if c.isprintable() else ascii(c)[1:-1] for c in line) for line in lines)


def check_certificate(certificate: Json) -> str:
    """The sentence that the certificate establishes. Raises `Rejected` otherwise."""
    with at("certificate"):
        need(type(certificate["format"]) is int and certificate["format"] == FORMAT, "unknown format")
        check, evidence = KINDS[certificate["kind"]]
    with at(certificate["kind"]):
        only(certificate, "format kind statement", evidence)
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
            return _check_folder(folder.parent, folder)
        return _check_file(folder.name, data)
    return _check_folder(folder)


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


def _check_folder(folder: Path, record: Path | None = None) -> Recheck:
    """`record` is the report or result that the certificates belong to."""
    record = record or next(filter(Path.exists, (folder / "report.json", folder / "result.json")), None)
    data = _read(record) if record else {}
    paths = sorted((folder / "certificates").glob("*.json"))
    certificates = {f"certificates/{path.name}": _read(path) for path in paths}
    for path in sorted(folder.glob("*.json")) if record is None or record.name == "result.json" else ():
        if _is_certificate(found := _read(path)):
            certificates[path.name] = found
    findings = {name: _finding(name, certificate) for name, certificate in certificates.items()}
    unchecked = 0
    if record is not None:
        try:
            unchecked = _hold_record(record.name, data, certificates, findings)
        except Rejected as fault:
            findings[record.name] = Finding(record.name, False, str(fault))
    if not findings:
        raise Unreadable(f"no certificates in {folder}")
    return Recheck(tuple(findings.values()), unchecked, record is not None)


def _hold_record(file: str, data: Json, certificates: Json, findings: dict[str, Finding]) -> int:
    """Reject each certificate that disagrees with the record. Return how many results lack one."""
    unchecked, named = 0, set()
    with at("the record"):
        for place, check, name in _checks(file, data, certificates):
            named.add(name)
            if name is None:
                unchecked += 1
            elif name not in findings or findings[name].ok:
                try:
                    with at(f"{file}: {place}"):
                        unchecked += not hold_check(check, certificates.get(name))
                except Rejected as fault:
                    findings[name] = Finding(str(name), False, str(fault))
        for claim in data.get("claims", ()):
            with at(f"claim {claim['id']}"):
                hold_claim(claim)
    for name in certificates:
        if name not in named and name.startswith("certificates/") and findings[name].ok:
            findings[name] = Finding(name, False, f"{file}: no result names this certificate")
    return unchecked


def _checks(file: str, data: Json, present: Json) -> Iterator[tuple[str, Json, Json]]:
    """Each result, with its place and the name of the certificate that it should have."""
    if file != "result.json" or "claims" in data:
        for claim in listed(data["claims"]):
            for check in (*listed(claim["checks"]), *listed(claim.get("controls", []))):
                yield f"claim {claim['id']}", check, check.get("certificate")
    elif "cells" in data and data["verdict"] != "undecided":
        if data["verdict"] == "exists" or data["mixed"]:
            yield "the rule", synthesis_as_check(data, "rule-table"), "rule.json"
        if data["verdict"] != "exists":
            name = "certificate.json" if data["certified"] else None
            yield "the impossibility", synthesis_as_check(data, "impossibility"), name
        elif any(len(cell["corners"]) > 1 for cell in data["cells"]):
            yield "the rest of the range", data, None
    else:
        for k, result in enumerate(listed(data.get("results", []))):
            name, witness = f"certificates/result-{k + 1}.json", result["witness"] or {}
            owed = witness.get("axiom") in WITNESSED and witness.keys() & {"agent", "swapped", "renamed"}
            yield f"results[{k}]", result, name if owed or name in present else None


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
