from fractions import Fraction

from verifier import Checks, Effort, Lottery, Result, claim, control, exact, stochastically_dominates

from .._cases import lottery_of, unanimous
from ._printed import Fact, recomputed

# Utilities of a, b and c; the expected utilities of x and y; the better lottery.
TABLE = [("1 0.2 0", "0.4", "0.2", "x"), ("1 0.8 0", "0.6", "0.8", "y")]


@claim(
    "expected-utility-table",
    title="Expected utility and dominance disagree",
    reference="Table 1",
    part="paper",
)
def expected_utility_table(effort: Effort) -> Checks:
    """For a > b > c, expected utility puts x = (1/3, 1/3, 1/3) above or below y = (0, 1, 0), depending on
    the utilities. Neither lottery stochastically dominates the other."""
    y = lottery_of(0, 1, 0)
    yield table_for(lottery_of("1/3", "1/3", "1/3"), y)
    yield control("x = (1/2, 0, 1/2)", table_for(lottery_of("1/2", 0, "1/2"), y))


def expected_utility(lottery: Lottery, utilities: str) -> Fraction:
    return sum((lottery[o] * exact(u) for o, u in zip("abc", utilities.split(), strict=True)), Fraction())


def table_for(x: Lottery, y: Lottery) -> Result:
    instance = unanimous(1, 3)
    facts: list[Fact] = []
    for utilities, printed_x, printed_y, better in TABLE:
        of_x, of_y = expected_utility(x, utilities), expected_utility(y, utilities)
        facts += [
            (f"x under utilities {utilities}", exact(printed_x), of_x),
            (f"y under utilities {utilities}", exact(printed_y), of_y),
            (f"better under {utilities}", better, "x" if of_x > of_y else "y" if of_y > of_x else "neither"),
        ]
    facts += [
        ("x stochastically dominates y", False, stochastically_dominates(x, y, instance.agents[0])),
        ("y stochastically dominates x", False, stochastically_dominates(y, x, instance.agents[0])),
    ]
    return recomputed("table-1", "every entry of Table 1, and its caption", instance.with_lottery(x), facts)
