"""Each axiom's failure as conditions on the counts, given the rule's table.

A few voters are named, such as the first agent and the one who lies. The variables count the rest.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, partial
from itertools import combinations, permutations
from typing import Any, NamedTuple

from verifier.model import Ranking
from verifier.search.electorates.shape import SCALE, Shape, Voter, heads
from verifier.search.electorates.table import Row, Table, Weights, renamed
from verifier.solvers.integers.conditions import (
    ALWAYS,
    Condition,
    at_least,
    at_most,
    below,
    both,
    either,
    equal,
)
from verifier.solvers.integers.forms import Form, Quotient, combine, remembered, total

Named = tuple[Voter, ...]
# What a change is about, such as the voter who lies; the lottery before it; and the lottery after.
Harm = Callable[[Shape, Any, Weights, Weights], Condition]


class Case(NamedTuple):
    """The axiom fails where the condition holds. `rival` is what the rule's lottery is compared with."""

    condition: Condition
    named: Named
    own: Weights
    rival: Weights


class _Change(NamedTuple):
    subject: object
    named: Named
    after: list[Row]
    fewest: int = 1


@remembered
def _share(weights: Weights, options: tuple[str, ...], part: frozenset[str]) -> Quotient:
    if len(part) in (0, len(options)):
        return Quotient.of(int(bool(part)))
    chosen = combine(
        *((1, weight) for option, weight in zip(options, weights, strict=True) if option in part)
    )
    return Quotient(chosen, combine(*((1, weight) for weight in weights)))


@remembered
def _masses(weights: Weights, options: tuple[str, ...], ranking: Ranking) -> list[Quotient]:
    """The mass on her best 0 options, her best 1, and so on."""
    return [_share(weights, options, frozenset(ranking[:rank])) for rank in range(len(options) + 1)]


def _passes(shape: Shape, voter: Voter, short: Quotient, enough: Quotient) -> Condition:
    """That some quantile of hers has short < 1 − h <= enough."""
    ways = []
    for low, low_closed, high in shape.spans(voter):
        apart = ALWAYS if low == high else below(short, enough)
        ways.append(both(below(short, high), below(low, enough, not low_closed), apart))
        if below(short, high) == ALWAYS:
            break
    return either(*ways)


def _compared(shape: Shape, voter: Voter, old: Weights, new: Weights) -> list[tuple[Quotient, Quotient]]:
    before, after = (_masses(weights, shape.options, voter.ranking)[1:-1] for weights in (old, new))
    return list(zip(before, after, strict=True))


def _better_rank(shape: Shape, voter: Voter, old: Weights, new: Weights) -> Condition:
    return either(*(_passes(shape, voter, *pair) for pair in _compared(shape, voter, old, new)))


def _not_dominated(shape: Shape, voter: Voter, old: Weights, new: Weights) -> Condition:
    return either(*(below(*pair) for pair in _compared(shape, voter, old, new)))


def _dominating(shape: Shape, voter: Voter, old: Weights, new: Weights) -> Condition:
    kept = (below(*pair, False) for pair in _compared(shape, voter, old, new))
    return both(*kept, _not_dominated(shape, voter, old, new))


def _falls(shape: Shape, option: str, old: Weights, new: Weights) -> Condition:
    return below(*(_share(weights, shape.options, frozenset([option])) for weights in (new, old)))


def _differs(shape: Shape, trade: tuple[str, ...], old: Weights, new: Weights) -> Condition:
    followed = tuple(new[shape.options.index(renamed(option, trade))] for option in shape.options)
    return either(*(_falls(shape, option, old, followed) for option in shape.options))


def _before(shape: Shape) -> list[Named]:
    """Who may stand before the voter who deviates."""
    return [(), *shape.leaders] if shape.special_first else [()]


def _lies(table: Table) -> Iterator[_Change]:
    for front in _before(table.shape):
        for voter, liar in permutations(table.shape.voters, 2):
            if voter.slot == liar.slot:
                yield _Change(voter, (*front, voter), table.rows((*front, liar)))


