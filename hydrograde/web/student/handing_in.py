"""A student's assignments, checks, hand-ins and receipts."""

from collections.abc import Callable
from typing import Any

from fastapi import APIRouter
from starlette.concurrency import run_in_threadpool
from starlette.responses import Response

from grader.reading.spreadsheets.limits import too_large
from hydrograde.drawing.wall import own_cards
from hydrograde.handing_in.drafts import Typed, own_draft
from hydrograde.handing_in.online import LONGEST_ANSWER, typed_workbook
from hydrograde.marks.reasons import on_a_writeup, on_written_parts
from hydrograde.results import own_downloads
from hydrograde.web.parts import answer_form
from hydrograde.web.parts.charts import svg_charts
from hydrograde.web.parts.drawing_cards import shown
from hydrograde.web.parts.pages import base_name, document, download, go_to
from hydrograde.web.server import guards
from hydrograde.web.server.authentication import Student
from hydrograde.web.server.visit import Visit
from hydrograde.web.student import drafts
from hydrograde.works import step_tables
from hydrograde.works.own_work import OwnWork, own_assignments, own_work
from hydrograde.works.ways import other_ways
from solutions.assignments import assignment_of, method_of, task_of
from solutions.records.results import Result
from solutions.records.workbook_layout import ANSWER_PREFIX
from variants.messages import InputError, _

LONGEST_FILE_NAME = 150

router = APIRouter(prefix="/s/{token}")


@router.get("")
def home(visit: Student) -> Response:
    student, works = visit.do(own_assignments)
    listed = [(assignment_of(each.identity), each) for each in works]
    return visit.page("handing_in/home", student=student, listed=listed)


@router.get("/{key}")
def assignment(visit: Student, key: str) -> Response:
    return _assignment_page(visit, key)


@router.post("/{key}")
async def send_file(visit: Student, key: str) -> Response:
    try:
        if len(files := visit.files("file")) != 1:
            raise InputError(_("Choose your workbook first."))
        name = "".join(filter(str.isprintable, base_name(files[0].filename or "")))[-LONGEST_FILE_NAME:]
        return await _send(visit, key, name, await files[0].read())
    except InputError as error:
        return await run_in_threadpool(_assignment_page, visit, key, error)


@router.get("/{key}/answers")
def answers(visit: Student, key: str) -> Response:
    return _answers_page(visit, key)


@router.post("/{key}/answers")
async def send_answers(visit: Student, key: str) -> Response:
    try:
        work = await run_in_threadpool(visit.do, own_work, key)
        form = answer_form.draft_name(work.identity)
        if not visit.field("checked"):  # The page of a check only repeats what was typed before.
            await drafts.keep_typing(visit, key, visit.field("draft", form))
        if visit.field("draft", form) != form:
            raise InputError(_("You have been given another task since that page was opened. Here is its form."))
        fields = drafts.with_newer_typing(visit, await run_in_threadpool(_present_fields, visit, work))
        typed = {name.removeprefix(ANSWER_PREFIX): text for name, text in fields.items()}
        data = await run_in_threadpool(visit.do, typed_workbook, key, typed, visit.say)
        notice = "merged" if fields != drafts.sent_fields(visit) else ""
        return await _send(visit, key, answer_form.typed_name(visit.say), data, notice)
    except InputError as error:
        return await run_in_threadpool(_answers_page, visit, key, error)


@router.get("/{key}/sheet.pdf")
async def sheet(visit: Student, key: str) -> Response:
    return await _printed(visit, own_downloads.own_sheet, key)


@router.get("/{key}/workbook.xlsx")
async def workbook(visit: Student, key: str) -> Response:
    return await _printed(visit, own_downloads.own_workbook, key)


@router.get("/{key}/writeup.docx")
async def word_file(visit: Student, key: str) -> Response:
    return await _printed(visit, own_downloads.own_word_file, key)


@router.get("/{key}/checks/{number}")
def check(visit: Student, key: str, number: int) -> Response:
    work = visit.do(own_work, key)
    found = work.check(number)
    typed = answer_form.fields_of(found.result, visit.say) if answer_form.was_typed(found.result) else {}
    present = _present_fields(visit, work) if typed else {}
    return work_page(
        visit,
        work,
        "handing_in/check",
        check=found,
        typed=typed,
        present=present,
        draft=answer_form.draft_name(found.result.identity or work.identity),
        **_shown(visit, found.result, work),
    )


