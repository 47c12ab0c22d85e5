"""course.toml and the course's own assignments on the disk, with copies of the last ones that were good."""

from collections.abc import Collection
from contextlib import suppress
from pathlib import Path

from grader.reading.text import text_of
from hydrograde.course.folders import ASSIGNMENTS, LAST_GOOD
from hydrograde.course.settings.reader import parse_settings
from hydrograde.course.settings.values import NewerCourse, Settings
from hydrograde.runtime.files import disk_fault, write_file
from hydrograde.store.record.assignment_files import course_assignments
from solutions.assignments import Assignments
from templates.language import Language
from variants.messages import InputError, Text, _

FILE_NAME, RECORD = "course.toml", "course.sqlite"


def in_force(folder: Path, *, serving: bool, assignments: Assignments | None = None) -> tuple[Settings, list[Text]]:
    """The settings with the course's assignments, and the faults that a course which is `serving` goes on despite."""
    known, faults = (assignments, []) if assignments else course_assignments(folder, serving=serving)
    try:
        return parse_settings(_required_text(folder), folder / FILE_NAME, known), faults
    except InputError as error:
        if not serving or isinstance(error, NewerCourse) or is_empty(text := last_good_text(folder)):
            raise
        return parse_settings(text, folder / FILE_NAME, known, known_only=True), [*faults, error.text]


def is_empty(text: str) -> bool:
    """A crash may leave a file full of zeros, or only its first comments."""
    return not any(line.partition("#")[0].strip("\0\ufeff \t\r") for line in text.split("\n"))


def version(folder: Path) -> tuple[int, ...]:
    try:
        state = (folder / FILE_NAME).stat()
    except OSError:
        return ()
    return state.st_size, state.st_mtime_ns, state.st_ino


def restore_if_lost(folder: Path) -> list[Text]:
    if not is_empty(read_text(folder)) or is_empty(text := last_good_text(folder)):
        return []
    write_file(folder / FILE_NAME, text.encode(errors="replace"), durable=True)
    return [_("{file} is restored from the last settings that were good.", file=str(folder / FILE_NAME))]


def _required_text(folder: Path) -> str:
    """Beside a record, the defaults would drop its deadlines and change its marks."""
    text, record = read_text(folder), folder / RECORD
    if not is_empty(text) or not (record.is_file() and record.stat().st_size):
        return text
    if is_empty(last_good_text(folder)):
        advice = _("Put it back from a backup. To go on with the default settings, write this line in it: format = 1")
    else:
        command = f'hydrograde recover --course "{folder}"'
        advice = _("To bring back the last settings that were good, run: {command}", command=command)
    cause = _("{file} is empty or missing.", file=str(folder / FILE_NAME))
    raise InputError(_("{cause} {advice}", cause=cause, advice=advice))


def read_text(folder: Path) -> str:
    """Empty if there is no file. One that has not been edited is not decoded again, which is slow to start."""
    data, known = _bytes_in(folder), last_good_text(folder)
    if data == known.encode():
        return known
    return text_of(data).replace("\r\n", "\n").replace("\r", "\n")


def last_good_text(folder: Path) -> str:
    return _bytes_in(folder / LAST_GOOD).decode(errors="replace")


def _bytes_in(folder: Path) -> bytes:
    try:
        return (folder / FILE_NAME).read_bytes()
    except (FileNotFoundError, NotADirectoryError):
        return b""
    except OSError as error:
        raise InputError(disk_fault(error, folder / FILE_NAME)) from error


def checked(text: str, assignments: Assignments) -> Settings:
    """Nothing wrong is ever saved."""
    if is_empty(text):
        raise InputError(_("{file} is empty or missing.", file=FILE_NAME))
    return parse_settings(text, Path(FILE_NAME), assignments)


def write_text(folder: Path, text: str, assignments: Assignments) -> None:
    checked(text, assignments)
    write_file(folder / FILE_NAME, text.encode(errors="replace"), durable=True)
    keep_as_last_good(folder, assignments, ())


def write_starter(folder: Path, assignments: Assignments, timezone: str, say: Language) -> None:
    """It names only the assignments that the course itself has, whatever else a program has loaded."""
    from hydrograde.course.settings.starter import starter_text  # Only a new course needs its library.

    if is_empty(read_text(folder)):
        home = (folder / ASSIGNMENTS).resolve()
        own = Assignments({key: file for key, file in assignments.own.items() if file.path.parent == home})
        data = starter_text(own, timezone, say).encode()
        write_file(folder / FILE_NAME, data, durable=True)
        write_file(folder / LAST_GOOD / FILE_NAME, data)


def keep_as_last_good(folder: Path, assignments: Assignments, faults: Collection[Text]) -> None:
    with suppress(InputError):  # A folder that cannot be written can still be read.
        if not faults and (text := read_text(folder)) != last_good_text(folder):
            checked(text, assignments)  # It may have been saved again since it was read.
            write_file(folder / LAST_GOOD / FILE_NAME, text.encode(errors="replace"))
