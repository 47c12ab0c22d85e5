"""Finds the submitted files in folders, zips and saved letters. Nothing is extracted to disk."""

import glob
import os
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from io import BytesIO
from pathlib import Path
from typing import IO
from zipfile import ZipFile, ZipInfo

from grader.reading.spreadsheets import advice
from grader.reading.spreadsheets.detect import ZIP, is_document, is_letter
from grader.reading.spreadsheets.limits import FILE_BYTES, MEGABYTE, too_large
from grader.reading.uploads.senders import sender
from grader.reading.uploads.zip_entries import BREAKAGE, entry_data, entry_path, entry_time
from variants.messages import InputError, Text, _

# For a zip together with all the zips inside it. docs/files.md states these figures.
ENTRIES = 20_000
UNPACKED_BYTES = 4096 * MEGABYTE
DEPTH = 4
INNER_ZIP_BYTES = 150 * MEGABYTE

CLUTTER = {"__macosx", ".ds_store", "thumbs.db", "desktop.ini", ".git"}
CLUTTER_PREFIXES = ("~$", ".~lock.", "._")


@dataclass(frozen=True)
class Upload:
    """One submitted file. With a `problem` it has no data. `sender` and `modified` (local time) are hints."""

    name: str
    data: bytes
    problem: Text | None = None
    sender: str = ""
    modified: datetime | None = None


@dataclass(frozen=True)
class _Origin:
    parts: tuple[str, ...]
    modified: datetime | None = None

    def upload(self, data: bytes = b"", problem: Text | None = None) -> Upload:
        # macOS keeps й as two characters, and a name in a foreign encoding cannot be printed as it is.
        parts = [unicodedata.normalize("NFC", part.encode(errors="replace").decode()) for part in self.parts]
        return Upload("/".join(parts), data, problem, sender(parts), self.modified)


@dataclass
class _Allowance:
    entries: int
    size: int

    def spend(self, entries: Sequence[ZipInfo]) -> None:
        size = sum(entry.file_size for entry in entries)
        if len(entries) > self.entries:
            raise InputError(_("The archive holds more than {limit} files. Split it into smaller ones.", limit=ENTRIES))
        if size > self.size:
            raise InputError(
                _(
                    "The archive unpacks to more than {limit} MB. Split it into smaller ones.",
                    limit=UNPACKED_BYTES // MEGABYTE,
                )
            )
        self.entries -= len(entries)
        self.size -= size


def collect(paths: Sequence[Path], skip: Sequence[Path] = ()) -> Iterator[Upload]:
    """Each file under the paths, once, sorted by name and read only when asked for.

    The search of a folder does not enter `skip`. A path that is named outright is always read.
    """
    paths = [found for path in paths for found in _meant_by(path)]
    return _collect(sorted(paths, key=lambda path: _order(path.parts)), {path.resolve() for path in skip}, set())


def _meant_by(path: Path) -> list[Path]:
    """The Windows shell leaves * and ? to the program. Brackets are plain characters there."""
    if os.path.exists(path):  # noqa: PTH110 (Path.exists raises for a name that Windows forbids)
        return [path]
    if not (found := glob.glob(str(path).replace("[", "[[]"))):  # noqa: PTH207 (Path.glob takes no whole path)
        raise InputError(_("There is no file or folder {path}.", path=str(path)))
    return list(map(Path, found))


def unpacked(name: str, data: bytes) -> Iterator[Upload]:
    """A file that came as bytes, or what it holds if it is a zip."""
    return _open(BytesIO(data), _Origin((name,)), _Allowance(ENTRIES, UNPACKED_BYTES), 1)


