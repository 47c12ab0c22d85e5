"""What an instructor does by hand: manual marks, the review queue, and releasing solutions."""

from dataclasses import dataclass

from grader.parsing.folding import fold, name_words
from hydrograde.actions.solve import task_of
from hydrograde.store import mark_history as standings
from hydrograde.store.course import Course, stamp
from hydrograde.store.submissions import Submission, mark_reviewed, submissions
from solutions.assignments import find_assignment
from solutions.records.identity import Identity
from solutions.records.step_marks import Status
from variants.messages import InputError, _


@dataclass(frozen=True)
class Overview:
    """`missing` are the tasks with no mark yet. `unplaced` files were rejected, or are not marked yet."""

    missing: list[Identity]
    to_review: list[Submission]
    unplaced: list[Submission]


def find_student(course: Course, wish: str) -> int:
    """By `#number`, record book, e-mail, name, or any words of the name and group that only one student has."""
    students, words = course.students(), name_words(wish)
    tests = (
        lambda number, each: (
            wish.strip() in (f"#{number}", each.record_book or None) or fold(wish) == (fold(each.email) or None)
        ),
        lambda _number, each: fold(wish) == fold(each.name),
        lambda _number, each: bool(words) and words <= name_words(f"{each.name} {each.group}"),
    )
    found = next(
        filter(None, ([number for number, each in students.items() if test(number, each)] for test in tests)), []
    )
    if not found:
        raise InputError(_("The course has no student “{student}”.", student=wish))
    if len(found) > 1:
        names = tuple(f"#{number} {students[number].name} {students[number].group}".strip() for number in found[:10])
        raise InputError(
            _("“{student}” fits several students. Name one by number: {students}.", student=wish, students=names)
        )
    return found[0]


def parse_score(typed: str) -> float:
    """What is no number becomes NaN, which `override` refuses."""
    try:
        return float(typed.replace(",", "."))
    except ValueError:
        return float("nan")


def override(
    course: Course, student: int, assignment: str, score: float | None, reason: str, step: str = ""
) -> float | None:
    """Set a manual mark out of 100, or remove it if `score` is None. Gives the student's mark as it then stands."""
    method = task_of(issued_task(course, student, assignment)).method
    if step and step not in (valid := (*method.rows, *method.steps)):
        raise InputError(
            _("{assignment} has no step “{step}”. Its steps: {valid}.", assignment=assignment, step=step, valid=valid)
        )
    if score is not None and not 0 <= score <= 100:
        raise InputError(_("A score is a number from 0 to 100, for a single step too."))
    if not (reason := " ".join(reason.split())):
        raise InputError(_("A manual mark needs a reason."))
    with course.transaction():
        course.db.execute(
            "DELETE FROM overrides WHERE assignment = ? AND student = ? AND step = ?", [assignment, student, step]
        )
        if score is not None:
            course.db.execute(
                "INSERT INTO overrides VALUES (?, ?, ?, ?, ?, ?)", [student, assignment, step, score, reason, stamp()]
            )
            mark_reviewed(course, student, assignment)
        standings.update(course, student, assignment, _("The instructor changed the mark: {reason}", reason=reason))
    return next((mark.score for mark in reversed(standings.history(course, student, assignment))), None)


def accept(course: Course, student: int, assignment: str) -> None:
    """Take a student's work off the review queue, with its mark as it is."""
    issued_task(course, student, assignment)
    mark_reviewed(course, student, assignment)


def release(course: Course, assignment: str, *, released: bool = True) -> None:
    require_issued(course, assignment)
    change = "INSERT OR IGNORE INTO released VALUES (?)" if released else "DELETE FROM released WHERE assignment = ?"
    course.db.execute(change, [assignment])


def overview(course: Course, assignment: str | None = None) -> Overview:
    if assignment:
        require_issued(course, assignment)
    handed_in = set(course.db.execute("SELECT student, assignment FROM submissions"))
    handed_in |= {key for key, mark in standings.current_marks(course).items() if mark.score is not None}
    tasks = (each.identity for each in course.current_tasks(assignment))
    return Overview(
        [each for each in tasks if (each.student_id, each.assignment) not in handed_in],
        [each for each in submissions(course, assignment=assignment, status=Status.REVIEW) if not each.reviewed],
        [*submissions(course, status=Status.REJECTED), *submissions(course, status="")],
    )


def require_issued(course: Course, assignment: str) -> None:
    find_assignment(assignment)
    if assignment not in course.assignments():
        raise InputError(_("{assignment} has not been issued in this course.", assignment=assignment))


def issued_task(course: Course, student: int, assignment: str) -> Identity:
    require_issued(course, assignment)
    if not (history := course.tasks(assignment, student).get(student)):
        name = course.students()[student].name
        raise InputError(_("{student} was not given {assignment}.", student=name, assignment=assignment))
    return history[-1].identity
