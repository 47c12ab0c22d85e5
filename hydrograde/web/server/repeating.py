"""Repeats a job for as long as the server runs, or until it is told to stop."""

import threading
from collections.abc import Callable
from datetime import UTC, datetime

from hydrograde.web.server.jobs import Job, Jobs, Outcome
from variants.messages import Text


class Watch:
    """`last` is the latest round that has ended, with its time."""

    def __init__(self, jobs: Jobs) -> None:
        self._jobs, self._stopped = jobs, threading.Event()
        self._stopped.set()
        self.last: tuple[datetime, Job] | None = None

    @property
    def is_on(self) -> bool:
        return not self._stopped.is_set()

    def start(self, title: Text | str, work: Callable[[Job], Outcome], seconds: float) -> None:
        if not self.is_on:
            self._stopped = threading.Event()
            threading.Thread(target=self._repeat, args=(self._stopped, title, work, seconds), daemon=True).start()

    def stop(self) -> None:
        self._stopped.set()

    def _repeat(
        self, stopped: threading.Event, title: Text | str, work: Callable[[Job], Outcome], seconds: float
    ) -> None:
        while not stopped.is_set():
            self._jobs.start(job := Job(title, ""), work, kept=False)
            job.ended.wait()
            self.last = datetime.now(UTC), job
            stopped.wait(seconds)
