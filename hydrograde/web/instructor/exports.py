"""The files that an instructor takes away: marks, the gradebook, feedback, keys and the class report."""

from fastapi import APIRouter
from starlette.responses import Response

from hydrograde import api
from hydrograde.actions.export import export
from hydrograde.actions.grade import course_results
from hydrograde.actions.review import require_issued
from hydrograde.course.scales import SCALES
from hydrograde.printing.results_folder import write_feedback, write_gradebook
from hydrograde.runtime.files import write_file, zipped
from hydrograde.web.authentication import INSTRUCTOR_HOME, Instructor
from hydrograde.web.guards import Refusal
from hydrograde.web.instructor.progress import start
from hydrograde.web.instructor.staging import Staging
from hydrograde.web.jobs import Job, Outcome
from solutions.assignments import find_assignment
from variants.messages import _

router = APIRouter(prefix=INSTRUCTOR_HOME)
EXPORT = f"{INSTRUCTOR_HOME}/export"
READY = _("The files are ready.")


@router.get("/export")
def export_page(visit: Instructor) -> Response:
    with visit.course() as course:
        issued = [find_assignment(key) for key in course.assignments()]
        return visit.page("export", issued=issued, scales=SCALES, scale=course.settings.export.scale)


@router.post("/export")
def export_marks(visit: Instructor) -> Response:
    folder, key, staging = visit.site.folder, visit.field("assignment") or None, Staging()
    worksheet = next(map(staging.add, visit.files("moodle")), None)
    scale = visit.field("scale") or None

    def work(job: Job) -> Outcome:
        say = api.language(None, folder)
        with staging:
            done = export(folder, say, out=None, scale=scale, worksheet=worksheet, assignment=key, progress=job)
        with visit.course() as course:
            gradebook = write_gradebook(list(course_results(course).values()), folder / "results", say)
        return Outcome(READY, [_("Notes")], [[note] for note in done.notes], [*done.files, gradebook])

    return start(visit, _("Export"), EXPORT, work)


@router.post("/assignments/{key}/documents")
def documents(visit: Instructor, key: str) -> Response:
    folder, wish = visit.site.folder, visit.field("action")
    if wish not in ("report", "keys", "feedback"):
        raise Refusal(404)

    def work(job: Job) -> Outcome:
        if wish == "report":
            return Outcome(READY, files=[api.report(course=folder, assignment=key)])
        with Staging() as staging, visit.course() as course:
            require_issued(course, key)
            if wish == "keys":
                api.key(key, out=staging.folder, course=folder, progress=job)
            else:
                results, say = list(course_results(course, key).values()), api.language(None, folder)
                write_feedback(results, [each.counts for each in results], course.released(), staging.folder, say, job)
            if not (files := sorted(staging.folder.rglob("*.pdf"))):
                return Outcome(_("Nothing has been handed in yet."))
            return Outcome(READY, files=[write_file(folder / "export" / f"{key}-{wish}.zip", zipped(files))])

    return start(visit, _("Export"), f"{INSTRUCTOR_HOME}/assignments/{key}", work)
