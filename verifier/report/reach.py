"""How far a claim reaches along each axis: agents, options, quantiles and rules. It never outruns a check."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from verifier.model.encoding import Json
from verifier.report.coverage import covers, includes
from verifier.report.notation import ignores_quantiles, in_symbols, shares_a_quantile, sizes_by_axis, spaced
from verifier.report.record import subject_of
from verifier.results.quantiles import Box, Grid, OneEach, Quantiles, parse_quantiles

_ALL_RULES = re.compile(r"\b(all|every) (rules?|mechanisms?)\b")


@dataclass(frozen=True)
class Reach:
    """One part of what a claim covers, in a few words an axis. An axis that plays no part is empty."""

    agents: str
    options: str
    quantiles: str
    rules: str
    is_unbounded: bool = False
    otherwise: str = ""  # The domain in words, where it has no sizes.


@dataclass(frozen=True)
class _Span:
    """All of a check's domain but its sizes."""

    quantiles: Quantiles | None
    common: bool
    remarks: tuple[str, ...]
    rules: str
    step: int


def deciding(claim: Json) -> list[Json]:
    """The checks that bear the claim's verdict, without those that add nothing to a stronger one."""
    checks = [check for check in claim["checks"] if check["verdict"] in (claim["verdict"], "unrefuted")]
    if claim["verdict"] != "verified":
        return [check for check in checks if check["verdict"] == claim["verdict"]]
    checks = [check for check in checks if not check.get("cross_check")] or checks
    proved = [check for check in checks if check["verdict"] == "verified"]
    return [c for c in proved if not any(_outdoes(other, c) and not _outdoes(c, other) for other in proved)]


def reach_of(claim: Json) -> list[Reach]:
    """Statements that reach alike share an entry. The sizes of different statements are never added up,
    except for those about all rules, each of which is about its own size."""
    checks = deciding(claim)
    if not any(check["domain"]["sizes"] for check in checks):
        scopes = dict.fromkeys(in_symbols(check["domain"]) for check in checks)
        return [Reach("", "", "", "", otherwise=scope) for scope in scopes]
    by_statement: dict[tuple[str, _Span], set[tuple[int, int]]] = defaultdict(set)
    for check in [check for check in checks if check["domain"]["sizes"]]:
        span, sizes = _span(check), [(n, m) for n, m in check["domain"]["sizes"]]
        if check["verdict"] == "refuted" and check["witness"]:
            span, sizes = _of_witness(span, check["witness"]["instance"])
        by_statement["" if span.rules == "all" else subject_of(check), span].update(sizes)
    parts = _joined_ranges((span, frozenset(sizes)) for (_, span), sizes in by_statement.items())
    found = [
        Reach(agents, options, _quantiles(span), span.rules, bool(span.step))
        for span, sizes in parts
        for agents, options in sizes_by_axis(sizes, span.step)
    ]
    rules: dict[Reach, list[str]] = defaultdict(list)
    for each in found:
        rules[replace(each, rules="")].append(each.rules)
    return [replace(each, rules=", ".join(filter(None, dict.fromkeys(r)))) for each, r in rules.items()]


def certified(claim: Json) -> str:
    """Whether certificates back the checks that bear the verdict: yes, no, or in part."""
    backed = {bool(check["certificate"]) for check in deciding(claim)}
    return "yes" if backed == {True} else "in part" if True in backed else "no"


def has_real_range(check: Json) -> bool:
    box = _span(check).quantiles
    return isinstance(box, Box) and box.low < box.high


def _outdoes(check: Json, other: Json) -> bool:
    """Whether it shows the other's statement on all of the other's domain."""
    span, weaker = _span(check), _span(other)
    return (
        subject_of(check) == subject_of(other)
        and check["domain"]["scope"] == other["domain"]["scope"]
        and set(span.remarks) <= set(weaker.remarks)
        and bool(other["domain"]["sizes"])
        and all(covers(check["domain"], size, weaker.step) for size in other["domain"]["sizes"])
        and (
            includes(span.quantiles, weaker.quantiles)
            if span.quantiles and weaker.quantiles
            else span.quantiles == weaker.quantiles
        )
    )


