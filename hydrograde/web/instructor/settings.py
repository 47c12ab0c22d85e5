"""The settings: a form for the usual ones, and the whole file for the rest."""

from zoneinfo import available_timezones

from fastapi import APIRouter
from starlette.responses import Response

from hydrograde.actions import edit_settings
from hydrograde.actions.links import instructors_secret
from hydrograde.web.authentication import INSTRUCTOR_HOME, Instructor, Visit
from hydrograde.web.pages import LANGUAGE_NAMES, go_to
from variants.messages import InputError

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
            typed = {key: visit.field(key) for key in edit_settings.USUAL if key in visit.form}
            visit.do(edit_settings.change_settings, typed)
    except InputError as error:
        return _page(visit, error)
    return go_to(SETTINGS, "settings")


@router.post("/settings/new-link")
def new_link(visit: Instructor) -> Response:
    """Every other browser is signed out. This one goes in by the new link."""
    return go_to(f"/i/{visit.do(instructors_secret, new=True)}")


def _page(visit: Visit, problem: InputError | None = None) -> Response:
    values, (text, version) = visit.do(edit_settings.usual_settings), visit.do(edit_settings.settings_text)
    values["language"] = values["language"] or visit.say.code
    return visit.page(
        "settings",
        problem,
        values={key: visit.field(key, visit.say(value)) for key, value in values.items()},
        names=LANGUAGE_NAMES,
        zones=sorted(available_timezones()),
        text=visit.field("text", text),
        version=version,
        editing="text" in visit.form or bool(visit.faults),
    )
