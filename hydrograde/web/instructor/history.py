"""The history of the course."""

from fastapi import APIRouter
from starlette.responses import Response

from hydrograde.actions.view_history import history
from hydrograde.web.authentication import INSTRUCTOR_HOME, Staff
from hydrograde.web.paging import Page

router = APIRouter(prefix=INSTRUCTOR_HOME)


@router.get("/history")
def history_page(visit: Staff, page: int = 0) -> Response:
    shown = Page.of(visit.do(history)[::-1], page)
    return visit.page(
        "history", entries=shown.entries, older=shown.number + 1 if shown.number + 1 < len(shown.spans) else 0
    )
