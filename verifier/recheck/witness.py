"""A witness: one instance at which an axiom fails."""

from collections.abc import Iterator
from fractions import Fraction
from operator import le

from .definitions import (
    KINDS,
    Case,
    Json,
    Rejected,
    Row,
    Tiers,
    at,
    listed,
    need,
    number,
    only,
    quantile,
    rank_of,
)

EFFICIENCY_AXIOMS = ("efficient", "sd-efficient", "ex-post-efficient", "pc-efficient")
BENCHMARK_AXIOMS = ("proportional", "individually-rational")
ENVY_AXIOMS = ("envy-free", "sd-envy-free")
LOTTERY_AXIOMS = (*EFFICIENCY_AXIOMS, *BENCHMARK_AXIOMS, "condorcet-consistent", "equal-treatment")
# The fields of each axiom's witness.
MISREPORT = "agent misreport misreported_quantile changed_lottery"
FIELDS = {
    **dict.fromkeys(EFFICIENCY_AXIOMS, "agent better_lottery"),
    **dict.fromkeys(BENCHMARK_AXIOMS, "agent"),
    **dict.fromkeys(ENVY_AXIOMS, "agent envied"),
    **{f"{way}strategyproof": MISREPORT for way in ("", "quantile-", "sd-", "weak-sd-", "pc-")},
    **{f"{way}participation": "agent abstains changed_lottery" for way in ("", "sd-", "weak-sd-")},
    "monotonic": f"{MISREPORT} promoted",
    "anonymous": "swapped changed_lottery",
    "neutral": "renamed changed_lottery",
    "condorcet-consistent": "winner",
    "equal-treatment": "agent twin",
}
WITNESSED = tuple(FIELDS)
# Remarks that a search adds to a witness. They are no part of what is established.
UNREAD = ("explanation", "region")
MAX_MATCHINGS = 200_000


def check_witness(certificate: Json) -> str:
    axiom, rule = certificate["statement"]["axiom"], certificate["statement"]["rule"]
    witness = certificate["witness"]
    need(axiom in WITNESSED, f"no witness is defined for {axiom!r}")
    need(witness.get("axiom", axiom) == axiom, "the witness is for another axiom than the statement")
    need(rule is None or type(rule) is str, "the rule's name must be text")
    need(axiom == "ex-post-efficient" or "weights" not in certificate, "weights have no meaning here")
    only(certificate["statement"], "axiom rule")
    only(witness, "instance axiom", FIELDS[axiom], *UNREAD)
    case = Case(witness["instance"])
    need(case.given, "the instance has no lottery")
    with at("witness"):
        if axiom in (*EFFICIENCY_AXIOMS, *BENCHMARK_AXIOMS):
            _check_dominated(axiom, case, witness, certificate.get("weights"))
        elif axiom in ENVY_AXIOMS:
            i, j = case.number[witness["agent"]], case.number[witness["envied"]]
            need(not case.voting, "envy is defined for matching")
            need(_is_tempted(axiom, case, i, case.given[j]), "the agent does not envy the other")
        elif axiom == "equal-treatment":
            i, j = case.number[witness["agent"]], case.number[witness["twin"]]
            alike = (case.rankings[i], case.stated[i]) == (case.rankings[j], case.stated[j])
            need(alike and case.given[case.row(i)] != case.given[case.row(j)], "no equals get unequal rows")
        elif axiom == "condorcet-consistent":
            _check_condorcet(case, witness["winner"])
        elif "abstains" in FIELDS[axiom]:
            _check_abstention(axiom, case, witness)
        elif "misreport" in FIELDS[axiom]:
            _check_misreport(axiom, case, witness)
        else:
            _check_asymmetry(axiom, case, witness)
    reports = [*case.rankings, *([case.tiers(witness["misreport"])] if "misreport" in witness else [])]
    has_ties = not case.short_lists and any(len(tier) > 1 for tiers in reports for tier in tiers)
    where = f"{case}{', with ties' * has_ties}"
    if rule is None and axiom in (*LOTTERY_AXIOMS, *ENVY_AXIOMS):
        return f"The recorded lottery fails {axiom} on {where}."
    # A name of several words is quoted, lest it read as part of the sentence.
    subject = "The rule" if rule is None else f"Rule {rule if rule.split() == [rule] else repr(rule)}"
    return f"{subject} fails {axiom} on {where}, taking the recorded lotteries as the rule's."


