"""Spreads long work over as many processes as it is worth."""

import os
from collections.abc import Callable, Iterator
from typing import Any, TypeVar

from grader.processes import Failure, run_jobs

T = TypeVar("T")
R = TypeVar("R")
# Starting a process and importing into it costs about as much as printing this many documents.
JOBS_PER_PROCESS = 25
MOST_PROCESSES = 6


def processes() -> int:
    return min(os.cpu_count() or 1, MOST_PROCESSES)


def in_parallel(function: Callable[[T], R], items: list[T]) -> Iterator[tuple[T, R | Failure]]:
    workers = min(processes(), len(items) // JOBS_PER_PROCESS)
    return run_jobs(function, items, workers=workers if workers > 1 else 0)


def succeeded(outcome: Any) -> Any:
    """A job's result. Raises what the job raised."""
    if isinstance(outcome, Failure):
        raise outcome.error or RuntimeError(outcome.detail)
    return outcome
