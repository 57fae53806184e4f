"""Running searches in shards: on local processes or a cluster, within a time limit, with checkpoints."""

from verifier.execution.progress import Progress
from verifier.execution.resumable import resumable
from verifier.execution.settings import Execution
from verifier.execution.shards import Json, run_shards, within_time

__all__ = ["Execution", "Json", "Progress", "resumable", "run_shards", "within_time"]
