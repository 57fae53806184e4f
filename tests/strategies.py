"""Small instances of every shape: ties, counts, spare and scarce items."""

from fractions import Fraction

from hypothesis import strategies as st

from verifier.model import Agent, Instance, Lottery, option_names

quantiles = st.sampled_from(sorted({Fraction(k, d) for d in (2, 3, 4, 5, 6) for k in range(d)}))


@st.composite
def rankings(draw, options, ties):
    order = draw(st.permutations(options))
    tiers = []
    for option in order:
        if tiers and ties and draw(st.integers(0, 3)) == 0:
            tiers[-1].append(option)
        else:
            tiers.append([option])
    return tiers


@st.composite
def instances(draw, setting, most=4, ties=True, square=False, counts=False, options=None):
    agents = draw(st.integers(1, most))
    names = option_names(options or (agents if square else draw(st.integers(1, most))))
    count = st.integers(1, 3 if counts else 1)
    members = [
        Agent(str(i + 1), draw(quantiles), draw(rankings(names, ties)), draw(count)) for i in range(agents)
    ]
    return Instance(members, names, setting)


@st.composite
def with_lottery(draw, instances):
    """A mixture of a few options or matchings."""
    instance = draw(instances)
    weights = draw(st.lists(st.integers(1, 3), min_size=1, max_size=4))
    rows = [Lottery() for _ in (instance.agents if instance.setting == "matching" else [0])]
    slots = [*instance.options, *[None] * (len(rows) - len(instance.options))]
    for weight in weights:
        for row, option in zip(rows, draw(st.permutations(slots)), strict=False):
            if option is not None:
                row[option] += Fraction(weight, sum(weights))
    return instance.with_lottery(rows if instance.setting == "matching" else rows[0])
