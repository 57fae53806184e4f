"""`synthesize` over ranges of sizes, which are decided one by one."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from verifier.display import Block, Displayable, Table
from verifier.execution import Execution
from verifier.model.encoding import Json
from verifier.model.renamings import Shape
from verifier.results.result import Domain
from verifier.results.synthesis import Answer
from verifier.search.lottery_synthesis.question import ask as ask_of_lotteries
from verifier.search.sizes import SizeSpec
from verifier.search.synthesis.answer import SYNTHESIS_FORMAT
from verifier.search.synthesis.asking import ask
from verifier.search.synthesize import reads_whole_lotteries, setting_of, sizes_of, synthesize
from verifier.usercode.resolve import AxiomSpec, resolve_axioms, resolve_rule


@dataclass(frozen=True)
class Syntheses(Displayable):
    """One answer a size. A rule exists if one does at each size, and is impossible if it is at any."""

    answers: tuple[Answer, ...]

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
            f"{', '.join(self.answers[0].axioms)}: {verdict}",
            Table(["agents", "options", "a rule"], rows),
            *(block for answer in self.answers for block in answer.blocks()),
        ]

    def to_json(self) -> Json:
        return {
            "format": SYNTHESIS_FORMAT,
            "verdict": self.verdict,
            "method": self.answers[0].method,
            "domain": self.domain.to_json(),
            "cases": sum(answer.cases for answer in self.answers),
            "reason": next((answer.reason for answer in self.answers if answer.reason), None),
            "mixed": self.verdict == "impossible"
            and any(a.answer in ("exists", "mixed") for a in self.answers),
            "answers": [answer.to_json() for answer in self.answers],
        }


def size_folder(folder: str | Path, size: tuple[int, int]) -> Path:
    return Path(folder) / "{}x{}".format(*size)


def synthesize_sizes(
    axioms: AxiomSpec | Iterable[AxiomSpec],
    *,
    agents: SizeSpec | None = None,
    options: SizeSpec | None = None,
    out: str | Path | None = None,
    time_limit: float | None = None,
    **settings: Any,
) -> Answer | Syntheses:
    """`synthesize`, where `agents` and `options` may be ranges. Each size then gets a folder in `out`."""
    chosen = resolve_axioms(axioms)
    if settings.get("unlike") is not None:
        settings["unlike"] = resolve_rule(settings["unlike"])
    setting = setting_of(chosen, settings.get("setting"), settings.get("unlike"))
    # Listed profiles bring their own size.
    sizes = sizes_of(agents, options, setting) if settings.get("profiles") is None else []
    if len(sizes) <= 1:
        only: Answer = synthesize(
            chosen, agents=agents, options=options, out=out, time_limit=time_limit, **settings
        )
        return only
    # A size that is too large is refused before the smaller ones are worked on.
    for n, m in sizes:
        if reads_whole_lotteries(chosen, settings.get("quantiles")):
            ask_of_lotteries(chosen, Shape(setting, n, m))
        else:
            ask(chosen, n, m, setting, settings.get("endowment"))
    with Execution.current(time_limit=time_limit).applied():
        answers = [
            synthesize(chosen, agents=n, options=m, out=size_folder(out, (n, m)) if out else None, **settings)
            for n, m in sizes
        ]
    return Syntheses(tuple(answers))
