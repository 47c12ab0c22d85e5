"""One student's work beside its key, manual marks, and the queue of what needs a look."""

from urllib.parse import urlencode

from fastapi import APIRouter
from starlette.responses import Response

from hydrograde.course.numbers import parse_number
from hydrograde.drawing.wall import cards_of_work, count_doubtful
from hydrograde.enrolment.list_students import groups_of, search
from hydrograde.handing_in.grade import place_file
from hydrograde.issuing.keys import students_key
from hydrograde.review.comment import SendingBack, comment, undo_comment
from hydrograde.review.override import five_point_meaning, override
from hydrograde.review.queue import Place, accept, accept_file, entries, next_to_review, review_queue, versions
from hydrograde.review.void import void
from hydrograde.setup.opening import find_student
from hydrograde.web.instructor.enrolment.students import marks_of_pairs
from hydrograde.web.parts.charts import svg_charts
from hydrograde.web.parts.drawing_cards import shown
from hydrograde.web.parts.pages import document, download, whole_number
from hydrograde.web.parts.paging import Page
from hydrograde.web.server.authentication import Instructor, Staff
from hydrograde.web.server.visit import INSTRUCTOR_HOME, Visit
from hydrograde.works import step_tables
from hydrograde.works.one_work import file_to_serve, score_of, view_work
from hydrograde.writeups.marking import count_waiting
from solutions.assignments import method_of
from variants.messages import InputError, Text, _

router = APIRouter(prefix=INSTRUCTOR_HOME)
REVIEW = f"{INSTRUCTOR_HOME}/review"
WORKBOOK = "*workbook"
"""In place of a step's key, in the form of a manual mark."""
CARDS_ON_A_PAGE = 25
LISTS = ("waiting", "signs", "seen", "rejected")


@router.get("/assignments/{key}/students/{student}")
def work(visit: Staff, key: str, student: int, attempt: int = 0, queue: bool = False) -> Response:
    """In the `queue`, a decision leads on to the next work that awaits review."""
    return _work_page(visit, key, student, attempt, queue)


@router.post("/assignments/{key}/students/{student}")
def decide(visit: Staff, key: str, student: int, attempt: int = 0, queue: bool = False) -> Response:
    """One address for all the page's forms, so that a refused one is shown again where it stood."""
    try:
        may_ask = visit.field("ask") == "yes" and visit.field("action") == "set"
        score, step = parse_number(visit.field("score")), visit.field("step").removeprefix(WORKBOOK)
        if may_ask and (doubt := visit.do(five_point_meaning, score, step)):
            return _work_page(visit, key, student, attempt, queue, doubt=doubt)
        notes = _act(visit, key, student)
    except InputError as error:
        return _work_page(visit, key, student, attempt, queue, error)
    mark = visit.do(score_of, student, key)
    notes.insert(0, _("No mark yet") if mark is None else _("Score: {score} out of 100", score=mark))
    if not queue:
        return visit.done(_place(key, student), *notes)
    waiting = visit.do(next_to_review)
    same = [each for each in waiting if (each.student, each.assignment) == (student, key)]
    following = [*same, *(each for each in waiting if each.number > attempt), *waiting]
    return visit.done(_in_queue(following[0]) if following else REVIEW, *notes)


@router.get("/assignments/{key}/students/{student}/key.pdf")
async def worked_key(visit: Staff, key: str, student: int, attempt: int = 0) -> Response:
    data = await visit.site.printed(students_key, visit.actor, student, key, attempt, visit.say)
    return document(data, f"{key} {student} key.pdf")


