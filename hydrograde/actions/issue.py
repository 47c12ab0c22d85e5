"""Hands out an assignment: a sheet and a workbook for one variant, or for a whole class."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from generator.pdf.document import merged
from generator.sheet import task_sheet
from generator.workbook import answer_workbook
from hydrograde.actions.assign_tasks import assign, by_record_book, course_loader
from hydrograde.actions.solve import task_of
from hydrograde.course.settings import read_settings
from hydrograde.custom.variants import with_table
from hydrograde.roster.reading import read_roster
from hydrograde.runtime.files import write_file
from hydrograde.runtime.parallel import in_parallel, succeeded
from hydrograde.runtime.progress import Progress, silently
from hydrograde.store.course import Course, IssuedTask
from hydrograde.store.links import student_link
from solutions.assignments import find_assignment
from solutions.model.assignment import Assignment
from solutions.model.solver import solve
from solutions.records.identity import Identity
from templates.language import Language
from variants.allocation import find_variant
from variants.loading import Loader, load_table
from variants.messages import InputError, Text, _
from variants.students import Student


@dataclass(frozen=True)
class Handout:
    identity: Identity
    sheet: Path
    workbook: Path
    note: Text | None = None
    link: str = ""


@dataclass(frozen=True)
class Issue:
    handouts: list[Handout]
    to_print: Path


def single_sheet(key: str, variant: str, out: Path, say: Language, load: Loader = load_table) -> Handout:
    task = solve(find_assignment(key).task(variant, load=load)).task
    handout = _handout(Identity.of(task, language=say.code), out, f"{key}-{task.variant}")
    _write(handout)
    return handout


def issue(
    key: str,
    roster: Path,
    folder: Path,
    say: Language,
    progress: Progress = silently,
    *,
    fresh: bool = False,
    avoid: Sequence[Path] = (),
    table: Path | None = None,
) -> Issue:
    """Creates the course if it is new."""
    settings = read_settings(folder)
    assignment = find_assignment(key)
    if table:
        assignment = with_table(assignment, table, course_loader(folder, settings))
    students = [_with_known_variant(student, assignment, roster) for student in read_roster(roster)]
    with Course(folder, create_in=say) as course, course.transaction():
        tasks = assign(course, assignment, students, progress, fresh=fresh, avoid=avoid)
        handouts = [
            replace(
                course_handout(course, task, say, student),
                note=None if fresh else _allocation_note(assignment, student),
            )
            for student, task in zip(students, tasks, strict=True)
        ]
    issued = Issue(handouts, folder / "handouts" / f"{key}.pdf")
    printed = progress(in_parallel(_write, handouts), _("Printing sheets"), len(handouts))
    write_file(issued.to_print, merged(succeeded(outcome) for _handout, outcome in printed))
    return issued


def course_handout(course: Course, task: IssuedTask, say: Language, student: Student | None = None) -> Handout:
    """A frozen task, with the course's present marking settings and the student's link."""
    identity = task.identity
    identity = replace(
        identity,
        student=student or identity.student,
        marking=course.settings.marking(identity.assignment),
        language=say.code,
    )
    handout = _handout(identity, course.folder / "handouts" / identity.assignment, task.file_name)
    return replace(handout, link=student_link(course, identity.student_id))


def sheets_pdf(handouts: Sequence[Handout]) -> bytes:
    sheets = [task_sheet(task_of(each.identity), each.identity, each.link) for each in handouts]
    return sheets[0] if len(sheets) == 1 else merged(sheets)


def workbook_xlsx(handout: Handout) -> bytes:
    return answer_workbook(task_of(handout.identity), handout.identity)


def _allocation_note(assignment: Assignment, student: Student) -> Text | None:
    if assignment.by_record_book and not student.variant and not by_record_book(assignment, student):
        return _(
            "{student} has no record book number, and got an unused variant (the least used, once all are taken).",
            student=student.name,
        )
    return None


def _with_known_variant(student: Student, assignment: Assignment, roster: Path) -> Student:
    if not student.variant:
        return student
    variant = find_variant(student.variant, list(assignment.variants))
    if variant is None:
        raise InputError(
            _(
                "{file}: {student} has variant “{variant}”, but the variants of {assignment} are {valid}.",
                file=str(roster),
                student=student.name,
                variant=student.variant,
                assignment=assignment.key,
                valid=assignment.variant_list()[0],
            )
        )
    return replace(student, variant=variant)


def _handout(identity: Identity, folder: Path, name: str) -> Handout:
    return Handout(identity, folder / f"{name}.pdf", folder / f"{name}.xlsx")


def _write(handout: Handout) -> bytes:
    """Write a student's files, and give the sheet."""
    write_file(handout.workbook, workbook_xlsx(handout))
    sheet = sheets_pdf([handout])
    write_file(handout.sheet, sheet)
    return sheet
