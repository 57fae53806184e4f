"""Pickling work for a process that shares neither memory nor disk with this one."""

import io
import marshal
import pickle
import sys
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import is_dataclass
from functools import lru_cache
from importlib import import_module
from types import CodeType, FunctionType, MethodType
from typing import Any

from verifier.errors import InputError
from verifier.execution.ownership import is_users, is_users_module, shared_generator

_CACHED_FUNCTION = type(lru_cache(len))


def pack(work: object) -> bytes:
    """The user's own code goes by value; qverify and installed packages go by name."""
    import cloudpickle  # Slow to load.

    def reducer_override(pickler: Any, value: object) -> Any:
        return _reduce(value) or cloudpickle.Pickler.reducer_override(pickler, value)

    packer = type("Packer", (cloudpickle.Pickler,), {"reducer_override": reducer_override})
    stream = io.BytesIO()
    with ExitStack() as registered:
        already = cloudpickle.list_registry_pickle_by_value()
        for name, module in list(sys.modules.items()):
            if name not in already and is_users_module(module) and module.__name__ == name:
                cloudpickle.register_pickle_by_value(module)
                registered.callback(cloudpickle.unregister_pickle_by_value, module)
        try:
            packer(stream).dump(work)
        except (pickle.PicklingError, TypeError, AttributeError, ValueError, RecursionError) as error:
            raise InputError(f"the rule or axiom cannot be sent to workers: {error}") from None
    return stream.getvalue()


def _reduce(value: Any) -> tuple[Any, ...] | None:
    """The cases that cloudpickle would get wrong."""
    if home := shared_generator(value):
        # A copy would be a private generator, whose draws are not followed.
        return _member, (*home, False)
    if isinstance(value, MethodType) and shared_generator(value.__self__):
        return getattr, (value.__self__, value.__name__)
    if isinstance(value, CodeType):
        # Whole, with the file name that error messages give.
        return marshal.loads, (marshal.dumps(value),)
    if isinstance(value, _CACHED_FUNCTION) and is_users_module(sys.modules.get(value.__module__)):
        return _cached, (value.__wrapped__, value.cache_parameters())
    # `@rule` and `@axiom` put their own object where pickle looks for the function.
    is_function = isinstance(value, FunctionType)
    function = value if is_function else _function_of(value)
    if isinstance(function, FunctionType) and not is_users(function.__globals__):
        member = function.__globals__.get(function.__name__)
        place = (function.__globals__.get("__name__"), function.__name__)
        if _function_of(member) is function and (is_function or member is value):
            return _member, (*place, is_function)
    return None


def _function_of(value: object) -> object:
    return getattr(value, "function", None) if is_dataclass(value) else None


def _member(module: str, name: str, unwrap: bool) -> object:
    member = getattr(import_module(module), name)
    return member.function if unwrap else member


def _cached(function: Callable[..., Any], parameters: dict[str, Any]) -> object:
    return lru_cache(**parameters)(function)
