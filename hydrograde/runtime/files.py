"""File names that Windows accepts, and writing that never leaves half a file."""

import errno
import hashlib
import io
import os
import re
import secrets
import shutil
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path, PurePath
from typing import BinaryIO
from zipfile import ZipFile

from variants.messages import InputError, Text, _

FORBIDDEN = re.compile(r'[<>:"/\\|?*\x00-\x1f\x7f]+')
DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)
LONGEST_NAME = 60
HELD_PAUSES, MOST_BESIDE = (0.02, 0.1, 0.4), 10
# Unless it is told otherwise, Windows takes 259 characters for a file, and 247 for a folder.
LONGEST_WINDOWS_PATH = 247
TOO_LONG = _("the path is too long for this system. Move the folder nearer the top of the disk, or shorten its name")
DRAFT_FOLDER = ".unfinished"
# In a draft, the list of what is being moved out of it. No file of a backup may have this name.
MOVED = DRAFT_FOLDER
USUAL_FAULTS = {
    errno.EACCES: _("Permission denied"),
    errno.EISDIR: _("Is a directory"),
    errno.ENOENT: _("No such file or directory"),
    errno.ENOSPC: _("No space left on device"),
}


def legal_name(text: str) -> str:
    """A file name without extension. It is short, since Windows limits a whole path to 260 characters."""
    name = " ".join(FORBIDDEN.sub(" ", text).split()).lstrip(". =+-@~")[:LONGEST_NAME].rstrip(". ")
    return f"_{name}" if not name or DEVICE.match(name) else name


def legal_suffix(path: PurePath) -> str:
    """The extension of a name that a user gave, if it looks like one."""
    return path.suffix if path.suffix[1:].isalnum() and len(path.suffix) < 9 else ""


def unused_name(name: str, used: set[str]) -> str:
    """The name, numbered if it is among those used, whatever their case. It is added to them."""
    candidates = (name if number == 1 else f"{name} ({number})" for number in count(1))
    free = next(candidate for candidate in candidates if candidate.casefold() not in used)
    used.add(free.casefold())
    return free


@contextmanager
def naming(path: Path) -> Iterator[None]:
    """Put the file's name before the cause of any InputError."""
    try:
        yield
    except InputError as error:
        raise InputError(_("{file}: {cause}", file=str(path), cause=error.text)) from error


def _cause(error: OSError) -> Text | str:
    longest = max(len(str(Path(str(each or "")).absolute())) for each in (error.filename, error.filename2))
    if error.errno == errno.ENAMETOOLONG or (
        sys.platform == "win32" and error.errno in (errno.ENOENT, errno.EINVAL) and longest > LONGEST_WINDOWS_PATH
    ):
        return TOO_LONG
    return USUAL_FAULTS.get(error.errno or 0) or error.strerror or str(error)


def disk_fault(error: OSError, file: object = None) -> Text:
    return _("{file}: {cause}", file=str(file or error.filename or ""), cause=_cause(error))


@contextmanager
def writing_to(path: Path) -> Iterator[None]:
    """Turns a failure of the disk into a message."""
    try:
        yield
    except OSError as error:
        raise InputError(
            _(
                "Cannot write {path} ({cause}). Check that the folder is right, that the disk has room, and that the "
                "file is not open in another program.",
                path=str(path),
                cause=_cause(error),
            )
        ) from error


def write_file(path: Path, data: bytes, *, durable: bool = False) -> Path:
    """A file that would stay as it is is not touched, so it may be open, and a synced folder does not send it again."""
    with suppress(OSError):
        if not durable and path.stat().st_size == len(data) and path.read_bytes() == data:
            return path
    with replacing(path, durable=durable) as file:
        file.write(data)
    return path


