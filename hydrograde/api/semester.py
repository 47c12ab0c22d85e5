"""Making, saving and mending a whole course."""

from pathlib import Path

from hydrograde.api.calling import AnyPath, Call
from hydrograde.course.actors import INSTRUCTOR
from hydrograde.runtime.progress import Progress, silently
from hydrograde.semester import backup as backups
from hydrograde.semester.next_semester import start_next_semester
from hydrograde.semester.recover import replay_journal, restore_what_is_lost
from hydrograde.setup import opening
from variants.messages import _


def init(*, course: AnyPath, from_course: AnyPath | None = None, lang: str | None = None) -> Path:
    """Create a course if it is new, or as the next semester of `from_course`. Gives the path of its settings."""
    call = Call(from_course or course, lang)
    if from_course:
        with opening.open_course(Path(from_course), as_it_is=True) as old:
            call.tell(*start_next_semester(old, INSTRUCTOR, Path(course)), aside=True)
    call.tell(str(settings := opening.init(Path(course), call.say)))
    call.warn(*opening.sharing_notes(Path(course)))
    return settings


def backup(file: AnyPath, *, course: AnyPath, progress: Progress = silently) -> Path:
    """Save the whole course in one zip. Files that it should hold and cannot give a `UserWarning`."""
    call = Call(course, None, progress)
    with opening.open_course(call.folder, serving=True, as_it_is=True) as opened:
        path, (advice, *faults) = backups.backup(opened, INSTRUCTOR, Path(file), call.progress)
    call.tell(_("Written: {path}", path=str(path)), advice)
    call.warn(*faults, aside=False)
    return path


def restore(file: AnyPath, *, course: AnyPath, lang: str | None = None, progress: Progress = silently) -> Path:
    """Make a course from a backup, in a new or empty folder.

    A `UserWarning` says who is signed out, and names any programs in it.
    """
    call = Call(course, lang, progress)
    done, *cautions = backups.restore(Path(file), INSTRUCTOR, call.folder, call.progress)
    call.tell(done)
    call.warn(*cautions, aside=False)
    return call.folder


def recover(*, course: AnyPath, lang: str | None = None) -> list[str]:
    """Bring lost settings back, or a lost record from its newest backup with the later works. Gives what was done."""
    notes = restore_what_is_lost(Path(course), INSTRUCTOR)
    with (call := Call(course, lang)).open() as opened:
        call.tell(*(done := (*notes, replay_journal(opened, INSTRUCTOR))))
    return list(map(call.say, done))
