"""What a server's grading process does with a check or a hand-in. It only reads the course's record."""

from contextlib import suppress
from dataclasses import dataclass
from io import BytesIO
from pathlib import Path
from typing import NamedTuple
from zipfile import ZipFile

from grader.judging.judgement import judge
from grader.reading.spreadsheets.detect import is_picture
from grader.reading.spreadsheets.limits import MEGABYTE
from grader.reading.uploads.batches import Upload
from grader.reading.uploads.zip_entries import BREAKAGE
from hydrograde.course.claims import Claim
from hydrograde.handing_in.file_results import rejected, result_of
from hydrograde.handing_in.reading import read_upload, too_hard_to_read
from hydrograde.handing_in.task_on_record import TaskFinder
from hydrograde.store.record.course import Course
from hydrograde.store.tables.drawing_verdicts import Tries, try_ahead
from hydrograde.store.tables.tasks import issued_assignments
from solutions.model.solver import solve
from solutions.records.results import Result
from solutions.records.scoring import Marking
from solutions.records.step_results import Entry
from templates.language import in_every_language

# An issued workbook holds about a twentieth of this.
LIGHT_BYTES = 2 * MEGABYTE


@dataclass(frozen=True)
class Work:
    """`source` is a path once the file is stored, so that a long queue takes no memory."""

    folder: Path
    name: str
    source: bytes | Path
    claim: Claim
    only_if_light: bool = False

    def read(self) -> bytes:
        return self.source.read_bytes() if isinstance(self.source, Path) else self.source


@dataclass(frozen=True)
class WarmUp:
    folder: Path
    assignment: str = ""


class GradedFile(NamedTuple):
    result: Result
    tries: Tries
    """For the drawings that it bears on, if the file is stored."""


def grade_file(work: Work | WarmUp) -> GradedFile | None:
    """None for a warm-up, and for a heavy file that is to wait its turn elsewhere."""
    if isinstance(work, WarmUp):
        _warm_up(work)
        return None
    upload = Upload(work.name, work.read())
    if work.only_if_light and _weight(upload.data) > LIGHT_BYTES:
        return None
    book = read_upload(upload)
    with Course(work.folder, serving=True) as course:
        result = result_of(upload, book, work.claim, course.assignments, TaskFinder(course))
        return GradedFile(result, try_ahead(course, result) if isinstance(work.source, Path) else {})


def warm_ups(course: Course) -> list[WarmUp]:
    return [WarmUp(course.folder, key) for key in ("", *issued_assignments(course))]


def too_hard(work: Work) -> GradedFile:
    """The result of a file that its process did not survive."""
    return GradedFile(rejected(work.name, too_hard_to_read(work.read())), {})


def _warm_up(wish: WarmUp) -> None:
    with Course(wish.folder, serving=True) as course:
        if wish.assignment:
            assignment = course.assignments.find(wish.assignment)
            task = assignment.task(next(iter(assignment.variants)))
            # A wrong answer makes the marker load every other variant, which is the slow part.
            steps, answers = task.method.steps, solve(task).answers()
            computed = [key for key in answers if steps[key].kind.calculated]
            judge(task, {key: Entry(1.5 * float(answers[key])) for key in computed[:1]}, Marking())
            in_every_language(assignment.title)


def _weight(data: bytes) -> int:
    """How much there is to parse. A photo takes about as long as a tenth of its bytes in XML."""
    with suppress(*BREAKAGE), ZipFile(BytesIO(data)) as archive:
        return sum(entry.file_size for entry in archive.infolist() if entry.filename.endswith((".xml", ".rels")))
    return len(data) // (10 if is_picture(data) else 1)
