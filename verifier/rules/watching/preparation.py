"""From what a function can reach to what is replaced, polled and profiled while it runs."""

import gc
import random
import sys
from contextlib import suppress
from functools import cache, lru_cache, partial
from importlib import import_module
from pathlib import Path
from types import FrameType, FunctionType
from typing import Any

from verifier.rules.watching import hooks, sets, sources
from verifier.rules.watching.constants import require_steady_constants
from verifier.rules.watching.libraries import NUMERICAL, Lookout
from verifier.rules.watching.reach import Reach, is_random, mentions
from verifier.rules.watching.rewriting import is_twin, twin_of
from verifier.rules.watching.swaps import Swaps, read
from verifier.rules.watching.trial import Refusal

UNSEEN_SETS = "the order of the sets in {} does not matter; its source could not be read to test that"
_ASKING_TYPES = {"type", "isinstance", "__class__"}


class Preparation:
    """`is_idle`: the function can reach neither chance nor the order of a set, and needs no watch.

    `needs_twins`: on unknown quantiles, it could go wrong unnoticed unless its `twins` run in its place.
    """

    def __init__(self, function: object) -> None:
        reach = Reach(function)
        require_steady_constants(reach)
        self.swaps, self.caches, self._has_clocks = Swaps(), reach.caches, reach.has_clocks
        self._lookout = Lookout() if reach.libraries - NUMERICAL or reach.is_open_ended else None
        self.assumptions: set[str] = set()
        self.states = []
        if reach.has_chance or reach.compiled:
            self._replace_chance(reach)
            held = _numpy_generators(len(sys.modules)) if reach.has_libraries else []
            self.states = list(sources.state_readers([*reach.generators, *held]))
        may_ask_a_draws_type = reach.has_chance and reach.words & _ASKING_TYPES
        if (
            reach.holds_sets
            or reach.has_libraries
            or may_ask_a_draws_type
            or any(map(_shows_order, reach.functions))
        ):
            self._replace_sets(reach.functions)
        self.twins = cache(partial(_twins, reach.functions))
        self.needs_twins = bool(reach.caches or reach.words & {"type", "__class__"})
        self.is_idle = not (self.swaps or self.assumptions or reach.awaits_import)
        self.modules = len(sys.modules)

    def needs_profiler(self, order: int) -> bool:
        """It is slow, and the first order of the sets has shown which library functions run."""
        return self._has_clocks or (self._lookout is not None and not order)

    def profile(self, frame: FrameType, event: str, called: object) -> None:
        if event == "call" and self._lookout:
            self._lookout.notice(frame)
        elif event == "c_call" and self._has_clocks:
            sources.notice_clocks(frame, called)

    def extend(self) -> bool:
        """Also watch the sets of library functions that have run. True if there are new ones."""
        found = filter(_shows_order, self._lookout.news() if self._lookout else ())
        twins = [(function, "__code__", twin.code) for function in found if (twin := twin_of(function))]
        self.swaps.attributes += twins
        return bool(twins)

    def _replace_chance(self, reach: Reach) -> None:
        for function in reach.compiled:
            code = function.__code__
            if "random" in mentions(code).words:
                where = f"{Path(code.co_filename).name}, line {code.co_firstlineno}"
                raise Refusal(f"takes chance from numba's generator ({where}): {sources.ADVICE}")
        # numpy loads it on first use, which is too late to follow that draw.
        if {"numpy", "numpy.random"} & reach.packages or (reach.has_libraries and "numpy" in sys.modules):
            with suppress(ImportError):
                import_module("numpy.random")
        self.swaps.tables += sources.tables()
        self.swaps.attributes += [(random.Random, name, method) for name, method in sources.METHODS.items()]
        for holder, key in reach.holders:
            held = read(holder, key)
            stand_in = tuple(map(_stand_in, held)) if isinstance(held, tuple) else _stand_in(held)
            self.swaps.aliases.append((holder, key, held, stand_in))

    def _replace_sets(self, functions: list[FunctionType]) -> None:
        for function in functions:
            named, namespace = mentions(function.__code__), function.__globals__
            if twin := twin_of(function):
                self.swaps.attributes.append((function, "__code__", twin.code))
                continue
            watched = {"set": sets.Set, "frozenset": sets.FrozenSet, "hash": sets.varied_hash}
            names = (named.globals & watched.keys()) - namespace.keys()
            if names and function.__name__ != "__hash__":
                self.swaps.tables.append((namespace, {name: watched[name] for name in names}))
            if named.builds_sets or any(
                isinstance(namespace.get(name), sets.PLAIN) for name in named.globals
            ):
                self.assumptions.add(UNSEEN_SETS.format(function.__name__))


def _stand_in(original: object) -> object:
    return sources.STAND_INS.get(original, original) if is_random(original) else original


def _twins(functions: list[FunctionType]) -> Swaps:
    swaps = Swaps()
    for function in functions:
        if twin := twin_of(function):
            swaps.attributes.append((function, "__code__", twin.code))
        elif "type" in mentions(function.__code__).globals - function.__globals__.keys():
            swaps.tables.append((function.__globals__, {"type": partial(hooks.call, type)}))
    return swaps


def _shows_order(function: FunctionType) -> bool:
    if is_twin(function.__code__):  # Another watch is running it, and its sets are out of sight.
        return True
    if not mentions(function.__code__).may_have_sets or function.__name__ == "__hash__":
        return False
    twin = twin_of(function)
    return twin is None or twin.is_needed


@lru_cache(maxsize=1)
def _numpy_generators(modules: int) -> list[Any]:
    """Those that libraries made when they were imported. Looked for again once there are more modules."""
    if "numpy.random" not in sys.modules:
        return []
    core = sys.modules["numpy.random"].BitGenerator
    return [value for value in gc.get_objects() if issubclass(type(value), core)]
