"""The question for this engine, and the sizes that it takes on."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from verifier.axioms import Axiom
from verifier.errors import InputError
from verifier.formats.lottery_table import Grid, grid_of
from verifier.model.domains import STRICT, WEAK, RankingDomain
from verifier.model.encoding import Json
from verifier.model.renamings import Profile, Shape, Symmetry
from verifier.rules import Rule

DOMINANCE = ("sd-efficient", "ex-post-efficient", "sd-strategyproof", "weak-sd-strategyproof", "sd-envy-free")
# The engine for quantile axioms takes these too.
SHARED = ("equal-treatment", "condorcet-consistent", "anonymous", "neutral")
MAX_OPTIONS = 5
MAX_VOTERS = 12
MAX_MATCHED = 5
MAX_LISTED = 5_000
MAX_COMPARED = 20_000


@dataclass(frozen=True)
class Rival:
    """The rule that the one sought must differ from, and the quantiles at which it is run."""

    rule: Rule
    quantiles: tuple[Fraction, ...] | None = None

    @property
    def name(self) -> str:
        at = f" at quantiles {','.join(map(str, self.quantiles))}" if self.quantiles else ""
        return self.rule.name + at

    def table(self, shape: Shape) -> dict[Profile, Grid]:
        """In the checker's order of the profiles."""
        table = {}
        for profile in Symmetry(shape).profiles(sorted(shape.orders, key=shape.text)):
            instance = shape.instance(profile)
            given = instance.with_quantiles(self.quantiles) if self.quantiles else instance
            table[profile] = grid_of(shape, self.rule(given))
        return table


@dataclass(frozen=True)
class LotteryQuestion:
    """Is there a rule with these axioms? With `listed`, they are demanded at those profiles only."""

    axioms: tuple[str, ...]
    shape: Shape
    listed: Sequence[Profile] | None = None
    rival: Rival | None = None

    @cached_property
    def symmetry(self) -> Symmetry:
        return Symmetry(self.shape, "anonymous" in self.axioms, "neutral" in self.axioms)

    @property
    def rankings(self) -> RankingDomain:
        return WEAK if self.shape.ties else STRICT

    @property
    def profiles(self) -> int:
        return int(self.rankings.count(self.shape.options) ** self.shape.agents)

    def to_json(self) -> Json:
        """A certificate's statement."""
        return {
            "setting": self.shape.setting,
            "agents": self.shape.agents,
            "options": list(self.shape.columns[: self.shape.options]),
            "axioms": list(self.axioms),
            "rankings": self.rankings.name,
        }


def ask(
    axioms: Sequence[Axiom], shape: Shape, listed: Sequence[Profile] | None = None, rival: Rival | None = None
) -> LotteryQuestion:
    """The question, unless it is too large or an axiom or the rival does not apply."""
    if shape.options > MAX_OPTIONS or shape.agents > MAX_VOTERS or shape.rows > MAX_MATCHED:
        raise InputError(
            f"too large to synthesize over real lotteries: {shape.agents:,} agents and {shape.options:,} "
            f"options; the limits are {MAX_OPTIONS} options, {MAX_VOTERS} agents in voting "
            f"and {MAX_MATCHED} in matching"
        )
    question = LotteryQuestion(tuple(dict.fromkeys(axiom.name for axiom in axioms)), shape, listed, rival)
    if listed is not None and len(listed) > MAX_LISTED:
        raise InputError(
            f"too large to synthesize: {len(listed):,} listed profiles; the limit is {MAX_LISTED:,}"
        )
    if rival is not None and question.profiles > MAX_COMPARED:
        raise InputError(
            f"too large to synthesize: --unlike compares at {question.profiles:,} profiles; "
            f"the limit is {MAX_COMPARED:,}"
        )
    most_tied = shape.instance((min(shape.orders, key=len),) * shape.agents)
    for axiom in axioms:
        axiom.require_domain(most_tied)
    if rival is not None:
        if rival.rule.strict and min(map(len, shape.orders)) < shape.options:
            raise InputError(
                f"rule {rival.rule.name!r} needs strict rankings, so it cannot be compared on ties"
            )
        rival.rule.require_domain(most_tied)
    return question
