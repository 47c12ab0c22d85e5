"""Writes a course's marks for a dean's office, and for Moodle."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import NamedTuple

from generator.exports.marks_table import MarkCell, MarksTable, marks_csv, marks_xlsx
from hydrograde.course.actors import Actor
from hydrograde.course.folders import EXPORT, RESULTS
from hydrograde.course.settings.scales import SCALES, find_scale, grade_word
from hydrograde.exports.statement import statement_notes, statement_of, write_statement
from hydrograde.handing_in.receiving import finish_interrupted
from hydrograde.marks.assessment import Assessment
from hydrograde.marks.facts import NEVER
from hydrograde.marks.reasons import RESERVATIONS
from hydrograde.moodle.by_files import uploads as moodle
from hydrograde.moodle.by_files.worksheet import Worksheet
from hydrograde.results.files import write_gradebook
from hydrograde.results.listing import course_listing
from hydrograde.runtime.files import write_or_beside
from hydrograde.runtime.progress import Progress, silently
from hydrograde.store.owed_files import writing_files
from hydrograde.store.record.course import Course
from hydrograde.store.tables.channels.mail import last_read
from hydrograde.store.tables.students import students
from hydrograde.store.tables.tasks import issued_assignments, require_issued
from hydrograde.store.transaction import act
from hydrograde.store.works import assessments
from hydrograde.works.whole_class import due_notes
from templates.language import Language
from variants.messages import InputError, Text, _

LATELY = timedelta(minutes=15)


class Graded(NamedTuple):
    work: Assessment
    grade: str | None


@dataclass(frozen=True)
class Export:
    """`marks` pairs each work with its grade on the scale. `notes` say what did not reach Moodle."""

    marks: list[Graded]
    files: list[Path]
    notes: list[Text]


def export(
    course: Course,
    actor: Actor,
    say: Language,
    *,
    out: Path | None = None,
    scale: str | None = None,
    worksheet: Path | None = None,
    assignment: str | None = None,
    statement: bool = False,
    progress: Progress = silently,
) -> Export:
    """`assignment` narrows the files for Moodle. The table of marks always holds the whole course.

    The times, drafts and extensions in a `worksheet` go on record first.
    """
    actor.require_instructor()
    if scale and not find_scale(scale):
        raise InputError(_("--scale takes one of {values}.", values=tuple(SCALES)))
    sheet, keys = Worksheet(worksheet) if worksheet else None, issued_assignments(course)
    if assignment:
        require_issued(course, assignment)
    elif sheet and len(keys) > 1:
        raise InputError(_("Say which assignment the worksheet is for: {assignments}.", assignments=tuple(keys)))
    if (sheet or statement) and not keys:
        raise InputError(_("Nothing has been issued in this course."))
    finish_interrupted(course)
    with act(course, actor):  # So that a file handed in meanwhile is in all of the export or in none.
        uploads = moodle.pack(course, actor, [assignment] if assignment else keys, sheet, say)
        known, found = students(course), assessments(course)
    notes = [*due_notes(course, actor), *uploads.notes]
    uploads.notes = [*notes] if uploads.notes else []
    settings = replace(course.settings.export, scale=find_scale(scale) or course.settings.export.scale)
    marks = [Graded(each, None if each.mark is None else settings.grade(each.mark)) for each in found]
    cells = _cells(marks, lambda grade: say(grade_word(settings.scale, grade)), _unread_since(course))
    out = out or course.folder / EXPORT
    table = MarksTable(keys, SCALES[settings.scale], [(known[number], row) for number, row in cells.items()])
    files = [
        write_or_beside(out / "marks.xlsx", marks_xlsx(table, say), notes),
        write_or_beside(out / "marks.csv", marks_csv(table, say, settings.separator), notes),
    ]
    if statement and known:
        closing = statement_of(course, keys, known, cells)
        files[:0] = write_statement(closing, out, say, notes)
        notes += statement_notes(closing)
    return Export(marks, files + moodle.write(uploads, out, say, progress, notes), notes)


def export_gradebook(course: Course, actor: Actor, say: Language) -> Path:
    actor.require_instructor()
    with writing_files(course):
        return write_gradebook(course_listing(course, say), course.folder / RESULTS, say, [])


def _unread_since(course: Course) -> datetime:
    """From this time on, works may lie in the mailbox."""
    read = last_read(course) if course.settings.mail.imap_host else NEVER
    return read if read < datetime.now(UTC) - LATELY else NEVER


def _cells(marks: Sequence[Graded], worded: Callable[[str], str], unread: datetime) -> dict[int, dict[str, MarkCell]]:
    cells: dict[int, dict[str, MarkCell]] = {}
    for each, grade in marks:
        reservations = tuple(RESERVATIONS[reservation] for reservation in each.reservations)
        reservations += (_("the mailbox has not been read lately"),) * (unread < each.closes)
        cell = MarkCell(
            each.mark,
            grade and worded(grade),
            each.late,
            each.manual,
            each.review,
            reservations,
            each.defence,
            each.not_yet_due,
        )
        cells.setdefault(each.student, {})[each.assignment] = cell
    return cells
