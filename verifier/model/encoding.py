"""Instances and lotteries as JSON values, with numbers as exact strings."""

from typing import Any

from verifier.model.agent import UNASSIGNED, Agent, Ranking
from verifier.model.contents import LAST, Contents
from verifier.model.lottery import Lottery, Outcome, shares
from verifier.model.representative import rank, tier_at

# Format 2 adds capacities, unacceptable items and assumptions. An instance without them is written as 1.
INSTANCE_FORMAT = 1
NEWEST_INSTANCE_FORMAT = 2
Json = dict[str, Any]


def instance_to_json(instance: Contents) -> Json:
    """The instance file's form. With a lottery, each agent with a quantile gets a representative and rank."""
    agents = [_agent_to_json(agent) for agent in instance.agents]
    additions = {
        "capacities": dict(instance.capacities) if instance.has_capacities else None,
        "unranked": None if instance.unranked == LAST else instance.unranked,
        "assumptions": list(instance.assumptions),
    }
    additions = {key: value for key, value in additions.items() if value}
    data: Json = {
        "format": NEWEST_INSTANCE_FORMAT if additions else INSTANCE_FORMAT,
        "setting": instance.setting,
        "options": list(instance.options),
        **additions,
        "agents": agents,
    }
    if instance.lottery is not None:
        faced = shares(instance.lottery, len(agents))
        for entry, agent, lottery in zip(agents, instance.agents, faced, strict=True):
            if agent.given_quantile is not None:
                position = rank(lottery, agent)
                entry.update(representative=_entry_to_json(tier_at(agent, position)), rank=position)
        data["lottery"] = outcome_to_json(instance.lottery, instance)
    if instance.endowment is not None:
        data["endowment"] = outcome_to_json(instance.endowment, instance)
    return data


def outcome_to_json(outcome: Outcome, instance: Contents) -> Json:
    if isinstance(outcome, Lottery):
        return _lottery_to_json(outcome)
    return {agent.name: _lottery_to_json(row) for agent, row in zip(instance.agents, outcome, strict=True)}


def ranking_to_json(ranking: Ranking) -> list[str | list[str]]:
    return [_entry_to_json(entry) for entry in ranking]


def with_unassigned(lottery: Lottery) -> Lottery:
    """The row with its missing mass named, so that it sums to 1."""
    missing = 1 - lottery.mass(lottery)
    return Lottery({**lottery, UNASSIGNED: missing}) if missing else lottery


def _lottery_to_json(lottery: Lottery) -> Json:
    return {
        option: str(probability) for option, probability in with_unassigned(lottery).items() if probability
    }


def _agent_to_json(agent: Agent) -> Json:
    quantile = {} if agent.given_quantile is None else {"quantile": str(agent.quantile)}
    data: Json = {"name": agent.name, **quantile, "ranking": ranking_to_json(agent.ranking)}
    if agent.count > 1:
        data["count"] = agent.count
    if agent.requirement is not None:
        data["requirement"] = agent.requirement
    return data


def _entry_to_json(entry: str | tuple[str, ...]) -> str | list[str]:
    return entry if isinstance(entry, str) else list(entry)
