"""Verdicts, each with the domain it covers."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Literal

from verifier.axioms.witness import Witness
from verifier.display import Block, Displayable
from verifier.errors import InputError
from verifier.model import Instance
from verifier.model.encoding import Json
from verifier.results.quantiles import Quantiles

Verdict = Literal["verified", "unrefuted", "refuted", "undecided"]
Method = Literal["instance", "exhaustive", "random", "symbolic", "sat", "linear"]
RESULTS_FORMAT = 1


@dataclass(frozen=True)
class Domain:
    """What a verdict covers: `scope` at each of `sizes`, a pair (agents, options), for these quantiles.

    With a `step`, each size (n, m) also stands for n + step agents, n + 2·step, and so on.
    `most_quantiles` limits the distinct quantiles within one profile.
    """

    scope: str
    setting: str | None = None
    sizes: tuple[tuple[int, int], ...] = ()
    quantiles: Quantiles | None = None
    distinct: bool = False
    samples: int | None = None
    step: int = 0
    most_quantiles: int | None = None

    def __str__(self) -> str:
        parts = [self.scope + (f" with {self._describe_sizes()}" if self.sizes else "")]
        if self.quantiles is not None:
            parts.append(self.quantiles.describe() + (", no two equal" if self.distinct else ""))
        if self.most_quantiles is not None:
            parts[-1] += f" that has at most {counted(self.most_quantiles, 'distinct value')}"
        return "; ".join(parts)

    def _describe_sizes(self) -> str:
        noun = "item" if self.setting == "matching" else "option"
        agents = sorted({n for n, _ in self.sizes})
        options = sorted({m for _, m in self.sizes})
        if self.step > 2:
            return f"every multiple of {self.step:,} agents and {_span(options, noun)}"
        if self.step:
            parity = "" if self.step == 1 else "odd " if agents[0] % 2 else "even "
            start = f" from {agents[0]:,}" if agents[0] > self.step else ""
            return f"every {parity}number of agents{start} and {_span(options, noun)}"
        if len(set(self.sizes)) == len(agents) * len(options):
            return f"{_span(agents, 'agent')} and {_span(options, noun)}"
        if all(n == m for n, m in self.sizes):
            return f"{_span(agents, 'agent')} and as many {noun}s"
        return f"agents × {noun}s " + ", ".join(f"{n} × {m}" for n, m in self.sizes)

    def to_json(self) -> Json:
        return {
            "text": str(self),
            "scope": self.scope,
            "setting": self.setting,
            "agents": sorted({n for n, _ in self.sizes}),
            "options": sorted({m for _, m in self.sizes}),
            "sizes": [list(size) for size in self.sizes],
            "quantiles": None if self.quantiles is None else str(self.quantiles),
            "distinct": self.distinct,
            "samples": self.samples,
            **({"step": self.step, "most_quantiles": self.most_quantiles} if self.step else {}),
        }


@dataclass(frozen=True)
class Result(Displayable):
    """The verdict on one axiom or statement.

    `details` are further paragraphs and tables; `data` are further JSON fields; `certificate` is a JSON
    object that `qverify recheck` accepts; `instance` is the one judged, for method `instance`.
    """

    axiom: str
    verdict: Verdict
    method: Method
    domain: Domain
    cases: int
    witness: Witness | None = None
    rule: str | None = None
    reason: str | None = None
    violations: int | None = None
    regions: int | None = None
    assumptions: tuple[str, ...] = ()
    details: tuple[Block, ...] = field(default=(), repr=False)
    data: Json = field(default_factory=dict, repr=False)
    certificate: Json | None = field(default=None, repr=False)
    instance: Instance | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        if self.verdict in ("verified", "unrefuted") and self.cases < 1:
            raise InputError(f"{self.axiom}: the domain is empty ({self.domain})")

    def __bool__(self) -> bool:
        """True when nothing was found and nothing left undecided, so that `assert hunt(…)` can fail."""
        return self.verdict in ("verified", "unrefuted")

    def blocks(self) -> list[Block]:
        subject = f"{self.axiom} ({self.rule})" if self.rule else self.axiom
        work = [self.method, counted(self.cases, "case")]
        if self.regions is not None:
            work.append(counted(self.regions, "region"))
        blocks: list[Block] = [f"{subject}: {self.verdict} ({', '.join(work)})", f"Domain: {self.domain}."]
        if self.reason:
            blocks.append(f"Reason: {self.reason}")
        blocks += [f"Assumed: {assumption}" for assumption in self.assumptions]
        if self.violations is not None:
            blocks.append(f"Violating profiles: {self.violations:,}")
        return [*blocks, *(self.witness.blocks() if self.witness else ()), *self.details]

    def to_json(self) -> Json:
        optional = {
            "rule": self.rule,
            "reason": self.reason,
            "violations": self.violations,
            "regions": self.regions,
            "assumptions": list(self.assumptions) or None,
        }
        return {
            "axiom": self.axiom,
            "verdict": self.verdict,
            "method": self.method,
            "domain": self.domain.to_json(),
            "cases": self.cases,
            "witness": self.witness.to_json() if self.witness else None,
            **{key: value for key, value in optional.items() if value is not None},
            **self.data,
        }


class Results(Displayable, tuple[Result, ...]):
    """One result an axiom, as `check` and `hunt` return them."""

    @property
    def verdict(self) -> Verdict:
        return weakest(result.verdict for result in self)

    @property
    def decisive(self) -> Result:
        """The first result with the overall verdict."""
        return next(result for result in self if result.verdict == self.verdict)

    @property
    def witness(self) -> Witness | None:
        return self.decisive.witness

    @property
    def method(self) -> Method:
        return self.decisive.method

    @property
    def domain(self) -> Domain:
        return self.decisive.domain

    @property
    def cases(self) -> int:
        return self.decisive.cases

    @property
    def violations(self) -> int | None:
        return self.decisive.violations

    def __bool__(self) -> bool:
        return all(self)

    def blocks(self) -> list[Block]:
        return [block for result in self for block in (*result.blocks(), "")][:-1]

    def to_json(self) -> Json:
        return {"format": RESULTS_FORMAT, "results": [result.to_json() for result in self]}


def weakest(verdicts: Iterable[Verdict]) -> Verdict:
    """The verdict on a conjunction."""
    order: Sequence[Verdict] = ("refuted", "undecided", "unrefuted", "verified")
    return min(verdicts, key=order.index)


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def _span(values: Sequence[int], noun: str) -> str:
    if len(values) == 1:
        return counted(values[0], noun)
    if values[-1] - values[0] == len(values) - 1:
        return f"{values[0]} to {values[-1]} {noun}s"
    return f"{', '.join(map(str, values))} {noun}s"
