"""`report.md`, from the report's JSON."""

from collections.abc import Iterator, Sequence

from verifier.display.encoding import blocks_from_json
from verifier.display.markdown import code, escape, grid, paragraph, to_markdown
from verifier.model.encoding import Json
from verifier.report import two_worlds
from verifier.report.findings import TWO_WORLDS, Sentence, findings
from verifier.report.html.pictures.atlas import leading_rows
from verifier.report.notation import in_symbols
from verifier.report.reach import certified, reach_of
from verifier.report.record import by_part, outcome_of, subject_of, tally, title_of

ATLAS = "atlas.svg"
_AXES = ("agents", "options", "quantiles", "rules")
_LEGEND = """\
There are n agents and m options or items, and h lists the agents' quantiles. Nothing is claimed beyond the
domain of a check. It is **verified** when every case of that domain was decided, **unrefuted** when a random
sample found nothing, **refuted** when there is a witness, and **undecided** when a limit was reached.
A control is a near miss that the same checker must refute. `qverify recheck`, which shares no code with the
search, confirms a certificate. A result without one rests on rerunning the command under its claim."""


def report_to_markdown(report: Json) -> str:
    return "\n\n".join(_sections(report)) + "\n"


def _sections(report: Json) -> Iterator[str]:
    yield "# Verification report"
    for heading, sentences in findings(report).items():
        yield f"## {heading}"
        yield "\n".join(f"- {_sentence(sentence)}" for sentence in sentences)
    yield escape(f"{tally(report)} Seed {report['seed']}.")
    if leading_rows(report["claims"]):
        yield f"![For which common quantiles a rule exists]({ATLAS})"
    if contrasts := two_worlds.contrasts(report["claims"]):
        yield f"## {two_worlds.HEADING}"
        rows = ([escape(each.name), escape(each.size), *map(_side, each.sides)] for each in contrasts)
        yield grid(two_worlds.HEADER, rows)
    yield "## The claims"
    yield _LEGEND
    for part, claims in by_part(report).items():
        yield grid([escape(part), "", "result", *_AXES, "certificate"], map(_line, claims))
    yield "## The evidence"
    for claims in by_part(report).values():
        for claim in claims:
            yield from _claim(claim)


def _sentence(sentence: Sentence) -> str:
    def written(text: str, link: str | None) -> str:
        if link is None:
            return escape(f"-{text}-")[1:-1]  # The spaces at its ends must stay.
        return f"[{escape(text)}](#{'the-two-worlds' if link == TWO_WORLDS else link})"

    return "".join(written(*phrase) for phrase in sentence)


def _side(sides: Sequence[two_worlds.Side]) -> str:
    return "<br>".join(
        f"{escape(side.axioms)}: [{escape(side.says)}](#{side.claim})"
        + (f" ([certificate]({side.certificate}))" if side.certificate else "")
        for side in sides
    )


def _line(claim: Json) -> list[str]:
    parts = reach_of(claim)
    rows = [[part.agents or part.otherwise, part.options, part.quantiles, part.rules] for part in parts]
    axes = ("<br>".join(escape(row[axis] or "–") for row in rows) for axis in range(len(_AXES)))
    name = f"[{escape(title_of(claim))}](#{claim['id']})"
    return [name, escape(claim["reference"]), outcome_of(claim), *axes, certified(claim)]


def _claim(claim: Json) -> Iterator[str]:
    yield f"### {escape(claim['id'])}"
    yield paragraph(
        f"{claim['reference']}. {claim['statement']}" if claim["reference"] else claim["statement"]
    )
    rerun = f" Rerun with {code(claim['command'])}." if claim["command"] else ""
    yield f"**{outcome_of(claim).capitalize()}.**{rerun}"
    for label in ("caveat", "reason"):
        if claim[label]:
            yield f"{label.capitalize()}: {escape(claim[label])}"
    yield "<details><summary>Checks, controls and witnesses</summary>"
    for role in ("check", "control"):
        results = claim[f"{role}s"]
        if results:
            header = ["", role, "verdict", "method", "domain", "cases", "regions", "evidence"]
            yield grid(header, (_result_row(number, result) for number, result in enumerate(results, 1)))
        for number, result in enumerate(results, 1):
            yield from _particulars(f"{role.capitalize()} {number}", result)
    yield "</details>"


def _result_row(number: int, result: Json) -> list[str]:
    subject = subject_of(result)
    cells = (
        number,
        f"{result['description']}: {subject}" if "description" in result else subject,
        result["verdict"],
        result["method"],
        in_symbols(result["domain"]),
        f"{result['cases']:,}",
        f"{result['regions']:,}" if "regions" in result else "",
    )
    evidence = f"[certificate]({result['certificate']})" if result["certificate"] else "rerun"
    return [*map(escape, cells), evidence]


def _particulars(label: str, result: Json) -> Iterator[str]:
    blocks = [
        *([f"Reason: {result['reason']}"] if "reason" in result else []),
        *(f"Assumed: {assumption}" for assumption in result.get("assumptions", ())),
        *(f"Note: {note}" for note in result.get("notes", ())),
        *blocks_from_json(result["blocks"]),
    ]
    if blocks:
        yield f"**{label}**\n\n{to_markdown(blocks)}"
