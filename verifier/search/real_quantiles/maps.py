"""For which quantiles does a rule meet an axiom at every profile?"""

from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement, product
from math import comb

from verifier.axioms import AXIOMS, Axiom, Witness
from verifier.errors import InputError, Undecided
from verifier.execution.settings import Execution
from verifier.model import ZERO, Instance
from verifier.model.domains import STRICT, RankingDomain, read_domain
from verifier.results.quantiles import Box, parse_quantiles
from verifier.rules import Rule
from verifier.search.question import read_question
from verifier.search.real_quantiles.axiom_check import AxiomCheck, UnknownQuantiles
from verifier.search.real_quantiles.confirmation import DISAGREES, confirmed, fails
from verifier.search.real_quantiles.map_result import Piece, QuantileMap
from verifier.search.real_quantiles.region_search import RegionSearch
from verifier.solvers.regions.convex_unions import Convex, joined, subtract, without_last
from verifier.solvers.regions.halfspaces import walls
from verifier.solvers.regions.polytopes import simplest_point
from verifier.usercode.resolve import AxiomSpec, RuleSpec, resolve_axiom, resolve_rule

MAX_PROFILES = 500_000


def quantile_map(
    rule: RuleSpec,
    axiom: AxiomSpec,
    agents: int,
    options: int | None = None,
    *,
    setting: str | None = None,
    within: Box | str | None = None,
    endowment: object = None,
    rankings: str = "strict",
) -> QuantileMap:
    """Exact intervals for one common quantile and, with two agents, exact polygons for a pair.

    Raises `Undecided` if the rule cannot be followed, or a limit is reached.
    """
    domain = read_domain(rankings)
    rule, axiom = resolve_rule(rule), resolve_axiom(axiom).configured(rankings=domain)
    box = Box() if within is None else parse_quantiles(within)
    if not isinstance(box, Box):
        raise InputError(f"a map needs a range of quantiles such as all or '[1/3,1/2)', not {box}")
    for noun, size in (("agents", agents), ("options", 1 if options is None else options)):
        if type(size) is not int or size < 1:
            raise InputError(f"a map needs one positive whole number of {noun}, not {size!r}")
    question = read_question(
        rule, [axiom], agents, options, box, setting, endowment=endowment, rankings=domain
    )
    options = question.sizes[0][1]
    if agents > 20 or options > 10:
        raise Undecided(f"{agents} agents and {options} options are too many to map")
    base = question.instance(options, (ZERO,) * agents)
    return QuantileMap(
        rule.name,
        axiom.name,
        question.domain([axiom.describe_reportable(), f"all profiles of {domain.noun}s"]),
        _pieces(rule, axiom, box, base, domain, 1),
        _pieces(rule, axiom, box, base, domain, 2) if agents == 2 else (),
    )


def _profiles(
    rule: Rule, axiom: Axiom, base: Instance, domain: RankingDomain, common: bool
) -> Iterator[Instance]:
    """All profiles, up to the symmetries that are established and not just declared."""
    if axiom.scope == "domain":
        yield base
        return
    trusted = rule.builtin and axiom.symmetric and axiom in AXIOMS.values() and base.endowment is None
    fixed = (base.options,) if trusted and rule.neutral and domain == STRICT else ()
    unordered = trusted and rule.anonymous and common
    kinds, free = domain.count(len(base.options)), len(base.agents) - len(fixed)
    if (comb(kinds + free - 1, free) if unordered else kinds**free) > MAX_PROFILES:
        raise Undecided(f"a map of this size needs over {MAX_PROFILES:,} profiles")
    rankings = domain.over(base.options) if free else ()
    choices = combinations_with_replacement(rankings, free) if unordered else product(rankings, repeat=free)
    for choice in choices:
        pairs = zip(base.agents, (*fixed, *choice), strict=True)
        yield base.replace(agents=tuple(agent.replace(ranking=ranking) for agent, ranking in pairs))


def _failures(space: UnknownQuantiles, profiles: Iterator[Instance]) -> Iterator[tuple[Convex, Instance]]:
    """Each different set of quantiles on which some profile fails, with the first such profile."""
    seen: set[frozenset[object]] = set()
    execution = Execution.current()
    for profile in profiles:
        if execution.remaining() == 0:
            raise Undecided(f"the time limit of {execution.time_limit} s was reached")
        for region in filter(fails, confirmed(space.explorer, AxiomCheck(space, profile))):
            if region.fault:
                raise region.fault
            if (key := frozenset(region.bounds)) not in seen:
                seen.add(key)
                conditions = region.conditions
                yield (without_last(conditions) if space.axiom.tries_every_quantile else conditions), profile


def _pieces(
    rule: Rule, axiom: Axiom, box: Box, base: Instance, domain: RankingDomain, dimension: int
) -> tuple[Piece, ...]:
    space = UnknownQuantiles(rule, axiom, box, dimension)
    holding: list[Convex] = [tuple(walls([box] * dimension))]
    failing: list[tuple[Convex, Instance]] = []
    for hole, profile in _failures(space, _profiles(rule, axiom, base, domain, dimension == 1)):
        holding, lost = subtract(holding, hole, dimension)
        failing += [(part, profile) for part in lost]
        if not holding:
            break
    pieces = [Piece(part, None) for part in joined(holding, dimension)]
    for part in joined([part for part, _ in failing], dimension):
        pieces.append(Piece(part, _witness(rule, space, part, failing)))
    return tuple(sorted(pieces, key=lambda piece: (piece.vertices, piece.conditions)))


def _witness(
    rule: Rule, space: UnknownQuantiles, piece: Convex, failing: Sequence[tuple[Convex, Instance]]
) -> Witness:
    point = simplest_point(piece, space.quantiles)
    profile = next(profile for part, profile in failing if all(side.holds(point) for side in part))
    witness = RegionSearch(rule, space.axiom, None).decide(space.placed(profile, point)).witness
    if witness is None:
        raise Undecided(DISAGREES)
    return witness
