"""The server reads the course's mailbox for as long as the settings name one."""

from collections.abc import Callable
from contextlib import AbstractContextManager

from hydrograde.course.actors import INSTRUCTOR
from hydrograde.mail.fetching import WATCH_SECONDS, fetch
from hydrograde.setup.opening import Course
from hydrograde.web.server.jobs import Job, Jobs, Outcome
from hydrograde.web.server.repeating import Watch
from variants.messages import Text, _


class MailboxWatch(Watch):
    def __init__(
        self, jobs: Jobs, course: Callable[[], AbstractContextManager[Course]], on_marked: Callable[[], None]
    ) -> None:
        super().__init__(jobs)
        self._course, self._on_marked = course, on_marked

    def follow(self, course: Course) -> None:
        if course.settings.mail.imap_host and course.is_writable:
            self.start(_("Fetching works"), self._look, WATCH_SECONDS)
        else:
            self.stop()

    def look_again(self) -> None:
        """Within seconds, since `follow` is called that often."""
        self.stop()
        self.last = None

    @property
    def troubles(self) -> list[Text]:
        job = self.last[1] if self.last and self.is_on else None
        causes = [job.problem] if job and job.problem else job.outcome.notes if job and job.outcome else []
        return [_("{subject}: {cause}", subject=_("The mailbox"), cause=each) for each in causes]

    def _look(self, _job: Job) -> Outcome:
        with self._course() as course:
            course.is_unattended = True
            done = fetch(course, INSTRUCTOR)
        if done.letters:
            self._on_marked()
        return Outcome(done.summary, notes=done.troubles)
