from verifier import Checks, Effort, Instance, Lottery, claim

from .._voting import on_three_options


@claim(
    "three-alternatives-c-any-tiebreak",
    title="Any tie-break will do",
    finding="Theorem 9c fails for some tie-breaks: if Borda scores break the ties, one of three agents "
    "gains by lying at h = 1/2. It holds when ties go to the first option.",
    reference="Theorem 9c",
    part="careful readings",
    expected="refuted",
    caveat="Here ties go by Borda score, then by option order. The theorem holds for a fixed order: "
    "see three-alternatives-c.",
)
def three_alternatives_c_any_tiebreak(effort: Effort) -> Checks:
    """At quantile 1/2, one half on each of the two options with most first places is strategyproof, however
    ties are broken."""
    yield on_three_options(top_two_with_borda_ties, "1/2", 3, axioms="strategyproof")


def top_two_with_borda_ties(instance: Instance) -> Lottery:
    def standing(option: str) -> tuple[int, int]:
        ranks = [agent.rank_of[option] for agent in instance.agents]
        return -ranks.count(1), sum(ranks)

    return Lottery.even(sorted(instance.options, key=standing)[:2])
