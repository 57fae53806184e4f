"""Making and writing what `qverify recheck` checks. docs/reference/certificates.md specifies the formats."""

import json
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from pathlib import Path

from verifier.axioms import Witness
from verifier.display.files import write_atomically
from verifier.errors import InputError, Undecided
from verifier.model import UNACCEPTABLE, VOTING, Instance, ranks
from verifier.model.encoding import Json, instance_to_json, outcome_to_json
from verifier.recheck import Rejected, check_certificate
from verifier.recheck.definitions import KINDS, NEWEST_FORMAT, Case
from verifier.recheck.files import FORMAT, witness_certificate
from verifier.recheck.witness import UNREAD, WITNESSED, optimal_outcomes
from verifier.requirements.matching import RankFlow, reserved
from verifier.requirements.program import LotteryProgram, raised, worst_rank
from verifier.requirements.questions import meeting
from verifier.results.checker import write_checker
from verifier.results.result import Result
from verifier.solvers.linear.problem import Constraint, Problem

_FORMAT_2_AXIOMS = (
    "participation",
    "sd-participation",
    "weak-sd-participation",
    "condorcet-consistent",
    "equal-treatment",
    "pc-strategyproof",
    "pc-efficient",
)


def certificate_for(result: Result) -> Json | None:
    """The result's own certificate; else one made from its witness, or for an efficient lottery."""
    if result.certificate is not None:
        return result.certificate
    if result.witness is not None:
        return (
            _witness_certificate(result.witness, result.rule) if result.witness.axiom in WITNESSED else None
        )
    judged = result.instance
    if (result.axiom, result.verdict, result.method) != ("efficient", "verified", "instance") or not judged:
        return None
    return None if judged.lottery is None else efficiency_certificate(judged)


def efficiency_certificate(instance: Instance) -> Json:
    """For each agent who misses her top, a proof against raising her rank."""
    if instance.lottery is None:
        raise InputError("the instance has no lottery")
    given = ranks(instance.lottery, instance.agents)
    # A Farkas vector names every rival, which is too much for a whole course. Format 1 knows no other proof.
    flow = reserved(instance, given) if instance.has_capacities or instance.unranked == UNACCEPTABLE else None
    proofs = {}
    for index, agent in enumerate(instance.agents):
        if given[index] > 1:
            if flow:
                proof = None if flow.can_raise(index, given[index]) else {"crowded": flow.blocked_items()}
            else:
                proof = infeasibility_proof(instance, raised(given, index))
            if proof is None:
                raise InputError(f"the lottery is not efficient: agent {agent.name!r} can do better")
            proofs[agent.name] = proof
    statement = {"instance": _recorded(instance)}
    return accepted(
        {"format": _format(instance), "kind": "efficiency", "statement": statement, "proofs": proofs}
    )


def requirements_certificate(instance: Instance, ranks: Sequence[int]) -> Json:
    """A lottery that gives each agent her rank or a better one, or a Farkas vector showing there is none."""
    lottery = meeting(instance, ranks)
    asked = {"instance": _recorded(instance.replace(lottery=None)), "ranks": list(ranks)}
    evidence = (
        {"proof": infeasibility_proof(instance, ranks)}
        if lottery is None
        else {"lottery": outcome_to_json(lottery, instance)}
    )
    statement = asked | {"feasible": lottery is not None}
    return accepted({"format": _format(instance), "kind": "requirements", "statement": statement, **evidence})


def infeasibility_proof(instance: Instance, required: Sequence[int]) -> Json | None:
    """Weights on the agents' requirements, and prices on the items, that show a shortage."""
    agents = instance.agents
    binding = [i for i, rank in enumerate(required) if rank < worst_rank(instance, i)]
    if instance.setting == VOTING:
        # Of the agents who ask for one set of options, the one with the least quantile asks most.
        strictest = sorted(binding, key=lambda i: agents[i].quantile, reverse=True)
        asking = sorted({frozenset(agents[i].top(required[i])): i for i in strictest}.values())
        program = LotteryProgram(instance)
        masses = ((program.mass(i, agents[i].top(required[i])), 1 - agents[i].quantile) for i in asking)
        solution = program.solve(Constraint(mass, ">=", least) for mass, least in masses)
        weights = zip(asking, solution.multipliers[len(program.is_lottery()) :], strict=True)
        return (
            None
            if solution.feasible
            else {"weights": {agents[i].name: str(-w) for i, w in weights if w}, "prices": {}}
        )
    flow = RankFlow(instance)
    if all(flow.require(i, required[i]) for i in binding):
        return None
    items = flow.blocked_items()
    confined = [agents[i].name for i in binding if set(agents[i].top(required[i])).issubset(items)]
    return {"weights": dict.fromkeys(confined, "1"), "prices": dict.fromkeys(items, "1")}


