"""Copies of the record in the course's folder: one before each migration, and one for each recent day of work."""

import secrets
import sqlite3
import time
from contextlib import closing, suppress
from datetime import date, datetime
from pathlib import Path

from hydrograde.runtime.files import writing_to
from variants.messages import Text, _

FOLDER = "backups"
DAYS_KEPT = 7
# Writers wait while the record is copied, so a larger one is copied less often.
SMALL_BYTES, BYTES_PER_SECOND, LEAST_SECONDS = 4_000_000, 100_000, 60


def before_migration(record: Path, version: int) -> None:
    """Raises InputError if it cannot be written: no migration runs without it."""
    _copy(record, f"format-{version}-{datetime.now():%Y-%m-%d-%H%M%S}.sqlite")


def after_change(record: Path, *, serving: bool) -> None:
    size, copies = record.stat().st_size, _newest_first(record.parent)
    patience = 0 if size < SMALL_BYTES and not serving else max(LEAST_SECONDS, size / BYTES_PER_SECOND)
    if not copies or abs(time.time() - copies[0].stat().st_mtime) >= patience:
        _copy(record, f"day-{date.today()}.sqlite")
        for old in sorted((record.parent / FOLDER).glob("day-*.sqlite"))[:-DAYS_KEPT]:
            old.unlink()


def exist(folder: Path) -> bool:
    return bool(_newest_first(folder))


def advice(record: Path) -> Text:
    """What to do about a record that is lost."""
    for backup in filter(_is_whole, _newest_first(record.parent)):
        made = datetime.fromtimestamp(backup.stat().st_mtime).strftime("%Y-%m-%d %H:%M")
        return _(
            "The newest backup is {backup}, of {time}. Copy it over {record}, and grade the folder “submissions” again "
            "for the works that came after it.",
            backup=str(backup),
            time=made,
            record=str(record),
        )
    return _("The course's folder has no backup of it. Restore {record} from a copy of your own.", record=str(record))


def _copy(record: Path, name: str) -> None:
    target = record.parent / FOLDER / name
    draft = target.with_name(f".{secrets.token_hex(4)}.part")
    with writing_to(target):
        target.parent.mkdir(exist_ok=True)
        try:
            with closing(sqlite3.connect(record, timeout=120)) as source, closing(sqlite3.connect(draft)) as copy:
                source.backup(copy)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)


def _newest_first(folder: Path) -> list[Path]:
    return sorted((folder / FOLDER).glob("*.sqlite"), key=lambda path: (path.stat().st_mtime, path.name), reverse=True)


def _is_whole(backup: Path) -> bool:
    with suppress(sqlite3.Error), closing(sqlite3.connect(backup)) as db:
        return bool(db.execute("SELECT id FROM course").fetchone()) and db.execute("PRAGMA quick_check").fetchone() == (
            "ok",
        )
    return False
