"""Finding certificates and their report, and the command line."""

import json
import os
import re
import sys
from collections.abc import Iterator
from dataclasses import asdict, dataclass, replace
from pathlib import Path

from .definitions import (
    KINDS,
    NEWEST_FORMAT,
    RESULT_READERS,
    Json,
    Owed,
    Rejected,
    at,
    integer,
    listed,
    only,
)
from .records import hold_check, hold_claim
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
    """`not_checked` names each result that came with nothing to check, or is certified in part."""

    findings: tuple[Finding, ...]
    not_checked: tuple[str, ...] = ()
    has_wording: bool = False

    @property
    def unchecked(self) -> int:
        return len(self.not_checked)

    @property
    def ok(self) -> bool:
        return all(finding.ok for finding in self.findings)

    def __bool__(self) -> bool:
        return self.ok

    def to_json(self) -> Json:
        findings = list(map(asdict, self.findings))
        unchecked = {"unchecked": self.unchecked, "not_checked": list(self.not_checked)}
        return {"format": FORMAT, "ok": self.ok, "certificates": findings, **unchecked}

    def __str__(self) -> str:
        lines = [f"not checked: {what}" for what in self.not_checked]
        lines += [f"{f.name}: {'accepted' if f.ok else 'REJECTED'}: {f.message}" for f in self.findings]
        accepted = sum(finding.ok for finding in self.findings)
        lines.append(f"{accepted} accepted, {len(self.findings) - accepted} rejected.")
        if self.unchecked:
            lines.append(f"Not checked, and so resting on a rerun of the search: {self.unchecked}.")
        if self.has_wording:
            lines.append("Only the sentences above are established: wording and pages are not read.")
        return "\n".join("".join(c if c.isprintable() else ascii(c)[1:-1] for c in line) for line in lines)


def check_certificate(certificate: Json) -> str:
    """The sentence that the certificate establishes. Raises `Rejected` otherwise."""
    with at("certificate"):
        integer(certificate["format"], 1, NEWEST_FORMAT)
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
    given = Path(path)
    if not os.path.isdir(given):
        data = _read(given)
        has_folder = given.name == "result.json" and (given.parent / "recheck.py").exists()
        if type(data) is dict and ("claims" in data or has_folder):
            return _check_folder(given.parent, given)
        return _check_file(given.name, data)
    sizes = sorted(p.parent for p in given.glob("*x*/*.json") if re.fullmatch(r"\d+x\d+", p.parent.name))
    if not sizes:
        return _check_folder(given)
    has_more = any(given.glob("*.json")) or (given / "certificates").exists()
    folders = ({"": given} if has_more else {}) | {f"{size.name}/": size for size in sizes}
    parts = {prefix: _findings_in(folder) for prefix, folder in folders.items()}
    return _unless_empty(
        Recheck(
            tuple(replace(f, name=prefix + f.name) for prefix, part in parts.items() for f in part.findings),
            tuple(prefix + what for prefix, part in parts.items() for what in part.not_checked),
            any(part.has_wording for part in parts.values()),
        ),
        given,
    )


def _read(path: Path) -> Json:
    try:
        data = json.loads(path.read_bytes(), object_pairs_hook=_without_repeats)
    except OSError as error:
        raise Unreadable(f"cannot read {path}: {error.strerror}") from None
    except (ValueError, RecursionError) as error:
        raise Unreadable(f"{path} is not valid JSON: {error}") from None
    if type(data) is dict and type(data.get("format")) is int and data["format"] > NEWEST_FORMAT:
        raise Unreadable(f"{path}: format {data['format']} is too new for this checker ({NEWEST_FORMAT})")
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
    """A file on its own. Each witness in it serves as its own certificate."""
    if _is_certificate(data):
        return Recheck((_finding(name, data),))
    if type(data) is not dict or not data.keys() & {"results", "witness", "instance"}:
        raise Unreadable(f"{name} is no certificate, witness, list of results or report")
    results = data.get("results", [data if "witness" in data else {"witness": data}])
    findings, not_checked = [], []
    try:
        with at(name):
            for k, result in enumerate(listed(results)):
                place, witness = f"{name}: results[{k}]" if "results" in data else name, result["witness"]
                axiom = result["axiom"] if result.get("axiom") in WITNESSED else (witness or {}).get("axiom")
                if witness is None or axiom not in WITNESSED:
                    not_checked.append(f"{place}: {_described(result)}")
                    continue
                certificate = witness_certificate(witness, axiom, result.get("rule"))
                findings.append(_finding(place, certificate))
                if findings[-1].ok and ("results" in data or result.keys() - {"witness", "axiom", "rule"}):
                    with at(f"results[{k}]"):
                        not_checked += _beyond(place, hold_check(result, certificate))
    except Rejected as fault:
        return Recheck((*findings, Finding(name, False, str(fault).removeprefix(f"{name}: "))))
    if not findings:
        raise Unreadable(f"{name} holds no witness of an axiom that one instance can refute")
    return Recheck(tuple(findings), tuple(not_checked), "results" in data)


