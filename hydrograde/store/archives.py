"""A whole course in one zip, with a list of its files' checksums."""

import errno
import hashlib
import json
import os
import re
import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import closing, suppress
from datetime import UTC, datetime
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO
from zipfile import ZIP_DEFLATED, ZipFile

from grader.reading.spreadsheets.container import ENCRYPTED, METHODS
from grader.reading.uploads.zip_entries import BREAKAGE
from hydrograde.course.folders import BACKUPS
from hydrograde.course.settings.values import newer_course
from hydrograde.runtime.files import DEVICE, DRAFT_FOLDER, FORBIDDEN, disk_fault, legal_name, new_folder, replacing
from hydrograde.runtime.progress import Progress
from hydrograde.store.migrations import numbered
from hydrograde.store.record import backups
from hydrograde.store.record.course import DATABASE, Course
from variants.messages import InputError, Text, _

MANIFEST, FORMAT = "hydrograde-backup.json", 1
WITH_WATCHED_FOLDER = 5
CHUNK, LARGEST_MANIFEST = 2**20, 50 * 2**20
DEEPEST = 100
# SQLite acts on a journal that lies beside a database, and even deletes a file that the journal names.
JOURNAL = re.compile(rf"({DATABASE}[^/]*|{BACKUPS}/[^/]*\.sqlite)-(journal|wal|shm)", re.IGNORECASE)
NO_ROOM = _("the disk has no room for it")
LEFT_OUT = re.compile(rf"{DATABASE}.*|{MANIFEST}|{BACKUPS}/[^/]*\.(sqlite.*|zip)|.*\.part|(.*/)?__pycache__/.*")


def is_in_the_way(target: Path) -> bool:
    return target.exists() and not _is_archive(target)


def write_archive(course: Course, target: Path, progress: Progress) -> None:
    """The archive replaces an earlier one only once it has been read back whole.

    The record is copied first. A file is stored before its row, so whatever comes meanwhile leaves the copy whole.
    """
    with TemporaryDirectory(prefix="hydrograde-") as scratch:
        with closing(sqlite3.connect(record := Path(scratch, DATABASE))) as copy:
            course.db.backup(copy)
        if not backups.is_whole(record):
            raise backups.DamagedRecord
        files, sums = [(DATABASE, record), *_files(course.folder, target.resolve())], {}
        with (
            replacing(target, durable=True, check=_read_back) as output,
            ZipFile(output, "w", ZIP_DEFLATED, compresslevel=1) as archive,
        ):
            for name, path in progress(files, _("Backing up"), len(files)):
                try:
                    source = path.open("rb")
                except FileNotFoundError:  # Feedback that was renamed meanwhile.
                    continue
                except OSError as error:
                    raise InputError(disk_fault(error, path)) from error
                with source, archive.open(name, "w", force_zip64=True) as entry:
                    sums[name] = _copy(source, entry)
            made = datetime.now(UTC).isoformat(timespec="seconds")
            archive.writestr(MANIFEST, json.dumps({"format": FORMAT, "made": made, "files": sums}, indent=1))


def _read_back(draft: Path) -> None:
    with suppress(*BREAKAGE), ZipFile(draft) as archive:
        if archive.testzip() is None:
            return
    raise OSError(errno.EIO, os.strerror(errno.EIO))


def unpack_archive(source: Path, folder: Path, progress: Progress) -> tuple[datetime, list[str]]:
    """Gives when it was made, and its files. Nothing in it is run."""
    try:
        file = source.open("rb")
    except OSError as error:
        raise InputError(disk_fault(error, source)) from error
    with file:
        archive, made, sums = _checked(file, source)
        with new_folder(folder, last=DATABASE) as draft:
            if sum(each.file_size for each in archive.infolist()) > shutil.disk_usage(draft).free:
                raise _refusal(source, NO_ROOM)
            for name in progress(sums, _("Restoring"), len(sums)):
                (draft / name).parent.mkdir(parents=True, exist_ok=True)
                with (draft / name).open("xb") as output:
                    if _extract(archive, name, output) != sums[name]:
                        raise _refusal(source, _("{name} in it is damaged", name=name))
            _check_record(draft / DATABASE, source)
    return made, list(sums)


def _files(folder: Path, target: Path) -> Iterator[tuple[str, Path]]:
    used = set()
    for path in sorted(folder.rglob("*")):
        name = path.relative_to(folder).as_posix()
        if path.is_file() and not LEFT_OUT.fullmatch(name) and path.resolve() != target and not _is_archive(path):
            name = "/".join(part if _is_inside(part) else legal_name(part) for part in name.split("/"))
            while name.casefold() in used:
                name += "_"
            used.add(name.casefold())
            yield name, path


