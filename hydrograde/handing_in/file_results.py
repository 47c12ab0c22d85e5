"""Files' results, with or without a course."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import chain, tee
from pathlib import Path
from typing import TYPE_CHECKING

from grader.grading import grade_book
from grader.processes.pool import run_jobs
from grader.reading.spreadsheets import Book, advice
from grader.reading.uploads.batches import Upload
from hydrograde.course.claims import Claim
from hydrograde.course.text_limits import LONGEST_NAME, shortened
from hydrograde.handing_in.reading import (
    PAGES_AT_ONCE,
    READER_MEMORY,
    SECONDS_PER_FILE,
    Contents,
    Document,
    Drawn,
    read_upload,
    read_uploads,
)
from hydrograde.runtime.parallel import processes
from solutions.assignments import Assignments
from solutions.records.identity import Identity
from solutions.records.results import Result
from solutions.records.sketches import BLANK, NO_CHART, Sketch
from solutions.records.step_results import Status
from templates.language import in_every_language, system_language
from variants.messages import InputError, Text, _
from variants.students import Student

if TYPE_CHECKING:  # `check` has no course, and starts sooner without its code.
    from hydrograde.handing_in.task_on_record import TaskFinder

# Grading this many files takes about as long as starting the processes.
LARGE_BATCH = 80
LARGE_BATCH_BYTES = 32 * 2**20
IN_A_COURSE = _("This is a write-up. The instructor marks it by hand, once it is handed in to the course.")
NOT_PLACED = _(
    "This is a text document, and nothing tells which task's write-up it is. Use the Word file that was issued with "
    "the task. The answers go in the spreadsheet itself (.xlsx)."
)


def result_of(
    upload: Upload, contents: Contents, claim: Claim, assignments: Assignments, finder: TaskFinder | None = None
) -> Result:
    """With no course, its sketches are as they were read: their workbooks may be yet to come."""
    if contents is None:
        cause = _("{file}: its marking was stopped from outside, and will be tried again.", file=upload.name)
        return Result(upload.name, Status.REVIEW, messages=(cause,), cut_short=True)
    if isinstance(contents, Document):
        return _document_result(upload.name, contents.text, claim, finder)
    if not isinstance(contents, Drawn):
        return _workbook_result(upload, contents, claim, assignments, finder)
    if not finder or contents.book or not contents.texts or (contents.pile and claim.part != "writeup"):
        return _drawn_result(upload, contents, claim, assignments, finder)
    from hydrograde.handing_in.writeup_files import in_pages

    written, sketches = in_pages(contents, upload.name, claim, finder)
    if written and not sketches:
        return Result(upload.name, Status.GRADED, drawing_alone=True, manuscripts=tuple(written))
    result = _drawn_result(upload, replace(contents, sketches=sketches), claim, assignments, finder)
    return replace(result, manuscripts=tuple(written))


def _document_result(name: str, text: str, claim: Claim, finder: TaskFinder | None) -> Result:
    if finder is None:
        return rejected(name, IN_A_COURSE if "HGW" in text else advice.WORD)
    from hydrograde.handing_in.writeup_files import in_document

    if written := in_document(text, name, claim, finder):
        return Result(name, Status.GRADED, drawing_alone=True, manuscripts=tuple(written))
    return rejected(name, NOT_PLACED if "HGW" in text or not claim.student else advice.WORD)


def _drawn_result(
    upload: Upload, contents: Drawn, claim: Claim, assignments: Assignments, finder: TaskFinder | None
) -> Result:
    if not (contents.sketches or contents.pile or contents.book):
        return rejected(upload.name, NOT_PLACED if finder else IN_A_COURSE)
    if contents.pile:
        return rejected(
            upload.name, _("The scan has more than {limit} pages. Send the chart's page alone.", limit=PAGES_AT_ONCE)
        )
    sketches = [replace(each, place=place) for place, each in enumerate(contents.sketches, 1)]
    sketches, notes = _without_other_pages(sketches)
    workbook = _workbook_result(upload, contents.book, claim, assignments, finder) if contents.book else None
    if workbook and not (workbook.step_results and workbook.identity and (not finder or workbook.identity.student_id)):
        return workbook
    if workbook and workbook.identity:
        from hydrograde.handing_in.drawing_files import for_each_chart

        sketches = for_each_chart(sketches, workbook.identity)
    if finder:
        sketches = list(filter(None, (_placed(each, upload, claim, finder, workbook) for each in sketches)))
    if workbook:
        return replace(workbook, sketches=tuple(sketches))
    if finder is None:
        return Result(upload.name, Status.GRADED, messages=notes, sketches=tuple(sketches), drawing_alone=True)
    from hydrograde.handing_in.drawing_files import verdict_on_file

    return verdict_on_file(upload.name, sketches, notes, of_one_student=bool(claim.student))


def _without_other_pages(sketches: list[Sketch]) -> tuple[list[Sketch], tuple[Text, ...]]:
    """Blank backs and pages of text are no fault in a scan that has something else."""
    if not (charts := [each for each in sketches if not each.is_another_page]):
        return [each for each in sketches if each.problem != BLANK] or sketches, ()
    pages = tuple(each.page for each in sketches if each.problem == NO_CHART)
    return charts, (_("These pages hold no chart, and were passed over: {pages}.", pages=pages),) * bool(pages)


def _placed(sketch: Sketch, upload: Upload, claim: Claim, finder: TaskFinder, workbook: Result | None) -> Sketch | None:
    from hydrograde.handing_in.drawing_files import UNKNOWN_TASK, on_chart

    identity, cause = finder.task_drawn_on(claim, sketch.code, upload.name, workbook.identity if workbook else None)
    if identity is None or (cause := sketch.problem or cause):
        return replace(sketch, identity=identity, problem=sketch.problem or cause or UNKNOWN_TASK)
    return on_chart(sketch, identity, workbook)


def _workbook_result(
    upload: Upload, book: Book | Text, claim: Claim, assignments: Assignments, finder: TaskFinder | None
) -> Result:
    def possible_tasks(book: Book) -> list[Identity]:
        hints = [upload.sender, *reversed(upload.name.split("/")[-3:])]
        on_record = finder.possible_tasks(claim, hints, book) if finder else []
        if not claim.variant:
            return on_record
        task = assignments.find(claim.assignment).task(claim.variant)
        stated = Identity.of(task, student=Student(upload.sender), language=system_language())
        return [each for each in on_record if each.variant == task.variant] or [stated]

    try:
        if isinstance(book, Text):
            raise InputError(book)
        on_record = partial(finder.task_to_grade, claim, path=upload.name) if finder else None
        result = grade_book(upload.name, book, assignments.find, in_every_language, on_record, possible_tasks)
    except InputError as error:
        result = rejected(upload.name, error.text)
    identity = result.identity and replace(result.identity, student=shortened(result.identity.student))
    return replace(result, identity=identity, sender=upload.sender[:LONGEST_NAME])


def rejected(file: str, cause: Text) -> Result:
    return Result(file, Status.REJECTED, messages=(_("{file}: {cause}", file=file, cause=cause),))


def results_of(
    files: Iterable[tuple[Upload, Claim]], assignments: Assignments, finder: TaskFinder | None = None
) -> Iterator[Result]:
    """Each file's result, in order. A large batch is read and graded on all cores."""
    files = iter(files)
    first: list[tuple[Upload, Claim]] = []
    large = False
    while not large and (file := next(files, None)):
        first.append(file)
        large = len(first) >= LARGE_BATCH or sum(len(upload.data) for upload, _claim in first[1:]) > LARGE_BATCH_BYTES
    if not large or processes() < 2:
        yield from _one_by_one(chain(first, files), assignments, finder)
        return
    for job, outcome in run_jobs(
        _Worker(assignments, finder.recipe if finder else None),
        chain(first, files),
        workers=processes(),
        timeout=SECONDS_PER_FILE,
        memory=READER_MEMORY,
        size=lambda job: len(job[0].data),
    ):
        # Trying again, with reading and grading apart, tells a bad file from a fault of ours.
        yield from _one_by_one([job], assignments, finder) if not isinstance(outcome, Result) else [outcome]


