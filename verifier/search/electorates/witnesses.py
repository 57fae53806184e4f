"""From a solution in whole numbers to a witness, replayed on plain numbers."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

from verifier.axioms import Axiom, Witness
from verifier.errors import Undecided
from verifier.model import Agent, Instance, rank, top_masses
from verifier.model.instance import MAX_EXPANDED_AGENTS
from verifier.results.quantiles import Grid, simplicity
from verifier.rules import Rule
from verifier.search.electorates.confirming import on_counts
from verifier.search.electorates.shape import Shape, Voter
from verifier.search.electorates.table import lottery_at
from verifier.search.electorates.violations import Case
from verifier.search.sweeps.replay import replay
from verifier.solvers.integers.forms import Point

_LISTED_SINGLY = 8


class Unconfirmed(Undecided):
    """The conditions have a solution, but the axiom holds there: one that is not linear was left out."""


def witness_at(rule: Rule, axiom: Axiom, shape: Shape, case: Case, point: Point) -> Witness:
    apart = case.named if shape.special_first else ()
    counts = Counter(dict(shape.groups(point))) + Counter(case.named[len(apart) :])
    voters = len(apart) + counts.total()
    groups = [(voter, counts[voter]) for voter in shape.voters if counts[voter]]
    if voters <= _LISTED_SINGLY:
        groups = [(voter, 1) for voter, count in groups for _ in range(count)]
    groups = [*((voter, 1) for voter in apart), *groups]
    if axiom.name == "anonymous" and voters > MAX_EXPANDED_AGENTS:
        raise Undecided(f"the table first fails at {voters:,} voters, who are too many to replay one by one")
    for quantiles in _vectors(shape, case, point, [voter for voter, _ in groups]):
        instance = shape.instance(groups, point, quantiles)
        # Splitting a voter off a group names her as expanding the group would, so all are numbered anew.
        if found := axiom.violation(instance, lambda at: on_counts(rule, at)(_numbered(at))):
            return replay(replace(rule, counts=True), axiom, _numbered(found.instance))
    if axiom.scope == "domain":
        raise Unconfirmed(
            f"among {voters:,} voters, one gets her top although all others rank the options the other way; "
            "only where that never happens is the axiom proved for every number"
        )
    raise Unconfirmed(
        f"it holds below {voters:,} voters, but from there it rests on products of the lottery's shares with "
        "each other or with quantiles, which are not linear; for the latter, ask at single quantiles"
    )


def _numbered(instance: Instance) -> Instance:
    agents = (agent.replace(name=str(number)) for number, agent in enumerate(instance.agents, 1))
    return instance.replace(agents=tuple(agents), lottery=None)


def _vectors(shape: Shape, case: Case, point: Point, voters: Sequence[Voter]) -> Iterator[list[Fraction]]:
    """Quantiles to try: common ones, simplest first, and then for each voter what favours the rival most."""
    if shape.slots:
        yield []
        return
    own, rival = (lottery_at(weights, shape.options, point) for weights in (case.own, case.rival))
    agents = {voter: Agent("", 0, voter.ranking) for voter in voters}
    box = shape.quantiles
    if isinstance(box, Grid):
        candidates = list(box.values)
    else:
        masses = {mass for agent in agents.values() for x in (own, rival) for mass in top_masses(x, agent)}
        cuts = sorted({box.low, box.high, *(1 - mass for mass in masses if 1 - mass in box)})
        candidates = [h for h in (*cuts, *((a + b) / 2 for a, b in pairwise(cuts))) if h in box]
    candidates.sort(key=simplicity)

    def gain(voter: Voter, h: Fraction) -> int:
        agent = agents[voter].replace(quantile=h)
        return rank(own, agent) - rank(rival, agent)

    seen = set()
    for h in candidates:
        if (gains := tuple(gain(voter, h) for voter in agents)) not in seen and max(gains) > 0:
            seen.add(gains)
            yield [h] * len(voters)
    yield [max(candidates, key=lambda h: min(gain(voter, h), 1)) for voter in voters]
    yield [max(candidates)] * len(voters)
