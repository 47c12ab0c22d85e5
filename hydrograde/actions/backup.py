"""The instructor saves a whole course in one file, and makes a course from such a file."""

from datetime import datetime
from pathlib import Path

from hydrograde.course.actors import Actor
from hydrograde.runtime.files import legal_name
from hydrograde.runtime.progress import Progress, silently
from hydrograde.store import archives, backups
from hydrograde.store.course import Course
from variants.messages import Text, _, first_few


def backup(course: Course, actor: Actor, file: Path | None, progress: Progress = silently) -> tuple[Path, list[Text]]:
    """It is safe while others work. With no `file`, it takes the place of the last one among the course's backups."""
    actor.require_instructor()
    stamp, usual = datetime.now(course.settings.zone), course.folder / backups.FOLDER
    target = file or usual / f"{legal_name(course.name)} {stamp:%Y-%m-%d %H-%M}.backup.zip"
    missing = archives.write_archive(course, target, progress)
    for old in () if file else set(usual.glob("*.backup.zip")) - {target}:
        old.unlink(missing_ok=True)
    notes = [_("The backup holds everyone's links and marks. Keep it on another disk, and to yourself.")]
    if missing:
        notes.append(
            _("These files are on record, but were not in the course's folder: {files}.", files=first_few(missing))
        )
    home = course.folder.resolve()
    if outside := [
        each for each in course.settings.catalogues.values() if not (home / each).resolve().is_relative_to(home)
    ]:
        notes.append(
            _("These catalogues lie outside the course's folder, and are not in it: {files}.", files=first_few(outside))
        )
    return target, notes


def restore(file: Path, author: Actor, folder: Path, progress: Progress = silently) -> list[Text]:
    """Into a folder that is new or empty. The course is not opened, since that would run its own assignments."""
    author.require_instructor()
    made, names = archives.unpack_archive(file, folder, progress)
    time = f"{made:%Y-%m-%d %H:%M}"
    notes = [_("The course as it was at {time} is restored in {folder}.", time=time, folder=str(folder))]
    if programs := [name for name in names if name.lower().endswith(".py")]:
        notes.append(
            _(
                "It holds programs (own assignments), which run whenever the course is opened: {files}. Open it only "
                "if you trust whoever made it.",
                files=first_few(programs),
            )
        )
    return notes
