"""`synthesize`: read the arguments, and hand them to the engine for their axioms."""

import warnings
from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any, overload

from verifier.axioms import AXIOMS, Axiom
from verifier.errors import InputError, Note, unknown_name
from verifier.execution import Execution
from verifier.formats.profile_list import ProfileList, read_profile_list
from verifier.model import MATCHING, VOTING, Setting
from verifier.model.domains import WEAK, read_domain
from verifier.model.renamings import Shape
from verifier.results.quantiles import Box, QuantileSpec, parse_quantiles
from verifier.results.synthesis import Answer
from verifier.rules import Rule
from verifier.rules.either_setting import in_setting
from verifier.search import synthesis
from verifier.search.lottery_synthesis.question import DOMINANCE, SHARED, Rival, ask
from verifier.search.sizes import SizeSpec, read_sizes
from verifier.search.synthesis.question import SUPPORTED
from verifier.usercode.resolve import AxiomSpec, RuleSpec, resolve_axioms, resolve_rule

if TYPE_CHECKING:
    from verifier.search.lottery_synthesis.answer import LotterySynthesis

Axioms = AxiomSpec | Iterable[AxiomSpec]


@overload
def synthesize(axioms: Axioms, *, quantiles: None = None, **settings: Any) -> "LotterySynthesis": ...
@overload
def synthesize(axioms: Axioms, *, quantiles: QuantileSpec, **settings: Any) -> synthesis.Synthesis: ...
def synthesize(  # type: ignore[misc]
    axioms: Axioms,
    *,
    agents: int | str | None = None,
    options: int | str | None = None,
    quantiles: QuantileSpec | None = None,
    setting: str | None = None,
    rankings: str | None = None,
    profiles: object = None,
    unlike: RuleSpec | None = None,
    endowment: object = None,
    reportable: QuantileSpec | None = None,
    distinct: bool = False,
    common: bool = False,
    certify: bool = True,
    time_limit: float | None = None,
    jobs: int | None = None,
    out: str | Path | None = None,
) -> Answer:
    """Is there a rule with these axioms, on all profiles at this size?

    quantiles: may be left out when no axiom reads them.
    rankings: "strict", or "weak" for ties in profiles and lies. Strict, unless `profiles` has ties.
    profiles: a file or list of profiles, the only ones at which the axioms are demanded. It gives the size.
    unlike: a rule that the one sought must differ from somewhere.
    common: all agents share one quantile from the grid or range.
    certify: without it, an impossibility for quantile axioms rests on the solver, with no proof or core.
    out: a folder for `rule.json` or `certificate.json`, and the checker.

    >>> synthesize(["efficient", "strategyproof", "anonymous"], agents=3, quantiles="1/3").verdict
    'exists'
    >>> synthesize(["sd-strategyproof", "condorcet-consistent"], agents=3).verdict
    'impossible'
    """
    chosen = resolve_axioms(axioms)
    listed = None if profiles is None else read_profile_list(profiles)
    rival = None if unlike is None else resolve_rule(unlike)
    kind = setting_of(chosen, setting, rival)
    (n, m), *more = sizes_of(agents, options, kind, listed)
    if more:
        raise InputError("synthesis needs one number of agents and one of options, not a range")
    ties = bool(listed and listed.has_ties) if rankings is None else read_domain(rankings) is WEAK
    if listed and listed.has_ties and not ties:
        raise InputError("the listed profiles have ties; pass --rankings weak, or leave --rankings out")
    rival = rival and in_setting(rival, kind)
    if not reads_whole_lotteries(chosen, quantiles):
        given: dict[str, Any] = {
            "rankings": ties and WEAK.name,
            "profiles": listed and listed.profiles,
            "unlike": rival,
        }
        assert quantiles is not None
        found = synthesis.synthesize(
            chosen,
            agents=n,
            options=m,
            quantiles=quantiles,
            setting=kind,
            endowment=endowment,
            reportable=reportable,
            distinct=distinct,
            common=common,
            certify=certify,
            time_limit=time_limit,
            jobs=jobs,
            out=out,
            **{name: value for name, value in given.items() if value},
        )
        return replace(found, names=listed.options) if listed else found
    from verifier.search.lottery_synthesis.engine import decide  # Loading HiGHS would slow the other engine.

    for name, value in (("an endowment", endowment), ("reportable quantiles", reportable)):
        if value is not None:
            raise InputError(f"none of these axioms reads {name}")
    compared = _rival(chosen, rival, quantiles, n, distinct)
    question = ask(chosen, Shape(kind, n, m, ties), listed.profiles if listed else None, compared)
    if out is not None and Path(out).is_file():
        raise InputError(f"cannot write to {out}: it is not a folder")
    answer = decide(question, Execution.current(time_limit=time_limit, jobs=jobs))
    answer = replace(answer, names=listed.options) if listed else answer
    return answer if out is None or answer.verdict == "undecided" else answer.written_to(Path(out))


