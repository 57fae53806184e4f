"""Instances and lotteries as tables."""

from collections.abc import Sequence

from verifier.display.table import Preference, Table
from verifier.model.agent import UNASSIGNED, Agent, Ranking, format_ranking
from verifier.model.contents import UNACCEPTABLE, Contents
from verifier.model.encoding import with_unassigned
from verifier.model.lottery import Lottery, Outcome, shares
from verifier.model.representative import rank, representative

# Past these sizes a table names what it leaves out; the JSON form is always whole.
MAX_ROWS = 200
MAX_COLUMNS = 10
MAX_RANKING_WIDTH = 60


def instance_tables(instance: Contents) -> list[Table]:
    tables = [_agents_table(instance)]
    if instance.has_capacities:
        tables.append(_capacities_table(instance))
    for caption, outcome in (("Endowment", instance.endowment), ("Lottery", instance.lottery)):
        if outcome is not None:
            tables.append(outcome_table(outcome, instance, caption))
    return tables


def assumed(instance: Contents) -> list[str]:
    return [f"Assumed: {assumption}" for assumption in instance.assumptions]


def outcome_table(outcome: Outcome, instance: Contents, caption: str) -> Table:
    """A matrix where it fits; else only the positive entries."""
    options = [*instance.options, *([UNASSIGNED] if instance.allows_unassigned else [])]
    wide = _is_wide(options)
    if isinstance(outcome, Lottery):
        if wide:
            return capped(["option", "probability"], list(outcome.items()), caption)
        return Table(options, [[outcome[option] for option in options]], caption)
    rows = [(agent.name, with_unassigned(row)) for agent, row in zip(instance.agents, outcome, strict=True)]
    if wide:
        return capped(["agent", "probabilities"], rows, caption)
    return capped(["agent", *options], [[name, *(row[o] for o in options)] for name, row in rows], caption)


def capped(header: Sequence[str], rows: Sequence[Sequence[object]], caption: str = "") -> Table:
    if len(rows) > MAX_ROWS:
        caption = f"{caption} (the first {MAX_ROWS} of {len(rows):,} rows; --json has all)".lstrip()
    return Table(header, rows[:MAX_ROWS], caption)


def representative_text(lottery: Lottery, agent: Agent) -> str:
    return _preference((representative(lottery, agent),))


def _is_wide(options: Sequence[str]) -> bool:
    return len(options) > MAX_COLUMNS or sum(map(len, options)) > MAX_RANKING_WIDTH


def _capacities_table(instance: Contents) -> Table:
    if _is_wide(instance.options):
        return capped(["item", "capacity"], list(instance.capacities.items()), "Capacities")
    return Table(instance.options, [list(instance.capacities.values())], "Capacities")


def _agents_table(instance: Contents) -> Table:
    agents = instance.agents
    columns: dict[str, Sequence[object]] = {"agent": [agent.name for agent in agents]}
    if instance.voters > len(agents):
        columns["count"] = [agent.count for agent in agents]
    if any(agent.given_quantile is not None for agent in agents):
        columns["quantile"] = ["" if agent.given_quantile is None else agent.quantile for agent in agents]
    columns["ranking"] = [_preference(agent.ranking) for agent in agents]
    if instance.lottery is not None and "quantile" in columns:
        judged = [
            ("", "") if a.given_quantile is None else (representative_text(lottery, a), rank(lottery, a))
            for a, lottery in zip(agents, shares(instance.lottery, len(agents)), strict=True)
        ]
        columns["representative"], columns["rank"] = zip(*judged, strict=True)
    if any(agent.requirement for agent in agents):
        columns["requirement"] = [agent.requirement or "" for agent in agents]
    caption = "Items that an agent does not list are unacceptable to her" * (
        instance.unranked == UNACCEPTABLE
    )
    return capped(list(columns), [list(row) for row in zip(*columns.values(), strict=True)], caption)


def _preference(ranking: Ranking) -> Preference:
    """The ranking as a cell, cut between two options if it is long."""
    whole = format_ranking(ranking)
    tiers = [[entry] if isinstance(entry, str) else list(entry) for entry in ranking]
    kept: list[list[str]] = []
    width = 0
    for tier in tiers:
        kept.append([])
        for option in tier:
            if width and width + len(option) + 3 > MAX_RANKING_WIDTH < len(whole):
                cell = Preference(whole[:width] + "…")
                cell.tiers, cell.cut = [tier for tier in kept if tier], True
                return cell
            kept[-1].append(option)
            width += len(option) + 3
    cell = Preference(whole)
    cell.tiers = tiers
    return cell
