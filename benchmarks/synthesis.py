"""Synthesis for quantile agents, from the axioms to an accepted certificate."""

from functools import partial

import verifier
from benchmarks.cases import Case
from benchmarks.measure import Work


def decide(axiom: str, options: int, agents: int, quantiles: str) -> Work:
    synthesize, axioms = verifier.synthesize, ["efficient", "strategyproof", axiom]

    def work() -> object:
        answer = synthesize(axioms, agents=agents, options=options, quantiles=quantiles, jobs=1)
        return answer.verdict if answer.certificate else "uncertified"

    return work


def _case(
    axiom: str,
    options: int,
    agents: int,
    quantiles: str,
    expected: str,
    seconds: int,
    megabytes: int | None = 1000,
) -> Case:
    return Case(
        f"synthesis-{axiom}-{options}x{agents}-{quantiles}",
        f"efficient, strategyproof and {axiom}, {options} options, {agents} agents, at {quantiles}",
        partial(decide, axiom, options, agents, quantiles),
        expected=expected,
        most_seconds=seconds,
        most_megabytes=megabytes,
    )


CASES = [
    _case("anonymous", 3, 15, "2/5", "exists", 30),
    _case("anonymous", 3, 15, "1/4", "impossible", 30),
    _case("anonymous", 4, 4, "1/2", "impossible", 30),
    _case("anonymous", 4, 4, "2/3", "exists", 30),
    _case("anonymous", 4, 5, "1/2", "impossible", 180, None),
    _case("non-dictatorial", 4, 3, "1/5", "impossible", 20),
    _case("non-dictatorial", 4, 3, "1/10,1/6,1/5", "impossible", 20),
]
