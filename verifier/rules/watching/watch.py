"""The way in: one watch for each user's function, which costs nothing if the function needs none."""

import sys
import threading
from typing import TYPE_CHECKING, Any

from verifier.model import ONE
from verifier.rules.watching.trial import CACHED, Answer, Job, Refusal, running
from verifier.solvers.regions.runs import current as symbolic_run
from verifier.solvers.regions.standard_library import HASHING, taught

if TYPE_CHECKING:
    from verifier.rules.watching.calls import Calls
    from verifier.rules.watching.preparation import Preparation

_MOST_RESTARTS = 50
# What is swapped during a call belongs to the whole process.
_ONE_AT_A_TIME = threading.RLock()


class Watch:
    """Made for one function. While `is_idle`, the function may as well be called directly."""

    def __init__(self, function: object, remarks: set[str] | None = None, *, trusted: bool = False) -> None:
        self._is_trusted = self._is_unwatched = trusted
        self._function, self._remarks = function, set() if remarks is None else remarks
        self._prepared: Preparation | None = None
        self._calls: Calls[Any] | None = None

    @property
    def is_idle(self) -> bool:
        return self._is_trusted or (self._is_unwatched and not self._runs_twins())

    def _runs_twins(self) -> bool:
        """Twins are slower, so hashing has to be seen first. The run that shows it is repeated."""
        if symbolic_run.get() is None:
            return False
        return HASHING in taught or (self._prepared or self.prepare()).needs_twins

    @property
    def first_draw(self) -> str:
        """The place of the first draw on the latest instance."""
        return self._calls.first_draw if self._calls else ""

    @property
    def function(self) -> Any:
        """The function, without a `functools.cache` that would keep an unknown."""
        function: Any = self._function
        is_cached = symbolic_run.get() is not None and type(function) is CACHED
        return function.__wrapped__ if is_cached else function

    def prepare(self) -> "Preparation":
        """Look at what the function can reach, unless nothing has been imported since the last look."""
        from verifier.rules.watching.preparation import Preparation  # Slow to load; built-in rules need none.

        if self._prepared is None or self._prepared.modules != len(sys.modules):
            self._prepared = Preparation(self._function)
            self._is_unwatched = self._prepared.is_idle
        return self._prepared

    def answer(self, job: Job[Answer]) -> Answer:
        """Raises `Refusal` for what cannot be followed, and `Undecided` past the limits."""
        with _ONE_AT_A_TIME:
            if not self._runs_twins():
                return self._answer(job)
            with self.prepare().twins().applied():
                return self._answer(job)

    def _answer(self, job: Job[Answer]) -> Answer:
        from verifier.rules.watching.calls import Calls

        for _ in range(_MOST_RESTARTS):
            prepared = self.prepare()
            if prepared.is_idle:
                break
            calls = Calls(job, prepared)
            self._calls = calls
            # Code that was imported or found during the calls was not watched, so all is done again.
            try:
                answer, remarks = calls.answer()
            except Exception:
                if prepared.modules == len(sys.modules) and not prepared.extend():
                    raise
                continue
            if prepared.modules == len(sys.modules) and not prepared.extend():
                self._remarks |= remarks
                if running.trial is not None:
                    running.trial.remarks |= remarks
                return answer
        else:
            raise Refusal("imports further modules on every call, so its draws cannot be followed")
        return job.merge(iter([(ONE, job.call())]))
