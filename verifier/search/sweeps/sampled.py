"""A random search: samples in shards, then the first violation replayed and shrunk."""

from collections.abc import Generator, Sequence
from functools import partial
from math import factorial

from verifier.axioms import Axiom, Witness
from verifier.axioms.deviations import MAX_MISREPORTS
from verifier.errors import Undecided
from verifier.execution import Execution, Json, run_shards, within_time
from verifier.model import Instance, Outcome
from verifier.rules import Rule
from verifier.search.sweeps.replay import improved, replay
from verifier.search.sweeps.sampling import Sampler, SampleShards
from verifier.search.sweeps.shrinking import Shrinker
from verifier.search.sweeps.tally import Inquiry, Position, gather

SHARD = 25


def search_samples(sampler: Sampler, inquiries: Sequence[Inquiry], execution: Execution) -> None:
    """Bring each inquiry to its end. Raises `Undecided` if time runs out or a worker is lost."""
    draws = [list(sampler.distributions), sampler.seed, sampler.samples]

    def run(asked: list[int], _: list[int], shards: range) -> Generator[Json, None, None]:
        axioms = [inquiries[index].axiom for index in asked]
        return run_shards(
            SampleShards(sampler, axioms, SHARD),
            shards,
            execution,
            label=f"{sampler.rule.name}: {', '.join(axiom.name for axiom in axioms)}, samples",
            identity=[sampler.rule, axioms, sampler.space.identity, draws],
            weight=lambda start: min(SHARD, sampler.samples - start),
        )

    gather(run, range(0, sampler.samples, SHARD), inquiries, partial(_witness, sampler, execution))
    for inquiry in inquiries:
        inquiry.is_complete = True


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
    if factorial(len(truthful.options)) > MAX_MISREPORTS:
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
