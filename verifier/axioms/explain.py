"""Witnesses in words and small tables: who gains what, and how."""

from collections.abc import Mapping
from functools import partial

from verifier.axioms.witness import Witness
from verifier.display import Block, Table
from verifier.model import Agent, Lottery, Outcome, format_ranking, rank, shares, top_masses
from verifier.model.comparisons import DOMINANCE, PAIRWISE, REPRESENTATIVE, Comparison, duel
from verifier.model.instance_tables import capped, outcome_table, representative_text

_TIERS_SHOWN = 8


def compared_lotteries(witness: Witness) -> dict[str, Lottery]:
    """What the witness's agent gets, and what she sets beside it, each under a label."""
    agents, index = len(witness.instance.agents), witness.index()
    faced = shares(witness.lottery, agents)
    if witness.envied is not None:
        return {"her own": faced[index], f"agent {witness.envied}'s": faced[witness.index(witness.envied)]}
    if witness.twin is not None:
        return {"her own": faced[index], f"agent {witness.twin}'s": faced[witness.index(witness.twin)]}
    if witness.changed_lottery is not None:
        before, after = ("voting", "abstaining") if witness.abstains else ("truth", "lie")
        return {before: faced[index], after: shares(witness.changed_lottery, agents)[index]}
    if witness.better_lottery is not None:
        return {"given": faced[index], "better": shares(witness.better_lottery, agents)[index]}
    if witness.axiom == "individually-rational" and witness.instance.endowment is not None:
        return {"given": faced[index], "endowment": shares(witness.instance.endowment, agents)[index]}
    return {"given": faced[index], "uniform": shares(witness.instance.uniform(), agents)[index]}


def dominated(witness: Witness) -> list[Block]:
    given, better = _representatives(witness)
    agents = witness.instance.agents
    faced = zip(agents, *(shares(x, len(agents)) for x in (witness.lottery, _better(witness))), strict=True)
    rows = [[a.name, representative_text(old, a), representative_text(new, a)] for a, old, new in faced]
    return [
        f"Another lottery gives agent {witness.agent} {better} instead of {given}, and hurts nobody.",
        outcome_table(_better(witness), witness.instance, "Better lottery"),
        capped(["agent", "given", "better"], rows, "Representatives"),
    ]


def sd_dominated(witness: Witness) -> list[Block]:
    return [
        f"Another lottery stochastically dominates this one for all, and strictly for agent {witness.agent}.",
        outcome_table(_better(witness), witness.instance, "Better lottery"),
        _masses(witness, with_representative=False),
    ]


def pc_dominated(witness: Witness) -> list[Block]:
    agents = witness.instance.agents
    faced = zip(agents, *(shares(x, len(agents)) for x in (_better(witness), witness.lottery)), strict=True)
    rows = [[agent.name, *duel(agent, new, old)] for agent, new, old in faced]
    return [
        "Another lottery is at least as likely to give each agent a better option as a worse one, "
        f"and more likely for agent {witness.agent}.",
        outcome_table(_better(witness), witness.instance, "Better lottery"),
        capped(["agent", "better", "worse"], rows, "Chances, with one independent draw from each lottery"),
    ]


def deviation(comparison: Comparison, witness: Witness) -> list[Block]:
    act = f"Agent {witness.agent} abstains." if witness.abstains else _lie(witness)
    caption = "Lottery without her" if witness.abstains else "Lottery after the lie"
    return [
        f"{act} {_gain(comparison, witness)}",
        outcome_table(_changed(witness), witness.instance, caption),
        _masses(witness, comparison.reads_quantiles),
    ]


def promotion_hurts(witness: Witness) -> list[Block]:
    before, after = (lottery[str(witness.promoted)] for lottery in compared_lotteries(witness).values())
    return [
        f"Agent {witness.agent} moves {witness.promoted} up, to {format_ranking(witness.misreport or ())}. "
        f"Its probability falls from {before} to {after}.",
        outcome_table(_changed(witness), witness.instance, "Lottery after the change"),
    ]


def envy_by(comparison: Comparison, witness: Witness) -> list[Block]:
    theirs = f"agent {witness.envied}'s lottery"
    if comparison == REPRESENTATIVE:
        own, other = _representatives(witness)
        return [f"Agent {witness.agent} gets {own}, but would get {other} from {theirs}.", _masses(witness)]
    return [f"Agent {witness.agent} looks at {theirs}. {_gain(comparison, witness)}", _masses(witness, False)]


def below_benchmark(witness: Witness) -> list[Block]:
    given, owed = _representatives(witness)
    benchmark = list(compared_lotteries(witness))[1]
    sentence = f"Agent {witness.agent} gets {given}, but the {benchmark} lottery would give her {owed}."
    return [sentence, _masses(witness)]


