"""Table 2, and its recomputation under some definition of the representative."""

from collections.abc import Callable

from verifier import Agent, Instance, Lottery, Result

from .._cases import lottery_of
from ._printed import recomputed

QUANTILES = ("0", "1/4", "1/3", "1/2", "2/3", "3/4", "0.99")
ROWS = {
    "0, 1, 0": "bbbbbbb",
    "1/4, 1/2, 1/4": "cbbbbaa",
    "1/2, 1/4, 1/4": "cbbaaaa",
    "1/3, 1/3, 1/3": "ccbbaaa",
    "1/3, 0, 2/3": "ccccaaa",
}


def table_two(definition: Callable[[Lottery, Agent], object]) -> Result:
    facts, first_wrong = [], None
    for row, printed in ROWS.items():
        lottery = lottery_of(*row.split(", "))
        for h, entry in zip(QUANTILES, printed, strict=True):
            instance = Instance.of("abc", h, lottery=lottery)
            facts.append((f"({row}) at h = {h}", entry, definition(lottery, instance.agents[0])))
            if facts[-1][1] != facts[-1][2]:
                first_wrong = first_wrong or instance
    return recomputed("table-2", "every entry of Table 2", first_wrong or instance, facts)
