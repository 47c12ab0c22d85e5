"""The course's record, in SQLite. Paths in it are relative, so that the folder can be moved."""

import sqlite3
import uuid
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from pathlib import Path

from grader.parsing.folding import fold
from hydrograde.course import settings
from hydrograde.runtime.files import write_file
from hydrograde.store import migrations as schema
from solutions.records.identity import Identity, decode
from templates.language import Language
from variants.messages import InputError, _
from variants.students import Student

DATABASE = "course.sqlite"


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
            self.db = sqlite3.connect(folder / DATABASE, timeout=120, isolation_level=None)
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
        self.db.close()
        if isinstance(error, sqlite3.Error):
            raise self._failure(error) from error

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """All or nothing, and one command at a time."""
        self.db.execute("BEGIN IMMEDIATE")
        with self.db:
            yield

    def enrol(self, students: Sequence[Student]) -> list[int]:
        """Each student's id. They are known again by record book, by e-mail, or else by name and group, in order."""
        free = self.students()
        ids: dict[int, int] = {}
        for alike in (_same_number, _same_name):
            for index, student in enumerate(students):
                if index not in ids and (known := next((n for n, each in free.items() if alike(each, student)), None)):
                    ids[index] = known
                    del free[known]
        for index, student in enumerate(students):
            cursor = self.db.execute(
                """INSERT INTO students VALUES (:id, :name, :group, :record_book, :email) ON CONFLICT (id) DO UPDATE SET
                name = :name, study_group = coalesce(nullif(:group, ''), study_group),
                record_book = coalesce(nullif(:record_book, ''), record_book),
                email = coalesce(nullif(:email, ''), email)""",
                {**vars(student), "id": ids.get(index)},
            )
            ids.setdefault(index, cursor.lastrowid or 0)
        return [ids[index] for index in range(len(students))]

    def students(self) -> dict[int, Student]:
        rows = self.db.execute("SELECT id, name, study_group, record_book, email FROM students ORDER BY id")
        return {number: Student(*fields) for number, *fields in rows}

    def assignments(self) -> list[str]:
        """Those that have been issued, in that order."""
        return [key for (key,) in self.db.execute("SELECT assignment FROM tasks GROUP BY assignment ORDER BY min(id)")]

    def tasks(self, assignment: str, student: int | None = None) -> dict[int, list[IssuedTask]]:
        """By student, oldest first. Each has the student's present name."""
        found: dict[int, list[IssuedTask]] = {}
        rows = self.db.execute(
            "SELECT student, code, file_name, name, study_group FROM tasks JOIN students ON students.id = student"
            f" WHERE assignment = ? AND {'student = ?' if student is not None else '? IS NULL'} ORDER BY tasks.id",
            [assignment, student],
        )
        for number, code, file_name, name, group in rows:
            identity = decode(code)
            if identity is None:
                raise sqlite3.DatabaseError("a task's checksum is wrong")
            found.setdefault(number, []).append(IssuedTask(replace(identity, student=Student(name, group)), file_name))
        return found

    def current_tasks(self, assignment: str | None = None) -> list[IssuedTask]:
        keys = [assignment] if assignment else self.assignments()
        return [history[-1] for key in keys for history in self.tasks(key).values()]

    def add_task(self, task: IssuedTask) -> None:
        values = [task.identity.student_id, task.identity.assignment, task.identity.encode(), task.file_name, stamp()]
        self.db.execute("INSERT INTO tasks VALUES (NULL, ?, ?, ?, ?, ?)", values)

    def released(self) -> set[str]:
        """The assignments whose solutions students may see."""
        return {key for (key,) in self.db.execute("SELECT assignment FROM released")}

    def _prepare(self) -> str:
        if self._version() == 0:
            with self.transaction():
                if self._version() == 0:  # Another command may have been quicker.
                    for statement in schema.TABLES:
                        self.db.execute(statement)
                    self.db.execute("INSERT INTO course VALUES (?)", [uuid.uuid4().hex[:12]])
                    self.db.execute(f"PRAGMA user_version = {schema.VERSION}")
        if self._version() > schema.VERSION:
            raise settings.newer_course(self.folder)
        return str(self.db.execute("SELECT id FROM course").fetchone()[0])

    def _version(self) -> int:
        return int(self.db.execute("PRAGMA user_version").fetchone()[0])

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


def stamp(moment: datetime | None = None) -> str:
    """A time as the record keeps it; the present, if none is given."""
    return (moment or datetime.now(UTC)).astimezone(UTC).isoformat(timespec="milliseconds")
