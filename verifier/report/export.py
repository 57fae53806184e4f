"""Saving what `hunt`, `check`, `synthesize` and `solve` return: as a page, or as a folder."""

import reprlib
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from verifier.axioms import Witness
from verifier.display import Displayable
from verifier.display.encoding import blocks_to_json
from verifier.display.files import to_json_text, write_atomically
from verifier.errors import InputError
from verifier.model import Instance
from verifier.model.encoding import Json
from verifier.report.folder import write_report
from verifier.report.html import report_to_html, results_to_html
from verifier.report.report import Report
from verifier.report.writable import require_writable
from verifier.results.certificates import certificate_for, write_certificates
from verifier.results.checker import write_checker
from verifier.results.result import Result, Results
from verifier.results.synthesis import Answer
from verifier.search.synthesize_sizes import Syntheses, size_folder

_TITLES = {"exists": "A rule exists", "impossible": "No such rule exists", "undecided": "Undecided"}


def to_page(value: Displayable) -> str:
    """One self-contained HTML page, with pictures. It links to no file."""
    if isinstance(value, Report):
        return report_to_html(value.data)
    if isinstance(value, Result | Results):
        results = _as_results(value)
        return _results_page(results, [{"certifiable": certificate_for(r) is not None} for r in results])
    if isinstance(value, Answer):
        return _synthesis_page(value, {"certifiable": _as_result(value).certificate is not None})
    if isinstance(value, Syntheses):
        checks = [
            _check(_as_result(a), {"certifiable": _as_result(a).certificate is not None})
            for a in value.answers
        ]
        return results_to_html("Whether a rule exists, size by size", checks)
    if not isinstance(value, Displayable):
        raise InputError(f"{reprlib.repr(value)} is not a result of hunt, check, synthesize or solve")
    shown = value.instance if isinstance(value, Witness) else value
    if not isinstance(shown, Instance):
        return results_to_html("Result", blocks=blocks_to_json(value.blocks()))
    title = "A witness" if shown is not value else "An instance" if shown.lottery is None else "A lottery"
    return results_to_html(title, blocks=blocks_to_json(value.blocks()), instance=shown.to_json())


def write_folder(value: Displayable, folder: str | Path) -> None:
    """Write `result.json`, `index.html`, and any certificates with the checker for them."""
    folder = Path(folder)
    require_writable(folder)
    if isinstance(value, Report):
        write_report(value, folder)
        return
    if isinstance(value, Syntheses):
        for answer in value.answers:
            write_folder(answer, size_folder(folder, answer.domain.sizes[0]))
        write_checker(folder)
        return
    if (folder / "report.json").exists():
        raise InputError(
            f"{folder} holds a report, whose page and certificates would be lost; choose another folder"
        )
    certificates: Json = {}
    if isinstance(value, Result | Results):
        value = _as_results(value)
        found = {f"result-{number}": certificate_for(result) for number, result in enumerate(value, 1)}
        certificates = {name: certificate for name, certificate in found.items() if certificate is not None}
        links = [
            {"certificate": f"certificates/{name}.json"} if name in certificates else {} for name in found
        ]
        page = _results_page(value, links)
    elif isinstance(value, Answer):
        value = value.written_to(folder) if value.verdict != "undecided" else value
        table = "rule.json" if value.verdict == "exists" else "certificate.json"
        name = "existence.json" if value.existence else table
        page = _synthesis_page(value, {"certificate": name} if _as_result(value).certificate else {})
    else:
        page = to_page(value)
    if not hasattr(value, "to_json"):
        raise InputError(f"{type(value).__name__} has no JSON form to save")
    data = to_json_text(value.to_json())
    # With none to write, this still clears those of an earlier result.
    if certificates or (folder / "certificates").is_dir():
        write_certificates(folder, certificates)
    write_atomically(folder / "index.html", page)
    write_atomically(folder / "result.json", data)


def _as_results(value: Result | Results) -> Results:
    return value if isinstance(value, Results) else Results([value])


def _check(result: Result, evidence: Json) -> Json:
    blocks = blocks_to_json([*(result.witness.blocks() if result.witness else ()), *result.details])
    return {**result.to_json(), "blocks": blocks, "certificate": None, **evidence}


def _results_page(results: Results, evidence: Sequence[Json]) -> str:
    checks = [_check(*pair) for pair in zip(results, evidence, strict=True)]
    rules = ", ".join(dict.fromkeys(result.rule for result in results if result.rule))
    title = f"Axioms of {rules}" if rules else "Axioms of a lottery"
    judged = next((result.instance for result in results if result.instance is not None), None)
    if judged is None or any(result.witness and result.witness.instance == judged for result in results):
        return results_to_html(title, checks)
    return results_to_html(title, checks, blocks_to_json(judged.blocks()), judged.to_json())


def _as_result(synthesis: Answer) -> Result:
    """The answer that was found, as a statement with its verdict."""
    if synthesis.verdict == "undecided":
        return replace(synthesis.as_result("exists"), axiom=", ".join(synthesis.axioms))
    return synthesis.as_result(synthesis.answer)


def _synthesis_page(synthesis: Answer, evidence: Json) -> str:
    title = "A rule exists at some quantiles only" if synthesis.mixed else _TITLES[synthesis.verdict]
    return results_to_html(title, [_check(_as_result(synthesis), evidence)])
