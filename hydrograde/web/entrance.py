"""The two pages that need no visit: the front page, and the instructor's link."""

from fastapi import APIRouter, Request
from starlette.responses import Response

from hydrograde.web import pages
from hydrograde.web.authentication import INSTRUCTOR_HOME, identify, strangers_language

router = APIRouter()


@router.get("/")
def front(request: Request) -> Response:
    return pages.page(request, "front", strangers_language(request), visit=None, problem=None)


@router.get("/i/{token}")
def enter(request: Request, token: str) -> Response:
    """The secret moves into a cookie, so that a screen shown to the class does not give it away."""
    visit = identify(request, lambda _course: token, instructor=True)
    response = pages.go_to(INSTRUCTOR_HOME)
    response.set_cookie(visit.cookie, token, path=INSTRUCTOR_HOME, secure=request.url.scheme == "https", httponly=True)
    return response
