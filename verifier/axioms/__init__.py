"""Each axiom, defined once. A violation is a witness; none is `None`."""

from verifier.axioms import condorcet, dictatorship, efficiency, fairness, incentives, participation, symmetry
from verifier.axioms.axiom import Axiom, axiom
from verifier.axioms.witness import Witness

AXIOMS: dict[str, Axiom] = {
    member.name: member
    for module in (efficiency, incentives, participation, fairness, condorcet, symmetry, dictatorship)
    for member in vars(module).values()
    if isinstance(member, Axiom)
}

__all__ = ["AXIOMS", "Axiom", "Witness", "axiom"]
