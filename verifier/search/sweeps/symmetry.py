"""Which declarations of a rule a sweep may rely on for an axiom."""

from collections import defaultdict
from dataclasses import astuple, dataclass
from fractions import Fraction

from verifier.axioms import Axiom
from verifier.model.domains import STRICT, RankingDomain
from verifier.results.quantiles import Grid, Vector
from verifier.rules import Rule
from verifier.search.question import Question
from verifier.search.sweeps.numbered_profiles import Groups, Profiles
from verifier.search.sweeps.vectors import Vectors


@dataclass(frozen=True)
class Reduction:
    """What a sweep may skip. Axioms with one reduction share one sweep, and so the rule's calls.

    anonymous, neutral: one profile is judged for each class of profiles that these make alike.
    shared: the rule's outcomes serve every quantile vector. blind: so do the axiom's verdicts.
    labelled: outcomes are never derived by symmetry, since the axiom might be testing it.
    whole: one call judges all profiles. real: the agents' quantiles are unknowns.
    symbolic: they are, or the false quantile is.
    """

    anonymous: bool = False
    neutral: bool = False
    shared: bool = False
    blind: bool = False
    labelled: bool = False
    whole: bool = False
    real: bool = False
    symbolic: bool = False
    rankings: RankingDomain = STRICT

    @property
    def flags(self) -> list[bool]:
        """To tell one checkpoint from another."""
        return [value for value in astuple(self) if isinstance(value, bool)]

    def vectors(self, question: Question, agents: int) -> Vectors:
        return Vectors(question, agents, unordered=self.anonymous and self.shared, first_only=self.blind)

    def judged(self, options: int, vector: Vector) -> Profiles:
        """The profiles to judge at this vector."""
        groups = self._groups(vector, self.blind or self.real)
        return Profiles(len(vector), options, groups, self.neutral, self.rankings)

    def called(self, options: int, vector: Vector) -> Profiles:
        """The profiles at which the rule must be called."""
        if self.labelled:
            return Profiles(len(vector), options, rankings=self.rankings)
        return Profiles(len(vector), options, self._groups(vector, self.shared), self.neutral, self.rankings)

    def assumptions(self, rule: Rule, axiom: Axiom) -> tuple[str, ...]:
        """The declarations relied on that no test of ours establishes."""
        relied_on: tuple[tuple[str, Rule | Axiom, str, bool], ...] = (
            ("rule", rule, "is anonymous", self.anonymous),
            ("rule", rule, "is neutral", self.neutral),
            ("rule", rule, "ignores quantiles", self.shared and rule.ignores_quantiles),
            ("axiom", axiom, "is symmetric", self.anonymous or self.neutral),
            ("axiom", axiom, "ignores quantiles", self.blind and axiom.ignores_quantiles),
            ("axiom", axiom, "only compares quantiles", self.blind and not axiom.ignores_quantiles),
        )
        return tuple(
            f"{kind} {owner.name!r} {claim}, as it declares"
            for kind, owner, claim, used in relied_on
            if used and not owner.builtin
        )

    def _groups(self, vector: Vector, everyone: bool) -> Groups:
        if not self.anonymous:
            return ()
        groups: dict[Fraction | None, list[int]] = defaultdict(list)
        for agent, h in enumerate(vector):
            groups[None if everyone else h].append(agent)
        return list(groups.values())


def reduction_for(question: Question, axiom: Axiom) -> Reduction:
    """Without `symmetry` nothing that the rule declares is used, unless no quantiles were given."""
    rule, symmetry, rankings = question.rule, question.symmetry, question.rankings
    grid = question.quantiles if isinstance(question.quantiles, Grid) else None
    common = grid is not None and len(grid.values) == 1
    several = question.box is not None or (grid is not None and not common)
    ignoring = rule.ignores_quantiles and symmetry
    blind = question.quantiles is None or (several and ignoring and axiom.ignores_quantiles)
    real = question.box is not None and not blind
    symbolic = real or axiom.tries_every_quantile
    if axiom.scope == "domain":
        return Reduction(
            shared=blind, blind=blind, whole=True, real=real, symbolic=symbolic, rankings=rankings
        )

    usable = symmetry and axiom.symmetric and question.is_symmetric
    # Declarations speak of strict rankings. With ties, only the built-in rules' anonymity is established.
    usable = usable and (rankings == STRICT or rule.builtin)
    foreign = axiom.scope == "rule" and not axiom.builtin
    # Anonymity binds agents of equal quantile only, so it says nothing once quantiles may change.
    # They also do when an abstainer's place is taken by an agent with another.
    shift = axiom.abstention_judged_by is not None and not common and question.quantiles is not None
    quantiles_move = real or axiom.needs_reportable or foreign or shift
    anonymous = usable and rule.anonymous and axiom.name != "anonymous"
    anonymous = anonymous and (ignoring or not quantiles_move)
    neutral = usable and rule.neutral and rankings == STRICT and axiom.name != "neutral"
    across_agents = anonymous and (quantiles_move or not common)
    across_vectors = not symbolic and (several or axiom.needs_reportable)
    shared = blind or (ignoring and (across_agents or across_vectors))
    labelled = foreign and (anonymous or neutral)
    return Reduction(anonymous, neutral, shared, blind, labelled, False, real, symbolic, rankings)
