"""The page of a long operation, and the files that it made."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache

from fastapi import APIRouter
from starlette.responses import Response

from hydrograde.setup.opening import WouldMove
from hydrograde.web.parts.pages import Refusal, document, go_to
from hydrograde.web.server.authentication import Instructor
from hydrograde.web.server.jobs import Job, Outcome
from hydrograde.web.server.visit import INSTRUCTOR_HOME, Visit
from variants.messages import InputError, Text, _

router = APIRouter(prefix=f"{INSTRUCTOR_HOME}/jobs")


def start(visit: Visit, title: Text | str, back: str, work: Callable[[Job], Outcome]) -> Response:
    """Its outcome tells of the marks that it moved. If it would lower one, it stops and asks."""

    def asking_first(job: Job) -> Outcome:
        try:
            outcome = work(job)
        except WouldMove as question:
            token = question.token

            def agree() -> Response:
                visit.agreed.add(token)
                return start(visit, title, back, work)

            job.agree = cache(agree)  # A double click starts it once.
            offer = _("Change these marks"), f"{router.prefix}/{job.number}", dict[str, str]()
            notes = [each.told for each in question.changes]
            return Outcome(_("This would change marks. Nothing is saved yet."), notes=notes, troubled=True, offer=offer)
        except InputError as error:
            job.back = visit.back_to_the_form(error) or job.back
            raise
        visit.site.write_owed(job)
        return replace(outcome, notes=[*outcome.notes, *visit.moved_told])

    return go_to(f"{router.prefix}/{visit.site.jobs.start(Job(title, back), asking_first)}")


@router.post("/{number}")
def agree_to(visit: Instructor, number: int) -> Response:
    if not (agree := _job(visit, number).agree):
        raise Refusal(404)
    return agree()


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
