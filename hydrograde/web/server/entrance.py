"""The front page, and signing in and out."""

from fastapi import APIRouter, Request
from starlette.responses import Response

from hydrograde.access import links
from hydrograde.access.links import SIGN_IN_SECONDS, by_link, new_sign_in
from hydrograde.web.parts import pages
from hydrograde.web.server.authentication import Staff, identify, strangers_view
from hydrograde.web.server.visit import INSTRUCTOR_HOME
from variants.messages import _

router = APIRouter()
ENDED_LINK = _("This link has been revoked or has expired, or was not copied whole. A new one is needed.")


@router.get("/")
def front(request: Request) -> Response:
    say, name = strangers_view(request)
    return pages.page(request, "front", say, visit=None, problem=None, course_name=name)


@router.get("/i/{token}")
def enter(request: Request, token: str, told: int = 0, example: bool = False) -> Response:
    """The link leaves the address bar, so that a screen shown to the class does not give it away."""
    visit = identify(request, lambda course: by_link(course, token), staff=True, refusal=ENDED_LINK)
    response = pages.go_to(INSTRUCTOR_HOME + ("/import/example" if example else f"?told={told}" if told else ""))
    sign_in, secure = new_sign_in(visit.actor, token), request.url.scheme == "https"
    response.set_cookie(visit.cookie, sign_in, SIGN_IN_SECONDS, path=INSTRUCTOR_HOME, secure=secure, httponly=True)
    return response


@router.post(f"{INSTRUCTOR_HOME}/sign-out")
def sign_out(visit: Staff) -> Response:
    visit.do(links.sign_out, visit.request.cookies[visit.cookie])
    response = pages.go_to("/", "signed_out")
    response.delete_cookie(visit.cookie, path=INSTRUCTOR_HOME)
    return response
