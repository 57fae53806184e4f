"""Whether one recorded check shows all that another did."""

import re
from collections.abc import Iterator, Sequence
from math import inf
from typing import Any

from verifier.errors import InputError
from verifier.model.encoding import Json
from verifier.results.quantiles import Box, Grid, OneEach, Quantiles, parse_quantiles

# One size of a domain, or None for a domain that has no sizes.
Size = list[int] | None
_SAMPLING = re.compile(r"[0-9,]+ samples?\b|seed -?[0-9]+")
_STRENGTH = {"random": 0, "instance": 1, "exhaustive": 2, "sat": 3, "linear": 3, "symbolic": 3}
_AXES = ("agents", "options")
_UNDERSTOOD = {
    "text",
    "scope",
    "setting",
    "sizes",
    "quantiles",
    "distinct",
    "samples",
    "step",
    "most_quantiles",
}


def sizes_of(check: Json) -> list[Size]:
    """The sizes on which all fields of the domain agree."""
    domain = check["domain"]
    agents, options = (_counts(domain.get(axis)) for axis in _AXES)
    listed = domain.get("sizes", [[n, m] for n in agents or () for m in options or ()])
    if "sizes" not in domain and not listed:
        return [[count] for count in agents or options or ()] or [None]
    sizes: list[Size] = [
        size
        for size in listed
        if all(counts is None or n in counts for n, counts in zip(size, (agents, options), strict=False))
    ]
    return sizes or [None]


def covers(domain: Json, size: Sequence[int], step: int = 0) -> bool:
    """Whether the domain has this size; with a step, also every step-th number of agents beyond it."""
    own = domain.get("step") or 0
    if not own:
        return not step and list(size) in domain["sizes"]
    agents, options = size
    return not step % own and any(
        m == options and n <= agents and not (agents - n) % own for n, m in domain["sizes"]
    )


def _counts(value: Any) -> list[int] | None:
    counts = value if isinstance(value, list) else [value]
    return counts if all(type(count) is int for count in counts) else None


def losses(old: Json, new: Json, size: Size) -> Iterator[str]:
    """Each way in which `new` falls short of `old` at this size."""
    was, now = old["domain"], new["domain"]
    if new["verdict"] != old["verdict"] and (old["verdict"], new["verdict"]) != ("unrefuted", "verified"):
        yield f"was {old['verdict']}, is {new['verdict']}"
    if _STRENGTH.get(new["method"], 0) < _STRENGTH.get(old["method"], 0):
        yield f"method weakened from {old['method']} to {new['method']}"
    if _scope(now) != _scope(was):
        yield f"scope changed from '{was['text']}' to '{now['text']}'"
    yield from _unordered_changes(was, now)
    if size and (was.get("step") or now.get("step")):
        if not covers(now, size, was.get("step") or 0):
            yield f"sizes from {' × '.join(map(str, size))} on are no longer all covered"
    elif size not in sizes_of(new):
        yield f"size {' × '.join(map(str, size))} is no longer covered" if size else "now limited in size"
    if not _quantiles_kept(was["quantiles"], now["quantiles"]):
        yield f"quantiles {now['quantiles']} do not include {was['quantiles']}"
    if (now.get("most_quantiles") or inf) < (
        was.get("most_quantiles") or (size[0] if size and not was.get("step") else inf)
    ):
        yield f"now only for {now['most_quantiles']} distinct quantiles"
    if now["distinct"] and not was["distinct"]:
        yield "now only for distinct quantiles"
    if now["samples"] is not None and (was["samples"] is None or now["samples"] < was["samples"]):
        yield f"samples fell from {was['samples'] or 'all cases'} to {now['samples']}"
    for assumption in new.get("assumptions", ()):
        if assumption not in old.get("assumptions", ()):
            yield f"now assumes: {assumption}"
    # A refutation stops at its witness, so its count says nothing about coverage.
    if looks_the_same(old, new) and old["verdict"] != "refuted" and new["cases"] < old["cases"]:
        yield f"cases fell from {old['cases']:,} to {new['cases']:,} over the same domain"


def _unordered_changes(was: Json, now: Json) -> Iterator[str]:
    """A field that has no larger and smaller must stay as it is. So must the wording, if all else does."""
    changed = [name for name in was | now if was.get(name) != now.get(name)]
    for name in changed:
        has_counts = name in _AXES and None not in (_counts(was.get(name)), _counts(now.get(name)))
        if changed == ["text"] or not (has_counts or name in _UNDERSTOOD):
            yield f"the domain's {name} changed from '{was.get(name)}' to '{now.get(name)}'"


def looks_the_same(old: Json, new: Json) -> bool:
    return all(old[field] == new[field] for field in ("domain", "method", "verdict"))


def _scope(domain: Json) -> tuple[str, str | None]:
    """Without a sample's size, which is compared as a number, and its seed."""
    scope = domain["scope"] if domain["samples"] is None else _SAMPLING.sub("", domain["scope"])
    return scope, domain["setting"]


def _quantiles_kept(old: object, new: object) -> bool:
    if old == new or not (isinstance(old, str) and isinstance(new, str)):
        return old == new
    try:
        return includes(parse_quantiles(new), parse_quantiles(old))
    except InputError:
        return False


def includes(outer: Quantiles, inner: Quantiles) -> bool:
    """Whether every vector of `inner` is one of `outer`."""
    if isinstance(inner, Box):
        if inner.low == inner.high:
            return includes(outer, Grid((inner.low,)))
        return (
            isinstance(outer, Box)
            and (outer.low, not outer.low_closed) <= (inner.low, not inner.low_closed)
            and (inner.high, inner.high_closed) <= (outer.high, outer.high_closed)
        )
    if isinstance(outer, Box):
        return all(h in outer for h in inner.values)
    if isinstance(outer, OneEach):
        return outer == inner or len({*outer.values, *inner.values}) == 1
    return set(inner.values) <= set(outer.values)
