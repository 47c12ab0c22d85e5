"""The page that gives the self-check page."""

from fastapi import APIRouter
from starlette.responses import Response

from hydrograde.self_checking import page
from hydrograde.web.parts.pages import download
from hydrograde.web.server.authentication import Instructor
from hydrograde.web.server.visit import INSTRUCTOR_HOME
from hydrograde.works.whole_class import issued_assignment
from variants.messages import InputError

router = APIRouter(prefix=f"{INSTRUCTOR_HOME}/assignments/{{key}}/selfcheck")


@router.get("")
def form(visit: Instructor, key: str) -> Response:
    assignment = visit.do(issued_assignment, key)
    visit.do(page.require_no_test, [key])
    where = visit.do(lambda course, _actor: course.settings.rules(key).selfcheck)
    warning = page.disclosure([key], visit.assignments)
    return visit.page("self_checking/form", assignment=assignment, where=where, warning=warning)


@router.get("/page")
def written(visit: Instructor, key: str, agreed: str = "") -> Response:
    visit.do(page.require_no_test, [key])
    if (warning := page.disclosure([key], visit.assignments)) and not agreed:
        raise InputError(warning)
    return download(page.page_for([key], visit.assignments, visit.course_language), f"{key}.html")


@router.post("")
def announce(visit: Instructor, key: str) -> Response:
    visit.do(issued_assignment, key)
    visit.do(page.announce, [key], visit.field("where"))
    return visit.done(router.prefix.format(key=key))