def _is_archive(path: Path) -> bool:
    if path.parent.name != "submissions" and path.suffix.lower() not in (".pdf", ".xlsx"):
        with suppress(OSError, *BREAKAGE), ZipFile(path) as archive:
            return MANIFEST in archive.namelist()
    return False


def _is_inside(name: object) -> bool:
    """Whether a path stays inside its folder, on Windows too."""
    return (
        isinstance(name, str)
        and name.count("/") < DEEPEST
        and all(
            part
            and part != DRAFT_FOLDER
            and not (part.endswith((".", " ")) or FORBIDDEN.search(part) or DEVICE.match(part))
            for part in name.split("/")
        )
    )


def _checked(file: IO[bytes], source: Path) -> tuple[ZipFile, datetime, dict[str, str]]:
    try:
        archive = ZipFile(file)
        if any(each.flag_bits & ENCRYPTED or each.compress_type not in METHODS for each in archive.infolist()):
            raise ValueError("not packed by us")
        with archive.open(MANIFEST) as entry:
            manifest = json.loads(entry.read(LARGEST_MANIFEST))
        if manifest["format"] > FORMAT:
            raise newer_course(source)
        made, sums = datetime.fromisoformat(manifest["made"]).astimezone(), dict(manifest["files"])
    except (*BREAKAGE, LookupError, TypeError, ValueError, RecursionError) as error:
        raise _refusal(source, _("it is not a backup of a course, or is not whole")) from error
    names = [name for name in archive.namelist() if name != MANIFEST and not name.endswith("/")]
    for name in (name for name in names if not _is_inside(name)):
        raise _refusal(source, _("{name} in it would lie outside the course's folder", name=name[:200]))
    for name in sorted(
        {*names} ^ {*sums, DATABASE} | {DATABASE} - {*sums} | {*filter(JOURNAL.fullmatch, names)}, key=str
    ):
        printable = str(name)[:200].encode(errors="replace").decode()
        raise _refusal(source, _("{name} was added to it or taken out of it", name=printable))
    return archive, made, sums


def _extract(archive: ZipFile, name: str, output: IO[bytes]) -> str | None:
    try:
        with archive.open(name) as entry:
            return _copy(entry, output)
    except BREAKAGE as error:
        if isinstance(error, OSError) and error.errno:
            raise
        return None


def _check_record(record: Path, source: Path) -> None:
    """The record names files that are read and written later, so those must stay inside too."""
    try:
        with closing(sqlite3.connect(record)) as db:
            # The last argument names the view or the trigger that acts, which could run for ever.
            db.set_authorizer(lambda *access: sqlite3.SQLITE_DENY if access[-1] else sqlite3.SQLITE_OK)
            if (version := numbered.version_of(db)) > len(numbered.MIGRATIONS):
                raise newer_course(source)
            query = "SELECT path FROM submissions UNION SELECT assignment || '/' || file_name FROM tasks"
            paths = db.execute(query + " UNION SELECT file FROM printouts" * (version > 1)).fetchall()
            whole = db.execute("PRAGMA integrity_check").fetchone() == ("ok",)
            whole = whole and db.execute("SELECT id FROM course").fetchone()
            if version >= WITH_WATCHED_FOLDER:  # It is a folder of the computer that made the backup.
                db.execute("UPDATE course SET watched_folder = ''")
                db.execute("UPDATE colleagues SET token = NULL")  # Any may have been revoked since.
            db.execute("DELETE FROM links WHERE person = 0")  # The instructor's sign-ins end with their link.
            db.commit()
    except (sqlite3.Error, UnicodeDecodeError) as error:
        if getattr(error, "sqlite_errorcode", 0) == sqlite3.SQLITE_FULL:
            raise _refusal(source, NO_ROOM) from error
        whole, paths = False, []
    if not whole or not all(_is_inside(path) for (path,) in paths):
        raise _refusal(source, _("{name} in it is damaged", name=DATABASE))


def _copy(source: IO[bytes], target: IO[bytes]) -> str:
    digest = hashlib.sha256()
    while chunk := source.read(CHUNK):
        digest.update(chunk)
        target.write(chunk)
    return digest.hexdigest()


def _refusal(source: Path, cause: Text) -> InputError:
    return InputError(_("{file} cannot be restored: {cause}. Nothing was written.", file=str(source), cause=cause))
