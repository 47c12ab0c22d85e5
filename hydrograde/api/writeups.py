"""Written parts, and the department's file."""

from pathlib import Path

from hydrograde.api.calling import AnyPath, Call, optional_path
from hydrograde.course.actors import INSTRUCTOR
from hydrograde.runtime.progress import Progress, silently
from hydrograde.writeups import marking
from variants.messages import _


def assess(
    student: str, assignment: str, part: str, *, score: float | None, course: AnyPath, comment: str = ""
) -> float | None:
    """Mark a written part, in per cent of it; None takes its mark back. Gives the student's mark."""
    with (call := Call(course)).open() as opened:
        mark = marking.assess(opened, INSTRUCTOR, call.student(student), assignment, part, score, comment)
        call.report(*call.happened, _("No mark yet") if mark is None else _("The mark is now {score}.", score=mark))
    return mark


def dossier(
    assignment: str,
    *,
    course: AnyPath,
    out: AnyPath | None = None,
    lang: str | None = None,
    progress: Progress = silently,
) -> list[Path]:
    """Write the department's file: a PDF for each student, with the title page, task, marked work and lines to sign."""
    from hydrograde.writeups.filing import department_files

    with (call := Call(course, lang, progress)).open() as opened:
        paths = department_files(opened, INSTRUCTOR, assignment, call.say, optional_path(out), call.progress)
        waiting = marking.waiting_notes(opened, INSTRUCTOR, assignment)
    call.tell(*map(str, paths))
    call.warn(*waiting)
    return paths
