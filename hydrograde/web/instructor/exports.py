"""The files that an instructor takes away: marks, the gradebook, feedback, keys and the class report."""

from urllib.parse import urlencode

from fastapi import APIRouter
from starlette.responses import Response

from hydrograde.course.actors import NotFound
from hydrograde.course.numbers import parse_number
from hydrograde.course.settings.scales import SCALES
from hydrograde.enrolment.list_students import list_students
from hydrograde.exports import columns
from hydrograde.exports.class_report import write_report
from hydrograde.exports.documents import feedback_zip, keys_zip
from hydrograde.exports.marks import export, export_gradebook
from hydrograde.web.instructor.progress import start
from hydrograde.web.instructor.staging import Staging
from hydrograde.web.parts.pages import whole_number
from hydrograde.web.parts.paging import Page
from hydrograde.web.server.authentication import Instructor
from hydrograde.web.server.jobs import Job, Outcome
from hydrograde.web.server.visit import INSTRUCTOR_HOME, Visit
from hydrograde.works.whole_class import assignments_issued
from variants.messages import InputError, _
from variants.students import in_class_order

router = APIRouter(prefix=INSTRUCTOR_HOME)
EXPORT = f"{INSTRUCTOR_HOME}/export"
READY = _("The files are ready.")


@router.get("/export")
def export_page(visit: Instructor) -> Response:
    return visit.page("exports/export", issued=visit.do(assignments_issued), scales=SCALES, scale=visit.scale)


@router.post("/export")
def export_marks(visit: Instructor) -> Response:
    key, scale, staging = visit.field("assignment") or None, visit.field("scale") or None, Staging()
    worksheet, say = staging.add_first(visit, "moodle"), visit.course_language
    statement = visit.field("action") == "statement"

    def work(job: Job) -> Outcome:
        with staging:
            done = visit.do(
                export, say, scale=scale, worksheet=worksheet, assignment=key, statement=statement, progress=job
            )
        files = done.files[:2] if statement else [*done.files, visit.do(export_gradebook, say)]
        return Outcome(READY, files=files, notes=done.notes)

    return start(visit, _("Export"), EXPORT, work)


@router.get("/columns")
def columns_page(visit: Instructor, title: str = "", page: int = 0) -> Response:
    return _columns_page(visit, title, page)


@router.post("/columns")
def change_column(visit: Instructor) -> Response:
    title, action = visit.field("title"), visit.field("action")
    try:
        if action == "marks":
            typed = {
                whole_number(name.removeprefix("mark.")): it for name, it in visit.edited(_marks(visit, title)).items()
            }
            if pasted := visit.form.get("pasted", ""):
                typed |= visit.do(columns.marks_in, title, columns.pasted_rows(str(pasted)))
            visit.do(columns.enter_marks, title, typed)
        else:
            visit.do(columns.set_column, title, parse_number(visit.field("points")) if action == "add" else None)
    except InputError as error:
        return _columns_page(visit, title, 0, error)
    return visit.done(f"{INSTRUCTOR_HOME}/columns?{urlencode({'title': title})}")


def _marks(visit: Visit, title: str) -> dict[str, str]:
    marks = next((each.marks for each in visit.do(columns.columns) if each.title == title), {})
    return {f"mark.{each.id}": visit.say(marks.get(each.id, "")) for each in visit.do(list_students) if each.active}


def _columns_page(visit: Visit, title: str, page: int, problem: InputError | None = None) -> Response:
    found = visit.do(columns.columns)
    column = next((each for each in found if each.title == title), found[-1] if found else None)
    students = sorted((it for it in visit.do(list_students) if it.active), key=lambda it: in_class_order(it.details))
    shown, marks = Page.of(students, page), _marks(visit, column.title if column else "")
    values = {f"mark.{each.id}": marks[f"mark.{each.id}"] for each in students if each in shown.entries}
    return visit.page("exports/columns", problem, columns=found, column=column, shown=shown, values=values)


@router.post("/assignments/{key}/documents")
def documents(visit: Instructor, key: str) -> Response:
    wish, say = visit.field("action"), visit.course_language
    if wish not in ("report", "keys", "feedback"):
        raise NotFound

    def work(job: Job) -> Outcome:
        if wish == "report":
            return Outcome(READY, files=[visit.do(write_report, key, None, say)])
        made = visit.do(keys_zip if wish == "keys" else feedback_zip, key, say, job)
        return Outcome(READY, files=[made]) if made else Outcome(_("Nothing has been handed in yet."))

    return start(visit, _("Export"), f"{INSTRUCTOR_HOME}/assignments/{key}", work)
