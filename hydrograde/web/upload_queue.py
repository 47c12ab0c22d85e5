"""Takes students' files. A file is on the disk before it is read, and a slow one waits in a lane of its own."""

import asyncio
import hashlib
import logging
from collections import Counter
from dataclasses import replace
from pathlib import Path

from starlette.concurrency import run_in_threadpool

from grader.processes import Failure
from hydrograde.actions.view_own_work import own_files
from hydrograde.course.claims import Claim
from hydrograde.intake import receiving as handing_in
from hydrograde.intake.file_results import rejected
from hydrograde.intake.reading import SECONDS_PER_FILE, TOO_HARD
from hydrograde.intake.server_worker import WarmUp, Work, mark
from hydrograde.runtime.worker_pool import Crew
from hydrograde.store.checks import answered, checks_left, spend
from hydrograde.store.course import Course
from hydrograde.store.submissions import Submission, receive, submissions
from solutions.records.results import Result
from solutions.records.step_marks import Status
from variants.messages import InputError, _

QUICK_WORKERS, QUICK_SECONDS = 3, 5
# After this long a student gets the receipt, and the verdicts follow.
RECEIPT_SECONDS = 3
MOST_ATTEMPTS = 50
NO_CHECKS = _("You have used all your checks of this assignment. You can still hand in your work.")
CLOSED = _("The solutions have been released, so this assignment takes no more work here. Ask your instructor.")

log = logging.getLogger("hydrograde")


class Desk:
    """It lives in the server's event loop."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        with Course(folder) as course:
            warm_up = [WarmUp(folder, key) for key in ("", *course.assignments())]
            interrupted = submissions(course, status="")
        self._quick = Crew(mark, QUICK_WORKERS, QUICK_SECONDS, warm_up)
        self._slow = Crew(mark, 1, SECONDS_PER_FILE)
        self._busy: Counter[int] = Counter()
        self._marking: dict[int, asyncio.Task[None]] = {}
        for submission in interrupted:
            self._start_marking(submission)

    async def ready(self) -> None:
        await run_in_threadpool(self._quick.ready.wait)

    async def check(self, claim: Claim, name: str, data: bytes) -> int:
        """The check's number. The file is not kept, and one that cannot be marked costs no check."""
        await run_in_threadpool(self._require_a_check, claim)
        result = await self._result(Work(self._folder, name, data, claim))
        if not result.marks:
            raise InputError(_("{cause} No check was used.", cause=result.messages[0]))
        if not answered(result):
            problems = (each.entry.problem for each in result.marks.values() if each.entry.problem)
            raise InputError(_("{cause} No check was used.", cause=next(problems, _("No answer is filled in."))))
        if number := await run_in_threadpool(self._spend, claim, result):
            return number
        raise InputError(NO_CHECKS)

    async def hand_in(self, claim: Claim, name: str, data: bytes) -> tuple[int, bool]:
        """The receipt's number, and whether the same file had it already."""
        submission, repeated = await run_in_threadpool(self._store, claim, name, data)
        if submission.result is None:
            task = self._marking.get(submission.number) or self._start_marking(submission)
            await asyncio.wait([task], timeout=RECEIPT_SECONDS)
        return submission.number, repeated

    async def close(self) -> None:
        """What is not marked yet stays stored, and is marked at the next start."""
        tasks = list(self._marking.values())
        for task in tasks:
            task.cancel()
        await asyncio.gather(*tasks, return_exceptions=True)
        self._quick.close()
        self._slow.close()

    def _require_a_check(self, claim: Claim) -> None:
        with Course(self._folder) as course:
            if not checks_left(course, claim.student, claim.assignment) and claim.assignment not in course.released():
                raise InputError(NO_CHECKS)

    def _spend(self, claim: Claim, result: Result) -> int | None:
        with Course(self._folder) as course:
            return spend(course, claim.student, claim.assignment, result)

    def _store(self, claim: Claim, name: str, data: bytes) -> tuple[Submission, bool]:
        with Course(self._folder) as course:
            if claim.assignment in course.released():
                raise InputError(CLOSED)
            earlier = own_files(course, claim.student, claim.assignment)
            if len(earlier) >= MOST_ATTEMPTS:
                raise InputError(
                    _("You have handed in {count} files, which is the limit. Ask your instructor.", count=len(earlier))
                )
            elsewhere = course.db.execute(
                "SELECT assignment FROM submissions WHERE sha256 = ? AND student = ? AND assignment != ?",
                [hashlib.sha256(data).hexdigest(), claim.student, claim.assignment],
            ).fetchone()
            if elsewhere:
                raise InputError(_("This workbook is for another assignment, {assignment}.", assignment=elsewhere[0]))
            number = receive(course, name, data, claim=claim)
            (submission,) = submissions(course, number=number)
            if submission.result and submission.result.status is Status.REJECTED:  # It may have been sent amiss.
                course.db.execute("UPDATE submissions SET status = NULL, result = NULL WHERE id = ?", [number])
                submission = replace(submission, result=None)
            return submission, number in earlier

    def _start_marking(self, submission: Submission) -> asyncio.Task[None]:
        task = self._marking[submission.number] = asyncio.create_task(self._mark(submission))
        return task

    async def _mark(self, submission: Submission) -> None:
        try:
            result = await self._result(
                Work(self._folder, submission.name, self._folder / submission.path, submission.claim)
            )
            await run_in_threadpool(self._save, submission, replace(result, sender=submission.sender))
        except InputError as error:
            log.error("%s: %s", submission.path, error)
        finally:
            del self._marking[submission.number]

    def _save(self, submission: Submission, result: Result) -> None:
        claim = submission.claim
        with Course(self._folder) as course:
            if claim.student and claim.assignment and answered(result):
                spend(course, claim.student, claim.assignment, result)
            handing_in.save(course, submission, result)

    async def _result(self, work: Work) -> Result:
        """A student has one file at a time in the quick lane, so that nobody can fill it."""
        student = work.claim.student
        self._busy[student] += 1
        try:
            outcome = await self._quick.run(replace(work, only_if_light=True)) if self._busy[student] == 1 else None
            if not isinstance(outcome, Result):
                outcome = await self._slow.run(work)
        finally:
            self._busy[student] -= 1
        if not isinstance(outcome, Failure):
            return outcome
        if isinstance(outcome.error, InputError):  # The course is at fault, not the file.
            raise outcome.error
        return rejected(work.name, TOO_HARD)
