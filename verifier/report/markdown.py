"""`report.md`, from the report's JSON."""

from collections.abc import Iterator

from verifier.display.encoding import blocks_from_json
from verifier.display.markdown import code, escape, grid, paragraph, to_markdown
from verifier.model.encoding import Json
from verifier.report.record import AS_EXPECTED, methods_of, subject_of, tally

_LEGEND = """\
A check is **verified** when every case of its domain was decided, and nothing is claimed beyond that
domain. It is **unrefuted** when a random sample found nothing, **refuted** when there is a witness, and
**undecided** when a limit was reached. A claim is verified when all its checks are, random ones aside.
A control is a near miss that the same checker must refute.

A result with a certificate can be confirmed by `qverify recheck`, which shares no code with the search.
A result marked "rerun" rests on running the search again, with the command given under its claim."""


def report_to_markdown(report: Json) -> str:
    return "\n\n".join(_sections(report)) + "\n"


def _sections(report: Json) -> Iterator[str]:
    parts: dict[str, list[Json]] = {}
    for claim in report["claims"]:
        parts.setdefault(claim["part"], []).append(claim)
    yield "# Verification report"
    yield escape(f"{tally(report)} Seed {report['seed']}.")
    yield grid(
        ["claim", "part", "reference", "verdict", "methods", "status"],
        (_summary_row(claim) for claims in parts.values() for claim in claims),
    )
    yield _LEGEND
    for part, claims in parts.items():
        yield f"## {escape(part[:1].upper() + part[1:])}"
        for claim in claims:
            yield from _claim(claim)


def _summary_row(claim: Json) -> list[str]:
    cells = (claim["part"], claim["reference"], claim["verdict"], methods_of(claim), claim["status"])
    return [f"[{escape(claim['id'])}](#{claim['id']})", *map(escape, cells)]


def _claim(claim: Json) -> Iterator[str]:
    yield f"### {escape(claim['id'])}"
    yield paragraph(
        f"{claim['reference']}. {claim['statement']}" if claim["reference"] else claim["statement"]
    )
    status = (
        claim["status"]
        if claim["status"] == AS_EXPECTED
        else f"{claim['status']}; expected {claim['expected']}"
    )
    rerun = f" Rerun with {code(claim['command'])}." if claim["command"] else ""
    yield f"**{claim['verdict'].capitalize()}** ({escape(status)}).{rerun}"
    for label in ("caveat", "reason"):
        if claim[label]:
            yield f"{label.capitalize()}: {escape(claim[label])}"
    for role in ("check", "control"):
        results = claim[f"{role}s"]
        if results:
            header = ["", role, "verdict", "method", "domain", "cases", "regions", "evidence"]
            yield grid(header, (_result_row(number, result) for number, result in enumerate(results, 1)))
        for number, result in enumerate(results, 1):
            yield from _particulars(f"{role.capitalize()} {number}", result)


def _result_row(number: int, result: Json) -> list[str]:
    subject = subject_of(result)
    cells = (
        number,
        f"{result['description']}: {subject}" if "description" in result else subject,
        result["verdict"],
        result["method"],
        result["domain"]["text"],
        f"{result['cases']:,}",
        f"{result['regions']:,}" if "regions" in result else "",
    )
    evidence = f"[certificate]({result['certificate']})" if result["certificate"] else "rerun"
    return [*map(escape, cells), evidence]


def _particulars(label: str, result: Json) -> Iterator[str]:
    blocks = [
        *([f"Reason: {result['reason']}"] if "reason" in result else []),
        *(f"Assumed: {assumption}" for assumption in result.get("assumptions", ())),
        *blocks_from_json(result["blocks"]),
    ]
    if blocks and result["role"] == "control":
        yield f"<details><summary>{label}</summary>\n\n{to_markdown(blocks)}\n\n</details>"
    elif blocks:
        yield f"**{label}**\n\n{to_markdown(blocks)}"
