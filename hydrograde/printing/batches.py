"""Makes many documents, on as many processes as that is worth."""

from collections.abc import Callable, Iterator
from typing import Any, TypeVar

from hydrograde.custom.assignments import with_own_assignments
from hydrograde.runtime.parallel import in_parallel, succeeded
from hydrograde.runtime.progress import Progress
from variants.messages import Text

Job = TypeVar("Job")
Made = TypeVar("Made")


def make_all(
    make: Callable[[Job], Made],
    jobs: list[Job],
    what: Text,
    progress: Progress,
    likeness: Callable[[Job], Any] | None = None,
) -> Iterator[Made]:
    """In order. `make` must be a module's function, and what it raises is raised here."""
    for _job, outcome in progress(in_parallel(with_own_assignments(make), jobs, likeness), what, len(jobs)):
        yield succeeded(outcome)
