from verifier import AXIOMS, RULES, Checks, Effort, Result, Witness, claim, control, hunt

from .._cases import matching_domains, unanimous, up_to
from ._algebra import Values, at_least, below_one, inequality, slacks
from ._every_lottery import EVERY_LOTTERY, SD, SDP, as_defined, by_falling_quantile, certified
from ._renaming import ONE_VECTOR, up_to_renaming

# Quick, standard, deep.
SIZES = {
    "domains": matching_domains("{1/3,1/2}"),
    "four_agents": (False, False, True),
    "samples": (20, 200, 5000),
}


@claim(
    "sdp",
    title="SDP is also proportional",
    reference="Theorem 17",
    part="paper",
    caveat=EVERY_LOTTERY,
    cost=40,
)
def sdp(effort: Effort) -> Checks:
    """Serial dictatorship from the highest quantile to the lowest is efficient, strategyproof and
    proportional."""
    size = effort.sizes(SIZES)
    lottery_axioms = [SDP.efficient, SDP.proportional, as_defined(by_falling_quantile)]
    for covered in size.domains:
        yield hunt("sdp", [*lottery_axioms, SDP.strategyproof()], **covered)
    if size.four_agents:
        yield up_to_renaming("sdp", [SDP.efficient, SDP.proportional], quantiles="all", distinct=True)
        yield up_to_renaming("sdp", [*lottery_axioms, SDP.strategyproof()], quantiles=ONE_VECTOR)
    sampled = [*lottery_axioms, SDP.strategyproof(all_lies=False)]
    yield hunt("sdp", sampled, agents=up_to(8, 3), quantiles="all", samples=size.samples, seed=effort.seed)
    yield room_is_left()
    yield control("agents go by number", certified(hunt("sd", SD.proportional, agents=2, quantiles="all")))
    yield control("earlier agents have lower quantiles", room_is_left(earlier_need_less=False))


def room_is_left(earlier_need_less: bool = True) -> Result:
    """The induction step: agent i's best p items hold her own need beside those of all earlier agents."""
    earlier, later, further_ranks = slacks("earlier later k", whole=True)
    rounding, difference = slacks("u t")
    i = 1 + earlier
    n, p = i + later, 1 + further_ranks
    need = (p - below_one(rounding)) / n  # p = ⌈n(1 − h)⌉, solved for 1 − h
    reserved = earlier * (need - difference if earlier_need_less else need + difference)
    return inequality(
        "room is left among the best ⌈n(1 − h)⌉ items",
        at_least(p - reserved, need),
        scope="every number of agents, every place in the order, and all real quantiles",
        shown={"n": n, "i": i, "p": p, "1 − h": need, "reserved by earlier agents": reserved},
        example=left_short,
    )


def left_short(values: Values) -> Witness | None:
    """Agents who all rank alike are served by number, and the earlier ones share what is reserved."""
    n, i = int(values["n"]), int(values["i"])
    needs = [values["reserved by earlier agents"] / (i - 1) for _ in range(i - 1)]
    needs += [values["1 − h"]] * (n - i + 1)
    if not all(0 < need <= 1 for need in needs):
        return None
    instance = unanimous(n, n, "matching").with_quantiles([1 - need for need in needs])
    return AXIOMS["proportional"].violation(instance, RULES["sd"])
