"""Spreads long work over as many processes as it is worth."""

import os
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import groupby
from typing import Any, TypeVar

from grader.processes.pool import run_jobs, succeeded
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

    Jobs of one `likeness` go to a process together, since it keeps what they share.
    """
    workers = min(processes(), len(jobs) // JOBS_PER_PROCESS)
    batches = [[place] for place in range(len(jobs))]
    if likeness and workers > 1:
        ranked = sorted((likeness(job), place) for place, job in enumerate(jobs))
        alike = ([place for _likeness, place in group] for _key, group in groupby(ranked, lambda each: each[0]))
        size = JOBS_PER_PROCESS
        batches = sorted(each[start : start + size] for each in alike for start in range(0, len(each), size))
    work = ([jobs[place] for place in batch] for batch in batches)
    outcomes = run_jobs(partial(_make_each, make), work, workers=workers if workers > 1 else 0)
    made = (
        pair
        for batch, (_jobs, outcome) in zip(batches, outcomes, strict=True)
        for pair in zip(batch, succeeded(outcome), strict=True)
    )
    ready: dict[int, Made] = {}
    given = 0
    for place, result in progress(made, what, len(jobs)):
        ready[place] = result
        while given in ready:
            yield ready.pop(given)
            given += 1


def _make_each(make: Callable[[Job], Made], jobs: Sequence[Job]) -> list[Made]:
    return list(map(make, jobs))