def _promotions(table: Table) -> Iterator[_Change]:
    for front in _before(table.shape):
        for voter in table.shape.voters:
            old = voter.ranking
            for k in range(1, len(old)):
                moved = Voter((*old[: k - 1], old[k], old[k - 1], *old[k + 1 :]), voter.slot)
                yield _Change(old[k], (*front, voter), table.rows((*front, moved)))


def _abstentions(table: Table) -> Iterator[_Change]:
    for leader in table.shape.leaders:
        for voter in table.shape.voters:
            for named in dict.fromkeys([(*leader, voter), (voter, *leader)]):
                yield _Change(voter, named, table.rows(leader), fewest=2)


def _swaps(table: Table) -> Iterator[_Change]:
    for first, other in permutations(table.shape.voters, 2) if table.shape.special_first else ():
        if first.slot == other.slot:
            yield _Change((), (first, other), table.rows((other, first)))


def _renamings(table: Table) -> Iterator[_Change]:
    for leader in table.shape.leaders:
        for trade in combinations(table.shape.options, 2):
            yield _Change(trade, leader, table.rows(leader, trade))


def _changed(
    changes: Callable[[Table], Iterable[_Change]], harm: Harm, table: Table, asked: Shape
) -> Iterator[Case]:
    harmed, seen = cache(partial(harm, asked)), set[object]()
    for subject, named, after, fewest in changes(table):
        before = table.rows(named)
        if (key := (subject, len(named), id(before), id(after))) in seen:
            continue
        seen.add(key)
        size = both(asked.admits(len(named)), at_least(asked.everyone, fewest - len(named)))
        for old in before:
            for new in after:
                hurt = harmed(subject, old.weights, new.weights)
                if hurt is not None and (pair := (hurt, len(named), id(old), id(new))) not in seen:
                    seen.add(pair)
                    yield Case(both(size, hurt, old.where, new.where), named, old.weights, new.weights)


def _unknown_lottery(prefix: str, options: Sequence[str]) -> Weights:
    return tuple(total([f"{prefix}:{option}"]) for option in options)


def _dominated(
    named: Named, keeps: Iterable[tuple[Condition, Voter]], gains: Iterable[tuple[Condition, Voter]]
) -> Condition:
    """That some voter gains and none loses. Kinds of voter with the same demand are taken together."""

    def merged(demands: Iterable[tuple[Condition, Voter]]) -> dict[Condition, list[Voter]]:
        voters: dict[Condition, list[Voter]] = {}
        for demand, voter in demands:
            voters.setdefault(demand, []).append(voter)
        return voters

    gain = either(
        *(both(at_least(heads(voters, named), 1), demand) for demand, voters in merged(gains).items())
    )
    return both(
        gain, *(either(at_most(heads(voters, named), 0), demand) for demand, voters in merged(keeps).items())
    )


def _inefficient(shape: Shape, named: Named, own: Weights) -> Iterator[tuple[Condition, Weights]]:
    """Voters of one kind may as well share the quantile that suits the rival lottery best."""
    rival, options = _unknown_lottery("q", shape.options), shape.options
    keeps, gains = [], []
    for voter in shape.voters:
        old = _masses(own, options, voter.ranking)
        new = [Quotient(mass.top, SCALE) for mass in _masses(rival, options, voter.ranking)[:-1]] + old[-1:]
        ranks = range(1, len(old))
        kept = (both(*(_passes(shape, voter, old[k - 1], masses[k]) for masses in (old, new))) for k in ranks)
        keeps.append((either(*kept), voter))
        gains.append((either(*(_passes(shape, voter, old[k], new[k]) for k in ranks[:-1])), voter))
    is_lottery = both(at_least(SCALE, 1), equal(combine((-1, SCALE), *((1, q) for q in rival)), 0))
    yield both(is_lottery, _dominated(named, keeps, gains)), rival


def _sd_inefficient(shape: Shape, named: Named, own: Weights) -> Iterator[tuple[Condition, Weights]]:
    """Some mass is taken from options that have any, and given to others."""
    given, taken = (_unknown_lottery(prefix, shape.options) for prefix in "qr")
    change = {o: combine((1, q), (-1, r)) for o, q, r in zip(shape.options, given, taken, strict=True)}
    tops = [(voter.ranking[:k], voter) for voter in shape.voters for k in range(1, len(shape.options))]
    rises = [(combine(*((1, change[option]) for option in top)), voter) for top, voter in tops]
    keeps, gains = ([(at_least(rise, low), voter) for rise, voter in rises] for low in (0, 1))
    available = (either(at_most(r, 0), at_least(weight, 1)) for r, weight in zip(taken, own, strict=True))
    balanced = equal(combine(*((1, form) for form in change.values())), 0)
    yield both(balanced, *available, _dominated(named, keeps, gains)), own


