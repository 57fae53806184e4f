from verifier import Agent, Checks, Effort, Lottery, claim

from ..paper._printed import mass_below
from ..paper._table_two import table_two


@claim(
    "abstract-wording",
    title="The abstract’s definition gives Table 2",
    finding="The abstract misstates the definition: the representative is the most preferred outcome with"
    " at most h below it, not the least preferred.",
    reference="Abstract",
    part="careful readings",
    expected="refuted",
    caveat="That wording always picks the worst possible outcome, whatever h is. "
    "The formal definition, which picks the most preferred such outcome, is the one used everywhere else.",
)
def abstract_wording(effort: Effort) -> Checks:
    """The representative of Table 2 is the least preferred possible outcome that has probability at most h
    below it."""
    yield table_two(as_in_the_abstract)


def as_in_the_abstract(lottery: Lottery, agent: Agent) -> str:
    candidates: list[str] = [
        option
        for rank, option in enumerate(agent.ranking, 1)
        if lottery[option] > 0 and mass_below(lottery, agent, rank) <= agent.quantile
    ]
    return candidates[-1]
