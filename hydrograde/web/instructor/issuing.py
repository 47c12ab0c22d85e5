"""Previewing an assignment, issuing it, and downloading its handouts."""

from functools import partial
from pathlib import Path

from fastapi import APIRouter
from starlette.responses import Response

from hydrograde import api
from hydrograde.actions.download_handouts import preview
from hydrograde.actions.review import require_issued
from hydrograde.roster.reading import read_roster
from hydrograde.runtime.files import zipped
from hydrograde.web.authentication import INSTRUCTOR_HOME, Instructor, Visit
from hydrograde.web.guards import Refusal
from hydrograde.web.instructor.progress import start
from hydrograde.web.instructor.staging import Staging
from hydrograde.web.instructor.students import roster_text
from hydrograde.web.jobs import Job, Outcome
from hydrograde.web.pages import document
from solutions.assignments import find_assignment
from variants.messages import InputError, _

router = APIRouter(prefix=INSTRUCTOR_HOME)


@router.get("/issue/{key}")
def issue_page(visit: Instructor, key: str) -> Response:
    return _page(visit, key)


@router.post("/issue/{key}")
def issue(visit: Instructor, key: str) -> Response:
    staging = Staging()
    try:
        roster = staging.roster(visit) or _enrolled(visit, staging)
        read_roster(roster)  # Now, so that a pasted list can be mended where it stands.
    except InputError as error:
        return _page(visit, key, staging.without_folder(error))
    return _issue(visit, key, staging, roster, fresh=visit.field("fresh") == "yes")


@router.get("/issue/{key}/preview")
async def preview_variant(visit: Instructor, key: str, variant: str = "", form: str = "pdf") -> Response:
    workbook = form == "xlsx"
    say = await visit.in_course(lambda course: api.language(course.settings.language))
    data = await visit.site.printed(partial(preview, visit.site.folder, key, variant, say, workbook=workbook))
    response = document(data, f"{key}-{variant}.{'xlsx' if workbook else 'pdf'}")
    if not workbook:
        response.headers["Content-Disposition"] = response.headers["Content-Disposition"].replace(
            "attachment", "inline", 1
        )
    return response


@router.post("/assignments/{key}/reprint")
def reprint(visit: Instructor, key: str) -> Response:
    """Everyone keeps their task. The sheets get the present links, tolerances and language."""
    with visit.course() as course:
        require_issued(course, key)
        holders = course.tasks(key)
        listed = [student for number, student in course.students().items() if number in holders]
    staging = Staging()
    return _issue(visit, key, staging, staging.add_text(roster_text(listed), visit), fresh=False)


@router.get("/assignments/{key}/sheets.pdf")
def sheets(visit: Instructor, key: str) -> Response:
    with visit.course() as course:
        require_issued(course, key)
    return document(_printed(visit.site.folder / "handouts" / f"{key}.pdf").read_bytes(), f"{key}.pdf")


@router.get("/assignments/{key}/handouts.zip")
def handouts(visit: Instructor, key: str) -> Response:
    with visit.course() as course:
        require_issued(course, key)
        names = [f"{task.file_name}.{form}" for task in course.current_tasks(key) for form in ("pdf", "xlsx")]
    return document(zipped(_printed(visit.site.folder / "handouts" / key / name) for name in names), f"{key}.zip")


def _printed(path: Path) -> Path:
    if not path.is_file():
        raise Refusal(404, _("{file} is not printed yet. Print the handouts again.", file=path.name))
    return path


def _enrolled(visit: Visit, staging: Staging) -> Path:
    with visit.course() as course:
        listed = [each for each in course.students().values() if visit.field("group") in ("", each.group)]
    if not listed:
        raise InputError(_("Paste the class list, or choose its file."))
    return staging.add_text(roster_text(listed), visit)


def _issue(visit: Visit, key: str, staging: Staging, roster: Path, *, fresh: bool) -> Response:
    def work(job: Job) -> Outcome:
        with staging:
            issued = api.issue(key, roster, course=visit.site.folder, fresh=fresh, progress=job)
        job.back = f"{INSTRUCTOR_HOME}/assignments/{key}"
        return Outcome(
            _("Students who have their task: {count}.", count=len(issued)),
            (_("Student"), _("Group"), _("Variant"), _("Notes")),
            [(each["student"], each["group"], each["variant"], each["note"]) for each in issued],
            [visit.site.folder / "handouts" / f"{key}.pdf"],
        )

    return start(visit, find_assignment(key).title, f"{INSTRUCTOR_HOME}/issue/{key}", work)


def _page(visit: Visit, key: str, problem: InputError | None = None) -> Response:
    with visit.course() as course:
        students = course.students().values()
        return visit.page(
            "issue",
            problem,
            assignment=find_assignment(key),
            enrolled=len(students),
            groups=sorted({each.group for each in students} - {""}),
        )