def setting_of(axioms: Sequence[Axiom], setting: str | None, rival: Rule | None) -> Setting:
    wishes = (setting, *(axiom.setting for axiom in axioms), rival and rival.setting)
    named = next(filter(None, wishes), VOTING)
    if named not in (VOTING, MATCHING):
        raise unknown_name("setting", named, (VOTING, MATCHING))
    return VOTING if named == VOTING else MATCHING


def sizes_of(
    agents: SizeSpec | None, options: SizeSpec | None, setting: Setting, listed: ProfileList | None = None
) -> list[tuple[int, int]]:
    if listed is None:
        if agents is None:
            raise InputError("give the number of agents with --agents, or list profiles with --profiles")
        return read_sizes(agents, 3 if options is None and setting == VOTING else options)
    n, m = listed.agents, len(listed.options)
    if read_sizes(n if agents is None else agents, m if options is None else options) != [(n, m)]:
        raise InputError(
            f"the listed profiles have {n} agents and {m} options; leave out --agents and --options"
        )
    return [(n, m)]


def reads_whole_lotteries(axioms: Sequence[Axiom], quantiles: QuantileSpec | None) -> bool:
    """Whether the question is for the engine over real lotteries. What neither engine takes is refused."""
    for axiom in axioms:
        if axiom.name not in AXIOMS or axiom.function is not AXIOMS[axiom.name].function:
            raise InputError(
                f"cannot synthesize for axiom {axiom.name!r}, which is not built in; {_choices()}"
            )
        if axiom.name not in (*DOMINANCE, *SHARED, *SUPPORTED):
            raise InputError(f"cannot synthesize for axiom {axiom.name!r}; {_choices()}")
    dominance = [axiom.name for axiom in axioms if axiom.name in DOMINANCE]
    others = [axiom.name for axiom in axioms if axiom.name not in (*DOMINANCE, *SHARED)]
    if dominance and others:
        raise InputError(
            f"cannot synthesize for {dominance[0]!r}, which reads whole lotteries, together with "
            f"{others[0]!r}, which reads representatives; {_choices()}"
        )
    if others and quantiles is None:
        raise InputError(f"axiom {others[0]!r} reads quantiles; pass --quantiles, such as 1/3, grid:6 or all")
    return bool(dominance) or quantiles is None


def _choices() -> str:
    by_quantile = [name for name in SUPPORTED if name not in SHARED]
    return (
        f"choose from {', '.join(by_quantile)}, or else from {', '.join(DOMINANCE)}; "
        f"either kind goes with {', '.join(SHARED)}"
    )


def _rival(
    axioms: Sequence[Axiom], rule: Rule | None, spec: QuantileSpec | None, agents: int, distinct: bool
) -> Rival | None:
    """Here quantiles only say where a rival that reads them is run."""
    if spec is None:
        if rule is not None and rule.builtin and not rule.ignores_quantiles:
            raise InputError(f"rule {rule.name!r} reads quantiles; pass --quantiles, such as 1/3")
        return (
            None if rule is None else Rival(rule, None if rule.ignores_quantiles else (Fraction(0),) * agents)
        )
    quantiles = parse_quantiles(spec)
    vectors = [] if isinstance(quantiles, Box) else list(islice(quantiles.vectors(agents, distinct), 2))
    for axiom in axioms:
        if axiom.compares_quantiles and (distinct or (vectors and len(set(vectors[0])) > 1)):
            raise InputError(
                f"over real lotteries, {axiom.name!r} takes all agents as alike; leave out --quantiles"
            )
    if rule is None or rule.ignores_quantiles:
        warnings.warn("none of these axioms reads quantiles, so --quantiles is ignored", Note, stacklevel=3)
        return None if rule is None else Rival(rule)
    if len(vectors) != 1:
        raise InputError(f"rule {rule.name!r} is compared at one quantile vector, such as 1/3 or 0,1/2")
    return Rival(rule, vectors[0])
