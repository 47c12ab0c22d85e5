"""The page that invites and revokes assistants."""

from fastapi import APIRouter
from starlette.responses import Response

from hydrograde.access import colleagues
from hydrograde.course.numbers import parse_number
from hydrograde.enrolment.list_students import groups_of, list_students
from hydrograde.web.server.authentication import Instructor
from hydrograde.web.server.visit import INSTRUCTOR_HOME, Visit
from variants.messages import InputError, _

router = APIRouter(prefix=f"{INSTRUCTOR_HOME}/colleagues")


@router.get("")
def colleagues_page(visit: Instructor) -> Response:
    return _page(visit)


@router.post("")
def change(visit: Instructor) -> Response:
    try:
        if visit.field("action") == "revoke":
            visit.do(colleagues.revoke, visit.field("name"))
            return visit.done(router.prefix)
        groups = list(map(str, visit.form.getlist("group")))
        days = parse_number(visit.field("days", str(colleagues.DAYS)))
        visit.do(colleagues.invite, visit.field("name"), groups, days)
    except InputError as error:
        return _page(visit, error)
    return visit.done(router.prefix, _("Copy their link below, and give it to them alone."))


def _page(visit: Visit, problem: InputError | None = None) -> Response:
    address = visit.address or str(visit.request.base_url)
    listed = [
        (each, colleagues.scope_of(each), colleagues.link_of(each, address))
        for each in visit.do(colleagues.list_colleagues)
    ]
    groups = groups_of(visit.do(list_students))
    return visit.page("access/colleagues", problem, colleagues=listed, groups=groups, days=str(colleagues.DAYS))
