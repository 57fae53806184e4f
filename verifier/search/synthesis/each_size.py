"""`synthesize` over ranges of sizes, which are decided one by one."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from verifier.display import Block, Displayable, Table
from verifier.execution import Execution
from verifier.model import VOTING
from verifier.model.encoding import Json
from verifier.results.result import Domain
from verifier.search import synthesis
from verifier.search.question import SizeSpec, read_sizes
from verifier.search.synthesis.answer import SYNTHESIS_FORMAT, Synthesis
from verifier.search.synthesis.asking import ask
from verifier.usercode.resolve import AxiomSpec, resolve_axioms


@dataclass(frozen=True)
class Syntheses(Displayable):
    """One answer a size. A rule exists if one does at each size, and is impossible if it is at any."""

    answers: tuple[Synthesis, ...]

    @property
    def verdict(self) -> str:
        found = {answer.verdict for answer in self.answers}
        return next(verdict for verdict in ("impossible", "undecided", "exists") if verdict in found)

    @property
    def domain(self) -> Domain:
        domains = [answer.domain for answer in self.answers]
        scope = " or ".join(dict.fromkeys(domain.scope for domain in domains))
        return replace(domains[0], scope=scope, sizes=tuple(domain.sizes[0] for domain in domains))

    def blocks(self) -> list[Block]:
        everywhere = all(answer.answer == self.verdict for answer in self.answers)
        verdict = self.verdict if everywhere else f"{self.verdict} in part of the domain"
        rows = [[*answer.domain.sizes[0], answer.answer] for answer in self.answers]
        return [
            f"{', '.join(self.answers[0].question.axioms)}: {verdict}",
            Table(["agents", "options", "a rule"], rows),
            *(block for answer in self.answers for block in answer.blocks()),
        ]

    def to_json(self) -> Json:
        return {
            "format": SYNTHESIS_FORMAT,
            "verdict": self.verdict,
            "method": Synthesis.method,
            "domain": self.domain.to_json(),
            "cases": sum(answer.cases for answer in self.answers),
            "reason": next((answer.reason for answer in self.answers if answer.reason), None),
            "mixed": self.verdict == "impossible" and any(a.table is not None for a in self.answers),
            "answers": [answer.to_json() for answer in self.answers],
        }


def size_folder(folder: str | Path, size: tuple[int, int]) -> Path:
    return Path(folder) / "{}x{}".format(*size)


def synthesize_sizes(
    axioms: AxiomSpec | Iterable[AxiomSpec],
    *,
    agents: SizeSpec,
    options: SizeSpec | None = None,
    out: str | Path | None = None,
    time_limit: float | None = None,
    **settings: Any,
) -> Synthesis | Syntheses:
    """`synthesize`, where `agents` and `options` may be ranges. Each size then gets a folder in `out`."""
    chosen = resolve_axioms(axioms)
    setting = settings.get("setting") or next((axiom.setting for axiom in chosen if axiom.setting), VOTING)
    sizes = list(read_sizes(agents, 3 if options is None and setting == VOTING else options))
    # A size that is too large is refused before the smaller ones are worked on.
    for n, m in sizes if len(sizes) > 1 else ():
        ask(chosen, n, m, setting, settings.get("endowment"))
    with Execution.current(time_limit=time_limit).applied():
        answers = [
            synthesis.synthesize(
                chosen,
                agents=n,
                options=m,
                out=size_folder(out, (n, m)) if out and len(sizes) > 1 else out,
                **settings,
            )
            for n, m in sizes
        ]
    return answers[0] if len(answers) == 1 else Syntheses(tuple(answers))
