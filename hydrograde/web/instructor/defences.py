"""The defence: the class, a sitting, and one student's ticket."""

from fastapi import APIRouter
from starlette.responses import Response

from generator.defences.wording import DIRECTION_WORDS
from hydrograde.course.numbers import parse_number
from hydrograde.defences.scores import defended
from hydrograde.defences.sitting import Outcome as Stage, open_sitting, room
from hydrograde.defences.tickets import print_tickets, students_ticket
from hydrograde.drawing.wall import cards_of_work
from hydrograde.review.override import five_point_meaning
from hydrograde.web.instructor.progress import start
from hydrograde.web.parts.drawing_cards import shown
from hydrograde.web.parts.pages import whole_number
from hydrograde.web.parts.paging import Page
from hydrograde.web.server.authentication import Instructor, Staff
from hydrograde.web.server.jobs import Job, Outcome
from hydrograde.web.server.visit import INSTRUCTOR_HOME, Visit
from hydrograde.works import step_tables
from hydrograde.works.one_work import view_work
from solutions.assignments import method_of
from variants.messages import InputError, _

router = APIRouter(prefix=INSTRUCTOR_HOME + "/assignments/{key}")
RESULTS = {"100": _("right"), "50": _("partly"), "0": _("wrong")}


@router.get("/defence")
def the_class(visit: Staff, key: str) -> Response:
    found = visit.do(room, key)
    left = found.sitting.seconds_left() if found.sitting else 0
    query = visit.request.query_params
    stages = {
        str(stage): Page.of([it for it in found.places if it.outcome is stage], whole_number(query.get(stage, "")))
        for stage in Stage
    }
    return visit.page(
        "defences/room", room=found, stages=stages, left=left, assignment=visit.assignments.find(key), here=_place(key)
    )


@router.get("/defence/board")
def board(visit: Instructor, key: str) -> Response:
    """For the projector: it names nobody."""
    found = visit.do(room, key)
    left = found.sitting.seconds_left() if found.sitting else 0
    return visit.page("defences/board", room=found, left=left, assignment=visit.assignments.find(key), here=_place(key))


@router.post("/defence/sitting")
def sitting(visit: Instructor, key: str) -> Response:
    more = visit.field("more")
    visit.do(open_sitting, key, parse_number(more or visit.field("minutes")), more=bool(more))
    return visit.done(f"{_place(key)}/defence")


@router.post("/defence/print")
def on_paper(visit: Instructor, key: str) -> Response:
    visit.do(room, key)

    def work(job: Job) -> Outcome:
        printed = visit.do(print_tickets, key, None, visit.say, job)
        return Outcome(_("The files are ready."), notes=printed.notes, files=printed.files)

    return start(visit, _("Drawing tickets"), f"{_place(key)}/defence", work)


@router.get("/students/{student}/defence")
def ticket(visit: Staff, key: str, student: int, last: int = 0) -> Response:
    return _ticket_page(visit, key, student, last=last)


@router.post("/students/{student}/defence")
def result(visit: Staff, key: str, student: int) -> Response:
    try:
        score = None if visit.field("action") == "undo" else _score(visit)
        may_ask = visit.asks_first and visit.field("score") and not visit.field("sure")
        if may_ask and (doubt := visit.do(five_point_meaning, score, "")):
            return _ticket_page(visit, key, student, InputError(doubt[0]), in_doubt=True)
        visit.do(defended, student, key, score, whole_number(visit.field("ticket")))
    except InputError as error:
        return _ticket_page(visit, key, student, error)
    if score is None:
        return visit.done(f"{_place(key)}/students/{student}/defence")
    following = visit.do(room, key).after(student)
    return visit.done(
        f"{_place(key)}/students/{following.number}/defence?last={student}" if following else f"{_place(key)}/defence"
    )


def _score(visit: Visit) -> float:
    """A typed score wins over the taps."""
    if typed := visit.field("score"):
        return parse_number(typed)
    taps = [visit.field(f"result_{number}") for number in range(min(whole_number(visit.field("count")), 3))]
    if not taps or not all(each in RESULTS for each in taps):
        raise InputError(_("Give each question a result, or type a score."))
    return float(round(sum(map(int, taps)) / len(taps)))


def _place(key: str) -> str:
    return f"{INSTRUCTOR_HOME}/assignments/{key}"


def _ticket_page(
    visit: Visit, key: str, student: int, problem: InputError | None = None, last: int = 0, in_doubt: bool = False
) -> Response:
    slip, number = visit.do(students_ticket, student, key, visit.say)
    work = visit.do(view_work, student, key)
    found = visit.do(room, key)
    return visit.page(
        "defences/ticket",
        problem,
        slip=slip,
        ticket=number,
        place=next((each for each in found.places if each.number == student), None),
        following=found.after(student),
        last=last,
        in_doubt=in_doubt,
        result=work.result,
        marked=step_tables.marked(work.result, visit.say, reveal=True),
        cards=shown(visit.do(cards_of_work, student, key), visit.say, reveal=True),
        method=method_of(slip.identity),
        results=RESULTS,
        directions=DIRECTION_WORDS,
        assignment=visit.assignments.find(key),
        here=_place(key),
    )
