"""One student's work beside its key, manual marks, and the queue of what needs a look."""

from functools import partial

from fastapi import APIRouter
from starlette.responses import Response

from grader.uploads.batches import Upload
from hydrograde.actions import review as oversight
from hydrograde.actions.grade import course_results
from hydrograde.actions.print_keys import key_pdf
from hydrograde.actions.solve import task_of
from hydrograde.actions.view_own_work import own_files
from hydrograde.course.claims import Claim
from hydrograde.intake.receiving import hand_in
from hydrograde.runtime.files import disk_fault
from hydrograde.store import mark_history as standings
from hydrograde.store.checks import checks
from hydrograde.store.course import Course
from hydrograde.store.submissions import Submission, submissions
from hydrograde.web import step_tables as tables
from hydrograde.web.authentication import INSTRUCTOR_HOME, Instructor, Visit
from hydrograde.web.charts import banded_charts
from hydrograde.web.guards import Refusal
from hydrograde.web.instructor.classes import refresh_later
from hydrograde.web.pages import document, download, go_to
from solutions.assignments import find_assignment
from solutions.records.identity import Identity
from solutions.records.step_marks import Status
from variants.messages import InputError

router = APIRouter(prefix=INSTRUCTOR_HOME)
REVIEW = f"{INSTRUCTOR_HOME}/review"


@router.get("/assignments/{key}/students/{student}")
def work(visit: Instructor, key: str, student: int, attempt: int = 0) -> Response:
    return _work_page(visit, key, student, attempt)


@router.post("/assignments/{key}/students/{student}")
def override(visit: Instructor, key: str, student: int, attempt: int = 0) -> Response:
    score = None if visit.field("action") == "clear" else oversight.parse_score(visit.field("score"))
    try:
        with visit.course() as course:
            _task(course, key, student)
            oversight.override(course, student, key, score, visit.field("why"), visit.field("step"))
    except InputError as error:
        return _work_page(visit, key, student, attempt, error)
    refresh_later(visit, key, [student])
    return go_to(_place(key, student), "saved")


@router.get("/assignments/{key}/students/{student}/key.pdf")
async def worked_key(visit: Instructor, key: str, student: int) -> Response:
    identity = await visit.in_course(lambda course: _task(course, key, student))
    return document(await visit.site.printed(partial(key_pdf, identity, visit.say)), f"{key} {student} key.pdf")


@router.get("/review")
def review(visit: Instructor) -> Response:
    with visit.course() as course:
        results, sent = course_results(course), submissions(course)
        status = {each.number: each.result and each.result.status for each in sent}
        fresh = [each for each in sent if not each.reviewed]
        return visit.page(
            "review",
            results=results,
            doubtful=[each for each in sent if each.awaits_review],
            suspect=[each for each in sent if each.number in results and results[each.number].evidence],
            unplaced=[each for each in fresh if status[each.number] in (Status.REJECTED, None)],
            students=course.students(),
            issued=[find_assignment(key) for key in course.assignments()],
        )


@router.get("/files/{number}")
def file(visit: Instructor, number: int) -> Response:
    with visit.course() as course:
        submission = _submission(course, number)
    return download(_bytes(visit, submission), submission.name)


@router.post("/files/{number}/accept")
def accept(visit: Instructor, number: int) -> Response:
    with visit.course() as course:
        submission = _submission(course, number)
        if submission.student and submission.assignment:
            oversight.accept(course, submission.student, submission.assignment)
        else:
            course.db.execute("UPDATE submissions SET reviewed = 1 WHERE id = ?", [number])
    return go_to(REVIEW, "saved")


@router.post("/files/{number}/place")
def place(visit: Instructor, number: int) -> Response:
    """Mark a file that named no student of the course as the work of one."""
    key, wish = visit.field("assignment"), visit.field("student")
    with visit.course() as course:
        submission, student = _submission(course, number), oversight.find_student(course, wish)
        _task(course, key, student)
        upload = Upload(submission.name, _bytes(visit, submission), sender=submission.sender)
        ((placed, result),) = hand_in(course, [upload], Claim(key, student=student), submission.sent)
    if result.status is Status.REJECTED:
        raise InputError(result.messages[0])
    refresh_later(visit, key, [student])
    return go_to(f"{_place(key, student)}?attempt={placed}")


def _place(key: str, student: int) -> str:
    return f"{INSTRUCTOR_HOME}/assignments/{key}/students/{student}"


def _task(course: Course, key: str, student: int) -> Identity:
    if student not in course.students():
        raise Refusal(404)
    return oversight.issued_task(course, student, key)


def _submission(course: Course, number: int) -> Submission:
    for submission in submissions(course, number=number):
        return submission
    raise Refusal(404)


def _bytes(visit: Visit, submission: Submission) -> bytes:
    try:
        return (visit.site.folder / submission.path).read_bytes()
    except OSError as error:
        raise Refusal(404, disk_fault(error, submission.path)) from error


def _work_page(visit: Visit, key: str, student: int, attempt: int, problem: InputError | None = None) -> Response:
    with visit.course() as course:
        identity, history = _task(course, key, student), standings.history(course, student, key)
        sent = {number: _submission(course, number) for number in own_files(course, student, key)}
        counted = history[-1].submission if history else None
        shown = sent.get(attempt or counted or max(sent, default=0))
        results = course_results(course, key)
        results |= {number: each.result for number, each in sent.items() if each.result and number not in results}
        result, task = results.get(shown.number) if shown else None, task_of(identity)
        return visit.page(
            "work",
            problem,
            assignment=task.assignment,
            task=task,
            identity=identity,
            here=_place(key, student),
            history=history,
            attempts=list(sent.values()),
            results=results,
            counted=counted,
            shown=shown,
            result=result,
            marked=tables.marked(result, visit.say, reveal=True),
            charts=banded_charts(result, visit.say),
            lines=tables.lines(task.method, visit.say),
            overrides=standings.overrides(course, student, key),
            checks_used=len(checks(course, student, key)),
        )
