"""Running searches in shards: on local processes or a cluster, within a time limit, with checkpoints."""

from verifier.search.execution.progress import Progress
from verifier.search.execution.resumable import resumable
from verifier.search.execution.settings import Execution
from verifier.search.execution.shards import Json, run_shards, within_time

__all__ = ["Execution", "Json", "Progress", "resumable", "run_shards", "within_time"]
