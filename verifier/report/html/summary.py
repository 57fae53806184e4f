"""The top of the report: which claims hold, and over what."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from verifier.model.encoding import Json
from verifier.report.html.standing import KINDS, of_check, of_claim, real_range, strongest
from verifier.report.record import AS_EXPECTED, subject_of
from verifier.results.quantiles import Box
from verifier.results.result import counted

_LINES_SHOWN = 3
# These restrict nothing, so a summary loses nothing without them.
_UNRESTRICTED = re.compile(r"^(?:(?:every strict ranking as a misreport|quantiles playing no part); )+at ")


@dataclass(frozen=True)
class Line:
    """A domain in the summary. `subjects` are named unless it is the domain of all that the claim checks."""

    kind: str
    subjects: str
    text: str


def headline(claims: Sequence[Json]) -> str:
    settled = Counter(claim["verdict"] for claim in claims if claim["status"] == AS_EXPECTED)
    kinds = Counter(of_claim(claim).kind for claim in claims)
    counts = {
        "not as expected": kinds["unexpected"],
        "undecided": kinds["undecided"],
        "verified on the stated domains": settled["verified"],
        "unrefuted": settled["unrefuted"],
        "refuted as expected": settled["refuted"],
    }
    return (
        f"{counted(len(claims), 'claim')}: "
        + ", ".join(f"{n} {words}" for words, n in counts.items() if n)
        + "."
    )


def by_standing(claims: Sequence[Json]) -> dict[str, list[Json]]:
    groups = {kind: [claim for claim in claims if of_claim(claim).kind == kind] for kind in KINDS}
    return {kind: group for kind, group in groups.items() if group}


def short_name(claim: Json) -> str:
    """The place in the paper, unless that could mislead: a refuted reading must not pass for the theorem,
    nor one remark for a whole section."""
    exact = claim["part"] == "paper" and not re.fullmatch(r"(Section [\d.]+)?", claim["reference"])
    return str(claim["reference"] if exact else claim["id"])


def reach(claim: Json) -> str:
    """The sizes and range on which all that a claim checks is verified for real quantiles."""
    if of_claim(claim).kind != "real":
        return ""
    real = [check for check in claim["checks"] if of_check(check).kind == "real"]
    best = strongest(claim["checks"])
    sizes: dict[str, set[tuple[int, int]]] = {}
    for check in claim["checks"]:
        if of_check(check).kind == best[subject_of(check)] and check["domain"]["sizes"]:
            sizes.setdefault(subject_of(check), set()).update((n, m) for n, m in check["domain"]["sizes"])
    ranges = {real_range(check) for check in real}
    if len(ranges) > 1 or not sizes:
        return "see its domains"
    general = all(re.search(r"\b(all|every)\b", check["domain"]["scope"]) for check in real)
    parts = [_sizes(set.intersection(*sizes.values())) if general else "particular cases"]
    parts += [f"h ∈ {box}" for box in ranges if box != Box()]
    parts += ["distinct h"] if any(check["domain"]["distinct"] for check in real) else []
    return ", ".join(filter(None, parts))


def _sizes(sizes: set[tuple[int, int]]) -> str:
    agents, options = (sorted({size[k] for size in sizes}) for k in (0, 1))
    if sizes and len(sizes) == len(agents) * len(options):
        return f"{_values('n', agents)}, {_values('m', options)}"
    return _values("n = m", agents) if sizes and all(n == m for n, m in sizes) else "see its domains"


def _values(name: str, values: Sequence[int]) -> str:
    low, high = values[0], values[-1]
    if low == high or high - low >= len(values):
        return f"{name} = {' or '.join(map(str, values))}"
    return f"{name} ≤ {high}" if low == 1 else f"{low} ≤ {name} ≤ {high}"


def coverage(claim: Json) -> tuple[list[Line], int]:
    """The domains that bear on the verdict, and how many more there are."""
    checks = claim["checks"]
    everything = {subject_of(check) for check in checks}
    deciding = [check for check in checks if check["verdict"] == claim["verdict"]]
    groups: dict[tuple[str, str], dict[str, None]] = {}
    for check in deciding:
        opening = "a counterexample within: " if check["verdict"] == "refuted" else ""
        key = (of_check(check).kind, opening + _UNRESTRICTED.sub("", check["domain"]["text"]))
        groups.setdefault(key, {})[subject_of(check)] = None
    lines = [
        Line(kind, "" if subjects.keys() == everything else "; ".join(subjects), text)
        for (kind, text), subjects in groups.items()
    ]
    shown = lines[: _LINES_SHOWN + (len(lines) == _LINES_SHOWN + 1)]
    hidden = len(lines) - len(shown)
    if claim["verdict"] == "verified":
        sampled = [subject for subject, kind in strongest(checks).items() if kind == "unrefuted"]
        shown += [Line("unrefuted", "; ".join(sampled), "random samples only")] if sampled else []
    return shown, hidden