@contextmanager
def replacing(path: Path, *, durable: bool = False, check: Callable[[Path], None] | None = None) -> Iterator[BinaryIO]:
    """Write beside the file, then rename. With `durable`, the bytes are on the disk before the block ends."""
    # A draft of its own, since another thread or process may be writing the same file.
    draft = path.with_name(f".{secrets.token_hex(4)}.part")
    with writing_to(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with draft.open("wb") as file:
                yield file
                if durable:
                    file.flush()
                    os.fsync(file.fileno())
            if check:
                check(draft)
            _replace(draft, path)
        finally:
            draft.unlink(missing_ok=True)


def _replace(draft: Path, path: Path) -> None:
    """On Windows, a virus scanner or a syncing program may hold either file for a moment."""
    for pause in HELD_PAUSES if sys.platform == "win32" else ():
        with suppress(PermissionError):
            draft.replace(path)
            return
        time.sleep(pause)
    draft.replace(path)


def write_or_beside(path: Path, data: bytes, notes: list[Text]) -> Path:
    """Windows locks a file that is open in Excel or a viewer. Then a numbered one is written, and `notes` say so."""
    for number in range(1, MOST_BESIDE):
        target = path if number == 1 else path.with_stem(f"{path.stem} ({number})")
        try:
            write_file(target, data)
        except InputError as error:
            if not isinstance(error.__cause__, PermissionError) or not target.is_file():
                raise
        else:
            if target != path:
                notes.append(
                    _("{path} is open in another program. The new one is {other}.", path=str(path), other=str(target))
                )
            return target
    return write_file(path, data)


@contextmanager
def new_folder(folder: Path, *, last: str) -> Iterator[Path]:
    """Gives a draft inside a folder that is new or empty. If all goes well it fills that, with `last` at the end."""
    draft, is_new = folder / DRAFT_FOLDER, not folder.exists()
    with writing_to(folder):
        if not is_new and (not folder.is_dir() or set(folder.iterdir()) - set(_unfinished(folder, last))):
            raise InputError(
                _("{folder} is not empty, and nothing is overwritten. Name a new folder.", folder=str(folder))
            )
        _remove(_unfinished(folder, last))
        draft.mkdir(parents=True)
        try:
            yield draft
            names = sorted((each.name for each in draft.iterdir()), key=lambda name: name == last)
            (draft / MOVED).write_bytes(b"/".join(map(os.fsencode, names)))
            for name in names:
                (draft / name).rename(folder / name)
        finally:
            _remove(_unfinished(folder, last))
            if is_new and not any(folder.iterdir()):
                folder.rmdir()


def _unfinished(folder: Path, last: str) -> list[Path]:
    """What a `new_folder` that was cut short has put in the folder, with its draft at the end."""
    draft = folder / DRAFT_FOLDER
    if not ((draft / last).exists() and (draft / MOVED).is_file()):
        return [draft]
    names = (draft / MOVED).read_bytes().split(b"/")
    moved = (each for each in folder.iterdir() if os.fsencode(each.name) in names and not (draft / each.name).exists())
    return [*moved, draft]


def _remove(paths: Iterable[Path]) -> None:
    for path in paths:
        if path.is_dir():
            shutil.rmtree(path, ignore_errors=True)
        else:
            path.unlink(missing_ok=True)


def write_table(path: Path, workbook: bytes) -> Path:
    if path.suffix.lower() != ".xlsx":
        raise InputError(_("{path}: the table is a workbook, so its name must end in .xlsx.", path=str(path)))
    return write_file(path, workbook)


def zipped(paths: Iterable[Path]) -> bytes:
    """A zip of the files, without their folders."""
    output = io.BytesIO()
    with ZipFile(output, "w", strict_timestamps=False) as archive:
        for path in paths:
            archive.write(path, path.name)
    return output.getvalue()


def is_whole(path: Path, sha256: str) -> bool:
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest() == sha256
    except OSError:
        return False


def write_unless_whole(path: Path, data: bytes, sha256: str) -> None:
    """Store a file durably. One that is there already is written again only if it is damaged."""
    with writing_to(path):
        if not is_whole(path, sha256):
            write_file(path, data, durable=True)
