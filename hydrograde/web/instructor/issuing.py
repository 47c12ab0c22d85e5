"""Previewing an assignment, issuing it, and downloading its handouts."""

from collections.abc import Callable

from fastapi import APIRouter
from starlette.responses import Response

from hydrograde.actions.download_handouts import handouts_zip, sheets_to_print
from hydrograde.actions.find_student import list_students
from hydrograde.actions.issue import Issue, issue, read_order, reprint
from hydrograde.actions.print_sheet import preview
from hydrograde.actions.view_class import issued_assignment
from hydrograde.web.authentication import INSTRUCTOR_HOME, Instructor, Visit
from hydrograde.web.instructor.progress import start
from hydrograde.web.instructor.staging import Staging
from hydrograde.web.jobs import Job, Outcome
from hydrograde.web.pages import document
from solutions.assignments import find_assignment
from variants.messages import InputError, _

router = APIRouter(prefix=INSTRUCTOR_HOME)


@router.get("/issue/{key}")
def issue_page(visit: Instructor, key: str) -> Response:
    return _page(visit, key)


@router.post("/issue/{key}")
def issue_assignment(visit: Instructor, key: str) -> Response:
    group, fresh = visit.field("group"), visit.field("fresh") == "yes"
    try:
        with Staging() as staging:  # Now, so that a pasted list can be mended where it stands.
            order = read_order(visit.site.folder, key, staging.roster(visit), serving=True, group=group, fresh=fresh)
    except InputError as error:
        return _page(visit, key, error)
    return _start(visit, key, lambda job: visit.do(issue, order, visit.course_language, job))


@router.get("/issue/{key}/preview")
async def preview_variant(visit: Instructor, key: str, variant: str = "", form: str = "pdf") -> Response:
    workbook = form == "xlsx"
    data = await visit.site.printed(preview, visit.actor, key, variant, visit.course_language, workbook=workbook)
    response = document(data, f"{key}-{variant}.{'xlsx' if workbook else 'pdf'}")
    if not workbook:
        response.headers["Content-Disposition"] = response.headers["Content-Disposition"].replace(
            "attachment", "inline", 1
        )
    return response


@router.post("/assignments/{key}/reprint")
def reprint_handouts(visit: Instructor, key: str) -> Response:
    visit.do(issued_assignment, key)
    return _start(visit, key, lambda job: visit.do(reprint, key, visit.course_language, job))


@router.get("/assignments/{key}/sheets.pdf")
def sheets(visit: Instructor, key: str, number: int = 0) -> Response:
    path = visit.do(sheets_to_print, key, number)
    return document(path.read_bytes(), path.name)


@router.get("/assignments/{key}/handouts.zip")
def handouts(visit: Instructor, key: str) -> Response:
    return document(visit.do(handouts_zip, key), f"{key}.zip")


def _start(visit: Visit, key: str, action: Callable[[Job], Issue]) -> Response:
    def work(job: Job) -> Outcome:
        issued = action(job)
        job.back = f"{INSTRUCTOR_HOME}/assignments/{key}"
        return Outcome(
            _("Students who have their task: {count}.", count=len(issued.handouts)),
            (_("Student"), _("Group"), _("Variant"), _("Notes")),
            [
                (each.identity.student.name, each.identity.student.group, each.identity.variant, each.note)
                for each in issued.handouts
            ],
            [issued.to_print],
        )

    return start(visit, find_assignment(key).title, f"{INSTRUCTOR_HOME}/issue/{key}", work)


def _page(visit: Visit, key: str, problem: InputError | None = None) -> Response:
    students = visit.do(list_students).values()
    groups = sorted({each.group for each in students} - {""})
    return visit.page("issue", problem, assignment=find_assignment(key), enrolled=len(students), groups=groups)
