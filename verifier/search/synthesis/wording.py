"""An answer of `synthesize` in sentences and tables."""

from collections import Counter
from typing import TYPE_CHECKING

from verifier.display import Block, Table
from verifier.model.instance_tables import capped
from verifier.results.result import counted
from verifier.search.synthesis.cells import vector_text

if TYPE_CHECKING:
    from verifier.search.synthesis.answer import Synthesis

_CELLS_SHOWN = 20
_SHAPES = ("points", "open segments", "open polygons", "open polytopes")


def subject(answer: "Synthesis") -> str:
    *others, last = answer.question.axioms
    noun = "rule" if answer.question.setting == "voting" else "mechanism"
    if answer.question.unlike is not None:
        others, last = [*others, last], f"unlike {answer.question.unlike!r} in some representative"
    return f"{noun} is {', '.join(others)} and {last}" if others else f"{noun} is {last}"


def details(answer: "Synthesis") -> list[Block]:
    tally = Counter(cell.verdict for cell in answer.cells)
    noun = "cell" if answer.regions else "quantile vector"
    if answer.reason:
        return _cell_table(answer) if len(tally) > 1 else []
    if answer.verdict == "exists":
        return [f"Some {subject(answer)}. {_existence(answer)}", *_cell_table(answer)]
    if answer.mixed:
        said = (
            f"The answer depends on the quantiles: some {subject(answer)} "
            f"for {counted(tally['exists'], noun)}, and none for {counted(tally['impossible'], noun)}. "
            f"So none serves throughout the domain. {_existence(answer)}"
        )
    else:
        scope = (
            "at all these quantiles together" if answer.question.reportable else "at any of these quantiles"
        )
        said = f"No {subject(answer)}{f' {scope}' if len(answer.cells) > 1 else ''}."
    said += _reach(answer)
    if answer.refutation is None:
        return [
            said,
            "The impossibility rests on the SAT solver: no proof was asked for.",
            *_cell_table(answer),
        ]
    proofs = counted(len(answer.refutation["proofs"]), "proof")
    reach = ", covering every real vector of each impossible cell" if answer.regions else ""
    checked = f"The independent checker accepted the certificate ({proofs}{reach})."
    key = [
        f"{a} is {name}" for a, name in zip(answer.question.names, answer.names, strict=False) if a != name
    ]
    return [
        said,
        checked,
        *_cell_table(answer),
        *([f"Below, {', '.join(key)}."] if key else []),
        *answer.core,
    ]


def _reach(answer: "Synthesis") -> str:
    question, text = answer.question, ""
    if question.part is not None:
        text += f" The {counted(len(question.part), 'listed profile')} and their copies suffice."
        text = text if question.symmetries else text.replace(" and their copies", "")
    text += f" {answer.rival}" if answer.rival else ""
    if answer.holds_for_multiples:
        text += f" By cloning each agent, what holds for {question.agents} holds for every multiple."
    return text


def _existence(answer: "Synthesis") -> str:
    if not answer.is_sampled:
        return "An exhaustive search verified its table at every profile."
    if answer.existence is not None:
        return (
            "An exhaustive search verified a table at one sample of each such cell, and the independent "
            "checker accepted lotteries, affine in the quantiles, that serve throughout the cell."
        )
    return (
        "An exhaustive search verified a table at one sample of each such cell, up to renumbering the "
        "agents. For the rest of a cell this rests on its having the same classes of lotteries, "
        "which no certificate shows."
    )


def _cell_table(answer: "Synthesis") -> list[Block]:
    if answer.intervals:
        rows: list[list[object]] = [
            [box.low if box.low == box.high else box, verdict] for box, verdict in answer.intervals
        ]
        return [Table(["common quantile", "a rule"], rows)]
    (usual, _), *others = Counter(cell.verdict for cell in answer.cells).most_common()
    if not others:
        return []
    if answer.regions is None:
        return [capped(["quantiles", "a rule"], [[vector_text(c.sample), c.verdict] for c in answer.cells])]
    unusual = sorted((c for c in answer.cells if c.verdict != usual), key=lambda cell: -cell.dimension)
    caption = f"Cells in which the answer is not '{usual}'"
    if len(unusual) > _CELLS_SHOWN:
        caption += f" ({_CELLS_SHOWN} of {len(unusual):,}, highest dimension first; --json has all)"
    rows = [[cell.verdict, cell] for cell in unusual[:_CELLS_SHOWN]]
    return [_cell_counts(answer), Table(["a rule", "cell"], rows, caption)]


def _cell_counts(answer: "Synthesis") -> Table:
    tally = Counter((cell.dimension, cell.verdict) for cell in answer.cells)
    verdicts = sorted({verdict for _, verdict in tally})
    rows = [[_SHAPES[k], *(tally[k, v] for v in verdicts)] for k in sorted({k for k, _ in tally})]
    return Table(["cells", *verdicts], rows)
