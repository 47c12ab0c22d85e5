"""The history of the course."""

from fastapi import APIRouter
from starlette.responses import Response

from hydrograde.web.parts.paging import ON_A_PAGE
from hydrograde.web.server.authentication import Staff
from hydrograde.web.server.visit import INSTRUCTOR_HOME
from hydrograde.works.history import history_page

router = APIRouter(prefix=INSTRUCTOR_HOME)


@router.get("/history")
def history(visit: Staff, page: int = 0) -> Response:
    entries, older = visit.do(history_page, page, ON_A_PAGE)
    return visit.page("works/history", entries=entries, older=older)
