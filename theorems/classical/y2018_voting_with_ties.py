from verifier import Checks, Effort, Instance, check, claim, control

from ._two_worlds import PART, no_rule

AXIOMS = ["anonymous", "neutral", "sd-efficient", "weak-sd-strategyproof"]
# Picked by z3 from the 980 profiles that the search tries. Another run may pick others.
CORE = """
    a>b>c=d, a=c>b=d, b=c>a=d, b=d>a=c
    a>b>c>d, a=d>b=c, b=c>a=d, b=d>a=c
    a>b>c>d, a=d>b=c, b=c>a=d, c=d>a=b
    a>b>c>d, a=d>b=c, b=c>a=d, b=d>a>c
    a>b>c>d, b=c>d>a, c=d>a>b, d>a>b=c
    a>b>c>d, a>d>b=c, b=c>a=d, c=d>a=b
    a>b>c>d, a>d>b=c, b=c>d>a, c=d>a>b
    a>b>c>d, a>d>b=c, b=c>a=d, c=d>a>b
    a>b>c=d, a>c>b=d, b=d>a=c, c=d>a=b
    a>b>c>d, a=b>c=d, a=d>c>b, c=d>a=b
    a>b>c>d, a=b>c=d, a=d>c>b, d>c>a=b
    a>b>c>d, a=d>c>b, b=c>a=d, d>c>a=b
    a>b>c>d, a=d>b>c, b=c>a=d, b=d>a>c
    a>b>c>d, a=d>b=c, b>a>d>c, b=c>a=d
    a>b>c>d, a=d>b=c, b=c>a=d, d>c>a=b
    a>b>c>d, a=d>c>b, c>b>a>d, d>c>a=b
    a=b>c>d, a=c>b>d, a=d>b=c, b=c>a=d
    a>b>c>d, a>d>b=c, b>d>a>c, b=c>a=d
    a>b>c=d, a=c>b=d, b=c>d>a, b=d>a=c
    a=b>c>d, a=c>b=d, b=d>a=c, c=d>b>a
    a>b>c>d, a>d>b=c, b=c>a=d, b=d>a=c
    a>b>c>d, a=d>b>c, b>d>a>c, b=c>a=d
"""
# The seed of those profiles.
SYMMETRIC = ["a = b > c > d", "a = c > b = d", "b = d > a = c", "c = d > b > a"]

# Quick, standard, deep.
SIZES = {
    "from_the_axioms": (False, False, True),
    "voters_for_three_options": (2, 3, 4),
}


@claim(
    "no-efficient-strategyproof-voting-with-ties",
    title="With ties, symmetry, efficiency and incentives conflict",
    reference="Brandl, Brandt, Eberl and Geist 2018",
    part=PART,
    caveat="Only the deep run finds the profiles of the proof anew. At this size there are too many profiles "
    "to show that each axiom is needed, or to search the same axioms for quantile agents.",
    cost=5,
)
def no_efficient_strategyproof_voting_with_ties(effort: Effort) -> Checks:
    """With four agents and options and ties allowed, no voting rule is anonymous, neutral, sd-efficient and
    weakly sd-strategyproof."""
    size = effort.sizes(SIZES)
    yield no_rule(AXIOMS, profiles=[line.split(",") for line in CORE.strip().splitlines()])
    if size.from_the_axioms:
        yield no_rule(AXIOMS, agents=4, options=4, rankings="weak")
    yield control(
        "three options", no_rule(AXIOMS, agents=size.voters_for_three_options, options=3, rankings="weak")
    )
    seed = Instance.of([[tier.split(" = ") for tier in text.split(" > ")] for text in SYMMETRIC], None)
    yield control("random serial dictatorship will do", check(seed, "sd-efficient", "rsd-voting"))
