"""The history of the course."""

from fastapi import APIRouter
from starlette.responses import Response

from hydrograde.actions.view_history import history
from hydrograde.web.authentication import INSTRUCTOR_HOME, Staff
from hydrograde.web.paging import ON_A_PAGE

router = APIRouter(prefix=INSTRUCTOR_HOME)


@router.get("/history")
def history_page(visit: Staff, page: int = 0) -> Response:
    start = max(page, 0) * ON_A_PAGE
    entries = visit.do(history)[::-1][start:]
    return visit.page("history", entries=entries[:ON_A_PAGE], older=page + 1 if len(entries) > ON_A_PAGE else 0)