manipulation, sd_manipulation = partial(deviation, REPRESENTATIVE), partial(deviation, DOMINANCE)
envy, sd_envy = partial(envy_by, REPRESENTATIVE), partial(envy_by, DOMINANCE)


def unequal_treatment(witness: Witness) -> list[Block]:
    own, other = compared_lotteries(witness).values()
    item = next(item for item in witness.instance.options if own[item] != other[item])
    return [
        f"Agents {witness.agent} and {witness.twin} report the same, "
        f"but get {item} with probabilities {own[item]} and {other[item]}."
    ]


def winner_passed_over(witness: Witness) -> list[Block]:
    instance, winner = witness.instance, str(witness.winner)
    margins = [[option, instance.margin(winner, option)] for option in instance.options if option != winner]
    return [
        f"Option {winner} beats each other one head to head, "
        f"but has probability {shares(witness.lottery, 1)[0][winner]}.",
        capped(["against", "margin"], margins, f"Margins of {winner}"),
    ]


def asymmetry(witness: Witness) -> list[Block]:
    if witness.swapped:
        change = "Agents {} and {} have the same quantile, and trade places.".format(*witness.swapped)
    else:
        change = "Options {} and {} trade names.".format(*witness.renamed or ())
    return [
        f"{change} The lottery does not follow suit.",
        outcome_table(_changed(witness), witness.instance, "Lottery after the trade"),
    ]


def dictator(witness: Witness) -> list[Block]:
    if witness.order:
        dictated = f"her item in the serial dictatorship with order {', '.join(witness.order)}"
    else:
        dictated = f"agent {witness.agent}'s top option"
    return [f"At every profile with these quantiles, each agent's representative is {dictated}."]


def top_guarantee(witness: Witness) -> list[Block]:
    return [
        f"At every profile with these quantiles, agent {witness.agent}'s representative is her top option."
    ]


def _lie(witness: Witness) -> str:
    agent, lies = witness.subject, []
    if witness.misreport != agent.ranking:
        lists = (format_ranking(each or ()) or "an empty list" for each in (witness.misreport, agent.ranking))
        lies.append(" instead of ".join(lists))
    if witness.misreported_quantile not in (None, agent.given_quantile):
        lies.append(f"quantile {witness.misreported_quantile} instead of {agent.quantile}")
    return f"Agent {agent.name} reports {' and '.join(lies)}."


def _gain(comparison: Comparison, witness: Witness) -> str:
    if comparison == REPRESENTATIVE:
        return "Her representative improves from {} to {}.".format(*_representatives(witness))
    agent = witness.subject
    if comparison == PAIRWISE:
        worse, better = duel(agent, *compared_lotteries(witness).values())
        return f"The new lottery gives her better with probability {better}, and worse with {worse}."
    own, other = (top_masses(lottery, agent) for lottery in compared_lotteries(witness).values())
    tier = next(k for k, (mine, theirs) in enumerate(zip(own, other, strict=True)) if theirs > mine)
    options = " = ".join(agent.levels[tier])
    return f"That puts {other[tier]} instead of {own[tier]} on {options} or better."


def _representatives(witness: Witness) -> list[str]:
    return [representative_text(lottery, witness.subject) for lottery in compared_lotteries(witness).values()]


def _masses(witness: Witness, with_representative: bool = True) -> Table:
    agent, lotteries = witness.subject, compared_lotteries(witness)
    tiers = _telling_tiers(agent, lotteries)
    header = ["lottery", *(f"top {tier + 1}" for tier in tiers)]
    rows: list[list[object]] = []
    for label, lottery in lotteries.items():
        masses = top_masses(lottery, agent)
        rows.append([label, *(masses[tier] for tier in tiers)])
        if with_representative:
            rows[-1].append(representative_text(lottery, agent))
    caption = f"Mass on agent {agent.name}'s best ranks"
    if with_representative:
        return Table([*header, "representative"], rows, f"{caption}; she needs 1 − h = {1 - agent.quantile}")
    return Table(header, rows, caption)


def _telling_tiers(agent: Agent, lotteries: Mapping[str, Lottery]) -> list[int]:
    """The first few tiers, and those around each representative."""
    judged = () if agent.given_quantile is None else lotteries.values()
    around = {rank(lottery, agent) - back for lottery in judged for back in (1, 2)}
    return [tier for tier in range(len(agent.levels)) if tier < _TIERS_SHOWN or tier in around]


def _better(witness: Witness) -> Outcome:
    assert witness.better_lottery is not None
    return witness.better_lottery


def _changed(witness: Witness) -> Outcome:
    assert witness.changed_lottery is not None
    return witness.changed_lottery