def _collect(paths: Sequence[Path], skip: set[Path], seen: set[Path]) -> Iterator[Upload]:
    for path in paths:
        origin = _Origin(tuple(path.as_posix().split("/")))
        try:
            real = path.resolve()
            if real in seen or is_clutter(path.name):
                continue
            seen.add(real)
            if path.is_dir():
                children = [child for child in path.iterdir() if real / child.name not in skip]
                yield from _collect(sorted(children, key=lambda child: _order(child.parts)), skip, seen)
            elif path.is_file():
                with path.open("rb") as file:
                    origin = _Origin(origin.parts, _modified(path))
                    yield from _open(file, origin, _Allowance(ENTRIES, UNPACKED_BYTES), 1)
            else:
                yield origin.upload(problem=advice.UNKNOWN)
        except (OSError, RuntimeError):  # The second is a loop of links.
            yield origin.upload(
                problem=_("The file cannot be opened. Close the program that is using it and try again.")
            )


def _open(file: IO[bytes], origin: _Origin, allowance: _Allowance, depth: int) -> Iterator[Upload]:
    """The file itself, or what it holds if it is a batch."""
    try:
        if archive := _batch(file, origin):
            with archive:
                yield from _unpack(archive, origin, allowance, depth)
        elif file.seek(0, 2) > FILE_BYTES:
            raise InputError(too_large())
        else:
            file.seek(0)
            data = file.read()
            yield from _attached(data, origin, allowance, depth) if is_letter(data) else [origin.upload(data)]
    except InputError as error:
        yield origin.upload(problem=error.text)


def _attached(letter: bytes, origin: _Origin, allowance: _Allowance, depth: int) -> Iterator[Upload]:
    from grader.reading.uploads.letters import attachments  # Few files need its library.

    try:
        found = attachments(letter) if depth <= DEPTH else []
    except Exception as error:  # The parser raises all kinds on damaged headers.
        raise InputError(advice.LETTER) from error
    if not found:
        raise InputError(_("This is a saved letter, and nothing is attached to it."))
    for name, data in found:
        yield from _open(BytesIO(data), replace(origin, parts=(*origin.parts, name)), allowance, depth + 1)


def _batch(file: IO[bytes], origin: _Origin) -> ZipFile | None:
    if not file.read(4).startswith(ZIP):
        return None
    try:
        archive = ZipFile(file)
    except BREAKAGE as error:
        if origin.parts[-1].lower().endswith(".zip"):
            raise InputError(advice.DAMAGED) from error
        return None
    return None if is_document(archive) else archive


def _unpack(archive: ZipFile, origin: _Origin, allowance: _Allowance, depth: int) -> Iterator[Upload]:
    if depth > DEPTH:
        raise InputError(_("Archives are nested more than {limit} deep. Unpack the inner ones.", limit=DEPTH))
    allowance.spend(archive.infolist())
    entries = [(entry_path(entry), entry) for entry in archive.infolist() if not entry.filename.endswith(("/", "\\"))]
    entries = [(parts, entry) for parts, entry in entries if not any(map(is_clutter, parts))]
    if not entries:
        raise InputError(_("The archive holds no files."))
    for parts, entry in sorted(entries, key=lambda pair: _order(pair[0])):
        inner = _Origin(origin.parts + parts, entry_time(entry))
        limit = INNER_ZIP_BYTES if inner.parts[-1].lower().endswith(".zip") else FILE_BYTES
        try:
            if entry.file_size > limit:
                raise InputError(too_large(limit))
            # One byte more than declared makes zipfile reach the end and verify the checksum.
            yield from _open(BytesIO(entry_data(archive, entry, entry.file_size + 1)), inner, allowance, depth + 1)
        except InputError as error:
            yield inner.upload(problem=error.text)


def _modified(path: Path) -> datetime | None:
    try:
        return datetime.fromtimestamp(path.stat().st_mtime)
    except (OSError, OverflowError, ValueError):
        return None


def is_clutter(name: str) -> bool:
    return name.lower() in CLUTTER or name.startswith(CLUTTER_PREFIXES)


def _order(parts: Sequence[str]) -> list[tuple[str, str]]:
    """The same order on every system."""
    return [(part.casefold(), part) for part in parts]
