from verifier import Checks, Effort, Instance, claim, control, hunt, serial_ranks

from .._cases import matching_domains, up_to
from ._every_lottery import EVERY_LOTTERY, SD, Mechanism, as_defined, by_number, certified
from ._renaming import ONE_VECTOR, up_to_renaming

# Quick, standard, deep.
SIZES = {
    "domains": matching_domains("{1/4,1/2}"),
    "four_agents": (False, False, True),
    "samples": (20, 200, 5000),
}


@claim(
    "sd",
    title="SD is efficient and strategyproof",
    reference="Theorem 14",
    part="paper",
    caveat=EVERY_LOTTERY,
    cost=12,
)
def sd(effort: Effort) -> Checks:
    """Serial dictatorship, in which each agent in turn secures the best representative still possible, is
    efficient and strategyproof."""
    size = effort.sizes(SIZES)
    lottery_axioms = [SD.efficient, as_defined(by_number)]
    for covered in size.domains:
        yield hunt("sd", [*lottery_axioms, SD.strategyproof()], **covered)
    if size.four_agents:
        yield up_to_renaming("sd", [SD.efficient], quantiles="all")
        yield up_to_renaming("sd", [as_defined(by_number), SD.strategyproof()], quantiles=ONE_VECTOR)
    sampled = [*lottery_axioms, SD.strategyproof(all_lies=False)]
    yield hunt("sd", sampled, agents=up_to(8, 3), quantiles="all", samples=size.samples, seed=effort.seed)
    lax = Mechanism("sd-but-for-the-last", last_agent_unserved)
    yield control(
        "the last agent secures nothing", certified(hunt(lax.rule, lax.efficient, agents=2, quantiles="all"))
    )
    biased = Mechanism("sd-by-rank-of-a", admirers_of_a_first)
    yield control(
        "those who rank a higher go first",
        certified(hunt(biased.rule, biased.strategyproof(), agents=3, quantiles="all")),
    )


def last_agent_unserved(instance: Instance) -> list[int]:
    return [*SD.requirements(instance)[:-1], len(instance.options)]


def admirers_of_a_first(instance: Instance) -> list[int]:
    order = sorted(by_number(instance), key=lambda index: instance.agents[index].rank_of["a"])
    return serial_ranks(instance, order)
