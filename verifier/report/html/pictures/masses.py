"""An agent's cumulative mass, from her best option down, against the line 1 − h."""

from collections.abc import Mapping
from fractions import Fraction

from markupsafe import Markup

from verifier.axioms import AXIOMS, Witness
from verifier.axioms.explain import compared_lotteries
from verifier.errors import InputError
from verifier.model import Agent, Instance, Lottery, format_ranking, rank, top_masses
from verifier.model.encoding import Json
from verifier.report.html.pictures.svg import (
    Figure,
    area_swatch,
    clipped,
    drawing,
    element,
    line,
    outline,
    swatch,
    text,
)

_LEFT, _TOP, _HEIGHT, _CHARACTER = 18, 20, 120, 6.6
_FIRST_TIERS, _MAX_DIGITS = 6, 12
_STYLES = ("bar first", "bar second")


def masses(data: Json) -> list[Figure]:
    """The picture for a witness about an agent."""
    witness = _restored(data)
    if witness is None:
        return []
    agent, lotteries = witness.subject, compared_lotteries(witness)
    if witness.axiom != "proportional":
        # It is the fallback of `compared_lotteries`, and no part of other witnesses.
        lotteries.pop("uniform", None)
    known = AXIOMS.get(witness.axiom)
    by_quantile = agent.given_quantile is not None and (known is None or known.needs_quantiles)
    caption = f"Mass on each option or a better one, for agent {agent.name}."
    legend = [(area_swatch(style), label) for style, label in zip(_STYLES, lotteries, strict=False)]
    if by_quantile:
        caption += " The first bar to reach the line gives her representative."
        legend.append((swatch(line(1, 7, 25, 7, "quantile")), f"1 − h = {1 - agent.quantile}"))
        legend.append((swatch(_pointer(13, 3)), "representative"))
    return [Figure(_chart(agent, lotteries, by_quantile, caption), caption, legend)]


def _restored(data: Json) -> Witness | None:
    """None if no agent is named, or a user's axiom recorded something that is no lottery."""
    given = data["instance"]
    names = [agent["name"] for agent in given["agents"]]
    named = [data.get("agent"), *(data[key] for key in ("envied", "twin") if key in data)]
    if any(name not in names for name in named) or "lottery" not in given:
        return None
    try:
        agents = [Agent(agent["name"], agent.get("quantile"), agent["ranking"]) for agent in given["agents"]]
        instance = Instance(
            agents,
            given["options"],
            given["setting"],
            given["lottery"],
            given.get("endowment"),
            capacities=given.get("capacities"),
            unranked=given.get("unranked", "last"),
        )
        changed, better = (
            instance.read_outcome(data[key]) if key in data else None
            for key in ("changed_lottery", "better_lottery")
        )
    except InputError:
        return None
    return Witness(
        instance,
        data.get("axiom", ""),
        data["agent"],
        changed_lottery=changed,
        better_lottery=better,
        envied=data.get("envied"),
        abstains=data.get("abstains", False),
        twin=data.get("twin"),
    )


def _chart(agent: Agent, lotteries: Mapping[str, Lottery], by_quantile: bool, label: str) -> Markup:
    ranks = [rank(lottery, agent) for lottery in lotteries.values()] if by_quantile else []
    names = [format_ranking((tier,)) for tier in agent.levels] + ["unassigned"]
    series = [[*top_masses(lottery, agent), Fraction(1)] for lottery in lotteries.values()]
    around = {position - back for position in ranks for back in (1, 2)}
    tiers = [k for k in range(max([len(agent.levels), *ranks])) if k < _FIRST_TIERS or k in around]
    digits = max(len(_exact(masses[k])) for masses in series for k in tiers)
    bar = max(26.0, _CHARACTER * digits + 4)
    step = max(bar * len(series) + 18, 280 / len(tiers))
    right, bottom = _LEFT + step * len(tiers), _TOP + _HEIGHT
    bars, labels = [], [text(_LEFT - 6, _y(Fraction(h)) + 4, h, "right") for h in (0, 1)]
    for place, tier in enumerate(tiers):
        middle = _LEFT + step * (place + 0.5)
        labels.append(text(middle, bottom + 27, clipped(names[tier], int(step / _CHARACTER) - 1), "name"))
        if place and tiers[place - 1] != tier - 1:
            labels.append(text(middle - step / 2, bottom - 4, "…"))
        for number, mass in enumerate(masses[tier] for masses in series):
            x, y = middle + bar * (number - len(series) / 2), _y(mass)
            bars.append(element("rect", _STYLES[number], x=x + 1, y=y, width=bar - 2, height=bottom - y))
            labels.append(text(x + bar / 2, y - 5, _exact(mass), "halo"))
            if by_quantile and ranks[number] == tier + 1:
                labels.append(_pointer(x + bar / 2, bottom + 4))
    rules = [line(_LEFT, _TOP, _LEFT, bottom, "axis"), line(_LEFT, bottom, right, bottom, "axis")]
    if by_quantile:
        rules.append(line(_LEFT, _y(1 - agent.quantile), right, _y(1 - agent.quantile), "quantile"))
    return drawing(right + 2, bottom + 34, label, [*bars, *rules, *labels], "fit" if right < 420 else "")


def _exact(mass: Fraction) -> str:
    """A fraction too long for a bar is left to the table."""
    return str(mass) if len(str(mass)) <= _MAX_DIGITS else ""


def _pointer(x: float, y: float) -> Markup:
    return element("path", "pointer", d=outline([(x, y), (x + 5, y + 8), (x - 5, y + 8)]))


def _y(mass: Fraction) -> float:
    return float(_TOP + _HEIGHT * (1 - mass))
