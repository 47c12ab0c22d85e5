"""What all the requests to one course share."""

import threading
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from hydrograde.actions.opening import INSTRUCTOR, Course, open_course
from hydrograde.actions.publish import Publisher, is_behind, language_of, unwritten_notes
from hydrograde.actions.recover import back_up
from hydrograde.actions.upload_queue import READER_MEMORY, UploadQueue
from hydrograde.actions.watch_folder import watched_folder
from hydrograde.runtime.parallel import succeeded
from hydrograde.runtime.worker_pool import WorkerPool
from hydrograde.web import guards
from hydrograde.web.debounced import Debounced
from hydrograde.web.drafts import Drafts
from hydrograde.web.folder_watch import FolderWatch
from hydrograde.web.jobs import Job, Jobs, Outcome
from hydrograde.web.watching import Watch
from variants.messages import Text, _

T = TypeVar("T")
PRINTING_SECONDS, BACKUP_SECONDS = 120, 5
# In a rush before a deadline, receipts come first and the gradebook follows.
QUIET_SECONDS, LONGEST_BEHIND_SECONDS, CLOSING_SECONDS = 1, 120, 20


class Site:
    def __init__(self, folder: Path, start_page: str = "") -> None:
        self.folder, self.start_page = folder, start_page
        self.jobs = Jobs()
        self.moodle_watch = Watch(self.jobs)
        self.catching_up = Debounced(
            self._write_owed_soon, QUIET_SECONDS, LONGEST_BEHIND_SECONDS, lambda: self.upload_queue.is_in_a_rush
        )
        self.folder_watch = FolderWatch(self.jobs, self.course, self.catching_up.ask)
        self.upload_queue = UploadQueue(folder, self.catching_up.ask)
        self.drafts, self.notices = Drafts(), Drafts()
        self.uploads = guards.RateLimit(guards.UPLOADS_PER_MINUTE)
        self.documents = guards.RateLimit(guards.DOCUMENTS_PER_MINUTE)
        self._closing = threading.Event()
        self._backing_up = threading.Thread(target=self._back_up, daemon=True)
        self._backing_up.start()
        self._unwritten: dict[Path, Text | None] = {}
        self._printers = WorkerPool(_in_course, 1, PRINTING_SECONDS, READER_MEMORY, [(folder, _load_printers)])

    def resume_watching(self) -> None:
        with self.course() as course:
            self.folder_watch.follow(watched_folder(course, INSTRUCTOR))
            if is_behind(course):
                self.catching_up.ask()

    def course(self) -> AbstractContextManager[Course]:
        return open_course(self.folder, serving=True)

    async def printed(self, action: Callable[..., T], *arguments: object, **options: object) -> T:
        """Run an action in the printing process. The PDF libraries are not safe in threads, and would slow the rest."""
        return succeeded(await self._printers.run((self.folder, partial(_call, action, arguments, options))))

    def write_owed(self, job: Job) -> Outcome:
        """Only a job may call it."""
        with self.course() as course:
            if is_behind(course):
                (publisher := Publisher(language_of(course), job)).write_owed(course)
                self._unwritten = publisher.outcomes
            else:
                self._unwritten = {}
        return Outcome(_("The files are ready."))

    @property
    def unwritten(self) -> list[Text]:
        """The files in the course's folder that are behind the marks."""
        return unwritten_notes(self._unwritten.values())

    async def close(self) -> None:
        self.moodle_watch.stop()
        self.folder_watch.stop()
        await self.upload_queue.close()
        self.catching_up.flush()
        self.jobs.close(CLOSING_SECONDS)
        self._printers.close()
        self._closing.set()
        self._backing_up.join()

    def _write_owed_soon(self) -> None:
        self.jobs.start(Job(_("Writing feedback"), ""), self.write_owed, kept=False)

    def _back_up(self) -> None:
        while not self._closing.wait(BACKUP_SECONDS):
            back_up(self.folder)
        back_up(self.folder, at_once=True)


def _in_course(order: tuple[Path, Callable[[Course], object]]) -> object:
    folder, work = order
    with open_course(folder, serving=True) as course:
        return work(course)


def _call(action: Callable[..., T], arguments: Sequence[object], options: dict[str, Any], course: Course) -> T:
    return action(course, *arguments, **options)


def _load_printers(_course: Course) -> None:
    import generator.sheet  # noqa: F401
    import generator.workbook  # noqa: F401
    import hydrograde.actions.download_own  # noqa: F401
