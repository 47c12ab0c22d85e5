"""The course's record, in SQLite. Paths in it are relative, so that the folder can be moved."""

import hashlib
import sqlite3
import uuid
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path, PurePosixPath

from grader.cells import fold
from hydrograde.course import settings
from hydrograde.course.stored_results import result_from_json, result_to_json
from hydrograde.files import legal_name, write_file, writing_to
from solutions.identity import Identity, decode
from solutions.results import Result
from templates.language import Language
from variants.messages import InputError, _
from variants.students import Student

DATABASE = "course.sqlite"
SCHEMA_VERSION = 1
SCHEMA = (
    "CREATE TABLE course (id TEXT NOT NULL)",
    """CREATE TABLE students (
        id INTEGER PRIMARY KEY, name TEXT NOT NULL, study_group TEXT NOT NULL,
        record_book TEXT NOT NULL, email TEXT NOT NULL)""",
    # A student's latest task is the current one. Earlier ones stay, since their workbooks may still come back.
    """CREATE TABLE tasks (
        id INTEGER PRIMARY KEY, student INTEGER NOT NULL REFERENCES students, assignment TEXT NOT NULL,
        code TEXT NOT NULL, file_name TEXT NOT NULL, issued TEXT NOT NULL)""",
    "CREATE INDEX tasks_by_student ON tasks (student, assignment)",
    "CREATE TABLE released (assignment TEXT PRIMARY KEY)",
    # The result is null between storing a file and marking it.
    """CREATE TABLE submissions (
        id INTEGER PRIMARY KEY, sha256 TEXT NOT NULL UNIQUE, name TEXT NOT NULL, path TEXT NOT NULL,
        received TEXT NOT NULL, modified TEXT, sender TEXT NOT NULL, result TEXT)""",
)


@dataclass(frozen=True)
class IssuedTask:
    """`file_name` is that of the student's handouts, without extension."""

    identity: Identity
    file_name: str


