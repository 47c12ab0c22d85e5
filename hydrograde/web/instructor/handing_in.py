"""The page of the watched folder."""

from fastapi import APIRouter
from starlette.responses import Response

from hydrograde.handing_in.watch_folder import set_watched_folder, watched_folder
from hydrograde.web.server.authentication import Instructor
from hydrograde.web.server.visit import INSTRUCTOR_HOME, Visit
from variants.messages import InputError

router = APIRouter(prefix=f"{INSTRUCTOR_HOME}/folder")


@router.get("")
def folder_page(visit: Instructor) -> Response:
    return _page(visit)


@router.post("")
def watch(visit: Instructor) -> Response:
    """No folder stops it."""
    try:
        visit.site.folder_watch.follow(visit.do(set_watched_folder, visit.field("folder")))
    except InputError as error:
        return _page(visit, error)
    return visit.done(router.prefix)


def _page(visit: Visit, problem: InputError | None = None) -> Response:
    watching, folder = visit.site.folder_watch, visit.do(watched_folder)
    trouble = watching.last[1].problem if folder and watching.last else None
    return visit.page(
        "handing_in/folder", problem, folder=str(folder or ""), trouble=trouble, recent=list(watching.recent)[::-1]
    )
