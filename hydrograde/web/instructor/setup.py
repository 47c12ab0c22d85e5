"""The settings: a form for the usual ones, and the whole file for the rest."""

from zoneinfo import available_timezones

from fastapi import APIRouter
from starlette.responses import Response

from hydrograde.access.links import instructors_secret
from hydrograde.authoring.course_tables import catalogue_file, catalogues, set_catalogue
from hydrograde.course.settings.scales import PASS_OR_FAIL, SCALES, THRESHOLDS
from hydrograde.setup import edit_settings
from hydrograde.web.instructor.staging import Staging
from hydrograde.web.parts.pages import document
from hydrograde.web.server.authentication import Instructor
from hydrograde.web.server.visit import INSTRUCTOR_HOME, Visit
from hydrograde.works.whole_class import assignments_issued
from variants.messages import InputError, _

router = APIRouter(prefix=INSTRUCTOR_HOME)
SETTINGS = f"{INSTRUCTOR_HOME}/settings"


@router.get("/settings")
def settings(visit: Instructor) -> Response:
    return _page(visit)


@router.post("/settings")
def save_settings(visit: Instructor) -> Response:
    try:
        if "text" in visit.form:
            visit.do(edit_settings.replace_settings, visit.field("text"), visit.field("version"))
        else:
            visit.do(edit_settings.change_settings, visit.edited(_values(visit)))
    except InputError as error:
        return _page(visit, error)
    return visit.done(SETTINGS)


@router.post("/settings/new-link")
def new_link(visit: Instructor) -> Response:
    """Every other browser is signed out. This one goes in by the new link."""
    return visit.done(f"/i/{visit.do(instructors_secret, new=True)}")


@router.get("/settings/catalogue")
def our_catalogue(visit: Instructor, name: str = "") -> Response:
    return document(visit.do(catalogue_file, name, visit.say), f"{name}.csv")


@router.post("/settings/catalogue")
def own_catalogue(visit: Instructor) -> Response:
    try:
        with Staging() as staging:
            file = staging.add_first(visit, "file")
            if not file and visit.field("action") != "ours":
                raise InputError(_("Choose a file."))
            visit.do(set_catalogue, visit.field("catalogue"), file)
    except InputError as error:
        return _page(visit, error)
    return visit.done(SETTINGS)


def _page(visit: Visit, problem: InputError | None = None) -> Response:
    text, version = visit.do(edit_settings.settings_text)
    return visit.page(
        "setup/settings",
        problem,
        values=_values(visit),
        fields=edit_settings.form_fields,
        issued=visit.do(assignments_issued),
        catalogues=visit.do(catalogues),
        scales=SCALES,
        grades=THRESHOLDS,
        grade_words=PASS_OR_FAIL,
        zones=sorted(available_timezones()),
        text=text,
        version=version,
        editing=bool(visit.faults),
    )


def _values(visit: Visit) -> dict[str, str]:
    return {key: visit.say(value) for key, value in visit.do(edit_settings.usual_settings).items()}
