from verifier import Checks, Effort, claim, control, hunt

from .._cases import up_to

RULE, SOURCE, PART = "probabilistic-serial", "Bogomolnaia and Moulin 2001", "classical results"

# Quick, standard, deep.
SIZES = {
    "agents": (3, 4, 4),
    "samples": (20, 200, 5000),
}


@claim(
    "probabilistic-serial",
    title="Probabilistic serial is efficient and envy-free",
    reference=SOURCE,
    part=PART,
    cost=6,
)
def probabilistic_serial(effort: Effort) -> Checks:
    """Probabilistic serial is sd-efficient, sd-envy-free and weakly sd-strategyproof."""
    size = effort.sizes(SIZES)
    lottery_axioms = ["sd-efficient", "sd-envy-free"]
    yield hunt(RULE, [*lottery_axioms, "weak-sd-strategyproof"], agents=up_to(size.agents))
    yield hunt(
        RULE,
        lottery_axioms,
        agents=up_to(8, 5),
        samples=size.samples,
        seed=effort.seed,
    )
    yield control("random serial dictatorship", hunt("rsd", "sd-envy-free", agents=3))


@claim(
    "probabilistic-serial-sd-strategyproof",
    title="Probabilistic serial is sd-strategyproof",
    reference=SOURCE,
    part=PART,
    expected="refuted",
)
def probabilistic_serial_sd_strategyproof(effort: Effort) -> Checks:
    """Under probabilistic serial, the truth's lottery stochastically dominates that of every lie."""
    yield hunt(RULE, "sd-strategyproof", agents=up_to(3))
