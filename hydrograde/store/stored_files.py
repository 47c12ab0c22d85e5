"""Whether the submitted files are still on the disk as they came."""

from dataclasses import dataclass
from pathlib import Path

from hydrograde.runtime.files import is_whole
from hydrograde.store.record.cache import remembered
from hydrograde.store.record.course import Course
from hydrograde.store.tables.students import details_of
from variants.messages import Text, _
from variants.students import Student


@dataclass(frozen=True)
class LostFile:
    number: int
    path: str
    name: str
    student: Student | None
    assignment: str | None

    @property
    def told(self) -> Text:
        return _(
            "{student}: the stored file {file} (receipt № {number}) is lost or damaged. Its mark stands. Mark the "
            "original, {original}, again to mend it.",
            student=self.student.name if self.student else "–",
            file=self.path,
            number=self.number,
            original=self.name.rpartition("/")[2],
        )


def lost_files(course: Course, assignment: str | None = None, *, quickly: bool = False) -> list[LostFile]:
    """Done `quickly`, it reads only the files whose size or date has changed since they were last read."""
    rows = course.db.execute(
        """SELECT id, path, sha256, name,
            coalesce(student, (SELECT student FROM drawings WHERE submission = submissions.id),
                json_extract(claim, '$.student')),
            coalesce(assignment, (SELECT assignment FROM drawings WHERE submission = submissions.id),
                nullif(json_extract(claim, '$.assignment'), ''))
        FROM submissions ORDER BY id"""
    )
    files = {number: rest for number, *rest in rows if assignment in (None, rest[-1])}

    def whole(number: int) -> bool:
        return is_whole(course.folder / files[number][0], files[number][1])

    if quickly:
        versions = {number: f"{each[1]} {_version(course.folder / each[0])}" for number, each in files.items()}
        found = remembered(course, "", "whole", versions, whole)
    lost = (number for number in files if not ((quickly and found[number]) or whole(number)))
    return [
        LostFile(number, path, name, details_of(course, student), key)
        for number in lost
        for path, _digest, name, student, key in [files[number]]
    ]


def _version(path: Path) -> tuple[int, ...]:
    try:
        state = path.stat()
    except OSError:
        return ()
    return state.st_size, state.st_mtime_ns, state.st_ctime_ns
