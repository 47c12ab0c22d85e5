"""The server's watch on a folder. It is taken up again when the server starts."""

from collections import deque
from collections.abc import Callable
from contextlib import AbstractContextManager
from datetime import UTC, datetime
from functools import partial
from pathlib import Path

from hydrograde.course.actors import INSTRUCTOR
from hydrograde.handing_in.grade import Batch, grade
from hydrograde.handing_in.watch_folder import Watched, grade_arrivals
from hydrograde.setup.opening import Course
from hydrograde.web.server.jobs import Job, Jobs, Outcome
from hydrograde.web.server.repeating import Watch
from solutions.records.results import Result
from variants.messages import _

LOOK_SECONDS, RESULTS_KEPT = 3, 50


class FolderWatch(Watch):
    def __init__(
        self, jobs: Jobs, course: Callable[[], AbstractContextManager[Course]], on_marked: Callable[[], None]
    ) -> None:
        super().__init__(jobs)
        self._course, self._on_marked = course, on_marked
        self.recent: deque[tuple[datetime, Result]] = deque(maxlen=RESULTS_KEPT)

    def follow(self, folder: Path | None) -> None:
        self.stop()
        self.last = None
        if folder:
            self.start(_("Marking"), partial(self._look, Watched(Batch([folder], root=folder))), LOOK_SECONDS)

    def _look(self, watched: Watched, _job: Job) -> Outcome:
        with self._course() as course:
            course.is_unattended = True
            graded = grade_arrivals(course, INSTRUCTOR, watched, lambda files: grade(course, INSTRUCTOR, files))
        if graded:
            self._on_marked()
        self.recent.extend((datetime.now(UTC), result) for result in (graded.results if graded else ()))
        return Outcome(_("Marking"))
