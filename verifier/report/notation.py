"""A recorded domain as a mathematician writes it: n agents, m options or items, and quantiles h."""

import re
from collections.abc import Collection, Sequence

from verifier.model.encoding import Json
from verifier.results.quantiles import Box, Grid, OneEach, parse_quantiles

Sizes = Collection[tuple[int, int]]
_SHARED = re.compile(r",? for agents who share one quantile,?|common quantile")
_QUANTILE_FREE = re.compile(r"quantiles playing no part(, )?")


def in_symbols(domain: Json) -> str:
    """`all profiles of strict rankings; 1 ≤ n ≤ 6, m = 3; h ∈ [1/2, 2/3)ⁿ`."""
    sizes = [(n, m) for n, m in domain["sizes"]]
    parts = [_scope(domain), *([_sizes(sizes, domain.get("step", 0))] if sizes else []), _quantiles(domain)]
    return "; ".join(filter(None, parts))


def shares_a_quantile(domain: Json) -> bool:
    return bool(_SHARED.search(domain["scope"])) and (domain["agents"] != [1] or bool(domain.get("step")))


def ignores_quantiles(domain: Json) -> bool:
    return bool(_QUANTILE_FREE.search(domain["scope"]))


def numbers(name: str, values: Sequence[int], step: int = 0) -> str:
    """Sorted values, which go on for ever if there is a step."""
    low, high = values[0], values[-1]
    if step:
        kind = {1: "", 2: "odd " if low % 2 else "even "}.get(step)
        if kind is None:
            return f"{name} = {low}, {low + step}, {low + 2 * step}, …"
        return f"every {kind}{name}" + (f" ≥ {low}" if low > step else "")
    if low == high:
        return f"{name} = {low}"
    if high - low != len(values) - 1 or (len(values) == 2 and low > 1):
        return f"{name} ∈ {{{', '.join(map(str, values))}}}"
    return f"{name} ≤ {high}" if low == 1 else f"{low} ≤ {name} ≤ {high}"


def sizes_by_axis(sizes: Sizes, step: int = 0) -> list[tuple[str, str]]:
    """Agents and options: one pair where the sizes form a rectangle or a diagonal, else one for each m."""
    agents, options = (sorted({size[axis] for size in sizes}) for axis in (0, 1))
    if len(set(sizes)) == len(agents) * len(options):
        return [(numbers("n", agents, step), numbers("m", options))]
    if all(n == m for n, m in sizes) and not step:
        return [(numbers("n", agents), "m = n")]
    return [pair for m in options for pair in sizes_by_axis([size for size in sizes if size[1] == m], step)]


def spaced(interval: Box) -> str:
    return str(interval).replace(",", ", ")


def _sizes(sizes: Sizes, step: int) -> str:
    return ", or ".join(" and ".join(pair) for pair in sizes_by_axis(sizes, step))


def _scope(domain: Json) -> str:
    """The profiles first, then what else varies."""
    scope = _QUANTILE_FREE.sub("", domain["scope"]).removeprefix("at ")
    if domain["quantiles"]:
        scope = scope.replace(", for agents who share one quantile,", "")
    varying, found, profiles = scope.strip(", ").partition(", at all profiles")
    return f"all profiles{profiles}, with {varying}" if found else varying


def _quantiles(domain: Json) -> str:
    quantiles = domain["quantiles"] and parse_quantiles(domain["quantiles"])
    if not quantiles:
        return ""
    if isinstance(quantiles, OneEach):
        return quantiles.describe().replace("quantiles (", "h = (")
    if isinstance(quantiles, Grid):
        values = list(map(str, quantiles.values))
        if len(values) == 1:
            return f"h = {values[0]}"
        shown = [*values[:2], "…", values[-1]] if len(values) > 4 and "grid" in str(quantiles) else values
        each = "{" + ", ".join(shown) + "}"
    else:
        each = spaced(quantiles)
    if shares_a_quantile(domain):
        return f"h₁ = … = hₙ ∈ {each}"
    alone = domain["agents"] == [1] and not domain.get("step")
    limits = [", no two equal"] * domain["distinct"]
    limits += [f", at most {domain['most_quantiles']} distinct"] if domain.get("most_quantiles") else []
    return f"h ∈ {each}{'' if alone else 'ⁿ'}{''.join(limits)}"
