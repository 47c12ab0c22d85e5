"""A whole round on a sample class of simulated students."""

import csv
import io
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from hydrograde.authoring.verifying import filled
from hydrograde.course.actors import INSTRUCTOR
from hydrograde.demo.student import Answers
from hydrograde.handing_in.grade import Batch
from hydrograde.issuing.handouts import Handout
from hydrograde.issuing.issue import Issue, issue
from hydrograde.issuing.orders import read_order
from hydrograde.results.publish import Publisher, grade_and_write
from hydrograde.runtime.files import write_file, writing_to
from hydrograde.runtime.progress import Progress
from hydrograde.setup.edit_settings import change_settings
from hydrograde.setup.opening import open_course
from solutions.assignments import task_of
from solutions.model.assignment import Task
from solutions.model.solver import Solution, three_digits
from solutions.physics.curves import Join
from solutions.records.results import Result
from templates.language import Language
from variants.messages import Text, _


@dataclass(frozen=True)
class Demo:
    course: Path
    issued: Issue
    results: list[Result]
    published: Publisher


def flawless(task: Task) -> Answers:
    """Reads a chart to three digits, since more would be a sign of copying from the solver."""
    return Solution(task, habit=lambda step, value: three_digits(step, value) if step.place else value).answers()


def rounding(task: Task) -> Answers:
    """Joins points by straight lines, and goes on with three digits."""
    return Solution(task, dict.fromkeys(task.method.constructions, Join.STRAIGHT), three_digits).answers()


def early_slip(task: Task) -> Answers:
    """Leaves g out of the piezometric head, and carries on correctly."""
    return Solution(task, {"piezometric_head": Solution(task)("piezometric_head") * task.given["g"]}).answers()


def half_done(task: Task) -> Answers:
    keys = list(task.method.steps)
    return {key: value for key, value in rounding(task).items() if keys.index(key) < keys.index("flow_a2")}


def unreadable_cell(task: Task) -> Answers:
    return {**rounding(task), "power_a": "#DIV/0!"}


STUDENTS: tuple[tuple[Text, Callable[[Task], Answers]], ...] = (
    (_("Sample 1 (flawless)"), flawless),
    (_("Sample 2 (rounds)"), rounding),
    (_("Sample 3 (one early slip)"), early_slip),
    (_("Sample 4 (half done)"), half_done),
    (_("Sample 5 (unreadable cell)"), unreadable_cell),
)
DRAWN: dict[Callable[[Task], Answers], tuple[str, ...]] = {
    flawless: (),
    early_slip: (),
    half_done: ("relief", "valve_line", "point_a2", "parabola", "point_a3", "point_b", "total_loss"),
}
"""Who sends photos of their charts, and the curves that they leave out."""


def run_demo(wish: Path, say: Language, progress: Progress) -> Demo:
    """The demo works in an empty folder, so that nothing of the user's is touched."""
    with writing_to(wish):
        folders = (wish / f"demo-{number}" if number > 1 else wish for number in count(1))
        folder = next(each for each in folders if not each.exists() or not any(each.iterdir()))
    roster = io.StringIO()
    csv.writer(roster).writerows([("name", "group"), *((say(name), say(_("DEMO"))) for name, _habit in STUDENTS)])
    order = read_order(
        folder / "course", "pump-network", write_file(folder / "roster.csv", roster.getvalue().encode("utf-8-sig"))
    )
    with open_course(folder / "course", create_in=say) as course:
        publisher = Publisher(say, progress)
        change_settings(course, INSTRUCTOR, {"name": say(_("Sample course"))})
        issued = issue(course, INSTRUCTOR, order, say, progress)
        for handout, (_name, work) in zip(issued.handouts, STUDENTS, strict=True):
            answers = work(task_of(handout.identity))
            write_file(folder / "returned" / handout.workbook.name, filled(handout.workbook, answers))
            for number, photo in enumerate(_photos(handout, answers, DRAWN[work]) if work in DRAWN else (), 1):
                write_file(folder / "photos" / f"IMG_{handout.identity.student_id:03}{number}.jpg", photo)
        graded = grade_and_write(course, INSTRUCTOR, Batch([folder / "returned"]), publisher)
        photos = grade_and_write(course, INSTRUCTOR, Batch([folder / "photos"]), publisher)
        return Demo(course.folder, issued, [*graded.results, *photos.results], publisher)


def _photos(handout: Handout, answers: Answers, left_out: Collection[str]) -> Iterator[bytes]:
    from hydrograde.demo.student import photographed_drawing

    task, seed = task_of(handout.identity), handout.identity.student_id
    values = {key: task.method.steps[key].computable(value) for key, value in answers.items()}
    solution = Solution(task, values | {"pipe_join": Join.SMOOTH})
    for number, page in handout.charts():
        if curves := [each.rule.apply(solution) for each in page.drawings if each.key not in left_out]:
            yield photographed_drawing(handout.sheet.read_bytes(), number, page, curves, seed)
