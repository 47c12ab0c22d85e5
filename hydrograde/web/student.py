"""The student's pages. Every one of them lies under the student's own link, and names no other person."""

from collections.abc import Callable
from functools import partial
from typing import Any

from fastapi import APIRouter
from starlette.responses import Response

from generator.workbook import answer_workbook
from grader.spreadsheets.limits import too_large
from hydrograde.actions.issue import Handout, course_handout, sheets_pdf, workbook_xlsx
from hydrograde.actions.solve import task_of
from hydrograde.actions.view_own_work import Attempt, Standing, standing
from hydrograde.course.claims import Claim
from hydrograde.printing.results_folder import feedback_pdf
from hydrograde.store.checks import answered
from hydrograde.store.course import Course, IssuedTask
from hydrograde.web import guards
from hydrograde.web import step_tables as tables
from hydrograde.web.authentication import Student, Visit
from hydrograde.web.charts import banded_charts
from hydrograde.web.guards import Refusal
from hydrograde.web.pages import base_name, document, download, go_to
from solutions.assignments import find_assignment
from solutions.records.results import Result
from variants.messages import InputError, _

LONGEST_ANSWER = 100
LONGEST_FILE_NAME = 150

router = APIRouter(prefix="/s/{token}")


@router.get("")
def home(visit: Student) -> Response:
    with visit.course() as course:
        held = [key for key in course.assignments() if course.tasks(key, visit.person)]
        listed = [(find_assignment(key), standing(course, visit.person, key)) for key in held]
        return visit.page("student_home", student=course.students()[visit.person], listed=listed)


@router.get("/{key}")
def assignment(visit: Student, key: str) -> Response:
    with visit.course() as course:
        return _page(visit, course, key, "student_assignment")


@router.post("/{key}")
async def send_file(visit: Student, key: str) -> Response:
    await visit.in_course(lambda course: _task(visit, course, key))
    try:
        if len(files := visit.files("file")) != 1:
            raise InputError(_("Choose your workbook first."))
        name = "".join(filter(str.isprintable, base_name(files[0].filename or "")))[-LONGEST_FILE_NAME:]
        return await _send(visit, key, name, await files[0].read())
    except InputError as error:
        return await visit.in_course(partial(_page, visit, key=key, name="student_assignment", problem=error))


@router.get("/{key}/answers")
def answers(visit: Student, key: str) -> Response:
    with visit.course() as course:
        return _answers_page(visit, course, key)


@router.post("/{key}/answers")
async def send_answers(visit: Student, key: str) -> Response:
    """Typed answers become a workbook, and go the way of any other."""

    def workbook(course: Course) -> bytes:
        identity = _handout(visit, course, key).identity
        task = task_of(identity)
        typed = {step: visit.field(f"ans_{step}")[:LONGEST_ANSWER] for step in task.method.steps}
        if not any(typed.values()):
            raise InputError(_("No answer is filled in."))
        return answer_workbook(task, identity, typed)

    try:
        name = visit.say(_("Typed answers")) + ".xlsx"
        return await _send(visit, key, name, await visit.in_course(workbook))
    except InputError as error:
        return await visit.in_course(partial(_answers_page, visit, key=key, problem=error))


@router.get("/{key}/sheet.pdf")
async def sheet(visit: Student, key: str) -> Response:
    handout = await visit.in_course(lambda course: _handout(visit, course, key))
    return await _printed(visit, partial(sheets_pdf, [handout]), f"{key} {handout.sheet.name}")


@router.get("/{key}/workbook.xlsx")
async def workbook(visit: Student, key: str) -> Response:
    handout = await visit.in_course(lambda course: _handout(visit, course, key))
    return await _printed(visit, partial(workbook_xlsx, handout), f"{key} {handout.workbook.name}")


@router.get("/{key}/checks/{number}")
def check(visit: Student, key: str, number: int) -> Response:
    with visit.course() as course:
        state = standing(course, visit.person, key)
        found = next((each for each in state.checks if each.number == number), None)
        if found is None:
            raise Refusal(404)
        return _page(
            visit, course, key, "student_check", state=state, check=found, **_shown(visit, found.result, state)
        )


