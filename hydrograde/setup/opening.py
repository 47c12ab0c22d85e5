"""Opens a course for the other features."""

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from hydrograde.marks.history import Change, net_changes
from hydrograde.store.after_migrations import record_missing_outlines
from hydrograde.store.owed_files import is_behind
from hydrograde.store.record import assignment_files, backups, settings_file
from hydrograde.store.record.course import DATABASE, Course
from hydrograde.store.record.folder_location import conflict_notes, sharing_notes
from hydrograde.store.tables.mark_history import has_unannounced, take_unannounced
from hydrograde.store.tables.tasks import issued_assignments
from hydrograde.store.transaction import WouldMove, catch_up
from hydrograde.store.visible_students import find_student
from templates.language import Language
from variants.messages import InputError, _

# The shells have these of the store through here.
__all__ = ["Course", "WouldMove", "conflict_notes", "find_student", "has_unannounced", "is_behind", "sharing_notes"]
LANGUAGE_LINE = re.compile(r"(?im)^[^\w#\n]*language[^\w#\n]*(en|ru|uk|ua)\b")
NOTHING_CHANGED = _("Nothing had to be changed.")


@contextmanager
def open_course(
    folder: Path, *, create_in: Language | None = None, serving: bool = False, as_it_is: bool = False
) -> Iterator[Course]:
    """See `Course` for the options. Unless it is wanted `as_it_is`, the marks first catch up with course.toml."""
    with Course(folder, create_in=create_in, serving=serving) as course:
        own = (
            [key for key in issued_assignments(course) if key in course.assignments.own]
            if course.assignments.own
            else []
        )
        assignment_files.keep_as_last_good(folder, course.assignments, own)
        for key in own:
            record_missing_outlines(course, key)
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
    """The marks that have moved since the course was opened, or unseen before that. Each is given only once."""
    moved = net_changes([*take_unannounced(course), *course.moved])
    course.moved.clear()
    return moved


def init(folder: Path, say: Language) -> Path:
    """Create a course if it is new. Gives the path of its settings."""
    with open_course(folder, create_in=say):
        return folder / settings_file.FILE_NAME


def course_heading(folder: Path) -> tuple[str | None, str]:
    """A served course's language and title."""
    settings, _faults = settings_file.in_force(folder, serving=True)
    return settings.language, settings.about.title(folder)


def language_of(folder: Path) -> str | None:
    """A course's language. It is found even in faulty settings, since their fault is told in it."""
    with suppress(InputError):
        if line := LANGUAGE_LINE.search(settings_file.read_text(folder)):
            return line[1].lower().replace("ua", "uk")
    return None