def _check_folder(folder: Path, record: Path | None = None) -> Recheck:
    return _unless_empty(_findings_in(folder, record), folder)


def _unless_empty(outcome: Recheck, folder: Path) -> Recheck:
    if not outcome.findings:
        raise Unreadable(f"no certificates in {folder}")
    return outcome


def _findings_in(folder: Path, record: Path | None = None) -> Recheck:
    """`record` is the report or result that the certificates belong to."""
    record = record or next(filter(Path.exists, (folder / "report.json", folder / "result.json")), None)
    data = _read(record) if record else {}
    paths = sorted((folder / "certificates").glob("*.json"))
    certificates = {f"certificates/{path.name}": _read(path) for path in paths}
    not_checked = []
    for path in sorted(set(folder.glob("*.json")) - {record}):
        if (record is None or record.name == "result.json") and _is_certificate(found := _read(path)):
            certificates[path.name] = found
        else:
            not_checked.append(f"{path.name}: no result names this file")
    findings = {name: _finding(name, certificate) for name, certificate in certificates.items()}
    if record is not None:
        try:
            not_checked += _hold_record(record.name, data, certificates, findings)
        except Rejected as fault:
            findings[record.name] = Finding(record.name, False, str(fault))
    return Recheck(tuple(findings.values()), tuple(not_checked), record is not None)


def _hold_record(file: str, data: Json, certificates: Json, findings: dict[str, Finding]) -> list[str]:
    """Reject each certificate that disagrees with the record. Return what no certificate establishes."""
    not_checked, named = [], set()
    with at("the record"):
        for place, check, name in _checks(file, data, certificates):
            named.add(name)
            if name is None:
                not_checked.append(f"{place}: {_described(check)}")
            elif name not in findings or findings[name].ok:
                try:
                    with at(f"{file}: {place}"):
                        not_checked += _beyond(place, hold_check(check, certificates.get(name)))
                except Rejected as fault:
                    findings[name] = Finding(str(name), False, str(fault))
        for claim in data.get("claims", ()):
            with at(f"claim {claim['id']}"):
                hold_claim(claim)
    for name in certificates:
        if name not in named and name.startswith("certificates/") and findings[name].ok:
            findings[name] = Finding(name, False, f"{file}: no result names this certificate")
    return not_checked


def _checks(file: str, data: Json, present: Json) -> Iterator[Owed]:
    """Each result, with its place and the name of the certificate that it should have."""
    if file != "result.json" or "claims" in data:
        for claim in listed(data["claims"]):
            for role, checks in (("check", claim["checks"]), ("control", claim.get("controls", []))):
                for k, check in enumerate(listed(checks)):
                    yield f"claim {claim['id']}: {role} {k + 1}", check, check.get("certificate")
    elif "results" in data:
        only(data, "format results")
        for k, result in enumerate(listed(data["results"])):
            name, witness = f"certificates/result-{k + 1}.json", result["witness"] or {}
            owed = witness.get("axiom") in WITNESSED and witness.keys() & {
                "agent",
                "swapped",
                "renamed",
                "winner",
            }
            yield f"results[{k}]", result, name if owed or name in present else None
    elif data.get("verdict", "undecided") == "undecided":
        yield file, data, None
    else:
        yield from RESULT_READERS[data["method"]](data)


def _described(result: Json) -> str:
    subject = " of ".join(str(result[key]) for key in ("axiom", "rule") if result.get(key)) or "all of it"
    return f"{subject} ({result['verdict']})" if "verdict" in result else subject


def _beyond(place: str, unestablished: list[str]) -> list[str]:
    return [f"{place}: {'; '.join(unestablished)}"] if unestablished else []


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
