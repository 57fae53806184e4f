"""Deciding one set of profiles. A symmetric rule is sought first, since that question is far smaller.

If there is one, it also answers the question asked. If there is none, the profiles of that proof are the
first to be tried with less symmetry.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from verifier.errors import Undecided
from verifier.formats.lottery_table import Grid, LotteryTable
from verifier.model.encoding import Json
from verifier.model.renamings import Order, Profile, Symmetry
from verifier.results.certificates import accepted
from verifier.search.lottery_synthesis.cores import cut_long_sums, profiles_used, shrunk
from verifier.search.lottery_synthesis.evidence import impossibility_certificate, table_certificate
from verifier.search.lottery_synthesis.growth import MAX_MULTISETS
from verifier.search.lottery_synthesis.neighbourhoods import Seed, around
from verifier.search.lottery_synthesis.premises import Part
from verifier.search.lottery_synthesis.proof_text import ProofText
from verifier.search.lottery_synthesis.question import LotteryQuestion
from verifier.search.lottery_synthesis.uniqueness import Uniqueness
from verifier.search.lottery_synthesis.verify import verify
from verifier.solvers.linear.choices import Search
from verifier.solvers.linear.smt import conflicting_owners
from verifier.solvers.linear.statements import Number, Statement

MAX_UNKNOWNS = 50_000
_MOST_TO_SIFT = 400_000
_WORK_FOR_A_CORE = 500_000_000


@dataclass(frozen=True)
class Attempt:
    """Gives the `verdict` and evidence on the profiles of some rankings, around a seed, or listed."""

    question: LotteryQuestion
    rival: Mapping[Profile, Grid] | None = None

    def __call__(self, profiles: Seed | list[Order] | None) -> Json:
        return self._around(profiles) if isinstance(profiles, Seed) else self._made_of(profiles)

    def _around(self, seed: Seed) -> Json:
        """Too many cases for `Search`, so z3 proposes the profiles that matter. It can only refute."""
        axioms, symmetry = self.question.axioms, self.question.symmetry
        part = Part(axioms, symmetry, around(seed, symmetry))
        tried, has_core = len(part.profiles), False
        while core := conflicting_owners(part.premises, lambda p: p.source.profiles, _WORK_FOR_A_CORE):
            has_core = True
            if len(core) == len(part.profiles):
                break
            part = Part(axioms, symmetry, (part.profiles[k] for k in core))
        if not has_core or (search := Search(part.premises)).possible():
            return {"verdict": "undecided"}
        return self._impossibility(part, shrunk(part, search), None) | {"tried": tried}

    def _made_of(self, orders: Sequence[Order] | None) -> Json:
        question = self.question
        whole = orders is not None and len(orders) == len(question.shape.orders)
        suspects: Part | None = None
        for symmetry in self._symmetries() if orders else [question.symmetry]:
            for part in self._parts(symmetry, orders, suspects):
                search = Search(part.premises)
                if not search.possible():
                    proof, rival = shrunk(part, search), None
                    suspects = Part((), symmetry, (part.profiles[k] for k in profiles_used(proof)))
                    break
            else:
                if not whole:
                    return {"verdict": "undecided"}
                found = (
                    Uniqueness(part, search, self.rival).decide()
                    if self.rival
                    else search.point(len(part.meanings))
                )
                if isinstance(found, list):
                    return self._existence(part, found)
                proof, rival = found, self.rival
        return self._impossibility(part, proof, rival)

    def _symmetries(self) -> list[Symmetry]:
        asked = self.question.symmetry
        return list(
            dict.fromkeys(
                [replace(asked, anonymous=True, neutral=True), replace(asked, anonymous=True), asked]
            )
        )

    def _parts(
        self, symmetry: Symmetry, orders: Sequence[Order] | None, suspects: Part | None
    ) -> Iterator[Part]:
        """The profiles that are renamings of the suspects, and then all."""
        axioms, shape = self.question.axioms, self.question.shape
        if orders is None:
            yield Part(axioms, symmetry, self.question.listed or ())
            return
        count, entries = symmetry.count(len(orders)), shape.height * shape.width
        if suspects and count <= _MOST_TO_SIFT:
            alike = [
                profile for profile in symmetry.profiles(orders) if suspects.position(profile) is not None
            ]
            if len(alike) < count and len(alike) * entries <= MAX_UNKNOWNS:
                yield Part(axioms, symmetry, alike)
        part = (
            Part(axioms, symmetry, symmetry.profiles(orders), gapless=True)
            if count <= MAX_MULTISETS
            else None
        )
        if part is None or len(part.meanings) > MAX_UNKNOWNS:
            found = f"no {' and '.join(suspects.symmetry.names)} rule exists, but " if suspects else ""
            raise Undecided(
                f"{found}{len(orders)} rankings are past the limits of {MAX_MULTISETS:,} profiles "
                f"and {MAX_UNKNOWNS:,} unknowns at a time"
            )
        yield part

    def _existence(self, part: Part, point: list[Number]) -> Json:
        question, shape = self.question, self.question.shape
        grids = [tuple(point[x] for x in part.grid(p)[: shape.rows * shape.width]) for p in part.profiles]
        table = LotteryTable(part.symmetry, part.profiles, grids)
        if self.rival and all(table.grid(profile) == grid for profile, grid in self.rival.items()):
            raise Undecided(
                "the solver's table is the rule that it should differ from, which is a fault in qverify"
            )
        verify(question, table)
        return {"verdict": "exists", "certificate": accepted(table_certificate(question, table))}

    def _impossibility(self, part: Part, proof: Statement, rival: Mapping[Profile, Grid] | None) -> Json:
        if rival:
            verify(self.question, LotteryTable(Symmetry(part.shape), list(rival), list(rival.values())))
        cut_long_sums(proof, lambda unknown: part.meanings[unknown][0])
        certificate = accepted(impossibility_certificate(self.question, part, proof, rival))
        number = {profile: k for k, profile in enumerate(self.question.listed or (), 1)}
        text = ProofText(part, proof, [number[profile] for profile in part.profiles] if number else None)
        shown = {"profiles": text.profiles(), "notation": text.notation(), "steps": text.steps()}
        return {"verdict": "impossible", "certificate": certificate, "proof": shown}
