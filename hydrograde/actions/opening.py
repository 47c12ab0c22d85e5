"""Opens a course for the other actions, and names who acts."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from hydrograde.actions.publish import publish_pending
from hydrograde.course.actors import INSTRUCTOR, NOT_FOUND, Actor, NotAllowed, NotFound
from hydrograde.store import backups, outlines, settings_file
from hydrograde.store.course import DATABASE, Course
from hydrograde.store.tasks import issued_assignments
from hydrograde.store.upkeep import apply_settings
from hydrograde.store.whereabouts import conflict_notes, sharing_notes
from solutions.assignments import KEYS, known_keys
from templates.language import Language

__all__ = [
    "INSTRUCTOR",
    "NOT_FOUND",
    "Actor",
    "Course",
    "NotAllowed",
    "NotFound",
    "conflict_notes",
    "course_heading",
    "course_language",
    "init",
    "open_course",
    "open_if_any",
    "open_or_imagine",
    "sharing_notes",
]


@contextmanager
def open_course(
    folder: Path, *, create_in: Language | None = None, serving: bool = False, as_it_is: bool = False
) -> Iterator[Course]:
    """See `Course` for the options. Unless it is wanted `as_it_is`, marks and files first catch up with course.toml.

    A server writes the files in the background instead.
    """
    with Course(folder, create_in=create_in, serving=serving) as course:
        if own := [key for key in known_keys() if key not in KEYS]:
            own = [key for key in issued_assignments(course) if key in own]
            settings_file.keep_assignments(folder, own)
        for key in own:
            outlines.take_missing(course, key)
        if not as_it_is:
            apply_settings(course)
            if not serving:
                publish_pending(course)
        yield course


@contextmanager
def open_if_any(folder: Path | None) -> Iterator[Course | None]:
    """For an action that also works with no course."""
    if folder is None:
        yield None
        return
    with open_course(folder) as course:
        yield course


@contextmanager
def open_or_imagine(folder: Path, say: Language) -> Iterator[Course]:
    """For a dry run, which makes no course: where there is none yet, an empty one stands in."""
    with TemporaryDirectory(prefix="hydrograde-") as scratch:
        exists = (folder / DATABASE).exists() or backups.exist(folder)
        with open_course(folder, as_it_is=True) if exists else open_course(Path(scratch), create_in=say) as course:
            yield course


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
