"""The numbers of agents and options that a search covers."""

import re
import reprlib
from collections.abc import Iterable
from itertools import islice
from typing import TypeAlias

from verifier.errors import InputError
from verifier.model.domains import RankingDomain
from verifier.results.quantiles import Box, Grid, OneEach, Quantiles

Size: TypeAlias = tuple[int, int]
SizeSpec: TypeAlias = int | str | Iterable[int]
MAX_SIZE = 10_000
MAX_CELLS = 1_000_000
_UNBOUNDED = re.compile(r"(all|odd|even)?\s*(?:([0-9]{1,9})\s*\.\.\s*(odd|even)?)?")
# What a hunt that names no number of agents may take: about a second's work for a plain rule.
_FEW_AGENTS = 5
_FEW_CASES = 50_000
_FEW_REAL_CASES = 250


def read_sizes(agents: SizeSpec, options: SizeSpec | None) -> list[Size]:
    """Fewest cells first, so that no size comes before one with fewer agents and options."""
    rows = _numbers("agents", agents)
    columns = None if options is None else _numbers("options", options)
    if len(rows) * len(columns or [0]) > MAX_SIZE:
        raise InputError(f"agents and options give over {MAX_SIZE:,} sizes")
    sizes = sorted(((n, m) for n in rows for m in columns or [n]), key=lambda s: (s[0] * s[1], s))
    if sizes[-1][0] * sizes[-1][1] > MAX_CELLS:
        raise InputError(f"agents times options must be at most {MAX_CELLS:,}")
    return sizes


def _numbers(noun: str, spec: SizeSpec) -> list[int]:
    advice = f"{noun} must be a whole number from 1 to {MAX_SIZE:,} or a range like 2..5"
    advice += " (hunt also takes all, 3.., odd and even)" * (noun == "agents")
    refusal = InputError(f"{advice}, not {reprlib.repr(spec)}")
    if isinstance(spec, str):
        ends = re.fullmatch(r"\s*([0-9]{1,9})\s*(?:\.\.\s*([0-9]{1,9})\s*)?", spec)
        if not ends:
            raise refusal
        spec = range(int(ends[1]), int(ends[2] or ends[1]) + 1)
    numbers = list(islice(spec, MAX_SIZE + 1)) if isinstance(spec, Iterable) else [spec]
    if not numbers or not all(type(number) is int and 1 <= number <= MAX_SIZE for number in numbers):
        raise refusal
    return sorted(set(numbers))


def read_unbounded(agents: object) -> tuple[int, int] | None:
    """The fewest agents and the step, if the text stands for infinitely many numbers.

    >>> [read_unbounded(text) for text in ("all", "3..", "even", "odd 4..", "2..5")]
    [(1, 1), (3, 1), (2, 2), (5, 2), None]
    """
    words = _UNBOUNDED.fullmatch(agents.strip().lower()) if isinstance(agents, str) else None
    if not words or not words[0] or (words[1] and words[3]):
        return None
    fewest, parity = int(words[2] or 1), words[1] or words[3]
    if parity in ("odd", "even") and fewest:
        return fewest + (fewest % 2 != (parity == "odd")), 2
    return fewest, 1


def few_agents(options: SizeSpec | None, quantiles: Quantiles | None, rankings: RankingDomain) -> range:
    """Two agents, and as many more as keep a sweep short. `options` None means as many as agents."""
    if isinstance(quantiles, OneEach):
        return range(len(quantiles.values), len(quantiles.values) + 1)
    values = len(quantiles.values) if isinstance(quantiles, Grid) else 1
    budget = _FEW_REAL_CASES if isinstance(quantiles, Box) else _FEW_CASES
    # More than ten options are far over the budget, and not worth counting.
    fixed = None if options is None else min(_numbers("options", options)[-1], 10)
    cheap = [n for n in range(3, _FEW_AGENTS + 1) if (values * rankings.count(fixed or n)) ** n <= budget]
    return range(2, max(cheap, default=2) + 1)
