"""Previewing an assignment, issuing it, and downloading its handouts."""

from fastapi import APIRouter
from starlette.responses import PlainTextResponse, Response

from hydrograde.authoring.course_tables import keep_table, kept_table, table_file, with_own_table
from hydrograde.course.settings.index import DECLARED
from hydrograde.enrolment.changes import RowOutcome
from hydrograde.enrolment.enrol import enrol
from hydrograde.enrolment.list_students import groups_of, list_students
from hydrograde.issuing.assigning import usual_options
from hydrograde.issuing.catch_up import catch_up
from hydrograde.issuing.downloads import handouts_zip, sheets_to_print
from hydrograde.issuing.issue import reprint
from hydrograde.issuing.orders import read_order
from hydrograde.issuing.reissue import reissue
from hydrograde.issuing.single_sheet import pages_to_print, preview
from hydrograde.semester.next_semester import neighbour, neighbours
from hydrograde.setup.opening import find_student
from hydrograde.web.instructor.enrolment import class_lists
from hydrograde.web.instructor.issue_jobs import start_issue, start_printing
from hydrograde.web.instructor.staging import Staging
from hydrograde.web.parts.pages import document
from hydrograde.web.server.authentication import Instructor
from hydrograde.web.server.visit import INSTRUCTOR_HOME, Visit
from hydrograde.works.whole_class import issued_assignment
from variants.messages import InputError, _

router = APIRouter(prefix=INSTRUCTOR_HOME)
OWN = "own:"


@router.get("/issue/{key}")
def issue_page(visit: Instructor, key: str) -> Response:
    return _page(visit, key)


@router.post("/issue/{key}")
def issue_assignment(visit: Instructor, key: str) -> Response:
    group, fresh = visit.field("group"), visit.field("fresh") == "yes"
    try:
        with Staging() as staging:  # Now, so that a pasted list can be mended where it stands.
            roster, deadline = staging.roster(visit), visit.field("deadline")
            table = visit.do(kept_table, key) if visit.field("own_table") == "yes" else None
            order = read_order(
                visit.site.folder,
                key,
                roster,
                table=table,
                serving=True,
                group=group,
                fresh=fresh,
                avoid=[visit.do(neighbour, str(name)) for name in visit.form.getlist("avoid")],
                deadline=deadline,
                **{name: visit.field(name) for name in ("opens", "closes", "guidance", "printing")},
            )
    except InputError as error:
        return _page(visit, key, error)
    if order.class_list and visit.field("preview") == "yes":
        shown = visit.do(enrol, order.class_list, dry_run=True)
        if shown.told(*RowOutcome) or order.class_list.notes:
            return class_lists.show(visit, class_lists.Draft(order.class_list, shown, order))
    return start_issue(visit, order)


@router.post("/assignments/{key}/catch-up")
def issue_to_late_joiners(visit: Instructor, key: str) -> Response:
    visit.do(issued_assignment, key)
    only = [visit.do(find_student, wish)] if (wish := visit.field("student")) else []
    say = visit.course_language
    return start_printing(visit, key, lambda job: visit.do(catch_up, key, say, job, only))


@router.get("/issue/{key}/preview")
async def preview_variant(
    visit: Instructor, key: str, variant: str = "", form: str = "pdf", guidance: str = ""
) -> Response:
    workbook, own, variant = form == "xlsx", variant.startswith(OWN), variant.removeprefix(OWN)
    data = await visit.site.printed(
        preview, visit.actor, key, variant, visit.course_language, workbook=workbook, own=own, guidance=guidance
    )
    response = document(data, f"{key}-{variant}.{'xlsx' if workbook else 'pdf'}")
    if not workbook:
        response.headers["Content-Disposition"] = response.headers["Content-Disposition"].replace(
            "attachment", "inline", 1
        )
    return response


@router.get("/issue/{key}/pages")
async def page_count(visit: Instructor, key: str) -> Response:
    return PlainTextResponse(visit.say(await visit.site.printed(pages_to_print, visit.actor, key, visit.say)))


@router.post("/issue/{key}/table")
def own_table(visit: Instructor, key: str) -> Response:
    try:
        with Staging() as staging:
            if not (file := staging.add_first(visit, "table")):
                raise InputError(_("Choose a file."))
            visit.do(keep_table, key, file)
    except InputError as error:
        return _page(visit, key, error)
    return visit.done(f"{INSTRUCTOR_HOME}/issue/{key}")


@router.get("/issue/{key}/table.xlsx")
def table_of_variants(visit: Instructor, key: str, own: bool = False) -> Response:
    if own and (kept := visit.do(kept_table, key)):
        return document(kept.read_bytes(), kept.name)
    return document(visit.do(table_file, key, visit.say), f"{key}.xlsx")


@router.post("/assignments/{key}/reprint")
def reprint_handouts(visit: Instructor, key: str) -> Response:
    visit.do(issued_assignment, key)
    return start_printing(visit, key, lambda job: [visit.do(reprint, key, visit.course_language, job)])


@router.post("/assignments/{key}/students/{student}/reissue")
def reissue_task(visit: Instructor, key: str, student: int) -> Response:
    say, seen = visit.course_language, visit.field("variant")
    return start_printing(visit, key, lambda job: [visit.do(reissue, student, key, say, job, seen)])


@router.get("/assignments/{key}/sheets.pdf")
def sheets(visit: Instructor, key: str, number: int = 0) -> Response:
    path = visit.do(sheets_to_print, key, number)
    return document(path.read_bytes(), path.name)


@router.get("/assignments/{key}/handouts.zip")
def handouts(visit: Instructor, key: str) -> Response:
    return document(visit.do(handouts_zip, key), f"{key}.zip")


def _page(visit: Visit, key: str, problem: InputError | None = None) -> Response:
    students = [each for each in visit.do(list_students) if each.active]
    kept, own_variants = visit.do(kept_table, key), []
    try:
        own_variants = list(visit.do(with_own_table, key).variants) if kept else []
    except InputError as error:
        problem = problem or error
    return visit.page(
        "issuing/issue",
        problem,
        assignment=visit.assignments.find(key),
        enrolled=len(students),
        usual=visit.do(usual_options, key),
        options={name: DECLARED[name].setting for name in ("guidance", "printing")},
        groups=groups_of(students),
        own_table=kept,
        own_variants={OWN + each: each for each in own_variants},
        neighbours=visit.do(neighbours),
    )
