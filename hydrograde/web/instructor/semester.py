"""The page that backs a course up, restores one, and starts the next semester."""

from pathlib import Path

from fastapi import APIRouter
from starlette.responses import Response

from hydrograde.course.actors import NotFound
from hydrograde.semester.backup import backup, restore
from hydrograde.semester.next_semester import folder_beside, start_next_semester
from hydrograde.setup.opening import sharing_notes
from hydrograde.web.instructor.progress import start
from hydrograde.web.instructor.staging import Staging
from hydrograde.web.server.authentication import Instructor
from hydrograde.web.server.jobs import Job, Outcome
from hydrograde.web.server.visit import INSTRUCTOR_HOME, Visit
from variants.messages import InputError, Text, _

router = APIRouter(prefix=f"{INSTRUCTOR_HOME}/keeping")


@router.get("")
def backup_page(visit: Instructor) -> Response:
    return _page(visit)


@router.post("")
def keep(visit: Instructor) -> Response:
    if not (act := {"backup": _backup, "restore": _restore, "next": _next}.get(visit.field("action"))):
        raise NotFound
    try:
        return act(visit)
    except InputError as error:
        return _page(visit, error)


def _backup(visit: Visit) -> Response:
    def work(job: Job) -> Outcome:
        file, notes = visit.do(backup, None, job)
        return Outcome(_("The backup is ready. Download it."), files=[file], notes=notes)

    return start(visit, _("Backup"), router.prefix, work)


def _restore(visit: Visit) -> Response:
    folder, staging = visit.do(folder_beside, visit.field("restored")), Staging()
    if not (file := staging.add_first(visit, "file")):
        raise InputError(_("Choose a file."))

    def work(job: Job) -> Outcome:
        with staging:
            done, *notes = restore(file, visit.actor, folder, job)
        return Outcome(done, notes=[*notes, _how_to_open(visit, folder)])

    return start(visit, _("Restoring"), router.prefix, work)


def _next(visit: Visit) -> Response:
    folder = visit.do(folder_beside, visit.field("next"))
    return visit.tell(router.prefix, [*visit.do(start_next_semester, folder), _how_to_open(visit, folder)])


def _how_to_open(visit: Visit, folder: Path) -> Text:
    if visit.site.start_page:
        return _("Open it from the page of your courses: the link is at the foot of this page.")
    return _("To work in it, open the course in the folder {folder}.", folder=str(folder))


def _page(visit: Visit, problem: InputError | None = None) -> Response:
    return visit.page(
        "semester/backup", problem, home=str(visit.site.folder.parent), cautions=sharing_notes(visit.site.folder)
    )
