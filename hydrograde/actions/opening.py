"""Opens a course for the other actions, and names who acts."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from hydrograde.course.actors import INSTRUCTOR, NOT_FOUND, Actor, NotAllowed, NotFound
from hydrograde.marks.history import Change, in_all
from hydrograde.store import backups, outlines, settings_file
from hydrograde.store.acts import WouldMove, catch_up
from hydrograde.store.course import DATABASE, Course
from hydrograde.store.mark_history import has_unannounced, take_unannounced
from hydrograde.store.tasks import issued_assignments
from hydrograde.store.whereabouts import conflict_notes, sharing_notes
from solutions.assignments import KEYS, known_keys
from templates.language import Language
from variants.messages import _

__all__ = [
    "INSTRUCTOR",
    "NOTHING_CHANGED",
    "NOT_FOUND",
    "Actor",
    "Change",
    "Course",
    "NotAllowed",
    "NotFound",
    "WouldMove",
    "conflict_notes",
    "course_heading",
    "course_language",
    "has_unannounced",
    "in_all",
    "init",
    "moved_marks",
    "open_course",
    "open_or_imagine",
    "sharing_notes",
]
NOTHING_CHANGED = _("Nothing had to be changed.")


@contextmanager
def open_course(
    folder: Path, *, create_in: Language | None = None, serving: bool = False, as_it_is: bool = False
) -> Iterator[Course]:
    """See `Course` for the options. Unless it is wanted `as_it_is`, the marks first catch up with course.toml."""
    with Course(folder, create_in=create_in, serving=serving) as course:
        if own := [key for key in known_keys() if key not in KEYS]:
            own = [key for key in issued_assignments(course) if key in own]
            settings_file.keep_assignments(folder, own)
        for key in own:
            outlines.take_missing(course, key)
        catch_up(course, with_settings=not as_it_is)
        yield course


@contextmanager
def open_or_imagine(folder: Path, say: Language) -> Iterator[Course]:
    """For a dry run, which makes no course: where there is none yet, an empty one stands in."""
    with TemporaryDirectory(prefix="hydrograde-") as scratch:
        exists = (folder / DATABASE).exists() or backups.exist(folder)
        with open_course(folder, as_it_is=True) if exists else open_course(Path(scratch), create_in=say) as course:
            yield course


def moved_marks(course: Course) -> list[Change]:
    """For the instructor, once: those that have moved since it was opened, and those that moved unseen before."""
    moved = in_all([*take_unannounced(course), *course.moved])
    course.moved.clear()
    return moved


def init(folder: Path, say: Language) -> Path:
    """Create a course if it is new. Gives the path of its settings."""
    with open_course(folder, create_in=say):
        return folder / settings_file.FILE_NAME


def course_language(folder: Path) -> str | None:
    """It needs no record, and loads the course's own assignments."""
    settings, _faults = settings_file.in_force(folder, serving=False)
    return settings.language


def course_heading(folder: Path) -> tuple[str | None, str]:
    """A served course's language and title."""
    settings, _faults = settings_file.in_force(folder, serving=True)
    return settings.language, settings.about.title(folder)
