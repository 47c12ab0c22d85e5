"""Writes the gradebook and the feedback of a grading."""

import re
from collections.abc import Callable, Collection, Sequence
from pathlib import Path, PurePosixPath

from generator.gradebook import Line, gradebook
from grader.bands import charts_with_bands
from hydrograde.printing.batches import make_all
from hydrograde.runtime.files import disk_fault, legal_name, unused_name, write_file, write_or_beside
from hydrograde.runtime.progress import Progress
from solutions.assignments import task_of
from solutions.records.results import Result
from templates.language import Language
from variants.messages import InputError, Text, _

GRADEBOOK = "gradebook.xlsx"
FEEDBACK_NAME = re.compile(r".+ - ([a-z0-9-]+)(?: \(\d+\))?")


def write_gradebook(results: Sequence[Result], out: Path, say: Language, notes: list[Text]) -> Path:
    data = gradebook(
        [Line(each, task_of(each.identity) if each.identity and each.marks else None) for each in results], say
    )
    return write_or_beside(out / GRADEBOOK, data, notes)


def write_feedback(
    results: Sequence[Result],
    wanted: Callable[[Result], bool],
    released: Callable[[Result], bool],
    folder: Path,
    say: Callable[[Result], Language],
    progress: Progress,
    tidy: Collection[str] = (),
) -> dict[Path, Text | None]:
    """Each file, with the cause if it could not be written.

    All the results are named, so that a later attempt never takes an earlier one's file. Of the assignments
    in `tidy`, feedback that is nobody's any more is removed, as after a student was renamed.
    """
    used: set[str] = set()
    jobs = []
    for result in results:
        if result.identity and result.score is not None:
            name = unused_name(feedback_stem(result), used)
            if result.marks and wanted(result):
                jobs.append((result, folder / f"{name}.pdf", say(result), released(result)))
    outcomes = dict(make_all(_write_one, jobs, _("Writing feedback"), progress))
    for path in folder.glob("*.pdf") if tidy else ():
        if (named := FEEDBACK_NAME.fullmatch(path.stem)) and named[1] in tidy and path.stem.casefold() not in used:
            try:
                path.unlink()
            except OSError as error:
                outcomes[path] = disk_fault(error, path)
    return outcomes


def feedback_stem(result: Result) -> str:
    assert result.identity is not None
    student = result.identity.student
    who = f"{student.group} {student.name}" if student.name else PurePosixPath(result.file).stem
    return f"{legal_name(who)} - {result.identity.assignment}"


def feedback_pdf(result: Result, say: Language, *, released: bool) -> bytes:
    from generator.feedback import feedback  # Loading the fonts is wasted on a run without feedback.

    assert result.identity is not None
    task = task_of(result.identity)
    return feedback(
        task,
        result.for_its_student(),
        say,
        charts_with_bands(task, result.marks, result.identity.marking) if released else None,
    )


def _write_one(job: tuple[Result, Path, Language, bool]) -> tuple[Path, Text | None]:
    result, path, say, released = job
    try:
        return write_file(path, feedback_pdf(result, say, released=released)), None
    except InputError as error:
        return path, error.text
