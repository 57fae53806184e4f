"""What a report says first: what holds, what needs correcting, and what is new.

Each sentence is made from the claims that it links to, so that a claim which fails changes it.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from verifier.model.encoding import Json
from verifier.report.reach import certified, deciding, has_real_range, reach_of
from verifier.report.record import AS_EXPECTED, CONTROL_SURVIVED, OFF_EXPECTED, title_of
from verifier.report.two_worlds import contrasts

TWO_WORLDS = "_two-worlds"
SURPRISES = "Not as expected"
_BEYOND_THE_PAPER = ("careful readings", "classical results", "open problems")
_NUMBERED = re.compile(r"(Theorem|Table|Lemma|Proposition|Corollary) (\d.*)")
_CORRECTED = "†"
_HOW_FAR = (
    "for every number of agents",
    "for real quantiles, at the sizes checked",
    "on the cases checked",
)


class Phrase(NamedTuple):
    """`link` is the id of a claim, or of another place on the page."""

    text: str
    link: str | None = None


Sentence = list[Phrase]


def findings(report: Json) -> dict[str, list[Sentence]]:
    """Sentences by heading. Anything that is not as expected comes first."""
    claims = report["claims"]
    settled = [claim for claim in claims if claim["status"] == AS_EXPECTED]
    false = [claim for claim in settled if _is_a_correction(claim)]
    stated = [c for c in settled if c["verdict"] != "refuted" and c["part"] not in _BEYOND_THE_PAPER]
    others = [claim for claim in settled if claim not in false and claim not in stated]
    others.sort(key=lambda claim: claim["part"] != "open problems")
    new = [_with_evidence(c["finding"], c) for c in others if c.get("finding")] + list(_two_worlds(claims))
    # Without a finding of their own, these are only worth a sentence when nothing else was run.
    listed = stated if stated or new or false else [c for c in others if c["verdict"] != "refuted"]
    sections = {
        SURPRISES: [_surprise(claim) for claim in claims if claim["status"] != AS_EXPECTED],
        "What holds": list(_holding(listed, corrected={claim["reference"] for claim in false} - {""})),
        "What needs correcting": [_correction(claim) for claim in false],
        "What is new": new,
    }
    return {heading: sentences for heading, sentences in sections.items() if sentences}


def plain(sentence: Sentence) -> str:
    return "".join(phrase.text for phrase in sentence)


def _is_a_correction(claim: Json) -> bool:
    """Beyond the paper, a refuted statement is nobody's mistake, unless a careful reading says that it is."""
    is_stated = claim["part"] not in _BEYOND_THE_PAPER
    is_pointed_out = claim["part"] == "careful readings" and bool(claim.get("finding"))
    return claim["verdict"] == "refuted" and (is_stated or is_pointed_out)


def _named(claim: Json) -> str:
    return title_of(claim) + (f" ({claim['reference']})" if claim["reference"] else "")


def _surprise(claim: Json) -> Sentence:
    what = {
        OFF_EXPECTED: f" is {claim['verdict']}, though it was expected to be {claim['expected']}.",
        CONTROL_SURVIVED: " has a control that was not refuted, so its checks may be unable to fail.",
    }.get(
        claim["status"], " is undecided." if claim["verdict"] == "undecided" else " has an undecided control."
    )
    return [Phrase(_named(claim), claim["id"]), Phrase(what)]


def _correction(claim: Json) -> Sentence:
    if claim.get("finding"):
        return _with_evidence(claim["finding"], claim)
    return [Phrase("False as stated: "), Phrase(_named(claim), claim["id"]), Phrase(".")]


def _with_evidence(text: str, claim: Json) -> Sentence:
    """The words before a colon carry the link."""
    opening, colon, rest = text.partition(": ")
    return [Phrase(opening, claim["id"]), Phrase(colon + rest)]


def _two_worlds(claims: Sequence[Json]) -> Iterator[Sentence]:
    if shown := sum(contrast.holds for contrast in contrasts(claims)):
        results = "one classical result" if shown == 1 else f"{shown} classical results"
        yield [
            Phrase(f"Quantile agents escape {results}", TWO_WORLDS),
            Phrase(
                ": at suitable quantiles, the same axioms at the same size allow rules "
                "that stochastic dominance forbids."
            ),
        ]


def _is_over_the_reals(claim: Json) -> bool:
    """A symbolic check may name no quantiles, as when its statement is that some quantile does harm."""
    checks = deciding(claim)
    return any(map(has_real_range, checks)) and all(
        has_real_range(c) or (c["method"] == "symbolic" and not c["domain"]["quantiles"]) for c in checks
    )


def _holding(claims: Sequence[Json], corrected: set[str]) -> Iterator[Sentence]:
    groups: dict[int, list[Json]] = defaultdict(list)
    for claim in claims:
        parts = reach_of(claim)
        reached = [all(part.is_unbounded for part in parts), _is_over_the_reals(claim), True]
        if claim["verdict"] == "verified":
            groups[reached.index(True) if parts else 2].append(claim)
    verified = [claim for group in groups.values() for claim in group]
    if marked := sum(claim["reference"] in corrected for claim in verified):
        corrections = f"{marked} of them ({_CORRECTED}) only as corrected below"
        yield [Phrase(f"{len(verified)} statements hold on the domains checked, {corrections}.")]
    for how_far, group in sorted(groups.items()):
        backed = all(certified(claim) == "yes" for claim in group)
        verb = "holds" if len(group) == 1 else "hold"
        ending = f" {verb} {_HOW_FAR[how_far]}{', with certificates' if backed else ''}."
        yield [*_enumerated(group, corrected), Phrase(ending)]
    if sampled := [claim for claim in claims if claim["verdict"] == "unrefuted"]:
        opening = Phrase("Random samples, which prove nothing, found no fault in ")
        yield [opening, *_enumerated(sampled, corrected), Phrase(".")]
    yield from (_with_evidence(claim["finding"], claim) for claim in claims if claim.get("finding"))


def _enumerated(claims: Sequence[Json], corrected: set[str]) -> Sentence:
    """`Theorems 8, 9b and 9c`. A claim that has no number of its own goes by its title."""
    references = [claim["reference"] for claim in claims]
    by_noun: dict[str, list[Phrase]] = defaultdict(list)
    for claim in claims:
        found = _NUMBERED.fullmatch(claim["reference"]) if references.count(claim["reference"]) == 1 else None
        noun, name = found.groups() if found else ("", f"“{title_of(claim)}”")
        if limits := {check["domain"].get("most_quantiles") for check in deciding(claim)} - {None}:
            name += f" (at up to {min(limits)} distinct quantiles)"
        by_noun[noun].append(Phrase(name + _CORRECTED * (claim["reference"] in corrected), claim["id"]))
    groups = []
    for noun, (first, *rest) in sorted(by_noun.items(), key=lambda pair: not pair[0]):
        plural = re.sub("y$", "ie", noun) + "s" if noun and rest else noun
        names = [[name] for name in (first._replace(text=f"{plural} {first.text}".lstrip()), *rest)]
        groups += [_joined(names, " and ")] if noun else names
    return _joined(groups, ", and " if len(groups) < len(claims) else " and ")


def _joined(parts: Sequence[Sentence], last: str) -> Sentence:
    joints = [""] + [", "] * (len(parts) - 2) + [last]
    return [phrase for joint, part in zip(joints, parts, strict=False) for phrase in (Phrase(joint), *part)]
