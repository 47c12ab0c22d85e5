"""An open course: its settings, and its record in SQLite. Paths in the record are relative, so the folder can move."""

import os
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from hydrograde.course.folders import HANDOUTS, SUBMISSIONS
from hydrograde.course.settings.values import Settings, newer_course
from hydrograde.marks.history import Change
from hydrograde.runtime.computer_zone import computer_zone
from hydrograde.store.migrations import numbered
from hydrograde.store.record import backups, settings_file
from hydrograde.store.record.folder_location import require_room_for_paths
from solutions.assignments import Assignments
from templates.language import Language, system_language
from variants.messages import InputError, Text, _

DATABASE = settings_file.RECORD
DAMAGE = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)


class Course:
    """Use it in a `with` block, which closes the record and turns its failures into messages.

    With `create_in`, a course that is new is made in that language. One that is `serving` students goes on with the
    last settings and assignments that were good, and lists what is wrong with the present ones in `faults`. A worker
    process is given the `assignments` of the course that it works for.
    """

    def __init__(
        self,
        folder: Path,
        *,
        create_in: Language | None = None,
        serving: bool = False,
        assignments: Assignments | None = None,
    ) -> None:
        self.folder, self._serving = folder, serving
        self._record = folder / DATABASE
        self.happened: list[tuple[int | None, Text]] = []
        """What has gone into the history since it was opened, each with its student."""
        self.moved: list[Change] = []
        """The marks that have moved since then."""
        self.asks_first, self.agreed = False, set[str]()
        """Whether an act that lowers a mark needs a person's agreement, and the tokens of what they agreed to."""
        self.is_unattended = False
        """Nobody is there to see what moves, as under a server's watch."""
        self.to_journal: list[dict[str, object]] = []
        self._in_memory, self._settings_version = False, settings_file.version(folder)
        self.is_writable = not self._record.exists() or os.access(self._record, os.W_OK)
        self.settings, self.faults = settings_file.in_force(folder, serving=serving, assignments=assignments)
        if not self._record.is_file() or (create_in and not self._record.stat().st_size):
            self._require_room_for_a_record(may_create=create_in is not None)
            require_room_for_paths(folder)
            if create_in is not None:  # Before the record, since one with no settings beside it is a fault.
                settings_file.write_starter(folder, self.assignments, computer_zone(), create_in)
        try:
            self.db = sqlite3.connect(self._record, timeout=120, isolation_level=None)
        except sqlite3.Error as error:
            raise self._failure(error) from error
        try:
            self.id = self._prepare(may_create=create_in is not None)
            self.take(self.settings)
        except BaseException as error:
            self.__exit__(type(error), error, None)
            raise
        settings_file.keep_as_last_good(folder, self.assignments, self.faults)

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
    def writes(self) -> int:
        """A count that grows with every change made through this opening."""
        return self.db.total_changes

    @property
    def assignments(self) -> Assignments:
        return self.settings.assignments

    @property
    def language(self) -> Language:
        """The language of the course's files, whichever one a visitor reads its pages in."""
        return Language(self.settings.language or system_language())

    @property
    def name(self) -> str:
        return self.settings.about.name or self.folder.resolve().name

    @property
    def title(self) -> str:
        return self.settings.about.title(self.folder)

    def rows_by_name(self, query: str, values: Sequence[object]) -> Iterator[dict[str, Any]]:
        """A query's rows, each by its columns' names."""
        cursor = self.db.execute(query, values)
        columns = [name for name, *_rest in cursor.description]
        return (dict(zip(columns, row, strict=True)) for row in cursor)

    def refresh_settings(self) -> None:
        """If course.toml has been saved since it was read."""
        if (version := settings_file.version(self.folder)) != self._settings_version:
            settings, self.faults = settings_file.in_force(self.folder, serving=self._serving)
            self._settings_version = version
            self.take(settings)

    @contextmanager
    def locked(self) -> Iterator[None]:
        """A bare transaction, for the store's own bookkeeping. What a person does goes through `transaction.act`."""
        self.db.execute("BEGIN IMMEDIATE")
        with self.db:
            yield

    @contextmanager
    def writing_if_it_can(self) -> Iterator[bool]:
        """The copy in memory of an archived course can be brought up to date, though nothing can be saved."""
        self.db.execute("PRAGMA query_only = 0")
        try:
            yield self.is_writable or self._in_memory
        finally:
            self.db.execute(f"PRAGMA query_only = {int(self._in_memory)}")

    def take(self, settings: Settings) -> None:
        """The record keeps the zone of the computer that made or migrated it, for settings that name none."""
        (recorded,) = self.db.execute("SELECT timezone FROM course").fetchone()
        self.settings = replace(settings, timezone=settings.timezone or recorded)

    def _prepare(self, *, may_create: bool) -> str:
        newest = len(numbered.MIGRATIONS)
        if 0 < numbered.version_of(self.db) < newest and not self.is_writable:
            self._migrate_in_memory()
        if numbered.version_of(self.db) < newest:
            with self.locked():
                version = numbered.version_of(self.db)  # Another command may have been quicker.
                if version == 0:
                    self._require_room_for_a_record(may_create=may_create)
                elif version < newest:
                    backups.before_migration(self._record, version)
                if version < newest:
                    numbered.migrate(self.db)
                    self._record_zone()
        if numbered.version_of(self.db) > newest:
            raise newer_course(self.folder)
        return str(self.db.execute("SELECT id FROM course").fetchone()[0])

    def _migrate_in_memory(self) -> None:
        """An archived course that cannot be written can still be read."""
        with closing(self.db) as archived:
            self.db = sqlite3.connect(":memory:", isolation_level=None)
            archived.backup(self.db)
        self._in_memory = True
        with self.locked():
            numbered.migrate(self.db)
            self._record_zone()
        self.db.execute("PRAGMA query_only = 1")

    def _record_zone(self) -> None:
        self.db.execute("UPDATE course SET timezone = ? WHERE timezone IS NULL", [computer_zone()])

    def _require_room_for_a_record(self, *, may_create: bool) -> None:
        """A record that is missing or empty is lost, not new, if the folder shows that the course has been in use."""
        emptied = self._record.is_file()
        used = any((self.folder / name).is_dir() for name in (HANDOUTS, SUBMISSIONS))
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
