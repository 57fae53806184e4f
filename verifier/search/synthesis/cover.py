"""An impossibility certificate: as few proofs as will do, and which of them serves each cell."""

from dataclasses import replace
from itertools import permutations

from verifier.display import Block
from verifier.errors import Undecided
from verifier.model.encoding import Json
from verifier.recheck import Rejected
from verifier.recheck.definitions.questions import Statement
from verifier.recheck.impossibility import Proof
from verifier.results.certificates import accepted
from verifier.search.synthesis.analysis import case_analysis
from verifier.search.synthesis.cells import Partition, Region, vector_text, with_leaves
from verifier.search.synthesis.core import Core, find_core
from verifier.search.synthesis.evidence import ProofWriter
from verifier.search.synthesis.formula import Formula
from verifier.search.synthesis.question import Question

_MOST_AGENTS_TO_RENUMBER = 4


class Cover:
    def __init__(self, question: Question, statement: Json, symbolic: bool, solved: list[Formula]) -> None:
        self.solved = solved
        self.question, self.symbolic = question, symbolic
        self.statement = question.to_json() | statement
        self.proofs: list[Json] = []
        self.checked: list[Proof] = []
        self.first: Core | None = None
        agents = tuple(range(question.agents))
        free = question.agents <= _MOST_AGENTS_TO_RENUMBER and question.agents_are_alike
        self.orders = list(permutations(agents)) if free else [agents]

    def prove(self, question: Question, region: Region | None = None) -> None:
        formula = next((formula for formula in self.solved if formula.question == question), None)
        if formula is None:
            formula = Formula(question)
            if formula.learns:
                formula.solve()
        core = find_core(formula)
        self.first = self.first or core
        self.proofs.append(ProofWriter(core, region.corners if region and self.symbolic else ()).to_json())

    def leaf(self, region: Region) -> Json:
        """An earlier proof that holds on the cell, perhaps with the agents renumbered; or else a new one."""
        # Against a given rule, a proof is about one vector.
        if self.question.unlike is None:
            self._check_new_proofs()
        views = [(order, [tuple(c[i] for i in order) for c in region.corners]) for order in self.orders]
        for number, proof in enumerate(self.checked):
            for order, corners in views:
                if proof.fault_on(corners) is None:
                    return {"proof": number, "agents": list(order)}
        self.prove(replace(self.question, vectors=(region.sample,)), region)
        return {"proof": len(self.proofs) - 1, "agents": list(self.orders[0])}

    def _check_new_proofs(self) -> None:
        try:
            self.checked += [Proof(Statement(self.statement), p) for p in self.proofs[len(self.checked) :]]
        except Rejected as fault:
            raise Undecided(f"the checker rejected a proof, which is a fault in qverify: {fault}") from None


def certify(
    question: Question, statement: Json, cells: Partition, solved: list[Formula]
) -> tuple[Json, list[Block], list[Json]]:
    """The accepted certificate; and the first proof's core, as a case analysis and as data.

    `solved` are formulas that need not be solved again.
    """
    several = not question.reportable and sum(len(region.corners) for region in cells.regions) > 1
    cover = Cover(question, statement, several and question.unlike is None, solved)
    evidence: Json = {}
    if question.reportable:
        cover.prove(question)
    else:
        # A proof for a large cell often holds on its boundary too.
        at_hand = {formula.question.vectors[0] for formula in solved if formula.is_proved_everywhere}
        ordered = sorted(
            enumerate(cells.regions), key=lambda e: (-e[1].dimension, e[1].sample not in at_hand)
        )
        leaves = {k: cover.leaf(region) for k, region in ordered if region.verdict == "impossible"}
        evidence["cover"] = [with_leaves(tree, leaves) for tree in cells.trees]
    is_new = any("everywhere" in proof for proof in cover.proofs)
    evidence["proofs"] = cover.proofs
    certificate = accepted(question.certificate("impossibility", statement, evidence, is_new))
    if cover.first is None:
        raise ValueError("no cell is impossible")
    profiles, leaders = cover.first.formula.profiles, cover.first.leaders
    core = [
        {"quantiles": list(map(str, profiles.vectors[p // profiles.size])), "rankings": profiles.words(p)}
        for p in leaders
    ]
    heading = [f"The argument at quantiles {vector_text(profiles.vectors[0])} follows."] if several else []
    return certificate, [*heading, *case_analysis(cover.first)], core
