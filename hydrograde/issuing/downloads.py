"""The instructor takes away the handouts that an issue has printed."""

from pathlib import Path

from hydrograde.course.actors import Actor, NotFound
from hydrograde.course.folders import HANDOUTS
from hydrograde.runtime.files import zipped
from hydrograde.store.record.course import Course
from hydrograde.store.tables.printouts import owed_handouts, printouts_in_use
from hydrograde.store.tables.tasks import current_tasks, require_issued
from variants.messages import InputError, _

BEING_WRITTEN = _("Students or their tasks have changed, so the handouts are being written again. Try in a moment.")


def sheets_to_print(course: Course, actor: Actor, key: str, number: int = 0) -> Path:
    """The printout with this number, or else the last."""
    actor.require_instructor()
    require_issued(course, key)
    found = [each for each in printouts_in_use(course, key) if number in (0, each.number)]
    if number and not found:
        raise NotFound
    if found and found[-1].outdated:
        raise InputError(BEING_WRITTEN)
    return _printed(course.folder / HANDOUTS / (found[-1].file if found else f"{key}.pdf"))


def handouts_zip(course: Course, actor: Actor, key: str) -> bytes:
    actor.require_instructor()
    require_issued(course, key)
    if owed_handouts(course, key) & {task.identity.student_id for task in current_tasks(course, key)}:
        raise InputError(BEING_WRITTEN)
    folder, held = course.folder / HANDOUTS / key, current_tasks(course, key)
    paths = [_printed(folder / f"{task.file_name}.{form}") for task in held for form in ("pdf", "xlsx")]
    return zipped([*paths, *filter(Path.is_file, (folder / f"{task.file_name}.docx" for task in held))])


def _printed(path: Path) -> Path:
    if not path.is_file():
        raise NotFound(_("{file} is not printed yet. Print the handouts again.", file=path.name))
    return path
