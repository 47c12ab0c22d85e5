"""One student's work beside its key, manual marks, and the queue of what needs a look."""

from fastapi import APIRouter
from starlette.responses import Response

from hydrograde.actions.find_student import find_student
from hydrograde.actions.grade import place_file
from hydrograde.actions.override import override, parse_score
from hydrograde.actions.print_keys import students_key
from hydrograde.actions.review import accept_file, review_queue
from hydrograde.actions.view_work import stored_file, view_work
from hydrograde.web import step_tables
from hydrograde.web.authentication import INSTRUCTOR_HOME, Instructor, Visit
from hydrograde.web.charts import svg_charts
from hydrograde.web.instructor.students import marks_of_pairs
from hydrograde.web.pages import document, download, go_to
from solutions.assignments import find_assignment, method_of
from variants.messages import InputError

router = APIRouter(prefix=INSTRUCTOR_HOME)
REVIEW = f"{INSTRUCTOR_HOME}/review"


@router.get("/assignments/{key}/students/{student}")
def work(visit: Instructor, key: str, student: int, attempt: int = 0) -> Response:
    return _work_page(visit, key, student, attempt)


@router.post("/assignments/{key}/students/{student}")
def set_mark(visit: Instructor, key: str, student: int, attempt: int = 0) -> Response:
    score = None if visit.field("action") == "clear" else parse_score(visit.field("score"))
    why, step = visit.field("why"), visit.field("step")
    try:
        visit.do(override, student, key, visit.site.publish_later, score=score, why=why, step=step)
    except InputError as error:
        return _work_page(visit, key, student, attempt, error)
    return go_to(_place(key, student), "saved")


@router.get("/assignments/{key}/students/{student}/key.pdf")
async def worked_key(visit: Instructor, key: str, student: int, attempt: int = 0) -> Response:
    data = await visit.site.printed(students_key, visit.actor, student, key, attempt, visit.say)
    return document(data, f"{key} {student} key.pdf")


@router.get("/review")
def review(visit: Instructor) -> Response:
    queue = visit.do(review_queue)
    more = {"issued": list(map(find_assignment, queue.issued)), "marks": marks_of_pairs(visit, queue.doubles)}
    return visit.page("review", None, **vars(queue) | more)


@router.get("/files/{number}")
def file(visit: Instructor, number: int) -> Response:
    submission, data = visit.do(stored_file, number)
    return download(data, submission.name)


@router.post("/files/{number}/accept")
def accept(visit: Instructor, number: int) -> Response:
    visit.do(accept_file, number)
    return go_to(REVIEW, "saved")


@router.post("/files/{number}/place")
def place(visit: Instructor, number: int) -> Response:
    key, student = visit.field("assignment"), visit.do(find_student, visit.field("student"))
    placed = visit.do(place_file, number, student, key, visit.site.publish_later)
    return go_to(f"{_place(key, student)}?attempt={placed}")


def _place(key: str, student: int) -> str:
    return f"{INSTRUCTOR_HOME}/assignments/{key}/students/{student}"


def _work_page(visit: Visit, key: str, student: int, attempt: int, problem: InputError | None = None) -> Response:
    found = visit.do(view_work, student, key, attempt)
    method = method_of(found.identity)
    return visit.page(
        "work",
        problem,
        **vars(found),
        assignment=find_assignment(key),
        method=method,
        here=_place(key, student),
        result=found.result,
        marked=step_tables.marked(found.result, visit.say, reveal=True),
        charts=svg_charts(found.result, visit.say),
        lines=step_tables.lines(method, visit.say),
    )
