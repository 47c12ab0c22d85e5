"""What all the requests to one course share."""

import asyncio
import threading
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, suppress
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any, TypeVar, cast

from grader.processes.pool import Pool, succeeded
from hydrograde.course.actors import INSTRUCTOR
from hydrograde.handing_in.closed_tests import unsent_typing
from hydrograde.handing_in.reading import READER_MEMORY
from hydrograde.handing_in.receiving import finish_interrupted
from hydrograde.handing_in.upload_queue import UploadQueue
from hydrograde.handing_in.watch_folder import watched_folder
from hydrograde.results.publish import Publisher, unwritten_notes
from hydrograde.semester.recover import back_up
from hydrograde.setup.opening import Course, is_behind, open_course
from hydrograde.web.parts.stash import Stash
from hydrograde.web.server import guards
from hydrograde.web.server.debounced import Debounced
from hydrograde.web.server.double_clicks import SentForms
from hydrograde.web.server.folder_watch import FolderWatch
from hydrograde.web.server.jobs import Job, Jobs, Outcome
from hydrograde.web.server.mailbox_watch import MailboxWatch
from hydrograde.web.server.repeating import Watch
from variants.messages import InputError, Text, _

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
        self.mailbox_watch = MailboxWatch(self.jobs, self.course, self.catching_up.ask)
        self.upload_queue = UploadQueue(folder, self.catching_up.ask)
        self.stash, self.notices = Stash(), Stash()
        self.uploads = guards.RateLimit(guards.UPLOADS_PER_MINUTE)
        self.draft_saves = guards.RateLimit(guards.DRAFTS_PER_MINUTE)
        self.sent_forms = SentForms()
        self.faults_met: deque[Text] = deque(maxlen=1)
        """The server's last fault that someone else has met, until the instructor has seen it."""
        self.documents = guards.RateLimit(guards.DOCUMENTS_PER_MINUTE)
        self._closing, self._stopping = threading.Event(), False
        self._backing_up = threading.Thread(target=self._back_up, daemon=True)
        self._backing_up.start()
        self._unwritten: dict[Path, Text | None] = {}
        self._printers = Pool(_in_course, 1, PRINTING_SECONDS, READER_MEMORY)
        self._printers.submit((folder, _load_printers))

    def resume_watching(self) -> None:
        with self.course() as course:
            self.folder_watch.follow(watched_folder(course, INSTRUCTOR))
            self.mailbox_watch.follow(course)
            if is_behind(course):
                self.catching_up.ask()

    def course(self) -> AbstractContextManager[Course]:
        return open_course(self.folder, serving=True)

    async def printed(self, action: Callable[..., T], *arguments: object, **options: object) -> T:
        """Run an action in the printing process. The PDF libraries are not safe in threads, and would slow the rest."""
        job = self._printers.submit((self.folder, partial(_call, action, arguments, options)))
        return cast(T, succeeded(await asyncio.wrap_future(job)))

    def write_owed(self, job: Job) -> Outcome:
        """Only a job may call it."""
        with self.course() as course:
            if is_behind(course):
                (publisher := Publisher(course.language, job)).write_owed(course)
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
        self._stopping = True
        self.mailbox_watch.stop()
        await self.upload_queue.close()
        self.catching_up.flush()
        self.jobs.close(CLOSING_SECONDS)
        self._printers.close()
        self._closing.set()
        self._backing_up.join()

    def _write_owed_soon(self) -> None:
        self.jobs.start(Job(_("Writing feedback"), ""), self.write_owed, kept=False)

    def _close_tests_and_follow_mailbox(self) -> None:
        def work(job: Job) -> Outcome:
            with self.course() as course:
                finish_interrupted(course, job)
            self.catching_up.ask()
            return Outcome(_("Saved."))

        with suppress(InputError), self.course() as course:
            if not self._stopping:
                self.mailbox_watch.follow(course)
            if any(unsent_typing(course)):
                self.jobs.start(Job(_("Marking"), ""), work, kept=False)

    def _back_up(self) -> None:
        while not self._closing.wait(BACKUP_SECONDS):
            back_up(self.folder)
            self._close_tests_and_follow_mailbox()
        back_up(self.folder, at_once=True)


def _in_course(order: tuple[Path, Callable[[Course], object]]) -> object:
    folder, work = order
    with open_course(folder, serving=True) as course:
        return work(course)


def _call(action: Callable[..., T], arguments: Sequence[object], options: dict[str, Any], course: Course) -> T:
    return action(course, *arguments, **options)


def _load_printers(_course: Course) -> None:
    for name in ("generator.handout.sheet", "generator.handout.workbook", "hydrograde.results.own_downloads"):
        import_module(name)
