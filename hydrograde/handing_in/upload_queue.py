"""Students check and hand in. A file is on the disk before it is read, and a slow one has its own lane."""

import asyncio
import logging
import time
from collections import Counter, deque
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path
from typing import TypeVar

from hydrograde.course.actors import Actor
from hydrograde.course.submission import Submission
from hydrograde.handing_in.grading_process import GradedFile, WarmUp, Work, too_hard, warm_ups
from hydrograde.handing_in.lanes import Lane, Precedence
from hydrograde.handing_in.online import begin_check, hand_in, record_check
from hydrograde.handing_in.reading import SECONDS_PER_FILE
from hydrograde.handing_in.receiving import save_hand_in
from hydrograde.setup.opening import open_course
from hydrograde.store.copying import read_new_works
from hydrograde.store.tables.submissions import submissions
from variants.messages import InputError, _

T = TypeVar("T")
QUICK_WORKERS, QUICK_SECONDS = 3, 5
SLOW_TRIES = 3
# After this long a student gets the receipt, and the verdicts follow.
RECEIPT_SECONDS, RECEIPT_SECONDS_IN_A_RUSH = 3, 0.3
RUSH_FILES, RUSH_SECONDS = 10, 10
COMPARING_SECONDS = 5
# With so many files waiting for a process, a receipt would wait for its verdicts in vain.
LONG_QUEUE = 10

log = logging.getLogger("hydrograde")


class UploadQueue:
    """The queue lives in the server's event loop."""

    def __init__(self, folder: Path, on_graded: Callable[[], None]) -> None:
        self._folder, self._on_graded = folder, on_graded
        with open_course(folder, serving=True) as course:
            warm_up, interrupted = warm_ups(course), submissions(course, status="")
        self._precedence = Precedence()
        self._quick = Lane(QUICK_WORKERS, QUICK_SECONDS, self._precedence, warm_up)
        self._slow = Lane(1, SECONDS_PER_FILE, self._precedence)
        self._writing, self._recording = asyncio.Lock(), asyncio.Lock()
        self._busy: Counter[int] = Counter()
        self._arrivals: deque[float] = deque(maxlen=RUSH_FILES)
        self._grading: dict[int, asyncio.Task[None]] = {}
        self._comparing: dict[str, asyncio.Task[None]] = {}
        for submission in interrupted:
            self._start_grading(submission)

    @property
    def is_in_a_rush(self) -> bool:
        return len(self._arrivals) == RUSH_FILES and time.monotonic() - self._arrivals[0] < RUSH_SECONDS

    async def ready(self) -> None:
        await asyncio.wrap_future(self._quick.pool.submit(WarmUp(self._folder)))

    async def check(self, actor: Actor, key: str, name: str, data: bytes) -> int:
        """The check's number."""
        claim = await self._act(begin_check, actor, key)
        graded = await self._graded(Work(self._folder, name, data, claim))
        return await self.write(record_check, actor, key, graded.result)

    async def hand_in(self, actor: Actor, key: str, name: str, data: bytes, part: str = "") -> tuple[int, bool]:
        """The receipt's number, and whether a double click had got it already."""
        self._arrivals.append(arrived := time.monotonic())
        patience = RECEIPT_SECONDS_IN_A_RUSH if self.is_in_a_rush else RECEIPT_SECONDS
        with self._precedence.for_a_receipt():
            submission, repeated = await self.write(hand_in, actor, key, name, data, datetime.now(UTC), part)
        if key not in self._comparing:
            self._comparing[key] = asyncio.create_task(self._prepare_signs(key))
        if submission.stored_result is None:
            task = self._grading.get(submission.number) or self._start_grading(submission)
            if self._quick.files < LONG_QUEUE:
                await asyncio.wait([task], timeout=max(arrived + patience - time.monotonic(), 0))
        return submission.number, repeated

    async def close(self) -> None:
        """What is not graded yet stays stored, and is graded at the next start."""
        tasks = [*self._grading.values(), *self._comparing.values()]
        for task in tasks:
            task.cancel()
        await asyncio.gather(*tasks, return_exceptions=True)
        self._quick.pool.close()
        self._slow.pool.close()

    async def _act(self, action: Callable[..., T], *arguments: object) -> T:
        """The record may be locked, and the event loop must not wait for it."""

        def in_course() -> T:
            with open_course(self._folder, serving=True) as course:
                return action(course, *arguments)

        return await asyncio.to_thread(in_course)

    async def write(self, action: Callable[..., T], *arguments: object) -> T:
        """Writers take turns here. SQLite's own waiting is by ever longer naps, in which later writers slip past."""
        async with self._writing:
            return await self._act(action, *arguments)

    def _start_grading(self, submission: Submission) -> asyncio.Task[None]:
        task = self._grading[submission.number] = asyncio.create_task(self._grade(submission))
        return task

    async def _grade(self, submission: Submission) -> None:
        try:
            work = Work(self._folder, submission.name, self._folder / submission.path, submission.claim)
            graded = await self._graded(work)
            async with self._recording:  # One at a time, so that a new file never queues for the record behind many.
                await self._precedence.give_way()
                await self.write(save_hand_in, submission, *graded)
            self._on_graded()
        except InputError as error:
            log.error("%s: %s", submission.path, error)
        finally:
            del self._grading[submission.number]

    async def _prepare_signs(self, key: str) -> None:
        """While files come, the instructor's pages find few that are not compared yet."""
        try:
            await self._precedence.give_way()
            with suppress(InputError):  # The page will tell.
                await self._act(read_new_works, key)
            await asyncio.sleep(COMPARING_SECONDS)
        finally:
            del self._comparing[key]

    async def _graded(self, work: Work) -> GradedFile:
        """A student has one file at a time in the quick lane, so that nobody can fill it."""
        student = work.claim.student
        self._busy[student] += 1
        try:
            outcome = await self._quick.run(replace(work, only_if_light=True)) if self._busy[student] == 1 else None
            for _try in range(SLOW_TRIES):  # A process may die of something else than its file.
                if isinstance(outcome, GradedFile) or (_try and outcome and outcome.kind not in ("crashed", "stopped")):
                    break
                outcome = await self._slow.run(work)
        finally:
            self._busy[student] -= 1
        if isinstance(outcome, GradedFile):
            return outcome
        if outcome and isinstance(outcome.error, InputError):  # The course is at fault, not the file.
            raise outcome.error
        if outcome and (outcome.kind == "stopped" or isinstance(outcome.error, OSError)):
            raise InputError(_("The marking was cut short. Try again in a moment."))  # A stored file waits its turn.
        return too_hard(work)
