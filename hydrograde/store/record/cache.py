"""Keeps what is slow to work out from the record, for as long as the record says that it holds.

It is a file of its own, which may be deleted at any time. Whatever goes wrong with it, the value is worked out anew.
"""

import hashlib
import json
import os
import sqlite3
import zlib
from collections.abc import Callable, Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

from hydrograde.runtime.own_packages import PACKAGES
from hydrograde.store.record.course import DATABASE, Course
from hydrograde.version import __version__

FILE_NAME = f"{DATABASE}.cache"
WHOLE_CLASS = -1


def work_revisions(course: Course, assignment: str | None = None) -> dict[str, dict[int, str]]:
    """By assignment and student, a token that changes with all that the work's files show."""
    found: dict[str, dict[int, str]] = {}
    query = (
        "SELECT assignment, student, token FROM revisions WHERE student != ? AND assignment = coalesce(?, assignment)"
    )
    for key, student, token in course.db.execute(query, [WHOLE_CLASS, assignment]):
        found.setdefault(key, {})[student] = token
    return found


def renew_revision(course: Course, student: int, assignment: str) -> None:
    query = "REPLACE INTO revisions (student, assignment, token) VALUES (?, ?, lower(hex(randomblob(16))))"
    course.db.execute(query, [student, assignment])


def class_revisions(course: Course) -> dict[str, str]:
    """By assignment, a token that changes with its results, its tasks and the students."""
    return dict(course.db.execute("SELECT assignment, token FROM revisions WHERE student = ?", [WHOLE_CLASS]))


def remembered(
    course: Course, assignment: str, topic: str, revisions: Mapping[int, str], work_out: Callable[[int], Any]
) -> dict[int, Any]:
    """For each student, the value as JSON gives it back. Read the `revisions` before anything that they stand for."""
    found = recalled(course, assignment, topic, revisions)
    new = {student: json.dumps(work_out(student)) for student in revisions if student not in found}
    if course.is_writable and new:
        program = _rules(course, assignment)
        with _tolerantly(course), closing(_opened(course)) as db, db:
            db.executemany(
                "REPLACE INTO entries (topic, student, program, checksum, value) VALUES (?, ?, ?, ?, ?)",
                (
                    (f"{assignment} {topic}", each, program, _checksum(each, revisions[each], text), text)
                    for each, text in new.items()
                ),
            )
    return {student: json.loads(new[student]) if student in new else found[student] for student in revisions}


def recalled(course: Course, assignment: str, topic: str, revisions: Mapping[int, str]) -> dict[int, Any]:
    """The cached values that still hold."""
    if course.is_writable and revisions:
        with _tolerantly(course), closing(_opened(course)) as db:
            rows = db.execute(
                "SELECT student, checksum, value FROM entries"
                " WHERE topic = ? AND program = ? AND student IN (SELECT value FROM json_each(?))",
                [f"{assignment} {topic}", _rules(course, assignment), json.dumps(list(revisions))],
            )
            texts = {each: text for each, had, text in rows if had == _checksum(each, revisions.get(each, ""), text)}
            return dict(zip(texts, json.loads(f"[{','.join(texts.values())}]"), strict=True))
    return {}


def _checksum(student: int, revision: str, text: object) -> str:
    """A value that was damaged on the disk fails it, as one of another revision does."""
    return f"{revision} {zlib.crc32(f'{student} {text}'.encode())}"


def _rules(course: Course, assignment: str) -> str:
    """An instructor's own assignment is a part of the program, and its file may change at any moment."""
    own = course.assignments.own.get(assignment)
    return f"{_program()} {own and hashlib.sha256(repr(own).encode()).hexdigest()}"


@cache
def _program() -> str:
    """Changed code, or a changed translation, may give other values under the same version."""
    root = Path(__file__).parents[3]
    packages = (root / name for name in (*PACKAGES, "hydrograde"))
    files = (Path(folder, name) for each in packages for folder, _inner, names in os.walk(each) for name in names)
    return f"{__version__} {max(path.stat().st_mtime_ns for path in files if path.suffix in ('.py', '.mo'))}"


def _opened(course: Course) -> sqlite3.Connection:
    db = sqlite3.connect(course.folder / FILE_NAME, timeout=2)
    try:
        db.execute(
            "CREATE TABLE IF NOT EXISTS entries (topic, student, program, checksum, value, UNIQUE (topic, student))"
        )
    except sqlite3.Error:
        db.close()
        raise
    return db


@contextmanager
def _tolerantly(course: Course) -> Iterator[None]:
    try:
        yield
    except sqlite3.Error as error:
        if getattr(error, "sqlite_errorcode", 0) & 0xFF not in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
            with suppress(OSError):
                (course.folder / FILE_NAME).unlink()
