"""A quantile that nobody gave. Reading it is an error, and is noticed even if the reader hides the error."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, ClassVar

from verifier.errors import MissingQuantile


class AbsentQuantile:
    """The `quantile` attribute of an agent who has none."""

    reads: ClassVar[int] = 0
    last_asked: ClassVar[str] = ""

    def __get__(self, agent: Any, owner: type) -> Any:
        if agent is None:
            return self
        AbsentQuantile.reads += 1
        AbsentQuantile.last_asked = agent.name
        raise MissingQuantile(agent.name)

    def __set__(self, agent: Any, value: Any) -> None:
        """Its presence makes Python ask `__get__` before the agent's own dict."""
        raise AttributeError("an agent cannot be changed; use `replace`")


@contextmanager
def missing_quantiles_unread() -> Iterator[None]:
    """Raise `MissingQuantile` if the code inside read one, whatever became of the error it got."""
    before = AbsentQuantile.reads
    try:
        yield
    except Exception:
        if AbsentQuantile.reads == before:
            raise
    if AbsentQuantile.reads != before:
        raise MissingQuantile(AbsentQuantile.last_asked)
