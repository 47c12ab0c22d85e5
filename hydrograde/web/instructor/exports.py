"""The files that an instructor takes away: marks, the gradebook, feedback, keys and the class report."""

from fastapi import APIRouter
from starlette.responses import Response

from hydrograde.course.actors import NotFound
from hydrograde.course.settings.scales import SCALES
from hydrograde.exports.class_report import write_report
from hydrograde.exports.documents import feedback_zip, keys_zip
from hydrograde.exports.marks import export, export_gradebook
from hydrograde.web.instructor.progress import start
from hydrograde.web.instructor.staging import Staging
from hydrograde.web.server.authentication import Instructor
from hydrograde.web.server.jobs import Job, Outcome
from hydrograde.web.server.visit import INSTRUCTOR_HOME
from hydrograde.works.whole_class import assignments_issued
from variants.messages import _

router = APIRouter(prefix=INSTRUCTOR_HOME)
EXPORT = f"{INSTRUCTOR_HOME}/export"
READY = _("The files are ready.")


@router.get("/export")
def export_page(visit: Instructor) -> Response:
    return visit.page("exports/export", issued=visit.do(assignments_issued), scales=SCALES, scale=visit.scale)


@router.post("/export")
def export_marks(visit: Instructor) -> Response:
    key, scale, staging = visit.field("assignment") or None, visit.field("scale") or None, Staging()
    worksheet, say = next(map(staging.add, visit.files("moodle")), None), visit.course_language
    statement = visit.field("action") == "statement"

    def work(job: Job) -> Outcome:
        with staging:
            done = visit.do(
                export, say, scale=scale, worksheet=worksheet, assignment=key, statement=statement, progress=job
            )
        files = done.files[:2] if statement else [*done.files, visit.do(export_gradebook, say)]
        return Outcome(READY, files=files, notes=done.notes)

    return start(visit, _("Export"), EXPORT, work)


@router.post("/assignments/{key}/documents")
def documents(visit: Instructor, key: str) -> Response:
    wish, say = visit.field("action"), visit.course_language
    if wish not in ("report", "keys", "feedback"):
        raise NotFound

    def work(job: Job) -> Outcome:
        if wish == "report":
            return Outcome(READY, files=[visit.do(write_report, key, None, say)])
        made = visit.do(keys_zip if wish == "keys" else feedback_zip, key, say, job)
        return Outcome(READY, files=[made]) if made else Outcome(_("Nothing has been handed in yet."))

    return start(visit, _("Export"), f"{INSTRUCTOR_HOME}/assignments/{key}", work)
