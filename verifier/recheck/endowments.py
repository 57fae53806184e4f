"""With three agents and items, a mechanism exists whatever the endowment, at each quantile vector of a grid.

An endowment matters only through its promises: the sets of items to which it gives an agent 1 − h. A
mechanism that keeps some promises keeps any fewer. With three items each promise bounds one entry by a
multiple of the grid's step, and the matching constraints are totally unimodular, so some endowment in that
step makes all the promises of any real one. Those endowments are gone through, against rule tables.
"""

import re
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations_with_replacement, permutations, product

from .definitions import HOLDERS, KINDS, Json, at, integer, listed, need, only, quantile
from .definitions.questions import RULE_AXIOMS, Statement
from .rule_table import check_table

# These read the endowment in other ways, or other quantile vectors.
_NOT_BY_PROMISES = ("anonymous", "neutral", "quantile-strategyproof")


def check_endowments(certificate: Json) -> str:
    statement = certificate["statement"]
    with at("statement"):
        only(statement, "axioms grid")
        axioms, steps = listed(statement["axioms"]), integer(statement["grid"], 1, 30)
        need(
            set(axioms).isdisjoint(_NOT_BY_PROMISES), "an axiom reads more of an endowment than its promises"
        )
    kept: dict[tuple[Fraction, ...], set[int]] = defaultdict(set)
    for k, table in enumerate(listed(certificate["tables"])):
        with at(f"tables[{k}]"):
            only(table, "statement lotteries tables exclusions")
            check_table(table)
            rules = Statement(table["statement"], "vectors")
            question = rules.voting, rules.n, rules.m, rules.ties, rules.axioms
            need(question == (False, 3, 3, False, axioms) and rules.endowment, "it answers another question")
            for vector, agents, items in product(
                table["statement"]["vectors"], permutations(range(3)), permutations(rules.options)
            ):
                bounds = tuple(quantile(vector[i]) * steps for i in agents)
                rows = [[rules.endowment[i].get(item, 0) * steps for item in items] for i in agents]
                kept[bounds].add(_promises(rows, bounds, steps))
    lines = [(a, b, steps - a - b) for a in range(steps + 1) for b in range(steps + 1 - a)]
    squares = [
        (u, v, [steps - x - y for x, y in zip(u, v, strict=True)]) for u, v in product(lines, repeat=2)
    ]
    for whole in combinations_with_replacement(range(steps), 3):
        made = {_promises(square, whole, steps) for square in squares if min(square[2]) >= 0}
        served = all(
            any(not promises & ~other for other in kept[tuple(map(Fraction, whole))]) for promises in made
        )
        need(
            served,
            f"at quantiles {', '.join(str(Fraction(h, steps)) for h in whole)} an endowment has no table",
        )
    return (
        f"For 3 agents and 3 items, at each quantile vector of grid:{steps} and for every endowment, "
        f"some matching mechanism is {', '.join(axioms)}."
    )


def _promises(rows: Sequence[Sequence[Fraction | int]], quantiles: Sequence[Fraction | int], one: int) -> int:
    """Two binary digits an entry: whether this item alone gets 1 − h, and whether the other two do."""
    facts = (
        fact for row, h in zip(rows, quantiles, strict=True) for p in row for fact in (p >= one - h, p <= h)
    )
    return sum(fact << k for k, fact in enumerate(facts))


def _hold_endowments(check: Json, certificate: Json) -> list[str]:
    domain, statement = check["domain"], certificate["statement"]
    named = set(re.findall(r"[\w-]+", check["axiom"])) & set(RULE_AXIOMS)
    need(check["verdict"] == "verified", "wrong verdict")
    need(check["axiom"].startswith("some ") and named == set(statement["axioms"]), "the axioms differ")
    need(
        (domain["setting"], domain["sizes"], domain.get("step", 0)) == ("matching", [[3, 3]], 0),
        "the sizes differ",
    )
    grid = f"grid:{statement['grid']}"
    need(domain["quantiles"] in (grid, "0"), "the quantiles differ")
    return []


KINDS["endowments"] = check_endowments, "tables"
HOLDERS["endowments"] = _hold_endowments
