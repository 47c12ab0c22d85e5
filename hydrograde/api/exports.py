"""The table of marks, the statement, the files for Moodle, and the class report."""

from collections.abc import Mapping
from pathlib import Path

from hydrograde.api import forms
from hydrograde.api.calling import AnyPath, Call, optional_path
from hydrograde.course.actors import INSTRUCTOR
from hydrograde.exports import columns, marks
from hydrograde.runtime.progress import Progress, silently
from variants.messages import _


def export(
    *,
    course: AnyPath,
    out: AnyPath | None = None,
    scale: str | None = None,
    moodle: AnyPath | None = None,
    assignment: str | None = None,
    statement: bool = False,
    lang: str | None = None,
    progress: Progress = silently,
) -> list[forms.ExportedMark]:
    """Write marks.xlsx and marks.csv, by default into the course's `export` folder. Gives every issued task's mark.

    `scale` is `100`, `five-point`, `ten-point`, `ects`, `pass-fail` or `own`. `moodle` is the grading worksheet of one
    `assignment`, to fill in; whom it does not match is told in moodle-notes.txt.
    `statement` adds statement.xlsx and statement.pdf.
    """
    with (call := Call(course, lang, progress)).open() as opened:
        done = marks.export(
            opened,
            INSTRUCTOR,
            call.say,
            out=optional_path(out),
            scale=scale,
            worksheet=optional_path(moodle),
            statement=statement,
            assignment=assignment,
            progress=call.progress,
        )
    call.tell(*done.notes, *(_("Written: {path}", path=str(path)) for path in done.files))
    return call.answer_each(forms.ExportedMark, done.marks)


def column(
    title: str,
    marks: AnyPath | Mapping[str, float | str] | None = None,
    *,
    course: AnyPath,
    points: float | None = None,
    remove: bool = False,
    lang: str | None = None,
) -> None:
    """Keep a column of marks that were given elsewhere, for the statement. A new one needs its `points`.

    `marks` are by students' names, or a table whose rows name a student and end with the mark.
    """
    with (call := Call(course, lang)).open() as opened:
        if points is not None or remove:
            columns.set_column(opened, INSTRUCTOR, title, None if remove else points)
        if isinstance(marks, Mapping):
            columns.enter_marks(opened, INSTRUCTOR, title, {call.student(who): str(it) for who, it in marks.items()})
        elif marks:
            typed = columns.marks_in(opened, INSTRUCTOR, title, columns.rows_in(Path(marks)))
            columns.enter_marks(opened, INSTRUCTOR, title, typed)
        call.report(_("Saved."))


def report(
    *, course: AnyPath, assignment: str | None = None, out: AnyPath | None = None, lang: str | None = None
) -> Path:
    """Write the class report, report.pdf, by default into the course's `results` folder. Gives its path."""
    from hydrograde.exports.class_report import write_report  # It loads scipy and matplotlib.

    with (call := Call(course, lang)).open() as opened:
        path = write_report(opened, INSTRUCTOR, assignment, optional_path(out), call.say)
    call.tell(_("Written: {path}", path=str(path)))
    return path
