"""The course's students and their links."""

from fastapi import APIRouter
from starlette.responses import Response

from hydrograde.actions import links
from hydrograde.actions.enrol import enrol
from hydrograde.web.authentication import INSTRUCTOR_HOME, Instructor, Visit
from hydrograde.web.instructor.staging import Staging
from hydrograde.web.pages import document, go_to
from variants.messages import InputError, _

router = APIRouter(prefix=f"{INSTRUCTOR_HOME}/students")


@router.get("")
def students(visit: Instructor) -> Response:
    return _page(visit)


@router.post("")
def add_students(visit: Instructor) -> Response:
    try:
        with Staging() as staging:
            if not (roster := staging.roster(visit)):
                raise InputError(_("Paste the class list, or choose its file."))
            listed = visit.do(enrol, roster)
    except InputError as error:
        return _page(visit, error)
    return go_to(router.prefix, "variants" if any(each.variant for each in listed) else "saved")


@router.get("/links.xlsx")
def links_workbook(visit: Instructor) -> Response:
    return document(visit.do(links.links_workbook, str(visit.request.base_url), visit.say), "links.xlsx")


@router.post("/{student}/revoke")
def revoke(visit: Instructor, student: int) -> Response:
    visit.do(links.revoke_link, student)
    return go_to(router.prefix, "revoked")


def _page(visit: Visit, problem: InputError | None = None) -> Response:
    return visit.page("students", problem, students=visit.do(links.student_links, str(visit.request.base_url)))
