"""The ordinary search, which knows nothing of unknowns or premises, has the last word on a table."""

from verifier.errors import Undecided
from verifier.execution import Execution
from verifier.formats.lottery_table import LotteryTable
from verifier.results.result import Result
from verifier.search.hunt import hunt
from verifier.search.instance.check import check
from verifier.search.lottery_synthesis.question import LotteryQuestion

_MOST_TO_LABEL = 20_000


def verify(question: LotteryQuestion, table: LotteryTable) -> None:
    """A sweep takes no symmetry on trust with ties, or while testing it. Where that leaves it too many
    profiles, the same axioms judge the table's own, of which all others are renamings."""
    shape, rule, rankings = question.shape, table.as_rule(), question.rankings.name
    large = question.profiles > _MOST_TO_LABEL
    checked = [name for name in question.axioms if large and (shape.ties or name in table.symmetry.names)]
    swept = [name for name in question.axioms if name not in checked]
    results: list[Result] = []
    with Execution().applied():
        if swept:
            results += hunt(
                rule,
                swept,
                agents=shape.agents,
                options=shape.options,
                quantiles="0",
                setting=shape.setting,
                rankings=rankings,
                jobs=1,
            )
        for profile in table.profiles if checked else ():
            results += check(shape.instance(profile), checked, rule, rankings=rankings)
    for found in results:
        if found.verdict != "verified":
            raise Undecided(
                f"the solver's table was not verified: {found.axiom} is {found.verdict}"
                + (f" ({found.reason})" if found.reason else ", which is a fault in qverify")
            )
