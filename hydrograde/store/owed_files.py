"""The files that are behind the record. They are noted with the change, and whatever runs next writes them."""

import sqlite3
from collections.abc import Collection, Iterable, Iterator
from contextlib import closing, contextmanager, suppress

from hydrograde.course.folders import GRADEBOOK, RESULTS
from hydrograde.store.record.course import DATABASE, Course
from hydrograde.store.tables.submissions import has_graded_files

LOCK = f"{DATABASE}.lock"
LONGEST_WAIT = 3600
Work = tuple[int, str]


def owe_results(course: Course, student: int, assignment: str) -> None:
    """A work's feedback, the gradebook and the tickets. For a file that is nobody's, the student is 0."""
    course.db.execute("INSERT INTO unpublished (student, assignment) VALUES (?, ?)", [student, assignment])


def owed_results(course: Course) -> tuple[set[Work], int]:
    """The works whose files are owed, and the number of the last note, for `note_written`."""
    rows = course.db.execute("SELECT id, student, assignment FROM unpublished").fetchall()
    return {(student, key) for _number, student, key in rows}, max((row[0] for row in rows), default=0)


def note_written(course: Course, last: int, still_owed: Iterable[Work]) -> None:
    with course.locked():
        course.db.execute("DELETE FROM unpublished WHERE id <= ?", [last])
        for work in still_owed:
            owe_results(course, *work)


def is_behind(course: Course) -> bool:
    query = "SELECT EXISTS (SELECT 1 FROM unpublished) OR EXISTS (SELECT 1 FROM printouts WHERE outdated)"
    return course.is_writable and bool(course.db.execute(query).fetchone()[0] or results_are_lost(course))


def results_are_lost(course: Course) -> bool:
    return not (course.folder / RESULTS / GRADEBOOK).exists() and has_graded_files(course)


def without_feedback(course: Course) -> set[Work]:
    return set(course.db.execute("SELECT student, assignment FROM without_feedback"))


def note_feedback(course: Course, works: Collection[Work], *, wanted: bool) -> None:
    add = "INSERT OR IGNORE INTO without_feedback (student, assignment) VALUES (?, ?)"
    remove = "DELETE FROM without_feedback WHERE student = ? AND assignment = ?"
    if works:
        with course.locked():
            course.db.executemany(remove if wanted else add, works)


def language_of_file(course: Course, file: str) -> str | None:
    return (course.db.execute("SELECT language FROM languages WHERE file = ?", [file]).fetchone() or [None])[0]


def note_language(course: Course, file: str, code: str) -> None:
    course.db.execute("REPLACE INTO languages (file, language) VALUES (?, ?)", [file, code])


@contextmanager
def writing_files(course: Course) -> Iterator[None]:
    """One writer at a time, so that older files never replace newer ones. SQLite's lock ends with its process."""
    path = course.folder / LOCK
    if not course.is_writable:
        yield
        return
    with suppress(OSError):  # It is always empty, unless something else has written to it.
        if path.stat().st_size:
            path.write_bytes(b"")
    with closing(sqlite3.connect(path, timeout=LONGEST_WAIT, isolation_level=None)) as lock:
        lock.execute("PRAGMA journal_mode = OFF")
        lock.execute("BEGIN EXCLUSIVE")
        yield
