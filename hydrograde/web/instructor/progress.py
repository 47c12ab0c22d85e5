"""The page of a long operation, and the files that it made."""

from collections.abc import Callable

from fastapi import APIRouter
from starlette.responses import Response

from hydrograde.web.authentication import INSTRUCTOR_HOME, Instructor, Visit
from hydrograde.web.guards import Refusal
from hydrograde.web.jobs import Job, Outcome
from hydrograde.web.pages import document, go_to
from variants.messages import Text

router = APIRouter(prefix=f"{INSTRUCTOR_HOME}/jobs")


def start(visit: Visit, title: Text | str, back: str, work: Callable[[Job], Outcome]) -> Response:
    return go_to(f"{router.prefix}/{visit.site.jobs.start(Job(title, back), work)}")


@router.get("/{number}")
def job(visit: Instructor, number: int) -> Response:
    return visit.page("job", job=_job(visit, number), here=f"{router.prefix}/{number}")


@router.get("/{number}/files/{index}")
def job_file(visit: Instructor, number: int, index: int) -> Response:
    outcome = _job(visit, number).outcome
    if outcome is None or index not in range(len(outcome.files)) or not (path := outcome.files[index]).is_file():
        raise Refusal(404)
    return document(path, path.name)


def _job(visit: Visit, number: int) -> Job:
    if found := visit.site.jobs.find(number):
        return found
    raise Refusal(404)
