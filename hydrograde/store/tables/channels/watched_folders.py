"""The folder that a server watches, and the files that have been taken from any watched folder."""

from collections.abc import Iterable

from hydrograde.store.record.course import Course


def watched_folder(course: Course) -> str:
    return str(course.db.execute("SELECT watched_folder FROM course").fetchone()[0])


def set_watched_folder(course: Course, folder: str) -> None:
    course.db.execute("UPDATE course SET watched_folder = ?", [folder])


def taken_files(course: Course) -> set[tuple[str, str]]:
    return set(course.db.execute("SELECT path, version FROM watched_files"))


def note_taken(course: Course, files: Iterable[tuple[str, str]]) -> None:
    with course.locked():
        course.db.executemany("REPLACE INTO watched_files (path, version) VALUES (?, ?)", files)
