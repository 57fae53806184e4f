"""Whether one recorded check shows all that another did."""

import re
from collections.abc import Iterator

from verifier.model.encoding import Json
from verifier.search.quantiles import Box, Grid, OneEach, Quantiles, parse_quantiles

# One size of a domain, or None for a domain that has no sizes.
Size = list[int] | None
_SAMPLING = re.compile(r"[0-9,]+ samples?\b|seed -?[0-9]+")
_STRENGTH = {"random": 0, "instance": 1, "exhaustive": 2, "sat": 3, "symbolic": 3}


def sizes_of(check: Json) -> list[Size]:
    return check["domain"]["sizes"] or [None]


def losses(old: Json, new: Json, size: Size) -> Iterator[str]:
    """Each way in which `new` falls short of `old` at this size."""
    was, now = old["domain"], new["domain"]
    if new["verdict"] != old["verdict"] and (old["verdict"], new["verdict"]) != ("unrefuted", "verified"):
        yield f"was {old['verdict']}, is {new['verdict']}"
    if _STRENGTH.get(new["method"], 0) < _STRENGTH.get(old["method"], 0):
        yield f"method weakened from {old['method']} to {new['method']}"
    if _scope(now) != _scope(was):
        yield f"scope changed from '{was['text']}' to '{now['text']}'"
    if size not in sizes_of(new):
        yield f"size {' × '.join(map(str, size))} is no longer covered" if size else "now limited in size"
    if not _quantiles_kept(was["quantiles"], now["quantiles"]):
        yield f"quantiles {now['quantiles']} do not include {was['quantiles']}"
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


def looks_the_same(old: Json, new: Json) -> bool:
    return all(old[field] == new[field] for field in ("domain", "method", "verdict"))


def _scope(domain: Json) -> tuple[str, str | None]:
    """Without a sample's size, which is compared as a number, and its seed."""
    scope = domain["scope"] if domain["samples"] is None else _SAMPLING.sub("", domain["scope"])
    return scope, domain["setting"]


def _quantiles_kept(old: str | None, new: str | None) -> bool:
    if old is None or new is None:
        return old == new
    return includes(parse_quantiles(new), parse_quantiles(old))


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
