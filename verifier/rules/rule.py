"""A rule: a plain function, with what it declares about itself."""

import traceback
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property, partial
from inspect import getdoc
from pathlib import Path
from typing import Any, TypeAlias, overload

from verifier.errors import FloatError, InputError, MissingQuantile, RuleError, Undecided, unknown_name
from verifier.model import VOTING, Instance, Outcome, Setting, format_ranking, is_plain
from verifier.model.missing import AbsentQuantile
from verifier.requirements import ENGINES, Engine
from verifier.rules import returned
from verifier.rules.watching.trial import DRAWS_FOLLOWED as DRAWS_FOLLOWED
from verifier.rules.watching.trial import Job, Refusal
from verifier.rules.watching.watch import Watch

# What an axiom needs of a rule. A sweep passes a remembering stand-in for the `Rule` itself.
RuleFunction: TypeAlias = Callable[[Instance], Outcome]
_PACKAGE = Path(__file__).parents[1]
_AGENTS_SHOWN = 12


class _NoLottery(Exception):
    """Carries the error about one branch's value past the handlers for what the function itself raises."""


@dataclass(frozen=True)
class Rule:
    """Calling a rule checks that the instance is in its domain and that the result is a lottery.

    setting: None for a function that leaves it to the instance.
    strict: needs rankings without ties.
    options: the only number of options it is defined for.
    counts: reads `agent.count`, and tells apart no voters of one group but the very first. Other rules get
        one agent a voter.
    anonymous, neutral: symmetries on strict rankings that a search may rely on. Tests establish them for
        the built-in rules; a user's declaration is recorded in the verdict as an assumption.
    ignores_quantiles: likewise, that it never reads a quantile.
    has_engines: takes an `engine` keyword.
    snap: the floats that it returns stand for simple fractions.
    """

    name: str
    function: Callable[..., Any] = field(repr=False)
    setting: Setting | None = None
    source: str = ""
    strict: bool = False
    options: int | None = None
    counts: bool = False
    anonymous: bool = False
    neutral: bool = False
    ignores_quantiles: bool = False
    has_engines: bool = False
    snap: bool = False

    @cached_property
    def remarks(self) -> set[str]:
        """What its calls so far have given a result to say. `search.remarks` brings them from workers."""
        return set()

    @property
    def drew(self) -> bool:
        return DRAWS_FOLLOWED in self.remarks

    @property
    def assumptions(self) -> tuple[str, ...]:
        return tuple(sorted(self.remarks - {DRAWS_FOLLOWED}))

    @cached_property
    def builtin(self) -> bool:
        return defined_in(self._plain_function, "verifier.rules")

    @property
    def summary(self) -> str:
        return (getdoc(self._plain_function) or "").partition("\n")[0]

    @property
    def _plain_function(self) -> Callable[..., Any]:
        return self.function.func if isinstance(self.function, partial) else self.function

    def configured(self, engine: Engine) -> "Rule":
        if engine not in ENGINES:
            raise unknown_name("engine", engine, ENGINES)
        return replace(self, function=partial(self.function, engine=engine)) if self.has_engines else self

    def inspected(self) -> "Rule":
        """Itself, unless its file shows that it cannot be judged. A worker may not see the file."""
        try:
            self._watch.prepare()
        except Refusal as refusal:
            raise RuleError(f"rule {self.name!r} {refusal}") from None
        return self

    def __call__(self, instance: Instance) -> Outcome:
        self.require_domain(instance)
        given = instance if self.counts else instance.expanded()
        return self.validated(self.evaluate(given), given)

    def require_domain(self, instance: Instance) -> None:
        if self.setting not in (None, instance.setting):
            raise InputError(
                f"rule {self.name!r} is for {self.setting}, but the setting is {instance.setting}"
            )
        if self.options not in (None, len(instance.options)):
            raise InputError(f"rule {self.name!r} needs {self.options} options, not {len(instance.options)}")
        for agent in instance.agents if self.strict and not instance.is_strict else ():
            if not agent.is_strict:
                may_refuse = instance.setting != VOTING and instance.unranked == "last"
                other = ", or --unranked unacceptable if agents would refuse what they did not list"
                raise InputError(
                    f"rule {self.name!r} needs strict rankings, but agent {agent.name!r} has tied or "
                    "unranked options; pass --ties first to break ties by option order"
                    + (other if may_refuse else "")
                )

    def evaluate(self, instance: Instance) -> object:
        """Whatever the function returns; or, if it has to be watched, the lottery over all its draws."""
        reads = AbsentQuantile.reads
        try:
            if self._watch.is_idle:
                return self.function(instance.detached())
            return self._followed(instance)
        except (Undecided, MemoryError):
            raise
        except _NoLottery as carrier:
            raise carrier.args[0] from None
        except Refusal as refusal:
            raise RuleError(f"rule {self.name!r} {refusal}; on the {describe(instance)}") from None
        except (Exception, SystemExit) as error:
            if isinstance(error, InputError) and self.builtin:
                raise
            raise RuleError(self._failure(f"raised {describe_error(error)}", instance)) from error
        finally:
            # Whatever the function made of the error, it has asked for a quantile.
            if AbsentQuantile.reads != reads:
                raise MissingQuantile(AbsentQuantile.last_asked)

    def validated(self, value: object, instance: Instance) -> Outcome:
        is_voting = instance.setting == VOTING
        read = returned.as_lottery if is_voting else returned.as_rows
        try:
            return instance.read_outcome(value if self.builtin else read(value, self.snap, self.remarks))
        except InputError as error:
            advice = ""
            if isinstance(error, FloatError) and not self.snap:
                advice = ", or pass --snap to read floats as nearby simple fractions"
            elif is_voting and returned.has_rows(value):
                advice = " (for a matching mechanism, pass --setting matching)"
            raise RuleError(self._failure(f"returned no lottery: {error}{advice}", instance)) from None

    def _followed(self, instance: Instance) -> Outcome:
        def read(value: object) -> Outcome:
            try:
                return self.validated(value, instance)
            except RuleError as error:
                raise _NoLottery(error) from None

        def merge(branches: Iterable[tuple[Fraction, object]]) -> Outcome:
            return returned.mixture((p, read(value)) for p, value in branches)

        function = self._watch.function
        job = Job(lambda: function(instance.detached()), merge, returned.are_same, self.snap)
        return self._watch.answer(job)

    @cached_property
    def _watch(self) -> Watch:
        return Watch(self.function, self.remarks, trusted=self.builtin)

    def __getstate__(self) -> dict[str, Any]:
        """Another process looks at the function for itself."""
        return {name: value for name, value in vars(self).items() if name != "_watch"}

    def _failure(self, what: str, instance: Instance) -> str:
        tied = any(not agent.is_strict for agent in instance.agents)
        advice = "; if it needs strict rankings, pass --ties first, and no --rankings weak" if tied else ""
        return f"rule {self.name!r} {what}; on the {describe(instance)}{advice}"