def _preferring(shape: Shape, named: Named, better: str, worse: str) -> Form:
    return heads([v for v in shape.voters if v.ranking.index(better) < v.ranking.index(worse)], named)


def _pareto_dominated(shape: Shape, named: Named, own: Weights) -> Iterator[tuple[Condition, Weights]]:
    for (option, weight), (better, _) in permutations(zip(shape.options, own, strict=True), 2):
        yield both(at_least(weight, 1), at_most(_preferring(shape, named, option, better), 0)), own


def _winner_passed_over(shape: Shape, named: Named, own: Weights) -> Iterator[tuple[Condition, Weights]]:
    for winner in shape.options:
        rivals = {
            option: weight for option, weight in zip(shape.options, own, strict=True) if option != winner
        }
        margins = (
            combine(
                (1, _preferring(shape, named, winner, rival)), (-1, _preferring(shape, named, rival, winner))
            )
            for rival in rivals
        )
        elsewhere = combine(*((1, weight) for weight in rivals.values()))
        yield both(at_least(elsewhere, 1), *(at_least(margin, 1) for margin in margins)), own


def _judged(
    faults: Callable[[Shape, Named, Weights], Iterable[tuple[Condition, Weights]]], table: Table, asked: Shape
) -> Iterator[Case]:
    for leader in asked.leaders:
        for own, where in table.rows(leader):
            for fault, rival in faults(asked, leader, own):
                yield Case(both(asked.admits(len(leader)), where, fault), leader, own, rival)


def _lone_voter_served(table: Table, asked: Shape) -> Iterator[Case]:
    """A voter who misses her top against everyone else's opposite ranking is no dictator."""
    opposite = [voter for voter in asked.voters if voter.ranking == asked.options[::-1]]
    alone = at_most(heads([voter for voter in asked.voters if voter not in opposite]), 0)
    for front in [(), *((voter,) for voter in opposite)] if asked.special_first else [()]:
        for voter in (voter for voter in asked.voters if voter.ranking == asked.options):
            for own, where in table.rows(named := (*front, voter)):
                served = _passes(asked, voter, *_masses(own, asked.options, voter.ranking)[:2])
                yield Case(both(asked.admits(len(named)), alone, served, where), named, own, own)


def invalid_lotteries(table: Table) -> Iterator[Condition]:
    """That a row's weights are no lottery. The runs excluded this, but the certificate must too."""
    for leader in table.shape.leaders:
        for own, where in table.rows(leader):
            empty = at_most(combine(*((1, weight) for weight in own)), 0)
            yield both(table.shape.admits(len(leader)), either(empty, *(at_most(w, -1) for w in own)), where)


CASES: dict[str, Callable[[Table, Shape], Iterable[Case]]] = {
    "efficient": partial(_judged, _inefficient),
    "sd-efficient": partial(_judged, _sd_inefficient),
    "ex-post-efficient": partial(_judged, _pareto_dominated),
    "condorcet-consistent": partial(_judged, _winner_passed_over),
    "strategyproof": partial(_changed, _lies, _better_rank),
    "sd-strategyproof": partial(_changed, _lies, _not_dominated),
    "weak-sd-strategyproof": partial(_changed, _lies, _dominating),
    "participation": partial(_changed, _abstentions, _better_rank),
    "sd-participation": partial(_changed, _abstentions, _not_dominated),
    "weak-sd-participation": partial(_changed, _abstentions, _dominating),
    "monotonic": partial(_changed, _promotions, _falls),
    "anonymous": partial(_changed, _swaps, _differs),
    "neutral": partial(_changed, _renamings, _differs),
    "non-dictatorial": _lone_voter_served,
    "no-top-guarantee": _lone_voter_served,
}
