from verifier import RULES, Checks, Effort, Instance, Lottery, Outcome, claim, hunt

OTHER_EXTENSIONS = "Some other way to treat ties might be efficient."


@claim(
    "three-alternatives-b-ties",
    title="The majority compromise stays efficient with ties",
    reference="Theorem 9b",
    part="careful readings",
    expected="refuted",
    caveat=f"The paper assumes strict rankings. Here ties are broken by option order. {OTHER_EXTENSIONS}",
)
def three_alternatives_b_ties(effort: Effort) -> Checks:
    """At quantile 1/3, the rule of Theorem 9b is efficient also when rankings may have ties."""
    yield hunt(majority_compromise_with_ties, "efficient", agents=3, quantiles="1/3", rankings="weak")


@claim(
    "three-alternatives-c-ties",
    title="Top-two stays efficient with ties",
    reference="Theorem 9c",
    part="careful readings",
    expected="refuted",
    caveat=f"The paper assumes strict rankings. Here a tie at the top splits the vote. {OTHER_EXTENSIONS}",
)
def three_alternatives_c_ties(effort: Effort) -> Checks:
    """At quantile 1/2, the rule of Theorem 9c is efficient also when rankings may have ties."""
    yield hunt(top_two_with_ties, "efficient", agents=3, quantiles="1/2", rankings="weak")


def majority_compromise_with_ties(instance: Instance) -> Outcome:
    return RULES["majority-compromise"](instance.with_ties_broken())


def top_two_with_ties(instance: Instance) -> Lottery:
    votes = instance.first_places
    return Lottery.even(sorted(votes, key=lambda option: -votes[option])[:2])
