"""The instructor takes an assignment's keys or feedback away in one zip."""

from pathlib import Path
from tempfile import TemporaryDirectory

from hydrograde.course.actors import Actor
from hydrograde.course.folders import EXPORT
from hydrograde.issuing.keys import print_keys
from hydrograde.results.files import feedback_names, write_feedback
from hydrograde.results.listing import feedback_stem
from hydrograde.runtime.files import write_file, zipped
from hydrograde.runtime.progress import Progress
from hydrograde.store.record.course import Course
from hydrograde.store.tables.submissions import graded_files
from hydrograde.store.tables.tasks import require_issued
from hydrograde.store.works import Results
from templates.language import Language
from variants.messages import InputError


def keys_zip(course: Course, actor: Actor, key: str, say: Language, progress: Progress) -> Path | None:
    with TemporaryDirectory(prefix="hydrograde-") as scratch:
        return _zip(course, f"{key}-keys", print_keys(course, actor, key, (), Path(scratch), say, progress))


def feedback_zip(course: Course, actor: Actor, key: str, say: Language, progress: Progress) -> Path | None:
    """The feedback of the attempts that count. None if there are none."""
    actor.require_instructor()
    require_issued(course, key)
    standing = Results(course)
    results = [standing.of(each) for each in graded_files(course, key)]
    named = zip(feedback_names(map(feedback_stem, results)), results, strict=True)
    counted = {name: each for name, each in named if name and each.counts}
    with TemporaryDirectory(prefix="hydrograde-") as scratch:
        files = write_feedback(counted, standing.shows_solutions, Path(scratch), lambda _each: say, progress)
        for cause in filter(None, files.values()):
            raise InputError(cause)
        return _zip(course, f"{key}-feedback", list(files))


def _zip(course: Course, name: str, files: list[Path]) -> Path | None:
    return write_file(course.folder / EXPORT / f"{name}.zip", zipped(sorted(files))) if files else None