def _pairwise_advantage(first: Row, second: Row, tiers: Tiers) -> Fraction:
    """How much more likely `first` is than `second` to give the better option, drawn independently."""
    place = {option: k for k, tier in enumerate(tiers) for option in tier}
    pairs = ((p * q, place[y] - place[x]) for x, p in first.items() for y, q in second.items())
    return sum((chance if lead > 0 else -chance for chance, lead in pairs if lead), Fraction(0))


def _is_tempted(axiom: str, case: Case, i: int, other: Row) -> bool:
    """Would agent i rather have this row than her own, in the way that the axiom's name says?"""
    own, tiers = case.given[case.row(i)], case.rankings[i]
    if axiom.startswith("pc-"):
        return _pairwise_advantage(other, own, tiers) > 0
    if "sd-" in axiom:
        return not case.dominates(own, other, i) and (
            axiom.startswith("sd-") or case.dominates(other, own, i)
        )
    return rank_of(other, tiers, case.quantile(i)) < case.rank(case.given, i)


def _check_condorcet(case: Case, winner: str) -> None:
    need(case.voting and winner in case.options, "the winner must be an option in voting")
    voters = list(zip(case.rankings, case.counts, strict=True))
    for other in sorted(set(case.options) - {winner}):
        sure = {winner: Fraction(1)}, {other: Fraction(1)}
        margin = sum(count * _pairwise_advantage(*sure, tiers) for tiers, count in voters)
        need(margin > 0, f"the winner does not beat {other}")
    need(set(case.given[0]) != {winner}, "the winner has probability 1")


def _check_abstention(axiom: str, case: Case, witness: Json) -> None:
    i, (without,) = case.number[witness["agent"]], case.read(witness, "changed_lottery")
    need(case.voting and witness["abstains"] is True, "an agent must abstain from a vote")
    need(case.counts[i] == 1 < sum(case.counts), "the agent who abstains must be one of several voters")
    need(_is_tempted(axiom, case, i, without), "abstaining gains nothing")


def _check_dominated(axiom: str, case: Case, witness: Json, weights: Json) -> None:
    given, i = case.given, case.number[witness["agent"]]
    if axiom in BENCHMARK_AXIOMS:
        benchmark = case.uniform() if axiom == "proportional" else case.endowment
        need(benchmark, "the instance has no endowment")
        need(case.rank(benchmark, i) < case.rank(given, i), "the agent does not prefer the benchmark")
        return
    better = case.read(witness, "better_lottery")
    if axiom == "efficient":
        new, old = ([case.rank(lottery, j) for j in case.agents] for lottery in (better, given))
        need(all(map(le, new, old)), "the better lottery is worse for someone")
        need(new[i] < old[i], "the agent does not gain from the better lottery")
        return
    if axiom == "pc-efficient":
        rows = ((better[case.row(j)], given[case.row(j)], case.rankings[j]) for j in case.agents)
        advantages = [_pairwise_advantage(*each) for each in rows]
        need(min(advantages) >= 0 < advantages[i], "the better lottery is worse for someone, or no gain")
        return
    kept = all(case.dominates(better[case.row(j)], given[case.row(j)], j) for j in case.agents)
    need(kept, "the better lottery does not stochastically dominate for everyone")
    need(not case.dominates(given[case.row(i)], better[case.row(i)], i), "the agent does not gain")
    if axiom == "ex-post-efficient":
        optimal = list(optimal_outcomes(case))
        used = {entry for outcome in optimal for entry in enumerate(outcome)}
        if any((r, option) not in used for r, row in enumerate(given) for option in row):
            return
        need(weights is not None, "each entry lies in a Pareto-optimal outcome, and no weights are given")
        worth = [{option: number(weights[r][option]) for option in row} for r, row in enumerate(given)]
        value = sum(worth[r][option] * p for r, row in enumerate(given) for option, p in row.items())
        best = max(sum(worth[r][option] for r, option in enumerate(outcome)) for outcome in optimal)
        need(best < value, "the weights do not set the lottery apart from the Pareto-optimal outcomes")


