"""The Python interface: what the command line does, with the same results as its `--json`.

Paths may be strings. `lang` is `en`, `ru` or `uk`; by default it is the course's language, or else the system's.
Bad input raises `InputError`, whose `str` is in English. `progress` is called as `progress(items, what, total)`, and
must yield the items.
"""

from collections.abc import Mapping, Sequence
from datetime import datetime
from os import PathLike
from pathlib import Path

from hydrograde import json_forms as forms
from hydrograde.actions import grade as grading
from hydrograde.actions import review as oversight
from hydrograde.actions import solve as solving
from hydrograde.course.settings import FILE_NAME, read_settings
from hydrograde.custom import assignments as own_assignments
from hydrograde.custom.variants import export_table
from hydrograde.intake import file_results as marking
from hydrograde.intake import receiving as handing_in
from hydrograde.runtime.progress import Progress, silently
from hydrograde.store.course import Course
from solutions.assignments import find_assignment, known_keys
from templates.language import LANGUAGES, Language, system_language
from variants.loading import Loader
from variants.messages import InputError, _

AnyPath = str | PathLike[str]
Catalogues = Mapping[str, AnyPath] | None


def assignments(*, lang: str | None = None) -> list[forms.AssignmentInfo]:
    """The assignments, with their variants."""
    return [forms.assignment_form(find_assignment(key), language(lang)) for key in known_keys()]


def solve(
    assignment: str,
    *variants: str,
    changes: Mapping[str, float | str] | None = None,
    out: AnyPath | None = None,
    catalogues: Catalogues = None,
    table: AnyPath | None = None,
    lang: str | None = None,
) -> list[forms.Solved]:
    """Reference answers for the variants, or for all printed ones.

    `changes` replace givens or pin choices, `out` is an xlsx file for the table of answers, and `catalogues` are your
    own tables by the names of ours. `table` is your own table of variants.
    """
    solutions = solving.solve_variants(
        assignment, list(map(str, variants)), changes, _loader(catalogues), Path(table) if table else None
    )
    if out:
        solving.write_answer_table(solutions, Path(out), language(lang))
    return [forms.solution_form(solution, language(lang)) for solution in solutions]


def audit(
    assignment: str | None = None, *, catalogues: Catalogues = None, lang: str | None = None
) -> list[forms.AuditNote]:
    """The printed variants that are troubled, and why."""
    return [
        forms.audit_form(task, note, language(lang)) for task, note in solving.audit(assignment, _loader(catalogues))
    ]


def table(assignment: str, *, out: AnyPath, lang: str | None = None) -> Path:
    """Write an assignment's table of variants as xlsx, to edit and issue from."""
    export_table(find_assignment(assignment), Path(out), language(lang))
    return Path(out)


def load(path: AnyPath) -> list[str]:
    """Run your own assignment's file, or those of a course, so that every function knows them. Gives their keys."""
    return [assignment.key for assignment in own_assignments.load(Path(path))]


def verify(file: AnyPath, *, lang: str | None = None) -> dict[str, list[str]]:
    """Check your own assignment's file as our tests check ours. Gives each variant's faults."""
    from hydrograde.custom.verifying import verify_file

    say = language(lang)
    return {variant: list(map(say, faults)) for variant, faults in verify_file(Path(file), say).items()}


def catalogue(name: str, *, out: AnyPath, lang: str | None = None) -> Path:
    """Write one of our equipment catalogues as CSV, to make your own from."""
    from hydrograde.custom.catalogues import export_catalogue

    export_catalogue(name, Path(out), language(lang))
    return Path(out)


def sheet(
    assignment: str, variant: str, *, out: AnyPath, catalogues: Catalogues = None, lang: str | None = None
) -> forms.SheetFiles:
    """One task sheet and one workbook, with no course."""
    from hydrograde.actions.issue import single_sheet

    handout = single_sheet(assignment, str(variant), Path(out), language(lang), _loader(catalogues))
    return {"sheet": str(handout.sheet), "workbook": str(handout.workbook)}


def init(*, course: AnyPath, lang: str | None = None) -> Path:
    """Create a course if it is new. Gives the path of its settings."""
    with Course(Path(course), create_in=language(lang, course)):
        return Path(course) / FILE_NAME


def issue(
    assignment: str,
    roster: AnyPath,
    *,
    course: AnyPath,
    fresh: bool = False,
    avoid: Sequence[AnyPath] = (),
    table: AnyPath | None = None,
    lang: str | None = None,
    progress: Progress = silently,
) -> list[forms.Issued]:
    """Give every student of a roster a task. `fresh` draws new givens; `avoid` are earlier courses' folders."""
    from hydrograde.actions import issue as issuing

    say = language(lang, course)
    issued = issuing.issue(
        assignment,
        Path(roster),
        Path(course),
        say,
        progress,
        fresh=fresh,
        avoid=list(map(Path, avoid)),
        table=Path(table) if table else None,
    )
    return [forms.handout_form(handout, say) for handout in issued.handouts]


