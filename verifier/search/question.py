"""What a hunt was asked: a rule, axioms, and the instances to try."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from verifier.axioms import Axiom
from verifier.errors import InputError, unknown_name
from verifier.model import MATCHING, VOTING, Agent, Instance, Ranking, option_names
from verifier.model.domains import STRICT, RankingDomain
from verifier.results.quantiles import Box, Grid, OneEach, Quantiles, QuantileSpec, Vector, parse_quantiles
from verifier.results.result import Domain
from verifier.rules import Rule
from verifier.rules.either_setting import in_setting
from verifier.search.sizes import Size, SizeSpec, few_agents, read_sizes, read_unbounded
from verifier.search.without_quantiles import without_quantiles

__all__ = ["Question", "Size", "SizeSpec", "endowed", "read_question", "read_sizes", "require_rankings"]
_SAMPLED_AGENTS = range(2, 9)
_ENDOWMENTS = {"uniform": "the uniform lottery as endowment", "identity": "agent i endowed with item i"}


@dataclass(frozen=True)
class Question:
    """Does the rule meet each axiom at `sizes`, which are pairs (agents, options), smallest first?

    quantiles: None when they play no part. reportable: the false quantiles to try; None for all.
    step: unless 0, each size (n, m) also stands for n + step agents, n + 2·step, and so on.
    samples: how many profiles to draw; None for all. The other fields are `hunt`'s arguments.
    """

    rule: Rule
    axioms: tuple[Axiom, ...]
    setting: str
    sizes: tuple[Size, ...]
    quantiles: Quantiles | None
    distinct: bool = False
    endowment: object = None
    reportable: Vector | None = None
    count: bool = False
    symmetry: bool = True
    samples: int | None = None
    distributions: tuple[str, ...] = ()
    seed: int = 0
    rankings: RankingDomain = STRICT
    step: int = 0

    @property
    def unbounded(self) -> bool:
        return self.step > 0

    @property
    def box(self) -> Box | None:
        return self.quantiles if isinstance(self.quantiles, Box) else None

    @property
    def is_symmetric(self) -> bool:
        """Whether the endowment, if any, treats all agents and options alike."""
        return self.endowment is None or self.endowment == "uniform"

    @property
    def identity(self) -> str:
        """All of the domain, to tell one checkpoint from another."""
        profiles = "profiles" if self.rankings == STRICT else f"{self.rankings.name} profiles"
        return f"{self.setting}: {self.domain([str(self.reportable), profiles])}"

    def instance(self, options: int, vector: Vector, rankings: Sequence[Ranking] | None = None) -> Instance:
        """Agents 1, 2, … with these quantiles; by default all rank the options in order."""
        names = option_names(options)
        pairs = enumerate(zip(vector, rankings or [names] * len(vector), strict=True), 1)
        instance = Instance([Agent(str(i), h, ranking) for i, (h, ranking) in pairs], names, self.setting)
        return instance if self.endowment is None else endowed(instance, self.endowment)

    def admits(self, vector: Vector) -> bool:
        if self.distinct and len(set(vector)) < len(vector):
            return False
        if isinstance(self.quantiles, Box):
            return all(h in self.quantiles for h in vector)
        if isinstance(self.quantiles, Grid):
            return all(h in self.quantiles.values for h in vector)
        return vector == self.quantiles.values if self.quantiles else not any(vector)

    def domain(self, clauses: Iterable[str]) -> Domain:
        """The domain in words. The last clause names the profiles, and gets the sizes appended."""
        *others, profiles = filter(None, clauses)
        if self.endowment is not None:
            others.append(self._describe_endowment())
        if self.quantiles is None:
            others.append("quantiles playing no part")
        scope = f"{', '.join(others)}, at {profiles}" if others else profiles
        sizes = tuple(sorted(self.sizes))
        return Domain(scope, self.setting, sizes, self.quantiles, self.distinct, self.samples, step=self.step)

    def _describe_endowment(self) -> str:
        if isinstance(self.endowment, str):
            return _ENDOWMENTS[self.endowment]
        agents, options = self.sizes[0]
        outcome = self.instance(options, (Fraction(0),) * agents).endowment
        rows = outcome if isinstance(outcome, tuple) else (outcome,)
        return "the endowment " + " ".join(f"({row})" for row in rows)


def endowed(instance: Instance, endowment: object) -> Instance:
    """The instance with this endowment: a lottery, or the name of one."""
    agents, options = len(instance.agents), instance.options
    try:
        if endowment == "uniform":
            endowment = instance.uniform()
        elif endowment == "identity":
            if instance.setting != MATCHING:
                raise InputError("'identity' gives each agent an item, so it is for matching")
            endowment = [dict.fromkeys(options[i : i + 1], 1) for i in range(agents)]
        elif isinstance(endowment, str):
            raise unknown_name("endowment", endowment, _ENDOWMENTS)
        return instance.replace(endowment=instance.read_outcome(endowment))
    except InputError as error:
        raise type(error)(f"endowment for {agents} agents and {len(options)} options: {error}") from None


def read_question(
    rule: Rule,
    axioms: Sequence[Axiom],
    agents: SizeSpec | None,
    options: SizeSpec | None,
    quantiles: QuantileSpec | None,
    setting: str | None,
    distinct: bool = False,
    rankings: RankingDomain = STRICT,
    **fields: Any,
) -> Question:
    """Fill in the defaults, and refuse a domain that is empty or that the rule or an axiom cannot take."""
    wanted = next((axiom.setting for axiom in axioms if axiom.setting), None)
    rule = in_setting(rule, setting or wanted)
    setting = setting or rule.setting or wanted or VOTING
    require_rankings(rule, rankings)
    if options is None:
        options = rule.options or (3 if setting == VOTING else None)
    asked = None if quantiles is None else parse_quantiles(quantiles)
    if asked is None:
        rule = without_quantiles(rule, axioms, distinct)
    if agents is None:
        agents = few_agents(options, asked, rankings)
        if fields.get("samples") is not None and not isinstance(asked, OneEach):
            agents = _SAMPLED_AGENTS
        if setting == MATCHING and isinstance(rows := fields.get("endowment"), list | tuple | dict):
            agents = len(rows)
    elif unbounded := read_unbounded(agents):
        agents, fields["step"] = unbounded
    sizes = [size for size in read_sizes(agents, options) if _has_vectors(asked, size[0], distinct)]
    if not sizes:
        raise InputError(f"the domain is empty: with so many agents, {asked} has no distinct quantiles")
    question = Question(
        rule, tuple(axioms), setting, tuple(sizes), asked, distinct, rankings=rankings, **fields
    )
    # A fixed number of options, or a written endowment, can only fit one of the extremes.
    for n, m in dict.fromkeys((sizes[0], max(sizes), max(sizes, key=lambda size: size[1]))):
        instance = question.instance(m, (Fraction(0),) * n)
        rule.require_domain(instance)
        for axiom in axioms:
            axiom.require_domain(instance)
    return question


def require_rankings(rule: Rule, rankings: RankingDomain) -> None:
    if rule.strict and rankings != STRICT:
        raise InputError(
            f"rule {rule.name!r} needs strict rankings, so it cannot be tried on {rankings.noun}s"
        )


def _has_vectors(quantiles: Quantiles | None, agents: int, distinct: bool) -> bool:
    if isinstance(quantiles, OneEach):
        return any(quantiles.vectors(agents, distinct))
    if isinstance(quantiles, Grid):
        return len(quantiles.values) >= (agents if distinct else 1)
    return quantiles is None or not distinct or agents == 1 or quantiles.low < quantiles.high
