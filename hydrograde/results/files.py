"""Writes the gradebook and the feedback of a grading."""

import os
import re
from collections.abc import Callable, Collection, Iterable, Mapping
from pathlib import Path

from generator.gradebook.workbook import gradebook
from grader.judging.bands import charts_with_bands
from hydrograde.course.folders import GRADEBOOK
from hydrograde.results.listing import Listing
from hydrograde.runtime.files import disk_fault, unused_name, write_file, write_or_beside
from hydrograde.runtime.parallel import make_all
from hydrograde.runtime.progress import Progress
from solutions.assignments import task_of
from solutions.records.results import Result
from solutions.records.step_results import Status
from templates.language import Language
from variants.messages import InputError, Text, _

FEEDBACK_NAME = re.compile(r".+ - ([a-z0-9-]+)(?: \(\d+\))?\.pdf")


def write_gradebook(listing: Listing, out: Path, say: Language, notes: list[Text]) -> Path:
    return write_or_beside(out / GRADEBOOK, gradebook(listing.chapters, say), notes)


def feedback_names(stems: Iterable[str]) -> list[str]:
    """Give it those of all the files in their order, so that a later attempt never takes an earlier one's name."""
    used: set[str] = set()
    return [stem and unused_name(stem, used) for stem in stems]


def write_feedback(
    results: Mapping[str, Result],
    released: Callable[[Result], bool],
    folder: Path,
    say: Callable[[Result], Language],
    progress: Progress,
) -> dict[Path, Text | None]:
    """`results` are by their files' names. Gives each file, with the cause if it could not be written."""
    jobs = [
        (each, folder / f"{name}.pdf", say(each), released(each)) for name, each in results.items() if each.step_results
    ]
    return dict(make_all(_write_one, jobs, _("Writing feedback"), progress))


def feedback_on_disk(folder: Path, keys: Collection[str] | None = None) -> set[str]:
    """The names, in lower case and without their extension: all, or those that may be of these assignments."""
    return {name.casefold().removesuffix(".pdf") for name in _names_in(folder, keys)}


def _names_in(folder: Path, keys: Collection[str] | None) -> list[str]:
    names = os.listdir(folder) if folder.is_dir() else []  # noqa: PTH208, a Path for each of 40,000 is slow.
    return names if keys is None else list(dict.fromkeys(name for key in keys for name in names if key in name))


def remove_other_feedback(folder: Path, names: Iterable[str], keys: Collection[str]) -> dict[Path, Text | None]:
    """Remove the feedback that is nobody's any more, as after a student was renamed.

    Gives the files that stay, with the causes.
    """
    used = {f"{name}.pdf".casefold() for name in names}
    outcomes: dict[Path, Text | None] = {}
    for name in _names_in(folder, keys):
        if name.casefold() not in used and (named := FEEDBACK_NAME.fullmatch(name)) and named[1] in keys:
            try:
                (folder / name).unlink()
            except OSError as error:
                outcomes[folder / name] = disk_fault(error, folder / name)
    return outcomes


def feedback_pdf(result: Result, say: Language, *, released: bool) -> bytes:
    from generator.feedback.pdf import feedback, refusal  # Loading the fonts is wasted on a run without feedback.

    assert result.identity is not None
    task = task_of(result.identity)
    if result.status is Status.REJECTED:
        return refusal(task, result.identity, result.messages, say)
    return feedback(
        task,
        result.for_its_student(),
        say,
        charts_with_bands(task, result.step_results, result.identity.marking) if released else None,
    )


def _write_one(job: tuple[Result, Path, Language, bool]) -> tuple[Path, Text | None]:
    result, path, say, released = job
    try:
        return write_file(path, feedback_pdf(result, say, released=released)), None
    except InputError as error:
        return path, error.text