def optimal_outcomes(case: Case) -> Iterator[tuple[str, ...]]:
    """The Pareto-optimal options, or matchings, within the lottery's support."""
    places = [{o: k for k, tier in enumerate(tiers) for o in tier} for tiers in case.rankings]
    outcomes: list[tuple[str, ...]] = [()]
    for row in case.given:
        outcomes = [(*begun, o) for begun in outcomes for o in row if _has_room(case, begun, o)]
        need(len(outcomes) <= MAX_MATCHINGS, "the lottery's support holds too many matchings to list")
    for outcome in outcomes:
        if case.voting:
            gains = ([place[outcome[0]] - place[other] for place in places] for other in case.options)
            dominated = any(min(gain) >= 0 and max(gain) > 0 for gain in gains)
        else:
            dominated = any(_can_trade_up(case, outcome, places, i) for i in case.agents)
        if not dominated:
            yield outcome


def _has_room(case: Case, matching: tuple[str, ...], item: str) -> bool:
    return item in case.spare or matching.count(item) < case.seats[item]


def _can_trade_up(case: Case, matching: tuple[str, ...], places: list[dict[str, int]], i: int) -> bool:
    """Can agent i take a better item, each displaced agent moving on to one that is no worse?"""
    taken = [item for item, place in places[i].items() if place < places[i][matching[i]]]
    for item in taken:
        if item == matching[i] or _has_room(case, matching, item):
            return True
        for holder in (places[j] for j in case.agents if matching[j] == item):
            taken += [
                other for other, place in holder.items() if place <= holder[item] and other not in taken
            ]
    return False


def _check_misreport(axiom: str, case: Case, witness: Json) -> None:
    i, changed = case.number[witness["agent"]], case.read(witness, "changed_lottery")
    truth, lie = case.rankings[i], case.tiers(witness["misreport"])
    same_quantile = "misreported_quantile" not in witness or quantile(
        witness["misreported_quantile"]
    ) == case.quantile(i)
    need(case.counts[i] == 1, "the agent who misreports must be a single voter")
    need(same_quantile or axiom == "quantile-strategyproof", f"{axiom} allows no false quantile")
    need(lie != truth or not same_quantile, "the misreport is the truth")
    before, after = case.given[case.row(i)], changed[case.row(i)]
    if axiom == "monotonic":
        option = witness["promoted"]
        need(_is_promotion(truth, lie, option), "the misreport does more than move that option up")
        need(after.get(option, 0) < before.get(option, 0), "the option's probability does not fall")
    else:
        need(_is_tempted(axiom, case, i, after), "the misreport gains nothing")


def _is_promotion(truth: Tiers, lie: Tiers, option: str) -> bool:
    old, new = ({o: k for k, tier in enumerate(tiers) for o in tier} for tiers in (truth, lie))
    rest = [[others for tier in tiers if (others := set(tier) - {option})] for tiers in (truth, lie)]
    not_down = all(new[o] > new[option] for o in old if old[o] > old[option])
    return (
        rest[0] == rest[1] and not_down and all(new[o] >= new[option] for o in old if old[o] == old[option])
    )


def _check_asymmetry(axiom: str, case: Case, witness: Json) -> None:
    source, name = list(case.agents), {option: option for option in case.outcomes}
    if axiom == "anonymous":
        i, j = (case.number[agent] for agent in listed(witness["swapped"]))
        alike = (case.stated[i], case.counts[i]) == (case.stated[j], case.counts[j])
        need(i != j and alike, "the two agents must be different, with equal quantiles")
        source[i], source[j] = j, i
    else:
        first, second = listed(witness["renamed"])
        if first == second or not {first, second} <= set(case.options):
            raise Rejected("two different options must trade names")
        name[first], name[second] = second, first

    def traded(rows: list[Row]) -> list[Row]:
        return [{name[o]: p for o, p in rows[case.row(source[r])].items()} for r in range(len(rows))]

    changed = case.read(witness, "changed_lottery")
    need(changed != traded(case.given), "the lottery follows the trade")
    rankings = [[sorted(map(name.__getitem__, tier)) for tier in case.rankings[i]] for i in source]
    unchanged = rankings == case.rankings and traded(case.endowment) == case.endowment
    unchanged &= all(case.seats[option] == case.seats[name[option]] for option in case.options)
    need(not unchanged or changed == case.given, "two lotteries are recorded for one instance")


KINDS["witness"] = check_witness, "witness weights"