@overload
def rule(function: Callable[..., Any], /, **declarations: Any) -> Rule: ...
@overload
def rule(**declarations: Any) -> Callable[[Callable[..., Any]], Rule]: ...
def rule(function: Callable[..., Any] | None = None, /, **declarations: Any) -> Any:
    """Make a function a `Rule`, as `@rule` or `@rule(setting="matching", strict=True)`."""
    if function is None:
        return partial(rule, **declarations)
    known = [name for name in Rule.__dataclass_fields__ if name != "function"]
    for name in declarations.keys() - known:
        raise unknown_name("rule declaration", name, known)
    return Rule(**{"name": getattr(function, "__name__", "rule"), "function": function, **declarations})


def defined_in(function: object, package: str) -> bool:
    """Not by `__module__`, which `functools.wraps` hands on to a user's wrapper."""
    return str(getattr(function, "__globals__", {}).get("__name__")).startswith(package + ".")


def describe_error(error: BaseException) -> str:
    """The error, with the last line of the user's own code that it passed."""
    frames = [
        f for f in traceback.extract_tb(error.__traceback__) if _PACKAGE not in Path(f.filename).parents
    ]
    own = [frame for frame in frames if frame.filename == frames[0].filename]
    place = f" ({Path(own[-1].filename).name}, line {own[-1].lineno})" if own else ""
    return f"{type(error).__name__}: {error}{place}"


def describe(instance: Instance) -> str:
    agents = [
        f"agent {agent.name}{_describe_quantile(agent.given_quantile)}: {format_ranking(agent.ranking)}"
        for agent in instance.agents[:_AGENTS_SHOWN]
    ]
    more = len(instance.agents) - len(agents)
    return f"{instance.setting} instance [" + "; ".join(agents) + (f"; and {more} more]" if more else "]")


def _describe_quantile(h: object) -> str:
    return "" if h is None else f" (h = {h if is_plain(h) else 'any'})"