@router.get("/review")
def review(visit: Staff, q: str = "", group: str = "") -> Response:
    """The query also names the page of each of the LISTS."""
    queue = visit.do(review_queue)
    everyone = list(queue.students.values())
    found = {each.id for each in search(everyone, q, group)} if q or group else None
    doubtful, suspect, unplaced = (
        [each for each in files if found is None or each.student in found]
        for files in (queue.doubtful, queue.suspect, queue.unplaced)
    )
    lists = (
        doubtful,
        [each for each in suspect if not each.reviewed],
        [each for each in suspect if each.reviewed],
        unplaced,
    )
    pages = {
        name: Page.of(files, whole_number(visit.request.query_params.get(name, "")), CARDS_ON_A_PAGE)
        for name, files in zip(LISTS, lists, strict=True)
    }
    shown = {
        name: Page(visit.do(entries, it.entries, of_copying=name in ("signs", "seen")), it.number, it.total, it.size)
        for name, it in pages.items()
    }
    more = {
        "issued": list(map(visit.assignments.find, queue.issued)),
        "marks": marks_of_pairs(visit, queue.doubles),
        "wish": {"q": q, "group": group},
        "groups": groups_of(everyone),
        "versions": visit.do(versions, [each for page in pages.values() for each in page.entries]),
        "unmarked": visit.do(count_waiting),
    }
    first = next((_in_queue(each) for each in doubtful if each.is_a_work), "")
    return visit.page(
        "review/review", None, first=first, shown=shown, drawings=visit.do(count_doubtful), **vars(queue) | more
    )


@router.get("/files/{number}")
async def file(visit: Staff, number: int) -> Response:
    return download(*await visit.site.printed(file_to_serve, visit.actor, number))


@router.post("/files/{number}/accept")
def keep_mark(visit: Staff, number: int) -> Response:
    visit.do(accept_file, number, visit.field("seen"))
    kept = {name: value for name in ("q", "group", *LISTS) if (value := visit.field(f"shown_{name}"))}
    return visit.done(f"{REVIEW}?{urlencode(kept)}" if kept else REVIEW)


@router.post("/files/{number}/place")
def place(visit: Instructor, number: int) -> Response:
    key, student = visit.field("assignment"), visit.do(find_student, visit.field("student"))
    placed = visit.do(place_file, number, student, key)
    return visit.tell(f"{_place(key, student)}?attempt={placed}", [_("The file is now this student's work.")])


def _place(key: str, student: int) -> str:
    return f"{INSTRUCTOR_HOME}/assignments/{key}/students/{student}"


def _in_queue(entry: Place) -> str:
    return f"{_place(entry.assignment, entry.student)}?attempt={entry.number}&queue=1"


def _act(visit: Visit, key: str, student: int) -> list[Text]:
    """Gives what the instructor should know."""
    action, seen, number = visit.field("action"), visit.field("seen"), whole_number(visit.field("number"))
    if action == "keep":
        visit.do(accept, student, key, seen)
    elif action in ("comment", "send_back"):
        asked = SendingBack(visit.field("until"), visit.field("part")) if action == "send_back" else None
        return visit.do(
            comment, student, key, visit.field("text"), step=visit.field("on_step"), send_back=asked, seen=seen
        )
    elif action == "uncomment":
        visit.do(undo_comment, student, key, number, seen)
    elif action in ("void", "unvoid"):
        why, undo = visit.field("void_why"), action == "unvoid"
        return visit.do(void, student, key, why=why, attempt=number or None, undo=undo, seen=seen)[1]
    else:
        score = None if action == "clear" else parse_number(visit.field("score"))
        why = visit.field("why")
        step = visit.field("step").removeprefix(WORKBOOK)
        workbook = visit.field("step") == WORKBOOK
        return visit.do(override, student, key, score=score, why=why, step=step, workbook=workbook, seen=seen).notes
    return []


def _work_page(
    visit: Visit,
    key: str,
    student: int,
    attempt: int,
    queue: bool,
    problem: InputError | None = None,
    doubt: tuple[Text, float] | None = None,
) -> Response:
    found = visit.do(view_work, student, key, attempt)
    method, waiting = method_of(found.identity), visit.do(next_to_review) if queue else []
    return visit.page(
        "review/work",
        problem,
        **vars(found),
        assignment=visit.assignments.find(key),
        method=method,
        here=_place(key, student),
        result=found.result,
        marked=step_tables.marked(found.result, visit.say, reveal=True),
        charts=svg_charts(found.result, visit.say, reveal=True),
        lines=step_tables.lines(method, visit.say),
        student=student,
        cards=shown(visit.do(cards_of_work, student, key), visit.say, reveal=True),
        doubt=doubt,
        for_the_workbook=WORKBOOK,
        waiting=len(waiting),
        earlier=[_in_queue(each) for each in waiting if each.number < attempt],
        later=[_in_queue(each) for each in waiting if each.number > attempt],
    )
