"""Spreads long work over as many processes as it is worth."""

import os
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing
from typing import Any, TypeVar

from grader.processes.pool import Failure, Pool, run_jobs, succeeded
from hydrograde.runtime.progress import Progress, silently
from variants.messages import Text

Job = TypeVar("Job")
Made = TypeVar("Made")

# Starting a process and importing into it costs about as much as printing this many documents.
JOBS_PER_PROCESS = 25
MOST_PROCESSES = 6


def processes() -> int:
    return min(os.cpu_count() or 1, MOST_PROCESSES)


def make_all(
    make: Callable[[Job], Made],
    jobs: Sequence[Job],
    what: Text,
    progress: Progress = silently,
    likeness: Callable[[Job], Any] | None = None,
) -> Iterator[Made]:
    """Yield what is made, in the jobs' order. `make` must be a module's function, and what it raises is raised here.

    Jobs that sort together by `likeness` go to one process, since it keeps what they share.
    """
    workers = min(processes(), len(jobs) // JOBS_PER_PROCESS)
    if likeness and workers > 1:
        outcomes = _in_lanes(make, jobs, likeness, workers)
    else:
        outcomes = (outcome for _job, outcome in run_jobs(make, jobs, workers=workers if workers > 1 else 0))
    return map(succeeded, progress(outcomes, what, len(jobs)))


def _in_lanes(
    make: Callable[[Job], Made], jobs: Sequence[Job], likeness: Callable[[Job], Any], workers: int
) -> Iterator[Made | Failure]:
    ranked = sorted(range(len(jobs)), key=lambda place: likeness(jobs[place]))
    lane_of = {place: rank * workers // len(jobs) for rank, place in enumerate(ranked)}
    with ExitStack() as stack:
        lanes = [stack.enter_context(closing(Pool(make, 1))) for _lane in range(workers)]
        pending = deque(lanes[lane_of[place]].submit(job) for place, job in enumerate(jobs))
        while pending:
            yield pending.popleft().result()
