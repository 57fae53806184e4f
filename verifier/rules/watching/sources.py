"""Every source of chance, and what stands in for it during a trial: a branch, or a refusal."""

import os
import random
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from datetime import date
from functools import cache, partial, wraps
from types import FrameType
from typing import Any, NoReturn, TypeAlias

from verifier.execution.ownership import is_users
from verifier.rules.watching import draws
from verifier.rules.watching.trial import Trial, current, frames, package_of

ADVICE = (
    "only the functions of random and numpy.random that choose, shuffle or draw uniformly can be followed; "
    "use those, or return the probabilities"
)
PRIVATE = "a generator of its own"
# A namespace, and the values that some of its names take during a trial.
Table: TypeAlias = tuple[dict[str, Any], dict[str, Any]]

_SHARED = vars(random)["_inst"]
_SEED = random.Random.seed
_SYSTEM = "the system's randomness, as secrets, uuid and os.urandom do"
_CLOCKS = {
    getattr(time, name + unit, time.time)
    for name in ("time", "perf_counter", "monotonic", "process_time", "thread_time", "clock_gettime")
    for unit in ("", "_ns")
} | {time.localtime, time.gmtime, time.ctime, time.asctime, time.strftime, os.times}
_URANDOM = {os.urandom, getattr(os, "getrandom", os.urandom)}
_NO_DRAWS = ("get_state", "get_bit_generator")
# By the original: what replaces it wherever a user's code holds it under another name.
STAND_INS: dict[object, Callable[..., Any]] = {}


def tables() -> list[Table]:
    return [*_standard_tables(), *(_numpy_tables() if "numpy.random" in sys.modules else ())]


def _stand_in(original: Any, followed: Callable[..., Any]) -> Callable[..., Any]:
    """Outside a trial it is the original, since a module imported during one may keep it."""

    @wraps(original)
    def stand_in(*arguments: Any, **keywords: Any) -> Any:
        trial = current()
        return original(*arguments, **keywords) if trial is None else followed(trial, *arguments, **keywords)

    return STAND_INS.setdefault(original, stand_in)


def _unfollowed(original: Any, source: str) -> Callable[..., Any]:
    def noticed(trial: Trial, *arguments: Any, **keywords: Any) -> Any:
        return original(*arguments, **keywords) if _is_housekeeping(source) else _refuse(trial, source)

    return _stand_in(original, noticed)


def _refuse(trial: Trial, source: str) -> NoReturn:
    trial.refuse(f"takes chance from {source}", ADVICE)


def _is_housekeeping(source: str) -> bool:
    """Whether a library draws for itself, in a way that is known to leave its answer alone."""
    callers = [frame for frame in frames() if frame.f_globals.get("__package__") != __package__]
    packages = list(map(package_of, callers))
    asker = next((f for f in callers if package_of(f) not in sys.stdlib_module_names), None)
    if asker is None or "tempfile" in packages:
        return asker is not None
    if package_of(asker) == "sympy":  # It shuffles the order in which it tries its deductions.
        entered = [frame.f_code.co_name for frame in callers if package_of(frame) == "sympy"][-1]
        return not entered.startswith(("rand", "sample"))
    if package_of(asker) == "verifier":  # Our searches are seeded.
        return source == PRIVATE
    return "uuid" in packages and not is_users(asker.f_globals)


@cache
def _standard_tables() -> list[Table]:
    module = vars(random)
    continuous = [name for name in module if name.endswith("variate") and name != "binomialvariate"]
    shared = {name: _stand_in(module[name], followed) for name, followed in draws.FOLLOWED.items()}
    shared |= {
        name: _unfollowed(module[name], f"random.{name}") for name in (*continuous, "gauss", "triangular")
    }
    urandom = _unfollowed(os.urandom, _SYSTEM)
    return [
        (module, {**shared, "_urandom": urandom}),
        (vars(os), {"urandom": urandom}),
        (vars(_SHARED), {"_randbelow": _stand_in(_SHARED._randbelow, _below)}),
    ]


def _below(trial: Trial, ways: int) -> int:
    return draws.repeated(trial, ways, 1, None)[0]


@cache
def _numpy_tables() -> list[Table]:
    from verifier.rules.watching.numpy_draws import FOLLOWED

    module, inner = vars(sys.modules["numpy.random"]), sys.modules["numpy.random.mtrand"]
    functions = [name for name in inner.__all__ if name[0].islower() and name not in _NO_DRAWS]
    shared = {
        name: _stand_in(module[name], FOLLOWED[name])
        if name in FOLLOWED
        else _unfollowed(module[name], f"numpy.random.{name}")
        for name in functions
    }
    # Every new generator, whatever its class or seed, asks for a lock.
    makers = vars(sys.modules["numpy.random.bit_generator"])
    locks = {
        name: _unfollowed(partial(makers[name]), PRIVATE) for name in ("Lock", "RLock") if name in makers
    }
    return [(module, {**shared, "default_rng": _unfollowed(module["default_rng"], PRIVATE)}), (makers, locks)]


def _method(name: str) -> Callable[..., Any]:
    """All of `random.Random` rests on two methods, so these also catch a function under any alias."""
    original = getattr(random.Random, name)

    def followed(trial: Trial, generator: random.Random, *arguments: Any) -> Any:
        if generator is _SHARED:
            return draws.FOLLOWED[name](trial, *arguments)
        if generator in trial.keyed or _is_housekeeping(PRIVATE):
            return original(generator, *arguments)
        return _refuse(trial, PRIVATE)

    return _stand_in(original, followed)


def _seed(trial: Trial, generator: random.Random, a: Any = None, version: int = 2) -> None:
    """Seeded with text that this call has made, as of the profile, it is a fixed table and no chance."""
    trial.keyed.discard(generator)
    if isinstance(a, str) and not any(a in frame.f_code.co_consts for frame in frames()):
        trial.keyed.add(generator)
    _SEED(generator, a, version)


METHODS = {
    "random": _method("random"),
    "getrandbits": _method("getrandbits"),
    "seed": _stand_in(_SEED, _seed),
}


def notice_clocks(frame: FrameType, called: Any) -> None:
    """For a profiler: `datetime.now` cannot be replaced. Libraries may read the clock, as for logs."""
    owner = getattr(called, "__self__", None)
    is_date = (
        isinstance(owner, type) and issubclass(owner, date) and called.__name__ in ("now", "utcnow", "today")
    )
    if frame.f_code.co_name == "uuid1" and frame.f_back:
        frame, is_date = frame.f_back, True
    if (
        (is_date or called in _CLOCKS or called in _URANDOM)
        and is_users(frame.f_globals)
        and (trial := current())
    ):
        _refuse(trial, _SYSTEM if called in _URANDOM else "the clock")


def state_readers(generators: Iterable[Any]) -> Iterator[Callable[[], object]]:
    """For the shared generators and these: a draw that nothing else noticed still changes a state."""
    shared = [_SHARED]
    if "numpy.random" in sys.modules:
        shared.append(sys.modules["numpy.random.mtrand"]._rand._bit_generator)
    for generator in {id(each): each for each in (*shared, *generators)}.values():
        if isinstance(generator, random.Random):
            yield partial(random.Random.getstate, generator)
        elif type(generator).__name__ == "MT19937":
            yield partial(_twister_state, generator)
        else:
            yield partial(lambda each: repr(each.state), generator)


def _twister_state(generator: Any) -> bytes:
    """624 words and a position. Its `state` attribute takes a hundred times as long."""
    from ctypes import string_at

    return string_at(generator.ctypes.state_address, 4 * 625)