def accepted(certificate: Json) -> Json:
    """The certificate, once the independent checker has accepted it."""
    try:
        check_certificate(certificate)
    except Rejected as fault:
        raise Undecided(
            f"the checker rejected the certificate, which is a fault in qverify: {fault}"
        ) from None
    return certificate


def _format(instance: Instance) -> int:
    """The oldest format whose checker knows all that the instance holds."""
    is_plain = instance.has_quantiles and not instance.has_capacities and instance.unranked != UNACCEPTABLE
    return FORMAT if is_plain else NEWEST_FORMAT


def _recorded(instance: Instance) -> Json:
    """A certificate speaks of the numbers it records, however they were come by."""
    return instance_to_json(instance.replace(assumptions=()))


def _witness_certificate(found: Witness, rule: str | None) -> Json | None:
    """None for a witness that lacks what the built-in axiom of that name records, as a user's own may."""
    witness = found.to_json() | {"instance": _recorded(found.instance)}
    witness = {field: value for field, value in witness.items() if field not in UNREAD}
    certificate: Json = witness_certificate(witness, witness["axiom"], rule)
    certificate["format"] = NEWEST_FORMAT if found.axiom in _FORMAT_2_AXIOMS else _format(found.instance)
    try:
        if witness["axiom"] == "ex-post-efficient":
            certificate["weights"] = _separating_weights(Case(witness["instance"]))
        check_certificate(certificate)
    except Rejected:
        return None
    return certificate


def _separating_weights(case: Case) -> list[dict[str, str]]:
    """Weights under which the lottery is worth more than each Pareto-optimal outcome in its support."""
    from verifier.solvers.linear.simplex import solve  # Loading flint would slow commands that never need it.

    entries = [(r, option) for r, row in enumerate(case.given) for option in row]
    gaps = [
        Constraint({k: case.given[r][o] - (outcome[r] == o) for k, (r, o) in enumerate(entries)}, ">=", 1)
        for outcome in optimal_outcomes(case)
    ]
    point = solve(Problem(len(entries), gaps, free=frozenset(range(len(entries))))).point
    weight = dict(zip(entries, point, strict=False))
    return [{o: str(weight.get((r, o), Fraction(0))) for o in row} for r, row in enumerate(case.given)]


def certificate_text(certificate: Json) -> str:
    """Compact JSON, one top-level field a line, so that the statement can be read at the head."""
    fields = (f"{json.dumps(k)}:{json.dumps(v, separators=(',', ':'))}" for k, v in certificate.items())
    return "{" + ",\n".join(fields) + "}\n"


def write_certificates(folder: str | Path, certificates: Mapping[str, Json]) -> None:
    """Write `certificates/NAME.json` and the checker. Certificates of an earlier run are removed."""
    for name in certificates:
        if not re.fullmatch(r"\w[\w.+=,@ -]*", name):
            raise InputError(f"{name!r} cannot name a certificate's file")
    home = Path(folder) / "certificates"
    texts = {
        home / f"{name}.json": certificate_text(certificate) for name, certificate in certificates.items()
    }
    for path, text in texts.items():
        write_atomically(path, text)
    write_checker(folder)
    for path in home.glob("*.json"):
        if path not in texts:
            remove_stale(path)


def remove_stale(path: Path) -> None:
    """Remove the file, if it is a certificate that qverify wrote."""
    with suppress(OSError):
        if _was_written_here(path):
            path.unlink()


def _was_written_here(path: Path) -> bool:
    with path.open("rb") as file:
        head = file.read(64)
    written = re.match(rb'\{"format":\d+,\n"kind":"([\w-]+)"', head)
    return written is not None and written[1].decode() in KINDS
