"""Released programs import these from here."""

from verifier.execution import Execution, Json, Progress, resumable, run_shards, within_time

__all__ = ["Execution", "Json", "Progress", "resumable", "run_shards", "within_time"]
