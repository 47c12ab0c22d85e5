"""course.toml and the course's own assignments on the disk, with copies of the last ones that were good."""

from collections.abc import Collection
from contextlib import suppress
from pathlib import Path

from hydrograde.course.settings import NewerCourse, Settings, starter_text
from hydrograde.course.settings_reader import parse_settings
from hydrograde.course.submission import missing_assignment
from hydrograde.custom import assignments as own_assignments
from hydrograde.runtime.files import disk_fault, write_file
from hydrograde.store import backups
from solutions.assignments import KEYS
from templates.language import Language
from variants.messages import InputError, Text, _

FILE_NAME, RECORD = "course.toml", "course.sqlite"
LAST_GOOD = Path(backups.FOLDER, "last-good")


def in_force(folder: Path, *, serving: bool) -> tuple[Settings, list[Text]]:
    """The settings, and the faults that a server goes on despite. It loads the course's own assignments too."""
    if not serving:
        _load_own(folder)
        return parse_settings(_required_text(folder), folder / FILE_NAME), []
    faults = _load_own_or_last_good(folder)
    try:
        return parse_settings(_required_text(folder), folder / FILE_NAME), faults
    except InputError as error:
        if isinstance(error, NewerCourse) or is_empty(read_text(folder / LAST_GOOD)):
            raise
        return parse_settings(read_text(folder / LAST_GOOD), folder / FILE_NAME, known_only=True), [*faults, error.text]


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
    if not is_empty(read_text(folder)) or is_empty(text := read_text(folder / LAST_GOOD)):
        return []
    write_file(folder / FILE_NAME, text.encode(errors="replace"), durable=True)
    return [_("{file} is restored from the last settings that were good.", file=str(folder / FILE_NAME))]


def _required_text(folder: Path) -> str:
    """Beside a record, the defaults would drop its deadlines and change its marks."""
    text, record = read_text(folder), folder / RECORD
    if not is_empty(text) or not (record.is_file() and record.stat().st_size):
        return text
    if is_empty(read_text(folder / LAST_GOOD)):
        advice = _("Put it back from a backup. To go on with the default settings, write this line in it: format = 1")
    else:
        command = f'hydrograde recover --course "{folder}"'
        advice = _("To bring back the last settings that were good, run: {command}", command=command)
    cause = _("{file} is empty or missing.", file=str(folder / FILE_NAME))
    raise InputError(_("{cause} {advice}", cause=cause, advice=advice))


def read_text(folder: Path) -> str:
    """Empty if there is no file. Notepad may save with a byte-order mark, or in the Cyrillic code page."""
    try:
        data = (folder / FILE_NAME).read_bytes()
    except (FileNotFoundError, NotADirectoryError):
        return ""
    except OSError as error:
        raise InputError(disk_fault(error, folder / FILE_NAME)) from error
    try:
        text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError:
        text = data.decode("cp1251", errors="replace")
    return text.replace("\r\n", "\n")


def checked(text: str) -> Settings:
    """Nothing wrong is ever saved."""
    if is_empty(text):
        raise InputError(_("{file} is empty or missing.", file=FILE_NAME))
    return parse_settings(text, Path(FILE_NAME))


def write_text(folder: Path, text: str) -> None:
    checked(text)
    write_file(folder / FILE_NAME, text.encode(errors="replace"), durable=True)
    keep_as_last_good(folder, ())


def write_starter(folder: Path, timezone: str, say: Language) -> None:
    """It names only what every process that opens the course will know, whatever else this one has loaded."""
    if is_empty(read_text(folder)):
        write_file(folder / FILE_NAME, starter_text((*KEYS, *_load_own(folder)), timezone, say).encode(), durable=True)


def keep_as_last_good(folder: Path, faults: Collection[Text]) -> None:
    with suppress(InputError):  # A folder that cannot be written can still be read.
        if not faults and (text := read_text(folder)) != read_text(folder / LAST_GOOD):
            checked(text)  # It may have been saved again since it was read.
            write_file(folder / LAST_GOOD / FILE_NAME, text.encode(errors="replace"))


def keep_assignments(folder: Path, keys: Collection[str]) -> None:
    """Copy the files of these own assignments, as they were last loaded."""
    for key in keys:
        copy = folder / LAST_GOOD / own_assignments.FOLDER / f"{key}.py"
        with suppress(InputError, OSError):
            if (source := own_assignments.source_of(key)) and not (copy.is_file() and copy.read_bytes() == source):
                write_file(copy, source)


def _load_own(folder: Path) -> list[str]:
    return [each.key for each in own_assignments.load(folder)] if folder.is_dir() else []


def _load_own_or_last_good(folder: Path) -> list[Text]:
    faults, loaded = [], set()
    for file in own_assignments.files_of(folder):
        try:
            loaded |= {each.key for each in own_assignments.load(file)}
        except InputError as error:
            faults.append(error.text)
    lacking = [copy for copy in own_assignments.files_of(folder / LAST_GOOD) if copy.stem not in loaded]
    for copy in lacking:
        with suppress(InputError):
            own_assignments.load(copy)
    return faults or [missing_assignment(copy.stem) for copy in lacking]