class Course:
    """Use it in a `with` block, which closes the database and turns its failures into messages."""

    def __init__(self, folder: Path, *, create_in: Language | None = None) -> None:
        self.folder = folder
        self.settings = settings.read_settings(folder)
        if create_in is None and not (folder / DATABASE).is_file():
            raise InputError(
                _("There is no course in {folder}. A course is made by the command issue.", folder=str(folder))
            )
        if create_in is not None and not (folder / settings.FILE_NAME).is_file():
            write_file(folder / settings.FILE_NAME, settings.starter_text(create_in).encode())
        try:
            self._db = sqlite3.connect(folder / DATABASE, timeout=120, isolation_level=None)
        except sqlite3.Error as error:
            raise self._failure(error) from error
        try:
            self.id = self._prepare()
        except BaseException as error:
            self.__exit__(type(error), error, None)
            raise

    def __enter__(self) -> "Course":
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        self._db.close()
        if isinstance(error, sqlite3.Error):
            raise self._failure(error) from error

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """All or nothing, and one command at a time."""
        self._db.execute("BEGIN IMMEDIATE")
        with self._db:
            yield

    def enrol(self, students: Sequence[Student]) -> list[int]:
        """Each student's id. They are known again by record book, by e-mail, or else by name and group, in order."""
        rows = self._db.execute("SELECT id, name, study_group, record_book, email FROM students ORDER BY id")
        free = {number: Student(*fields) for number, *fields in rows}
        ids: dict[int, int] = {}
        for alike in (_same_number, _same_name):
            for index, student in enumerate(students):
                if index not in ids and (known := next((n for n, each in free.items() if alike(each, student)), None)):
                    ids[index] = known
                    del free[known]
        for index, student in enumerate(students):
            cursor = self._db.execute(
                """INSERT INTO students VALUES (:id, :name, :group, :record_book, :email) ON CONFLICT (id) DO UPDATE SET
                name = :name, study_group = coalesce(nullif(:group, ''), study_group),
                record_book = coalesce(nullif(:record_book, ''), record_book),
                email = coalesce(nullif(:email, ''), email)""",
                {**vars(student), "id": ids.get(index)},
            )
            ids.setdefault(index, cursor.lastrowid or 0)
        return [ids[index] for index in range(len(students))]

    def tasks(self, assignment: str) -> dict[int, list[IssuedTask]]:
        """By student, oldest first."""
        found: dict[int, list[IssuedTask]] = {}
        rows = self._db.execute(
            "SELECT student, code, file_name FROM tasks WHERE assignment = ? ORDER BY id", [assignment]
        )
        for student, code, file_name in rows:
            identity = decode(code)
            if identity is None:
                raise sqlite3.DatabaseError("a task's checksum is wrong")
            found.setdefault(student, []).append(IssuedTask(identity, file_name))
        return found

    def add_task(self, task: IssuedTask) -> None:
        values = [task.identity.student_id, task.identity.assignment, task.identity.encode(), task.file_name, _now()]
        self._db.execute("INSERT INTO tasks VALUES (NULL, ?, ?, ?, ?, ?)", values)

    def receive(self, name: str, data: bytes, sender: str, modified: datetime | None) -> int:
        """Keep a file byte for byte. The same bytes again are the same submission."""
        digest, original = hashlib.sha256(data).hexdigest(), PurePosixPath(name)
        known = self._db.execute("SELECT path FROM submissions WHERE sha256 = ?", [digest]).fetchone()
        suffix = original.suffix if original.suffix[1:].isalnum() and len(original.suffix) < 9 else ""
        path = known[0] if known else f"submissions/{legal_name(original.stem)} {digest[:12]}{suffix}"
        with writing_to(self.folder / path):
            if not (self.folder / path).is_file():
                write_file(self.folder / path, data, durable=True)
        values = [digest, name, path, _now(), modified and modified.isoformat(timespec="seconds"), sender]
        self._db.execute("INSERT OR IGNORE INTO submissions VALUES (NULL, ?, ?, ?, ?, ?, ?, NULL)", values)
        return int(self._db.execute("SELECT id FROM submissions WHERE sha256 = ?", [digest]).fetchone()[0])

    def record(self, submission: int, result: Result) -> None:
        self._db.execute("UPDATE submissions SET result = ? WHERE id = ?", [result_to_json(result), submission])

    def results(self) -> dict[int, Result]:
        """By submission, in the order received."""
        rows = self._db.execute("SELECT id, result FROM submissions WHERE result IS NOT NULL ORDER BY id")
        return {number: result_from_json(text) for number, text in rows}

    def released(self) -> set[str]:
        """The assignments whose solutions students may see."""
        return {key for (key,) in self._db.execute("SELECT assignment FROM released")}

    def _prepare(self) -> str:
        with self.transaction():
            version = self._db.execute("PRAGMA user_version").fetchone()[0]
            if version > SCHEMA_VERSION:
                raise settings.newer_course(self.folder)
            if version == 0:
                for statement in SCHEMA:
                    self._db.execute(statement)
                self._db.execute("INSERT INTO course VALUES (?)", [uuid.uuid4().hex[:12]])
                self._db.execute(f"PRAGMA user_version = {SCHEMA_VERSION}")
            return str(self._db.execute("SELECT id FROM course").fetchone()[0])

    def _failure(self, error: sqlite3.Error) -> InputError:
        path = str(self.folder / DATABASE)
        return InputError(
            _(
                "Cannot use the course's record {path} ({cause}). Nothing stored was changed.",
                path=path,
                cause=str(error),
            )
        )


def _same_number(first: Student, second: Student) -> bool:
    """A short record-book number may be only the last two digits, which several students share."""
    if first.record_book and first.record_book == second.record_book:
        return len(first.record_book) > 4 or _same_name(first, second)
    return (
        bool(first.email)
        and first.email.casefold() == second.email.casefold()
        and fold(first.name) == fold(second.name)
    )


def _same_name(first: Student, second: Student) -> bool:
    if first.record_book and second.record_book and first.record_book != second.record_book:
        return False
    groups_agree = not first.group or not second.group or fold(first.group) == fold(second.group)
    return groups_agree and fold(first.name) == fold(second.name)


def _now() -> str:
    return datetime.now(UTC).isoformat(timespec="seconds")