@router.get("/{key}/receipts/{number}")
def receipt(visit: Student, key: str, number: int) -> Response:
    # In one opening of the course: this is the page of a rush.
    work, cards = visit.do(lambda course, actor: (own_work(course, actor, key), own_cards(course, actor, key, number)))
    drawn = shown(cards, visit.say)
    if cards and number not in (each.submission.number for each in work.attempts):
        return work_page(visit, work, "drawing/own", cards=drawn, number=number)
    for each in work.work.facts.writeups if number not in work.work.attempts else ():
        if each.receipt == number:
            return work_page(visit, work, "writeups/own", writeup=each, notes=list(on_a_writeup(each)))
    attempt = work.attempt(number)
    return work_page(
        visit, work, "handing_in/receipt", attempt=attempt, cards=drawn, **_shown(visit, attempt.result, work)
    )


@router.get("/{key}/receipts/{number}/file")
async def own_file(visit: Student, key: str, number: int) -> Response:
    visit.site.documents.admit(visit.actor.person)
    return download(*await visit.site.printed(own_downloads.own_file, visit.actor, key, number))


@router.get("/{key}/receipts/{number}/feedback.pdf")
async def feedback(visit: Student, key: str, number: int) -> Response:
    return await _printed(visit, own_downloads.own_feedback, key, number)


async def _send(visit: Visit, key: str, name: str, data: bytes, notice: str = "") -> Response:
    queue, action = visit.site.upload_queue, visit.field("action")
    if action == "check":
        return go_to(f"{visit.home}/{key}/checks/{await queue.check(visit.actor, key, name, data)}", notice)
    if action != "hand_in":
        raise InputError(_("Press either Check or Hand in."))
    return await hand_in_file(visit, key, name, data, notice)


async def hand_in_file(visit: Visit, key: str, name: str, data: bytes, notice: str = "") -> Response:
    part = visit.field("part") if visit.field("part") in ("drawing", "writeup") else ""
    number, repeated = await visit.site.upload_queue.hand_in(visit.actor, key, name, data, part)
    return go_to(f"{visit.home}/{key}/receipts/{number}", "repeated" if repeated else notice)


async def _printed(visit: Visit, action: Callable[..., tuple[bytes, str]], *arguments: object) -> Response:
    visit.site.documents.admit(visit.actor.person)
    return document(*await visit.site.printed(action, visit.actor, *arguments, visit.say))


def _present_fields(visit: Visit, work: OwnWork) -> dict[str, str]:
    return answer_form.present_fields(work, _draft(visit, work), visit.say)


def _draft(visit: Visit, work: OwnWork) -> dict[str, Typed]:
    return visit.do(own_draft, work.identity.assignment, answer_form.draft_name(work.identity))


def _shown(visit: Visit, result: Result | None, work: OwnWork) -> dict[str, Any]:
    return {
        "marked": step_tables.marked(result, visit.say, reveal=work.reveals(result)),
        "charts": svg_charts(result, visit.say, reveal=work.reveals(result)),
    }


def work_page(visit: Visit, work: OwnWork, name: str, problem: InputError | None = None, **values: object) -> Response:
    key = work.identity.assignment
    return visit.page(
        name,
        problem,
        state=work,
        work=work.work,
        identity=work.identity,
        to_draw=method_of(work.identity).drawings,
        to_write=method_of(work.identity).written and not work.work.test_closes,
        assignment=visit.assignments.find(key),
        here=f"{visit.home}/{key}",
        size_limit=guards.STUDENT_BYTES,
        too_large=too_large(guards.STUDENT_BYTES),
        **values,
    )


def _assignment_page(visit: Visit, key: str, problem: InputError | None = None) -> Response:
    work = visit.do(own_work, key)
    typed = [each.time for each in _draft(visit, work).values() if each.text]
    sent = [each.submission.sent for each in work.attempts if each.filled[0]]
    has_unsent = bool(typed) and (not sent or max(typed) > max(sent))
    cards = shown(visit.do(own_cards, key), visit.say)
    ways = visit.do(lambda course, actor: other_ways(course, actor.person, key))
    return work_page(
        visit,
        work,
        "handing_in/assignment",
        problem,
        cards=cards,
        has_unsent=has_unsent,
        ways=ways,
        on_parts=list(on_written_parts(work.work)),
    )


def _answers_page(visit: Visit, key: str, problem: InputError | None = None) -> Response:
    work = visit.do(own_work, key)
    task, present = task_of(work.identity), _present_fields(visit, work)
    return work_page(
        visit,
        work,
        "handing_in/answers",
        problem,
        task=task,
        sections=step_tables.sections(task.method, visit.say),
        options=answer_form.options(task, visit.say),
        typed=present,
        replaced={name: each.text for name, each in _draft(visit, work).items() if each.text != present.get(name)},
        draft=answer_form.draft_name(work.identity),
        longest=LONGEST_ANSWER,
    )
