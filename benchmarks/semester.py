"""A course at the end of a simulated semester: every student has made three attempts at every assignment.

Each first attempt has a slip and is the student's own. The later two are flawless and are judged once for a variant,
which keeps the making of 40,500 works to minutes. Every workbook is a real one, and can be marked again.
Every work is defended, and each work on pump-network has placed points and a write-up, which is marked for every other.
"""

import random
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from functools import cache
from pathlib import Path

from benchmarks.students import Student
from benchmarks.writeups import written
from generator.handout.workbook import answer_workbook
from generator.writeups.word_file import word_file
from grader.copying.habits import habits_of
from grader.drawing.finding import points_file
from grader.judging.judgement import judge
from grader.reading.uploads.batches import Upload
from hydrograde.course.actors import INSTRUCTOR
from hydrograde.course.claims import Claim
from hydrograde.course.submission import Clock
from hydrograde.defences.scores import defended
from hydrograde.enrolment.class_list import ClassList, ListedStudent
from hydrograde.handing_in.file_results import result_of
from hydrograde.handing_in.reading import read_upload
from hydrograde.handing_in.receiving import save
from hydrograde.handing_in.task_on_record import TaskFinder
from hydrograde.issuing.assigning import assign
from hydrograde.issuing.orders import Order
from hydrograde.store.arrivals import Arrival, receive
from hydrograde.store.record.course import Course
from hydrograde.store.tables.tasks import current_tasks
from hydrograde.writeups.marking import assess
from solutions.assignments import KEYS, built_in, task_of
from solutions.figures.chart_pages import pages_to_draw_on
from solutions.model.assignment import Task
from solutions.model.solver import Solution
from solutions.model.values import Value
from solutions.records.identity import Identity
from solutions.records.results import NOTHING_CARRIED, PackedStepResults, Result
from solutions.records.scoring import Marking, score
from solutions.records.step_results import Entry, Status
from templates.language import Language
from variants import students

GROUP_SIZE, ONE_TO_REVIEW_IN = 25, 50
SYLLABLES = [consonant + vowel for consonant in "бвгдзклмнпрстч" for vowel in "аеиоу"]


def class_list(count: int) -> ClassList:
    """Names of random syllables, since numbered ones would all be likely doubles of each other."""
    rng = random.Random(0)
    names = (" ".join("".join(rng.choices(SYLLABLES, k=size)).title() for size in (4, 3)) for _each in range(count))
    return ClassList(
        [
            ListedStudent(row, students.Student(name, f"Sample-{row // GROUP_SIZE}", "", f"{row}@uni.example"))
            for row, name in enumerate(names)
        ]
    )


def make_semester(folder: Path, count: int) -> None:
    start = datetime.now(UTC) - timedelta(days=100)
    with Course(folder, create_in=Language("en")) as course:
        course.db.execute("PRAGMA synchronous = OFF")
        for place, key in enumerate(KEYS):
            assign(course, INSTRUCTOR, Order(built_in(key), None if place else class_list(count)), Language("en"))
            for issued in current_tasks(course, key):
                for attempt in range(3):
                    _hand_in(course, issued.identity, attempt, start + timedelta(days=10 * place + attempt))
                if key == "pump-network":
                    _draw_and_write(course, issued.identity, start + timedelta(days=10 * place + 3))
                defended(course, INSTRUCTOR, issued.identity.student_id, key, 80)


def _draw_and_write(course: Course, identity: Identity, sent: datetime) -> None:
    number, task, rng = identity.student_id, task_of(identity), random.Random(identity.student_id)
    page = pages_to_draw_on(task)[0]
    curve = page.drawings[0].rule.apply(Solution(task))
    points = [(page.x.unit.from_si(x), y) for x, y in zip(curve.xs.tolist(), curve.ys.tolist(), strict=True)]
    words = " ".join("".join(rng.choices(SYLLABLES, k=3)) for _word in range(80))
    files = {
        "points.json": points_file(page.key, [points[:: 1 + len(points) // 20]]),
        "note.docx": written(word_file(task, identity), {1: words}),
    }
    claim = Claim(identity.assignment, student=number)
    for name, data in files.items():
        stored, _is_new = receive(course, Arrival(name, data, Clock.SERVER, sent, claim))
        upload = Upload(name, data)
        save(
            course,
            INSTRUCTOR,
            stored,
            result_of(upload, read_upload(upload), claim, course.assignments, TaskFinder(course)),
        )
    if number % 2:
        assess(course, INSTRUCTOR, number, identity.assignment, "1", 50, "Sample comment")


def _hand_in(course: Course, identity: Identity, attempt: int, sent: datetime) -> None:
    number = identity.student_id
    if attempt:
        answers, result = _flawless(identity.assignment, identity.variant, attempt)
    else:
        answers, result = _judged(task := task_of(identity), _with_a_slip(task, number))
    typed = {key: f"{value}{' ' * attempt}" for key, value in answers.items()}  # No two files are the same.
    name, data = f"{identity.student.name}.xlsx", answer_workbook(task_of(identity), identity, typed)
    arrival = Arrival(name, data, Clock.SERVER, sent, Claim(identity.assignment, student=number))
    stored, _is_new = receive(course, arrival)
    if not attempt and number % ONE_TO_REVIEW_IN == 0:
        result = replace(result, status=Status.REVIEW, messages=(NOTHING_CARRIED,))
    save(course, INSTRUCTOR, stored, replace(result, file=name, identity=identity))


def _with_a_slip(task: Task, number: int) -> dict[str, Value]:
    rng = random.Random(number)
    slip = rng.choice([key for key, step in task.method.steps.items() if step.kind.calculated]), rng.uniform(1.05, 1.3)
    try:
        return Student(task, number, slip).answers()
    except (ArithmeticError, ValueError, LookupError, StopIteration):
        return Student(task, number).answers()


@cache
def _flawless(key: str, variant: str, attempt: int) -> tuple[dict[str, Value], Result]:
    task = built_in(key).task(variant)
    answers, result = _judged(task, Student(task, attempt).answers())
    return answers, replace(result, habits=())


def _judged(task: Task, answers: dict[str, Value]) -> tuple[dict[str, Value], Result]:
    entries = {key: Entry(value, str(value), f"Answers!E{row}") for row, (key, value) in enumerate(answers.items(), 30)}
    judged = judge(task, entries, Marking())
    status, points = (
        Status.REVIEW if judged.doubts else Status.GRADED,
        score(judged.step_results, task.method, Marking()),
    )
    habits = habits_of(task, judged.step_results, {})
    return answers, Result(
        "", status, None, points, PackedStepResults(judged.step_results), judged.doubts, judged.fits, habits=habits
    )
