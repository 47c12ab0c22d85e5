"""A student's practice, and their seat in a sitting."""

from fastapi import APIRouter
from starlette.responses import Response

from generator.defences.wording import DIRECTION_WORDS
from hydrograde.defences.own_defence import answer, own_defence, practice_questions, seat_questions, take_seat
from hydrograde.web.parts.pages import go_to, whole_number
from hydrograde.web.server.authentication import Student
from hydrograde.web.server.visit import Visit
from hydrograde.web.student.drafts import Typist, kept_fields, with_newer_typing
from hydrograde.web.student.handing_in import work_page
from hydrograde.works.own_work import own_work
from variants.messages import InputError

router = APIRouter(prefix="/s/{token}/{key}")
REPLIES = ("reply_0", "reply_1")


@router.get("/practice")
def practise(visit: Student, key: str, number: int = 1) -> Response:
    work = visit.do(own_work, key)
    visit.site.documents.admit(visit.actor.person)
    try:
        questions, notice = visit.do(practice_questions, key, number, visit.say), None
    except InputError as error:
        questions, notice = [], error.text
    return work_page(visit, work, "defences/practice", questions=questions, why_none=notice, number=number)


@router.get("/defence")
def sitting(visit: Student, key: str) -> Response:
    return _sitting_page(visit, key)


@router.get("/defence/clock")
def clock(visit: Student, key: str) -> Response:
    """The sitting may be made longer, or closed."""
    sitting = visit.do(own_defence, key).sitting
    return visit.page("defences/clock", sitting=sitting, left=sitting.seconds_left() if sitting else 0)


@router.post("/defence")
def sit(visit: Typist, key: str) -> Response:
    try:
        if number := whole_number(visit.field("sitting")):
            typed = with_newer_typing(visit, kept_fields(visit, key, visit.field("draft")))
            visit.do(answer, key, number, [typed.get(name, "") for name in REPLIES])
        else:
            visit.do(take_seat, key, visit.field("code"))
    except InputError as error:
        return _sitting_page(visit, key, error)
    return go_to(f"{visit.home}/{key}/defence")


def _sitting_page(visit: Visit, key: str, problem: InputError | None = None) -> Response:
    work, defence = visit.do(own_work, key), visit.do(own_defence, key)
    left = defence.sitting.seconds_left() if defence.sitting else 0
    questions = visit.do(seat_questions, key, visit.say)
    kept = kept_fields(visit, key, draft := f"defence {defence.seat.sitting.number if defence.seat else 0}")
    return work_page(
        visit,
        work,
        "defences/sitting",
        problem,
        defence=defence,
        questions=questions,
        left=left,
        draft=draft,
        typed={name: kept.get(name, "") for name in REPLIES},
        directions=DIRECTION_WORDS,
    )