def grade(
    *paths: AnyPath,
    course: AnyPath | None = None,
    out: AnyPath | None = None,
    feedback: bool = True,
    solutions: bool = False,
    assignment: str = "",
    variant: str = "",
    student: str = "",
    sent: datetime | None = None,
    lang: str | None = None,
    progress: Progress = silently,
) -> list[forms.Marked]:
    """Mark files, folders and zips, and write the gradebook and the feedback, with expected values if `solutions`.

    `assignment` and `variant` say which task a file with no code is for. In a course, `student` says whose the files
    are, and `sent` when they came.
    """
    say = language(lang, course)
    graded = grading.grade(
        list(map(Path, paths)),
        say,
        course=Path(course) if course else None,
        out=Path(out) if out else None,
        feedback=feedback,
        solutions=solutions,
        assignment=assignment,
        variant=variant,
        student=student,
        sent=sent,
        progress=progress,
    )
    return [forms.result_form(result, say) for result in graded.results]


def check(file: AnyPath, *, assignment: str = "", variant: str = "", lang: str | None = None) -> forms.Marked:
    """The student's view of one workbook: verdicts and hints, and no expected value."""
    return forms.result_form(marking.check(Path(file), assignment, variant), language(lang), for_student=True)


def key(
    assignment: str,
    *variants: str,
    out: AnyPath,
    course: AnyPath | None = None,
    lang: str | None = None,
    progress: Progress = silently,
) -> list[Path]:
    """Worked solutions as PDF: one for each variant, or for each student of a course."""
    from hydrograde.actions.print_keys import write_keys

    return write_keys(
        assignment,
        list(map(str, variants)),
        Path(out),
        language(lang, course),
        Path(course) if course else None,
        progress,
    )


def override(
    student: str,
    assignment: str,
    *,
    score: float | None,
    why: str,
    course: AnyPath,
    step: str = "",
    lang: str | None = None,
) -> float | None:
    """Set a manual mark out of 100, for the whole work or one step; None removes it. Gives the student's mark."""
    with Course(Path(course)) as opened:
        number = oversight.find_student(opened, student)
        mark = oversight.override(opened, number, assignment, score, why, step)
        grading.refresh_results(opened, language(lang, course), assignment, [number])
    return mark


def accept(student: str, assignment: str, *, course: AnyPath) -> None:
    """Take a student's work off the review queue, with its mark as it is."""
    with Course(Path(course)) as opened:
        oversight.accept(opened, oversight.find_student(opened, student), assignment)


def regrade(
    *,
    course: AnyPath,
    assignment: str | None = None,
    dry_run: bool = False,
    lang: str | None = None,
    progress: Progress = silently,
) -> list[forms.MarkChange]:
    """Mark the stored submissions again under the present settings. Gives the marks that change."""
    with Course(Path(course)) as opened:
        if assignment:
            oversight.require_issued(opened, assignment)
        changes = handing_in.regrade(opened, assignment, dry_run=dry_run, progress=progress)
        if not dry_run:
            grading.refresh_results(opened, language(lang, course), assignment, progress=progress)
        students = opened.students()
    return [forms.change_form(change, students[change.student]) for change in changes]


def status(*, course: AnyPath, assignment: str | None = None, lang: str | None = None) -> forms.CourseStatus:
    """Who has not submitted, what awaits review, and which files were rejected."""
    with Course(Path(course)) as opened:
        handing_in.finish_interrupted(opened)
        return forms.status_form(oversight.overview(opened, assignment), language(lang, course))


def release(
    assignment: str, *, course: AnyPath, undo: bool = False, lang: str | None = None, progress: Progress = silently
) -> Path:
    """Let students see the expected values. Gives the folder of the feedback, which is written again."""
    with Course(Path(course)) as opened:
        oversight.release(opened, assignment, released=not undo)
        return grading.refresh_results(opened, language(lang, course), assignment, progress=progress) / "feedback"


def export(
    *,
    course: AnyPath,
    out: AnyPath | None = None,
    scale: str | None = None,
    moodle: AnyPath | None = None,
    assignment: str | None = None,
    lang: str | None = None,
    progress: Progress = silently,
) -> list[forms.ExportedMark]:
    """Write marks.xlsx and marks.csv, by default into the course's `export` folder. Gives every issued task's mark.

    `scale` is `100`, `five-point` or `ects`. `moodle` is the grading worksheet of one `assignment`, to fill in; whom it
    does not match is told in moodle-notes.txt.
    """
    from hydrograde.actions.export import export as write_export

    done = write_export(
        Path(course),
        language(lang, course),
        out=Path(out) if out else None,
        scale=scale,
        worksheet=Path(moodle) if moodle else None,
        assignment=assignment,
        progress=progress,
    )
    return [forms.exported_form(*mark) for mark in done.marks]


def report(
    *, course: AnyPath, assignment: str | None = None, out: AnyPath | None = None, lang: str | None = None
) -> Path:
    """Write the class report, report.pdf, by default into the course's `results` folder. Gives its path."""
    from hydrograde.actions.report import write_report

    return write_report(Path(course), assignment, Path(out) if out else None, language(lang, course))


def language(lang: str | None, course: AnyPath | None = None) -> Language:
    if lang is not None and lang not in LANGUAGES:
        raise InputError(_("--lang takes one of {values}.", values=LANGUAGES))
    return Language(lang or (read_settings(Path(course)).language if course else None) or system_language())


def _loader(catalogues: Catalogues) -> Loader:
    from hydrograde.custom.catalogues import loader

    return loader({name: Path(file) for name, file in (catalogues or {}).items()})
