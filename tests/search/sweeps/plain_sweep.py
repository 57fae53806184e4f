"""The sweep's slow twin, and random rules to try both on."""

from fractions import Fraction
from itertools import permutations, product
from random import Random

import verifier
from verifier.model import Instance, option_names
from verifier.model.domains import read_domain
from verifier.usercode.resolve import resolve_axiom, resolve_rule


def plain_count(
    rule,
    axiom,
    setting,
    agents,
    options,
    values,
    distinct=False,
    reportable=None,
    rankings="strict",
    **fields,
):
    """Cases and violations, by the definition at every labelled profile and vector."""
    domain, names = read_domain(rankings), option_names(options)
    rule, axiom = resolve_rule(rule), resolve_axiom(axiom).configured(reportable=reportable, rankings=domain)
    found = [
        axiom.violation(Instance.of(profile, vector, setting, **fields), rule) is not None
        for vector in (permutations(values, agents) if distinct else product(values, repeat=agents))
        for profile in product(domain.over(names), repeat=agents)
    ]
    return len(found), sum(found)


def table_rule(seed, setting, anonymous=False, neutral=False, ignores_quantiles=False):
    """A random table that has these properties and, almost surely, no others. Anonymous is for voting."""

    def table(instance):
        names = list(instance.agents[0].ranking if neutral else instance.options)
        ballots = [tuple(map(names.index, agent.ranking)) for agent in instance.agents]
        vector = [0 if ignores_quantiles else agent.quantile for agent in instance.agents]
        random = Random(
            f"{seed} {vector} {sorted(zip(vector, ballots, strict=True)) if anonymous else ballots}"
        )
        slots = names + [None] * (len(ballots) - len(names))
        rows = [dict.fromkeys(names, 0) for _ in ballots]
        for weight in random.choice([[1], [Fraction(1, 2)] * 2, [Fraction(1, 3), Fraction(2, 3)]]):
            order = random.sample(*((names, 1) if setting == "voting" else (slots, len(rows))))
            for row, name in zip(rows, order, strict=False):
                if name is not None:
                    row[name] += weight
        return rows[0] if setting == "voting" else rows

    declared = {"anonymous": anonymous, "neutral": neutral, "ignores_quantiles": ignores_quantiles}
    return verifier.rule(table, setting=setting, **declared)


def plain_borda(instance):
    scores = dict.fromkeys(instance.options, 0)
    for agent in instance.agents:
        for points, option in enumerate(reversed(agent.ranking)):
            scores[option] += points
    return {max(scores, key=scores.get): 1}


def first_top(instance):
    return {instance.agents[0].ranking[0]: 1}


def profile_of(witness):
    return " ".join("".join(agent.ranking) for agent in witness.instance.agents)
