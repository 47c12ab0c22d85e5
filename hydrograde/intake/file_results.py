"""Files' results, with or without a course."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache, partial
from importlib import import_module
from itertools import chain, tee
from pathlib import Path
from typing import TYPE_CHECKING

from grader.processes import Failure, run_jobs
from grader.spreadsheets import Book
from grader.submission import grade_book
from grader.uploads.batches import Upload, collect
from hydrograde.actions.solve import in_every_language
from hydrograde.course.claims import Claim, checked_claim
from hydrograde.custom.assignments import with_own_assignments
from hydrograde.intake.reading import READER_MEMORY, SECONDS_PER_FILE, read_upload, read_uploads
from hydrograde.runtime.parallel import processes
from solutions.assignments import find_assignment
from solutions.records.identity import Identity
from solutions.records.results import Result
from solutions.records.step_marks import Status
from variants.messages import InputError, Text, _
from variants.students import Student

if TYPE_CHECKING:  # `check` has no course, and starts sooner without its code.
    from hydrograde.intake.task_on_record import Records

# Marking this many files takes about as long as starting the processes.
LARGE_BATCH = 80
LARGE_BATCH_BYTES = 32 * 2**20


def check(path: Path, assignment: str = "", variant: str = "") -> Result:
    """One file, with no course. Nothing is written."""
    claim = checked_claim(assignment, variant, in_course=False)
    uploads = list(collect([path])) if not path.is_dir() else []
    if len(uploads) != 1:
        raise InputError(
            _("{path} is not a single workbook. For a folder or an archive, use the command grade.", path=str(path))
        )

    def then_import() -> Iterator[Upload]:
        yield uploads[0]
        import_module(
            "solutions.drawing.figures"
        )  # Every assignment needs it, and it loads while the file is being read.

    ((upload, book),) = read_uploads(then_import())
    return result_of(upload, book, claim)


def result_of(upload: Upload, book: Book | Text, claim: Claim, records: Records | None = None) -> Result:
    """`book` is the file as read, or the cause for which it could not be."""

    def possible_tasks(book: Book) -> list[Identity]:
        hints = [upload.sender, *reversed(upload.name.split("/")[-3:])]
        on_record = records.possible_tasks(claim, hints, book) if records else []
        if not claim.variant:
            return on_record
        task = find_assignment(claim.assignment).task(claim.variant)
        stated = Identity.of(task, student=Student(upload.sender))
        return [each for each in on_record if each.variant == task.variant] or [stated]

    try:
        if isinstance(book, Text):
            raise InputError(book)
        on_record = partial(records.task_to_mark, claim) if records else None
        result = grade_book(upload.name, book, find_assignment, in_every_language, on_record, possible_tasks)
    except InputError as error:
        result = rejected(upload.name, error.text)
    return replace(result, sender=upload.sender)


def rejected(file: str, cause: Text) -> Result:
    return Result(file, Status.REJECTED, messages=(_("{file}: {cause}", file=file, cause=cause),))


def results_of(files: Iterable[tuple[Upload, Claim]], records: Records | None = None) -> Iterator[Result]:
    """Each file's result, in order. A large batch is read and marked on all cores."""
    files = iter(files)
    first: list[tuple[Upload, Claim]] = []
    large = False
    while not large and (file := next(files, None)):
        first.append(file)
        large = len(first) >= LARGE_BATCH or sum(len(upload.data) for upload, _claim in first[1:]) > LARGE_BATCH_BYTES
    if not large or processes() < 2:
        yield from _one_by_one(chain(first, files), records)
        return
    jobs = ((upload, claim, records.course.folder if records else None) for upload, claim in chain(first, files))
    for job, outcome in run_jobs(
        with_own_assignments(_read_and_mark),
        jobs,
        workers=processes(),
        timeout=SECONDS_PER_FILE,
        memory=READER_MEMORY,
        size=lambda job: len(job[0].data),
    ):
        # Trying again, with reading and marking apart, tells a bad file from a fault of ours.
        yield from _one_by_one([job[:2]], records) if isinstance(outcome, Failure) else [outcome]


def _one_by_one(files: Iterable[tuple[Upload, Claim]], records: Records | None) -> Iterator[Result]:
    uploads, claims = tee(files)
    for (upload, book), (_upload, claim) in zip(read_uploads(each for each, _claim in uploads), claims, strict=True):
        yield result_of(upload, book, claim, records)


def _read_and_mark(job: tuple[Upload, Claim, Path | None]) -> Result:
    upload, claim, folder = job
    return result_of(upload, read_upload(upload), claim, _records(folder) if folder else None)


@cache
def _records(folder: Path) -> Records:
    """A worker only reads the course, and keeps it open until it ends."""
    from hydrograde.intake.task_on_record import Records
    from hydrograde.store.course import Course

    return Records(Course(folder))