@router.get("/{key}/receipts/{number}")
def receipt(visit: Student, key: str, number: int) -> Response:
    with visit.course() as course:
        state = standing(course, visit.person, key)
        attempt = _attempt(state, number)
        stored = attempt.submission.result
        # What could not be read tells nothing of what is right, so it is never withheld.
        entries = [mark.entry for mark in stored.marks.values()] if stored else []
        return _page(
            visit,
            course,
            key,
            "student_receipt",
            state=state,
            attempt=attempt,
            filled=(answered(stored) if stored else 0, len(entries)),
            unreadable=[entry.problem for entry in entries if entry.problem],
            **_shown(visit, attempt.result, state),
        )


@router.get("/{key}/receipts/{number}/file")
def own_file(visit: Student, key: str, number: int) -> Response:
    visit.site.documents.admit(visit.person)
    with visit.course() as course:
        submission = _attempt(standing(course, visit.person, key), number).submission
    if not submission.claim.student:  # It bears this student's code, but a classmate may have sent it.
        raise Refusal(404)
    return download((visit.site.folder / submission.path).read_bytes(), submission.name)


@router.get("/{key}/receipts/{number}/feedback.pdf")
async def feedback(visit: Student, key: str, number: int) -> Response:
    state = await visit.in_course(lambda course: standing(course, visit.person, key))
    result = _attempt(state, number).result
    if result is None or not result.marks:
        raise Refusal(404)
    make = partial(feedback_pdf, result, visit.say, released=state.released)
    return await _printed(visit, make, f"{key} {number}.pdf")


async def _send(visit: Visit, key: str, name: str, data: bytes) -> Response:
    claim, action = Claim(key, student=visit.person), visit.field("action")
    if action == "check":
        return go_to(f"{visit.home}/{key}/checks/{await visit.site.desk.check(claim, name, data)}")
    if action != "hand_in":
        raise InputError(_("Press either Check or Hand in."))
    number, repeated = await visit.site.desk.hand_in(claim, name, data)
    return go_to(f"{visit.home}/{key}/receipts/{number}", "repeated" if repeated else "")


async def _printed(visit: Visit, make: Callable[[], bytes], name: str) -> Response:
    visit.site.documents.admit(visit.person)
    return document(await visit.site.printed(make), name)


def _task(visit: Visit, course: Course, key: str) -> IssuedTask:
    if not (history := course.tasks(key, visit.person).get(visit.person)):
        raise Refusal(404)
    return history[-1]


def _handout(visit: Visit, course: Course, key: str) -> Handout:
    return course_handout(course, _task(visit, course, key), visit.say)


def _attempt(state: Standing, number: int) -> Attempt:
    for attempt in state.attempts:
        if attempt.submission.number == number:
            return attempt
    raise Refusal(404)


def _shown(visit: Visit, result: Result | None, state: Standing) -> dict[str, Any]:
    return {
        "marked": tables.marked(result, visit.say, reveal=state.released),
        "charts": banded_charts(result, visit.say) if state.released else [],
    }


def _page(
    visit: Visit, course: Course, key: str, name: str, problem: InputError | None = None, **values: object
) -> Response:
    identity = _task(visit, course, key).identity
    return visit.page(
        name,
        problem,
        state=values.pop("state", None) or standing(course, visit.person, key),
        identity=identity,
        assignment=find_assignment(key),
        here=f"{visit.home}/{key}",
        size_limit=guards.STUDENT_BYTES,
        too_large=too_large(guards.STUDENT_BYTES),
        **values,
    )


def _answers_page(visit: Visit, course: Course, key: str, problem: InputError | None = None) -> Response:
    task, state = task_of(_task(visit, course, key).identity), standing(course, visit.person, key)
    typed = {step: visit.field(f"ans_{step}") for step in task.method.steps}
    return _page(
        visit,
        course,
        key,
        "student_answers",
        problem,
        state=state,
        task=task,
        sections=tables.sections(task.method, visit.say),
        options=tables.options(task, visit.say),
        typed=typed if problem else tables.typed_before(state.latest, visit.say),
        longest=LONGEST_ANSWER,
    )
