"""The history of the course."""

from fastapi import APIRouter
from starlette.responses import Response

from hydrograde.actions.view_history import history_page
from hydrograde.web.authentication import INSTRUCTOR_HOME, Staff
from hydrograde.web.paging import ON_A_PAGE

router = APIRouter(prefix=INSTRUCTOR_HOME)


@router.get("/history")
def history(visit: Staff, page: int = 0) -> Response:
    entries, older = visit.do(history_page, page, ON_A_PAGE)
    return visit.page("history", entries=entries, older=older)
