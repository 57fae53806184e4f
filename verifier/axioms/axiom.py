"""An axiom: a function that looks for a witness, with what it declares about itself."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial
from inspect import getdoc
from typing import Any, Literal, overload

from verifier.axioms.witness import Witness
from verifier.errors import InputError, Undecided, unknown_name
from verifier.model import Instance, Outcome, Setting, copied
from verifier.model.comparisons import Comparison
from verifier.model.domains import STRICT, RankingDomain, read_domain
from verifier.requirements import Engine
from verifier.rules import RuleFunction
from verifier.rules.rule import defined_in, describe, describe_error
from verifier.rules.watching.verdicts import steady_answer

Scope = Literal["lottery", "rule", "domain"]


@dataclass(frozen=True)
class Axiom:
    """The function returns a `Witness` or None; or, for short, False or True.

    scope: `lottery` axioms are called as f(instance, lottery). `rule` axioms are called as f(instance, rule)
        and try the rule near that instance. `domain` axioms are called the same way, but judge the rule over
        all profiles at the instance's sizes and quantiles, so one call covers them all.
    covers: what else the axiom ranges over, for the verdict's domain.
    symmetric: renaming options, or agents along with their quantiles, never changes the verdict.
    ignores_quantiles: it reads no quantile, though the rule may.
    needs_reportable: takes `reportable`, the false quantiles to try.
    needs_rankings: takes `rankings`, the `RankingDomain` to range over, when that is not the strict one.
    compares_quantiles: it asks only whether two quantiles are equal. If none are given, all count as equal.
    lies_judged_by, abstention_judged_by: for a built-in axiom that says only that no lie, or no abstention,
        brings a gain, how gains are judged. Engines may then search for these in their own way.
    """

    name: str
    function: Callable[..., Witness | bool | None] = field(repr=False)
    scope: Scope = "lottery"
    setting: Setting | None = None
    covers: str = ""
    symmetric: bool = False
    ignores_quantiles: bool = False
    needs_endowment: bool = False
    needs_reportable: bool = False
    has_engines: bool = False
    arguments: Mapping[str, Any] = field(default_factory=dict, repr=False, hash=False)
    lies_judged_by: Comparison | None = field(default=None, repr=False)
    abstention_judged_by: Comparison | None = field(default=None, repr=False)
    needs_rankings: bool = False
    compares_quantiles: bool = False

    @property
    def builtin(self) -> bool:
        return defined_in(self.function, "verifier.axioms")

    @property
    def tries_every_quantile(self) -> bool:
        """Whether it takes false quantiles and was given no list of them."""
        return self.needs_reportable and "reportable" not in self.arguments

    @property
    def needs_quantiles(self) -> bool:
        return not (self.ignores_quantiles or self.compares_quantiles)

    @property
    def rankings(self) -> RankingDomain:
        rankings: RankingDomain = self.arguments.get("rankings", STRICT)
        return rankings

    @property
    def summary(self) -> str:
        return (getdoc(self.function) or "").partition("\n")[0]

    def describe_reportable(self, otherwise: str = "every real number in [0,1)") -> str:
        """The false quantiles that it tries, for a verdict's domain."""
        listed = ", ".join(map(str, self.arguments.get("reportable", ())))
        tried = f"each of {listed}" if listed else otherwise
        return f"{tried} as a false quantile" if self.needs_reportable else ""

    def configured(
        self,
        *,
        engine: Engine | None = None,
        reportable: Sequence[Fraction] | None = None,
        rankings: RankingDomain | str = STRICT,
    ) -> "Axiom":
        arguments = dict(self.arguments)
        if engine is not None and self.has_engines:
            arguments["engine"] = engine
        if reportable is not None and self.needs_reportable:
            arguments["reportable"] = reportable
        rankings = read_domain(rankings) if isinstance(rankings, str) else rankings
        if rankings != STRICT and self.scope == "domain" and not self.needs_rankings:
            raise InputError(
                f"axiom {self.name!r} goes through the profiles itself, so to cover {rankings.noun}s it must "
                "declare needs_rankings=True and use `rankings.over(instance.options)`"
            )
        if rankings != STRICT and self.needs_rankings:
            covers = self.covers.replace(STRICT.noun, rankings.noun)
            return replace(self, arguments={**arguments, "rankings": rankings}, covers=covers)
        return replace(self, arguments=arguments)

    def require_domain(self, instance: Instance) -> None:
        if self.setting not in (None, instance.setting):
            raise InputError(
                f"axiom {self.name!r} is for {self.setting}, but the setting is {instance.setting}"
            )
        if self.needs_endowment and instance.endowment is None:
            raise InputError(f"axiom {self.name!r} needs an endowment")

    def violation(self, instance: Instance, rule: RuleFunction) -> Witness | None:
        if self.scope == "lottery":
            return self.judge(instance, rule(instance))
        return self._witness(self._call(instance, rule), instance, rule)

    def judge(self, instance: Instance, lottery: Outcome) -> Witness | None:
        """For a `lottery` axiom: the violation in this lottery."""
        return self._witness(self._call(instance, copied(lottery)), instance, lambda _: lottery)

    def _call(self, instance: Instance, judged: Outcome | RuleFunction) -> object:
        try:
            return steady_answer(self.name, self.function, instance, judged, self.arguments)
        except (InputError, Undecided, MemoryError):
            raise
        except (Exception, SystemExit) as error:
            if self.builtin:
                raise
            cause = describe_error(error)
            raise InputError(f"axiom {self.name!r} raised {cause}; on the {describe(instance)}") from error

    def _witness(self, answer: object, instance: Instance, rule: RuleFunction) -> Witness | None:
        if answer is None or answer is True:
            return None
        if answer is False:
            answer = Witness(
                instance.replace(lottery=rule(instance)), note=f"This instance fails {self.name}."
            )
        if not isinstance(answer, Witness):
            raise InputError(
                f"axiom {self.name!r} returned {type(answer).__name__}, not a Witness, None or bool"
            )
        return replace(answer, axiom=self.name)


@overload
def axiom(function: Callable[..., Witness | bool | None], /, **declarations: Any) -> Axiom: ...
@overload
def axiom(**declarations: Any) -> Callable[[Callable[..., Witness | bool | None]], Axiom]: ...
def axiom(function: Callable[..., Witness | bool | None] | None = None, /, **declarations: Any) -> Any:
    """Make a function an `Axiom`, as `@axiom` or `@axiom(scope="rule")`."""
    if function is None:
        return partial(axiom, **declarations)
    known = [name for name in Axiom.__dataclass_fields__ if name != "function" and "judged_by" not in name]
    for name in declarations.keys() - known:
        raise unknown_name("axiom declaration", name, known)
    default_name = getattr(function, "__name__", "axiom").replace("_", "-")
    return Axiom(**{"name": default_name, "function": function, **declarations})


def built(function: Callable[..., Witness | None], name: str, summary: str, **declarations: Any) -> Axiom:
    """One of a family of built-in axioms. Its module must hold it under this name, for workers to find."""
    function.__name__, function.__doc__ = name.replace("-", "_"), summary
    return Axiom(name, function, symmetric=True, **declarations)