def with_drawings_judged(results: list[Result], assignments: Assignments) -> list[Result]:
    """Judge the drawings of a batch that has no course."""
    if not any(each.sketches for each in results):
        return results
    from hydrograde.handing_in.drawing_files import judged_without_a_course

    return judged_without_a_course(results, assignments)


def _one_by_one(
    files: Iterable[tuple[Upload, Claim]], assignments: Assignments, finder: TaskFinder | None
) -> Iterator[Result]:
    uploads, claims = tee(files)
    for (upload, book), (_upload, claim) in zip(read_uploads(each for each, _claim in uploads), claims, strict=True):
        yield result_of(upload, book, claim, assignments, finder)


@dataclass
class _Worker:
    """What a worker process does with each file. It only reads the course, and keeps it open until it ends."""

    assignments: Assignments
    recipe: tuple[Path, bool] | None

    def __call__(self, job: tuple[Upload, Claim]) -> Result | None:
        """None for a pile, which needs more time than one file has."""
        upload, claim = job
        if isinstance(contents := read_upload(upload), Drawn) and contents.pile:
            return None
        return result_of(upload, contents, claim, self.assignments, self._finder)

    @cached_property
    def _finder(self) -> TaskFinder | None:
        if self.recipe is None:
            return None
        from hydrograde.handing_in.task_on_record import TaskFinder
        from hydrograde.store.record.course import Course

        folder, accept_changes = self.recipe
        return TaskFinder(Course(folder, serving=True, assignments=self.assignments), accept_changes=accept_changes)
