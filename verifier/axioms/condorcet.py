"""What majorities between pairs of options demand."""

from verifier.axioms import explain
from verifier.axioms.axiom import axiom
from verifier.axioms.witness import Witness
from verifier.model import VOTING, Instance, Lottery


@axiom(setting=VOTING, symmetric=True, ignores_quantiles=True)
def condorcet_consistent(instance: Instance, lottery: Lottery) -> Witness | None:
    """An option that has a positive margin over each other one gets probability 1."""
    winner, *others = instance.options
    for option in others:
        if instance.margin(option, winner) > 0:
            winner = option
    if all(instance.margin(winner, o) > 0 for o in instance.options if o != winner) and lottery[winner] != 1:
        return Witness(instance.replace(lottery=lottery), winner=winner, explain=explain.winner_passed_over)
    return None
