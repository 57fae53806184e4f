"""Running the shards of a search, with results in shard order."""

from collections.abc import Callable, Generator, Sequence
from typing import Any, TypeAlias, TypeVar

from verifier.errors import Undecided
from verifier.search.execution.settings import Execution

Json: TypeAlias = Any
Shard = TypeVar("Shard")
Value = TypeVar("Value")


def run_shards(
    work: Callable[[Shard], Json],
    shards: Sequence[Shard],
    execution: Execution,
    *,
    label: str,
    identity: object,
    weight: Callable[[Shard], int] | None = None,
) -> Generator[Json, None, None]:
    """Each `work(shard)`, in shard order. Close the iterator to cancel the rest."""
    for shard in shards:
        if execution.remaining() == 0:
            raise Undecided(f"the time limit of {execution.time_limit} s was reached")
        yield work(shard)


def within_time(function: Callable[[], Value], seconds: float | None) -> Value:
    return function()
