"""One file's result, with or without a course."""

from dataclasses import replace
from functools import partial

from grader.batches import Upload
from grader.spreadsheets import Book
from grader.submission import grade_book
from hydrograde.course.records import Records
from hydrograde.course.submissions import Claim
from hydrograde.solving import in_every_language
from solutions.assignments import find_assignment
from solutions.identity import Identity
from solutions.marks import Status
from solutions.results import Result
from variants.messages import InputError, Text, _
from variants.students import Student


def result_of(upload: Upload, book: Book | Text, claim: Claim, records: Records | None = None) -> Result:
    """`book` is the file as read, or the cause for which it could not be."""

    def possible_tasks(book: Book) -> list[Identity]:
        hints = [upload.sender, *reversed(upload.name.split("/")[-3:])]
        on_record = records.possible_tasks(claim, hints, book) if records else []
        if not claim.variant:
            return on_record
        task = find_assignment(claim.assignment).task(claim.variant)
        stated = Identity(claim.assignment, task.variant, task.given, task.datasets, student=Student(upload.sender))
        return [each for each in on_record if each.variant == task.variant] or [stated]

    try:
        if isinstance(book, Text):
            raise InputError(book)
        on_record = partial(records.task_to_mark, claim) if records else None
        result = grade_book(upload.name, book, find_assignment, in_every_language, on_record, possible_tasks)
    except InputError as error:
        result = Result(
            upload.name, Status.REJECTED, messages=(_("{file}: {cause}", file=upload.name, cause=error.text),)
        )
    return replace(result, sender=upload.sender)


def checked_claim(assignment: str, variant: str, *, in_course: bool) -> Claim:
    """What the options say of files that have no task code."""
    if (variant and not assignment) or (assignment and not variant and not in_course):
        raise InputError(_("For a student's own spreadsheet, give both --assignment and --variant."))
    if assignment:
        found = find_assignment(assignment)
        return Claim(assignment, found.task(variant).variant if variant else "")
    return Claim()