def _span(check: Json) -> _Span:
    domain = check["domain"]
    remarks = {
        "no two equal": domain["distinct"],
        f"at most {domain.get('most_quantiles')} distinct": domain.get("most_quantiles"),
        "not read": ignores_quantiles(domain),
        "sampled": check["method"] == "random",
    }
    of_all = "synthesis" in check or check["method"] == "sat" or _ALL_RULES.search(domain["scope"])
    return _Span(
        parse_quantiles(domain["quantiles"]) if domain["quantiles"] else None,
        shares_a_quantile(domain),
        tuple(remark for remark, applies in remarks.items() if applies),
        check.get("rule") or ("all" if of_all else ""),
        domain.get("step") or 0,
    )


def _of_witness(span: _Span, instance: Json) -> tuple[_Span, list[tuple[int, int]]]:
    """A refutation reaches as far as its witness."""
    agents = instance["agents"]
    given = [agent["quantile"] for agent in agents if "quantile" in agent]
    is_read = len(given) == len(agents) and "not read" not in span.remarks
    quantiles = parse_quantiles(given if len(set(given)) > 1 else given[0]) if is_read else None
    size = sum(agent.get("count", 1) for agent in agents), len(instance["options"])
    return _Span(quantiles, False, () if is_read else ("not read",), span.rules, 0), [size]


def _joined_ranges(
    parts: Iterable[tuple[_Span, frozenset[tuple[int, int]]]],
) -> list[tuple[_Span, frozenset[tuple[int, int]]]]:
    """Ranges of one common quantile that meet become one. Boxes of vectors would not."""
    spans: dict[tuple[int, int], list[_Span]] = defaultdict(list)
    joined = []
    for span, sizes in parts:
        if span.common and span.rules == "all" and isinstance(span.quantiles, Box):
            for size in sizes:
                spans[size].append(span)
        else:
            joined.append((span, sizes))
    sizes_of: dict[_Span, set[tuple[int, int]]] = defaultdict(set)
    for size, pieces in spans.items():
        for span in _chained(pieces):
            sizes_of[span].add(size)
    return [*((span, frozenset(sizes)) for span, sizes in sizes_of.items()), *joined]


def _chained(spans: Sequence[_Span]) -> list[_Span]:
    boxes: dict[_Span, list[Box]] = defaultdict(list)
    for span in spans:
        assert isinstance(span.quantiles, Box)
        boxes[replace(span, quantiles=None)].append(span.quantiles)
    return [replace(span, quantiles=box) for span, listed in boxes.items() for box in _union(listed)]


def _union(boxes: Iterable[Box]) -> list[Box]:
    first, *others = sorted(boxes, key=lambda box: (box.low, not box.low_closed))
    union = [first]
    for box in others:
        last = union[-1]
        if box.low < last.high or (box.low == last.high and (last.high_closed or box.low_closed)):
            high, closed = max((last.high, last.high_closed), (box.high, box.high_closed))
            union[-1] = replace(last, high=high, high_closed=closed)
        else:
            union.append(box)
    return union


def _quantiles(span: _Span) -> str:
    given = span.quantiles
    if isinstance(given, Box) and given.low < given.high:
        kind = "every common h" if span.common else "all real"
        words = kind if given == Box() else f"{kind} in {spaced(given)}"
    elif isinstance(given, Grid) and str(given).startswith("grid"):
        words = f"multiples of 1/{len(given.values)}" + (", one for all" if span.common else "")
    elif isinstance(given, Grid | OneEach):
        listed = ", ".join(map(str, given.values))
        words = f"h = ({listed})" if isinstance(given, OneEach) else f"each in {{{listed}}}"
        words = f"h = {listed}" if len(given.values) == 1 else words
    else:
        words = "" if given is None else f"h = {given.low}"
    return ", ".join(filter(None, [words, *span.remarks]))
