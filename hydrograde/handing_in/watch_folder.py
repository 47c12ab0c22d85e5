"""The instructor has files graded as they arrive in a synced or shared folder."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from hydrograde.course import folders
from hydrograde.course.actors import Actor
from hydrograde.course.folders import RESULTS_WITHOUT_A_COURSE
from hydrograde.handing_in.folder_arrivals import Arrivals, real_path
from hydrograde.handing_in.grade import Batch, Graded
from hydrograde.store import owed_files
from hydrograde.store.record import cache, settings_file
from hydrograde.store.record.course import DATABASE, Course
from hydrograde.store.tables.channels import watched_folders
from hydrograde.store.tables.history import add_event
from hydrograde.store.transaction import act
from variants.messages import InputError, _

LOOK_SECONDS = 1
OURS = (
    *folders.ALL,
    *(f"{name}{journal}" for name in (DATABASE, cache.FILE_NAME) for journal in ("", "-journal")),
    settings_file.FILE_NAME,
    owed_files.LOCK,
)


class Watched:
    """A batch whose paths are folders, and what has been seen of them. `out` is where results go, if not as usual."""

    def __init__(self, batch: Batch, out: Path | None = None) -> None:
        if batch.sent:
            raise InputError(_("One time cannot hold for files that are yet to come, so leave out --sent."))
        self.batch, self.folders = batch, list(map(Arrivals, batch.paths))
        self.own_output = [(out or RESULTS_WITHOUT_A_COURSE) / name for name in ("feedback", "gradebook.xlsx")] + [
            out or RESULTS_WITHOUT_A_COURSE
        ]
        self.graded: dict[Path, str] = {}

    def require_folders(self) -> "Watched":
        for path in (path for path in self.batch.paths if not path.is_dir()):
            raise InputError(_("There is no folder {path}.", path=str(path)))
        return self


def grade_arrivals(
    course: Course | None, actor: Actor, watch: Watched, mark: Callable[[Batch], Graded]
) -> Graded | None:
    """Look at the folders once.

    With no course to remember them, all the files are graded again when any has changed.
    """
    actor.require_instructor()
    skip = [*watch.own_output, *(course.folder / name for name in OURS if course)]
    taken = watched_folders.taken_files(course) if course else ()
    ready = {path: version for folder in watch.folders for path, version in folder.ready(skip, taken).items()}
    if not ready or (not course and ready.items() <= watch.graded.items()):
        return None
    seen = {path: time for folder in watch.folders for path, time in folder.came.items() if path in ready}
    graded = mark(replace(watch.batch, paths=list(ready), seen=seen))
    watch.graded = ready
    if course:
        watched_folders.note_taken(course, [(real_path(path), version) for path, version in ready.items()])
    return graded


def watched_folder(course: Course, actor: Actor) -> Path | None:
    actor.require_instructor()
    return Path(folder) if (folder := watched_folders.watched_folder(course)) else None


def set_watched_folder(course: Course, actor: Actor, typed: str) -> Path | None:
    """The one that a server watches, after a restart too. Windows copies a path in quotes."""
    actor.require_instructor()
    folder = Path(typed.strip().strip('"')).expanduser() if typed else None
    if folder and not (folder.is_absolute() and folder.is_dir()):
        raise InputError(_("There is no folder {path}.", path=typed))
    if folder and (folder == folder.parent or folder == Path.home()):
        raise InputError(_("Every file in it would be taken into the course. Name a folder for students' works alone."))
    with act(course, actor):
        if watched_folders.watched_folder(course) == str(folder or ""):
            return folder
        watched_folders.set_watched_folder(course, str(folder or ""))
        done = _("Files are marked as they arrive in {folder}.", folder=str(folder))
        add_event(course, actor, None, done if folder else _("The folder is no longer watched."))
    return folder
