"""Copies of the record in the course's folder: one before each migration, and one for each recent day of work."""

import secrets
import sqlite3
import time
from contextlib import closing, suppress
from datetime import date, datetime
from pathlib import Path

from hydrograde.course.folders import BACKUPS
from hydrograde.runtime.files import write_file, writing_to
from variants.messages import InputError, Text, _

DAYS_KEPT = 7
# Writers wait while the record is copied, so a larger one is copied less often.
SMALL_BYTES, BYTES_PER_SECOND = 4_000_000, 100_000


class DamagedRecord(sqlite3.DatabaseError):
    sqlite_errorcode = sqlite3.SQLITE_CORRUPT


def before_migration(record: Path, version: int) -> None:
    """Raises InputError if it cannot be written: no migration runs without it."""
    _copy(record, f"format-{version}-{datetime.now():%Y-%m-%d-%H%M%S}.sqlite")


def catch_up(record: Path, *, changed: bool = False, at_once: bool = False) -> None:
    """Write the day's copy if it is behind. A failure is passed over, and the next call tries again."""
    with suppress(InputError, OSError, sqlite3.Error):
        now, copied = record.stat(), max((each.stat().st_mtime for each in _newest_first(record.parent)), default=0)
        patience = 0 if at_once or now.st_size < SMALL_BYTES else now.st_size / BYTES_PER_SECOND
        if (changed or now.st_mtime >= copied) and abs(time.time() - copied) >= patience:
            _copy(record, f"day-{date.today()}.sqlite")
            for old in sorted((record.parent / BACKUPS).glob("day-*.sqlite"))[:-DAYS_KEPT]:
                old.unlink()


def exist(folder: Path) -> bool:
    return bool(_newest_first(folder))


def advice(record: Path) -> Text:
    """What to do about a record that is lost."""
    for backup in filter(is_whole, _newest_first(record.parent)):
        command = f'hydrograde recover --course "{record.parent}"'
        return _(
            "The newest backup is {backup}, of {time}. To bring it back, with the works that came after it, "
            "run: {command}",
            backup=str(backup),
            time=_made(backup),
            command=command,
        )
    return _("The course's folder has no backup of it. Restore {record} from a copy of your own.", record=str(record))


def restore_if_lost(record: Path) -> list[Text]:
    """What is left of the lost record is kept among the backups."""
    if record.is_file() and is_whole(record):
        return []
    if not (backup := next(filter(is_whole, _newest_first(record.parent)), None)):
        raise InputError(advice(record))
    with writing_to(record):
        for left in (each for each in (record, record.with_name(f"{record.name}-journal")) if each.exists()):
            left.replace(backup.with_name(f"{left.name}.lost-{datetime.now():%Y-%m-%d-%H%M%S}"))
        write_file(record, backup.read_bytes(), durable=True)
    return [
        _(
            "The record is restored as it was at {time}. Manual marks, students, tasks and releases of a later time "
            "must be entered again.",
            time=_made(backup),
        )
    ]


def _made(backup: Path) -> str:
    return datetime.fromtimestamp(backup.stat().st_mtime).strftime("%Y-%m-%d %H:%M:%S")


def _copy(record: Path, name: str) -> None:
    target = record.parent / BACKUPS / name
    draft = target.with_name(f".{secrets.token_hex(4)}.part")
    with writing_to(target):
        target.parent.mkdir(exist_ok=True)
        try:
            with closing(sqlite3.connect(record, timeout=120)) as source, closing(sqlite3.connect(draft)) as copy:
                source.backup(copy)
            if not is_whole(draft):  # A damaged record must not replace a good copy.
                raise DamagedRecord
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)


def _newest_first(folder: Path) -> list[Path]:
    return sorted((folder / BACKUPS).glob("*.sqlite"), key=lambda path: (path.stat().st_mtime, path.name), reverse=True)


def is_whole(backup: Path) -> bool:
    with suppress(sqlite3.Error), closing(sqlite3.connect(backup)) as db:
        return bool(db.execute("SELECT id FROM course").fetchone()) and db.execute(
            "PRAGMA integrity_check"
        ).fetchone() == ("ok",)
    return False
