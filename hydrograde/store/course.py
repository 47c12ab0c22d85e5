"""An open course: its settings, and its record in SQLite. Paths in the record are relative, so the folder can move."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path

from hydrograde.course.settings import Settings, newer_course
from hydrograde.runtime.computer_zone import computer_zone
from hydrograde.runtime.files import writing_to
from hydrograde.store import backups, migrations, settings_file
from hydrograde.store.whereabouts import require_room_for_paths
from templates.language import Language
from variants.messages import InputError, Text, _

DATABASE = "course.sqlite"
DAMAGE = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)


class Course:
    """Use it in a `with` block, which closes the record and turns its failures into messages.

    With `create_in`, a course that is new is made in that language. One that is `serving` students goes on with the
    last settings and assignments that were good, and lists what is wrong with the present ones in `faults`.
    """

    def __init__(self, folder: Path, *, create_in: Language | None = None, serving: bool = False) -> None:
        self.folder, self._serving = folder, serving
        self._record = folder / DATABASE
        self.happened: list[tuple[int | None, Text]] = []
        """What has gone into the history since it was opened, each with its student."""
        self.is_writable = not self._record.exists() or os.access(self._record, os.W_OK)
        self.settings, self.faults = settings_file.in_force(folder, serving=serving)
        if not self._record.is_file():
            self._require_room_for_a_record(may_create=create_in is not None)
            require_room_for_paths(folder)
        if create_in is not None:
            with writing_to(folder / settings_file.FILE_NAME):
                folder.mkdir(parents=True, exist_ok=True)
        try:
            self.db = sqlite3.connect(self._record, timeout=120, isolation_level=None)
        except sqlite3.Error as error:
            raise self._failure(error) from error
        try:
            self.id = self._prepare(may_create=create_in is not None)
            self._take(self.settings)
            if create_in is not None and not self.faults:
                settings_file.write_starter(folder, self.settings.timezone, create_in)
        except BaseException as error:
            self.__exit__(type(error), error, None)
            raise
        settings_file.keep_as_last_good(folder, self.faults)

    def __enter__(self) -> "Course":
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        changed = self.db.total_changes
        self.db.close()
        if isinstance(error, sqlite3.Error):
            raise self._failure(error) from error
        if changed and error is None and not self._serving:
            backups.catch_up(self._record, changed=True)

    @property
    def name(self) -> str:
        return self.settings.about.name or self.folder.resolve().name

    @property
    def title(self) -> str:
        return self.settings.about.title(self.folder)

    def reload_settings(self) -> None:
        settings, self.faults = settings_file.in_force(self.folder, serving=self._serving)
        self._take(settings)

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """All or nothing, and one command at a time. Students wait for it, so do nothing slow within."""
        self.db.execute("BEGIN IMMEDIATE")
        with self.db:
            yield

    def _take(self, settings: Settings) -> None:
        """The record keeps the zone of the computer that made or migrated it, for settings that name none."""
        (recorded,) = self.db.execute("SELECT timezone FROM course").fetchone()
        self.settings = replace(settings, timezone=settings.timezone or recorded)

    def _prepare(self, *, may_create: bool) -> str:
        newest = len(migrations.MIGRATIONS)
        if 0 < migrations.version_of(self.db) < newest and not self.is_writable:
            self._migrate_in_memory()
        if migrations.version_of(self.db) < newest:
            with self.transaction():
                version = migrations.version_of(self.db)  # Another command may have been quicker.
                if version == 0:
                    self._require_room_for_a_record(may_create=may_create)
                elif version < newest:
                    backups.before_migration(self._record, version)
                if version < newest:
                    migrations.migrate(self.db)
                    self._record_zone()
        if migrations.version_of(self.db) > newest:
            raise newer_course(self.folder)
        return str(self.db.execute("SELECT id FROM course").fetchone()[0])

    def _migrate_in_memory(self) -> None:
        """An archived course that cannot be written can still be read."""
        with closing(self.db) as archived:
            self.db = sqlite3.connect(":memory:", isolation_level=None)
            archived.backup(self.db)
        with self.transaction():
            migrations.migrate(self.db)
            self._record_zone()
        self.db.execute("PRAGMA query_only = 1")

    def _record_zone(self) -> None:
        self.db.execute("UPDATE course SET timezone = ? WHERE timezone IS NULL", [computer_zone()])

    def _require_room_for_a_record(self, *, may_create: bool) -> None:
        """A record that is missing or empty is lost, not new, if the folder shows that the course has been in use."""
        emptied = self._record.is_file()
        used = any((self.folder / name).is_dir() for name in ("handouts", "submissions"))
        if backups.exist(self.folder) or (used and (emptied or (self.folder / settings_file.FILE_NAME).is_file())):
            raise self._lost(_("it is empty") if emptied else _("it is missing"))
        if not may_create:
            raise InputError(
                _("There is no course in {folder}. A course is made by the command issue.", folder=str(self.folder))
            )

    def _failure(self, error: sqlite3.Error) -> InputError:
        if getattr(error, "sqlite_errorcode", 0) & 0xFF in DAMAGE:
            return self._lost(_("it is damaged"))
        return InputError(self._cannot_use(str(error)))

    def _lost(self, cause: Text | str) -> InputError:
        return InputError(_("{cause} {advice}", cause=self._cannot_use(cause), advice=backups.advice(self._record)))

    def _cannot_use(self, cause: Text | str) -> Text:
        return _(
            "Cannot use the course's record {path} ({cause}). Nothing stored was changed.",
            path=str(self._record),
            cause=cause,
        )


def stamp(moment: datetime | None = None) -> str:
    """A time as the record keeps it; the present, if none is given."""
    return (moment or datetime.now(UTC)).astimezone(UTC).isoformat(timespec="milliseconds")
