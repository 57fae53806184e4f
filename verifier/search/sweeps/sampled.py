"""A random search: samples in shards, then the first violation replayed and shrunk."""

from collections.abc import Generator
from functools import partial

from verifier.axioms import Axiom, Witness
from verifier.axioms.deviations import has_too_many_misreports
from verifier.errors import Undecided
from verifier.execution import Execution, Json, within_time
from verifier.model import Instance, Outcome
from verifier.results.result import Result
from verifier.rules import Rule
from verifier.rules.repeats import Repeats
from verifier.search.question import Question
from verifier.search.remarks import rule_shards
from verifier.search.sweeps.replay import improved, replay
from verifier.search.sweeps.sampling import Sampler
from verifier.search.sweeps.shrinking import Shrinker
from verifier.search.sweeps.tally import Position, Tally, gather, until_undecided

SHARD = 25


def suits(question: Question) -> bool:
    return question.samples is not None


def search(question: Question, execution: Execution) -> list[Result]:
    sampler, tallies = Sampler(question), [Tally(axiom) for axiom in question.axioms]
    draws = [list(question.distributions), sampler.seed, sampler.samples]

    def run(asked: list[int], _: list[int], shards: range) -> Generator[Json, None, None]:
        axioms = [question.axioms[index] for index in asked]
        return rule_shards(
            sampler.rule,
            partial(sampler.shard, axioms, SHARD, Repeats(sampler.rule)),
            shards,
            execution,
            label=f"{sampler.rule.name}: {', '.join(axiom.name for axiom in axioms)}, samples",
            identity=[sampler.rule, axioms, sampler.question.identity, draws],
            weight=lambda start: min(SHARD, sampler.samples - start),
        )

    with until_undecided(tallies):
        gather(run, range(0, sampler.samples, SHARD), tallies, partial(_witness, sampler, execution))
        for tally in tallies:
            tally.is_complete = True
    return [tally.result(sampler.rule, "random", sampler.domain(tally.axiom)) for tally in tallies]


def _witness(sampler: Sampler, execution: Execution, axiom: Axiom, position: Position) -> Witness:
    def found() -> Witness:
        return _replay(sampler, axiom, sampler.sample(position[0]))

    def shrunk() -> Witness:
        return _replay(sampler, axiom, Shrinker(sampler, axiom).shrink(sampler.sample(position[0])))

    return improved(within_time(found, execution.remaining()), shrunk, execution)


def _replay(sampler: Sampler, axiom: Axiom, instance: Instance) -> Witness:
    """Where misreports were sampled, the plain axiom then judges the one that was found."""
    tried = sampler.tried(axiom, instance)
    witness = replay(sampler.rule, tried, instance)
    if tried.function is not axiom.function:
        _confirm_lie(sampler.rule, axiom, witness)
    return witness


def _confirm_lie(rule: Rule, axiom: Axiom, witness: Witness) -> None:
    """The axiom lists every misreport, but all others leave the outcome as it is and so cost no call."""
    assert witness.misreport is not None
    truthful, index = witness.instance.replace(lottery=None), witness.index()
    if has_too_many_misreports(truthful, axiom.rankings):
        return
    h = witness.misreported_quantile
    liar = witness.subject.replace(
        ranking=witness.misreport, quantile=witness.subject.quantile if h is None else h
    )
    honest, changed = rule(truthful), rule(truthful.with_agent(index, liar))

    def only_this_lie(instance: Instance) -> Outcome:
        return changed if instance.agents[index] == liar else honest

    if axiom.configured(reportable=[] if h is None else [h]).violation(truthful, only_this_lie) is None:
        raise Undecided("a sampled misreport did not replay")
