"""The instructor's long operations. They run one after another in the background, and tell their progress."""

import logging
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path
from queue import SimpleQueue
from typing import Any, TypeVar

from hydrograde.runtime.files import disk_fault
from variants.messages import InputError, Text, _

T = TypeVar("T")
FAULT = _("The program has met a fault of its own. Nothing that was stored is lost. Try again in a moment.")
KEPT = 50


@dataclass(frozen=True)
class Outcome:
    summary: Text
    headings: Sequence[Text] = ()
    rows: Sequence[Sequence[object]] = ()
    files: Sequence[Path] = ()
    notes: Sequence[Text] = ()
    letter: str = ""
    troubled: bool = False
    offer: tuple[Text, str, Mapping[str, str]] | None = None
    """A button that does what was only shown: its words, and its form's address and fields."""


@dataclass
class Job:
    """`back` is the page that the instructor goes on to."""

    title: Text | str
    back: str
    stage: Text = field(default_factory=lambda: _("Working…"))
    number: int = 0
    done: int = 0
    total: int | None = None
    outcome: Outcome | None = None
    problem: Text | None = None
    agree: Callable[[], Any] | None = None
    """Starts it again, once the instructor has agreed to what it would do."""
    ended: threading.Event = field(default_factory=threading.Event)

    def __call__(self, items: Iterable[T], what: Text, total: int | None, /) -> Iterator[T]:
        """A job is its own `Progress`."""
        self.stage, self.done, self.total = what, 0, total
        for item in items:
            self.done += 1
            yield item


class Jobs:
    def __init__(self) -> None:
        self._jobs: dict[int, Job] = {}
        self._numbers = count(1)
        self._queue: SimpleQueue[tuple[Job, Callable[[Job], Outcome]] | None] = SimpleQueue()
        # The record is written in transactions, so a job may be cut short when the server stops.
        self._thread = threading.Thread(target=self._serve, daemon=True)
        self._thread.start()

    def start(self, job: Job, work: Callable[[Job], Outcome], *, kept: bool = True) -> int:
        """Gives the number that it is found by, if it is `kept`."""
        job.number = number = next(self._numbers) if kept else 0
        if kept:
            self._jobs[number] = job
            self._jobs.pop(number - KEPT, None)
        self._queue.put((job, work))
        return number

    def find(self, number: int) -> Job | None:
        return self._jobs.get(number)

    def close(self, seconds: float) -> None:
        self._queue.put(None)
        self._thread.join(seconds)

    def _serve(self) -> None:
        while queued := self._queue.get():
            job, work = queued
            try:
                job.outcome = work(job)
            except InputError as error:
                job.problem = error.text
            except OSError as error:
                job.problem = disk_fault(error)
            except Exception:
                logging.getLogger("hydrograde").exception("A background job failed")
                job.problem = FAULT
            job.ended.set()
