"""The instructor saves a whole course in one file, and makes a course from such a file."""

from datetime import datetime
from itertools import count
from pathlib import Path

from hydrograde.course.actors import Actor
from hydrograde.course.folders import BACKUPS
from hydrograde.runtime.files import legal_name
from hydrograde.runtime.progress import Progress, silently
from hydrograde.store import archives
from hydrograde.store.record.course import Course
from hydrograde.store.stored_files import lost_files
from variants.messages import InputError, Text, _, first_few


def backup(course: Course, actor: Actor, file: Path | None, progress: Progress = silently) -> tuple[Path, list[Text]]:
    """A backup is safe while others work.

    With no `file`, it takes the place of the last one among the course's backups.

    One that lacks a stored file or the settings replaces nothing.
    """
    actor.require_instructor()
    stamp, usual = datetime.now(course.settings.zone), course.folder / BACKUPS
    target = file or usual / f"{legal_name(course.name)} {stamp:%Y-%m-%d %H-%M}.backup.zip"
    if archives.is_in_the_way(target):
        raise InputError(_("{file} exists, and is not a backup. Name another file.", file=str(target)))
    notes = [_("The backup holds everyone's links and marks. Keep it on another disk, and to yourself.")]
    notes += (faults := [*course.faults, *(each.told for each in lost_files(course))])
    if faults and target.exists():
        earlier, beside = target, (target.with_stem(f"{target.stem} ({number})") for number in count(2))
        target = next(each for each in beside if not each.exists())
        notes.append(
            _(
                "This backup is not whole, so {earlier} stays, and the new one is {file}.",
                earlier=str(earlier),
                file=str(target),
            )
        )
    archives.write_archive(course, target, progress)
    for old in () if file or faults else set(usual.glob("*.backup.zip")) - {target}:
        old.unlink(missing_ok=True)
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
    notes.append(
        _(
            "Everyone is signed out, and no assistant can come in until you invite them again. Students' links are "
            "those of the backup's day: revoke again any that you have revoked since."
        )
    )
    if programs := [name for name in names if name.lower().endswith(".py")]:
        notes.append(
            _(
                "It holds programs (own assignments), which run whenever the course is opened: {files}. Open it only "
                "if you trust whoever made it.",
                files=first_few(programs),
            )
        )
    return notes
