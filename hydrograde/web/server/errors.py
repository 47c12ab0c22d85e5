"""Turns whatever a request raises into a problem that a page can show."""

from collections.abc import Callable
from dataclasses import replace

from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect
from starlette.responses import Response

from hydrograde.web.parts import pages
from hydrograde.web.parts.pages import Refusal
from hydrograde.web.server import guards
from hydrograde.web.server.jobs import FAULT
from templates.language import Language
from variants.messages import InputError, _


def add_error_pages(app: FastAPI, view: Callable[[Request], tuple[Language, str]]) -> None:
    """`view` gives a request's language and the course's name."""

    def error_page(request: Request, error: Exception) -> Response:
        problem, (say, name) = _as_problem(error), view(request)
        status, visit = pages.status_of(problem), getattr(request.state, "visit", None)
        if visit and status == 400 and (form := visit.back_to_the_form(problem)):
            response = pages.go_to(form)
        elif visit and status < 500:
            response = replace(visit, has_news=False).page("error", problem, code=status)
        else:
            values = {"visit": None, "problem": problem.text, "course_name": name, "code": status}
            response = pages.page(request, "error", say, status, **values)
        # The page for a fault is sent from outside the middleware.
        response.headers.update(guards.HEADERS | ({"Retry-After": "60"} if status == 429 else {}))
        return response

    for kind in (InputError, HTTPException, RequestValidationError, OverflowError, ClientDisconnect, Exception):
        app.add_exception_handler(kind, error_page)


def _as_problem(error: Exception) -> InputError:
    if isinstance(error, InputError):
        return error
    if isinstance(error, ClientDisconnect) or (isinstance(error, HTTPException) and error.status_code == 400):
        return InputError(_("The form did not arrive whole. Send it again."))
    if isinstance(error, HTTPException):
        return Refusal(error.status_code)
    # A number in an address may be too large for the record.
    return Refusal(404) if isinstance(error, RequestValidationError | OverflowError) else Refusal(500, FAULT)
