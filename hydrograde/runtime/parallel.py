"""Spreads long work over as many processes as it is worth."""

import math
import os
from collections.abc import Callable, Iterator
from typing import Any, TypeVar

from grader.processes import Failure, run_in_lanes, run_jobs

T = TypeVar("T")
R = TypeVar("R")
# Starting a process and importing into it costs about as much as printing this many documents.
JOBS_PER_PROCESS = 25
MOST_PROCESSES = 6


def processes() -> int:
    return min(os.cpu_count() or 1, MOST_PROCESSES)


def in_parallel(
    function: Callable[[T], R], items: list[T], likeness: Callable[[T], Any] | None = None
) -> Iterator[tuple[T, R | Failure]]:
    """Items that sort together by `likeness` go to one process, which has kept what they share."""
    workers = min(processes(), len(items) // JOBS_PER_PROCESS)
    if workers < 2 or likeness is None:
        return run_jobs(function, items, workers=workers if workers > 1 else 0)
    places = sorted(range(len(items)), key=lambda place: likeness(items[place]))
    size = math.ceil(len(places) / workers)
    return run_in_lanes(function, items, [places[start : start + size] for start in range(0, len(places), size)])


def succeeded(outcome: Any) -> Any:
    """A job's result. Raises what the job raised."""
    if isinstance(outcome, Failure):
        raise outcome.error or RuntimeError(outcome.detail)
    return outcome
