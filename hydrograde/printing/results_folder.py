"""Writes the gradebook and the feedback of a grading."""

from collections.abc import Collection, Sequence
from pathlib import Path, PurePosixPath

from generator.gradebook import Line, gradebook
from grader.bands import charts_with_bands
from hydrograde.actions.solve import task_of
from hydrograde.runtime.files import legal_name, unused_name, write_file
from hydrograde.runtime.parallel import in_parallel, succeeded
from hydrograde.runtime.progress import Progress
from solutions.records.results import Result
from templates.language import Language
from variants.messages import InputError, _


def write_gradebook(results: Sequence[Result], out: Path, say: Language) -> Path:
    data = gradebook(
        [Line(each, task_of(each.identity) if each.identity and each.marks else None) for each in results], say
    )
    try:
        return write_file(out / "gradebook.xlsx", data)
    except InputError as error:
        if not isinstance(error.__cause__, PermissionError) or not (out / "gradebook.xlsx").is_file():
            raise
    # On Windows, the last gradebook is locked while Excel has it open.
    return write_file(out / f"{unused_name('gradebook', {path.stem.casefold() for path in out.iterdir()})}.xlsx", data)


def write_feedback(
    results: Sequence[Result],
    wanted: Sequence[bool],
    released: Collection[str],
    out: Path,
    say: Language,
    progress: Progress,
) -> Path:
    """All the results are named, so that a later attempt never takes an earlier one's file."""
    used: set[str] = set()
    jobs = []
    for result, is_wanted in zip(results, wanted, strict=True):
        if result.identity and result.marks:
            student = result.identity.student
            who = f"{student.group} {student.name}" if student.name else PurePosixPath(result.file).stem
            name = unused_name(f"{legal_name(who)} - {result.identity.assignment}", used)
            jobs += [
                (result, out / "feedback" / f"{name}.pdf", say, result.identity.assignment in released)
            ] * is_wanted
    for _job, outcome in progress(in_parallel(_write_one, jobs), _("Writing feedback"), len(jobs)):
        succeeded(outcome)
    return out / "feedback"


def feedback_pdf(result: Result, say: Language, *, released: bool) -> bytes:
    from generator.feedback import feedback  # Loading the fonts is wasted on a run without feedback.

    assert result.identity is not None
    task = task_of(result.identity)
    return feedback(
        task, result, say, charts_with_bands(task, result.marks, result.identity.marking) if released else None
    )


def _write_one(job: tuple[Result, Path, Language, bool]) -> None:
    result, path, say, released = job
    write_file(path, feedback_pdf(result, say, released=released))
