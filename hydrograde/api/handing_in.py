"""Checking, grading and regrading files. Each imports what it needs, since a student's check must start at once."""

import time
from collections.abc import Iterator, Sequence
from contextlib import nullcontext
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from hydrograde.api import forms
from hydrograde.api.calling import AnyPath, Call, optional_path
from hydrograde.api.serializer import serialized
from hydrograde.course.actors import INSTRUCTOR
from hydrograde.course.times import parse_moment
from hydrograde.handing_in.check_file import check_file, workbook_language
from hydrograde.runtime.progress import Progress, silently

if TYPE_CHECKING:
    from hydrograde.handing_in.grade import Batch
    from hydrograde.handing_in.watch_folder import Watched


def check(file: AnyPath, *, assignment: str = "", variant: str = "", lang: str | None = None) -> forms.Marked:
    """The student's view of one workbook: verdicts and hints, and no expected value."""
    call, result = Call(lang=lang), check_file(Path(file), assignment, variant)
    call.say = call.say if call.has_a_language else workbook_language(result, call.say)
    call.show(result)
    return call.answer(forms.Marked, result, for_student=True)


def grade(
    *paths: AnyPath,
    course: AnyPath | None = None,
    out: AnyPath | None = None,
    feedback: bool = True,
    solutions: bool = False,
    assignment: str = "",
    variant: str = "",
    student: str = "",
    sent: datetime | str | None = None,
    lang: str | None = None,
    progress: Progress = silently,
) -> list[forms.Marked]:
    """Mark files, folders and zips, and write the gradebook and the feedback, with expected values if `solutions`.

    `assignment` and `variant` say which task a file with no code is for. In a course, `student` says whose the files
    are, and `sent` when they came.
    """
    batch = batch_of(paths, assignment, variant, student, sent)
    return grade_once(Call(course, lang, progress), batch, out, feedback=feedback, solutions=solutions)


def watch(
    folder: AnyPath, *, course: AnyPath, feedback: bool = True, lang: str | None = None
) -> Iterator[list[forms.Marked]]:
    """Mark files as they arrive. It yields the results of each look, which are mostly none, until you stop asking."""
    from hydrograde.handing_in.watch_folder import LOOK_SECONDS, Watched

    watched = Watched(batch_of([folder])).require_folders()
    while True:
        yield grade_once(Call(course, lang), watched, feedback=feedback)
        time.sleep(LOOK_SECONDS)


def regrade(
    *,
    course: AnyPath,
    assignment: str | None = None,
    dry_run: bool = False,
    accept_changes: bool = False,
    lang: str | None = None,
    progress: Progress = silently,
) -> list[forms.MarkChange]:
    """Mark the stored submissions again under the present settings. Gives the marks that change.

    With `accept_changes`, tasks of your own assignments are marked by their files as they are now.
    """
    from hydrograde.handing_in.regrade import regrade as grade_again

    with (call := Call(course, lang, progress)).open(dry_run=dry_run) as opened:
        done = grade_again(
            opened, INSTRUCTOR, assignment, call.progress, dry_run=dry_run, accept_changes=accept_changes
        )
    call.show(done.changes, dry_run)
    call.warn(*done.notes)
    return call.answer_each(forms.MarkChange, done.changes)


def batch_of(
    paths: Sequence[AnyPath],
    assignment: str = "",
    variant: str = "",
    student: str = "",
    sent: datetime | str | None = None,
) -> "Batch":
    from hydrograde.handing_in.grade import Batch

    moment = parse_moment(sent) if sent and isinstance(sent, str) else sent
    return Batch(list(map(Path, paths)), assignment, variant, student, moment or None)


def grade_once(
    call: Call, files: "Batch | Watched", out: AnyPath | None = None, *, feedback: bool, solutions: bool = False
) -> list[forms.Marked]:
    """A batch, or what has arrived in watched folders."""
    from hydrograde.handing_in.watch_folder import Watched, grade_arrivals
    from hydrograde.results.publish import Publisher, grade_and_write

    publisher = Publisher(call.say, call.progress, optional_path(out), feedback, solutions, not call.has_a_language)
    with call.open(publisher=publisher) if call.has_a_course else nullcontext() as opened:
        write = partial(grade_and_write, opened, INSTRUCTOR, publisher=publisher)
        if not (
            graded := grade_arrivals(opened, INSTRUCTOR, files, write) if isinstance(files, Watched) else write(files)
        ):
            return []
        call.say = publisher.say
        call.show(graded.results, publisher)
        call.warn(*graded.notes, *(() if opened else publisher.warnings))
    return call.audience.answer(serialized(forms.Marked, each, publisher.say_for(each)) for each in graded.results)
