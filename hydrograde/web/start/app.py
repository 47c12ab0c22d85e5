"""The start page's routes. It answers only on this computer, and only to the user who started it."""

import asyncio
import threading
import time
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated
from urllib.parse import urlencode

from fastapi import APIRouter, Depends, FastAPI, Request
from starlette.datastructures import FormData, UploadFile
from starlette.responses import PlainTextResponse, Response

from grader.reading.spreadsheets.limits import too_large
from hydrograde import my_courses
from hydrograde.course.actors import INSTRUCTOR, NotFound
from hydrograde.handing_in.check_file import check_file, workbook_language
from hydrograde.runtime.hosts import network_addresses
from hydrograde.runtime.keychain import is_the_secret
from hydrograde.semester.backup import restore
from hydrograde.setup.opening import sharing_notes
from hydrograde.web.instructor.staging import Staging
from hydrograde.web.manual import help_router
from hydrograde.web.parts import pages
from hydrograde.web.parts.charts import svg_charts
from hydrograde.web.parts.pages import Refusal
from hydrograde.web.parts.qr import qr_svg
from hydrograde.web.server import guards
from hydrograde.web.server.errors import add_error_pages
from hydrograde.web.server.static_files import OurStaticFiles
from hydrograde.web.start.state import HOME, SECRET_HEADER, StartPage
from hydrograde.works import step_tables
from solutions.assignments import assignment_of
from solutions.records.results import Result
from templates.language import Language
from variants.messages import InputError, Text, _

COOKIE = "hydrograde-start"
NOT_YOURS = _("This page opens when you start hydrograde. Start it again.")
router = APIRouter()


@dataclass
class Call:
    request: Request
    state: StartPage
    form: FormData

    @property
    def say(self) -> Language:
        return pages.language(self.request, None)

    def field(self, name: str) -> str:
        return value.strip() if isinstance(value := self.form.get(name), str) else ""

    def file(self, staging: Staging) -> Path:
        if not isinstance(upload := self.form.get("file"), UploadFile) or not upload.filename:
            raise InputError(_("Choose a file."))
        return staging.add(upload)

    def page(
        self, name: str, problem: InputError | None = None, say: Language | None = None, **values: object
    ) -> Response:
        status = pages.status_of(problem) if problem else 200
        values |= {
            "visit": None,
            "course_name": "",
            "problem": problem and problem.text,
            "form_key": self.state.key("form"),
        }
        return pages.page(self.request, name, say or self.say, status, **values)


def create_start_app(state: StartPage) -> FastAPI:
    async def end_when_idle() -> None:
        while not state.is_idle:
            await asyncio.sleep(60)
        state.stop()

    @asynccontextmanager
    async def lifespan(_app: FastAPI) -> AsyncIterator[None]:
        waiting = asyncio.create_task(end_when_idle())
        try:
            yield
        finally:
            waiting.cancel()
            state.close(*state.servers)

    app = FastAPI(lifespan=lifespan, openapi_url=None, dependencies=[Depends(_by_its_own_address)])
    app.state.state = state
    app.add_middleware(guards.ProtectiveHeaders)
    app.mount("/static", OurStaticFiles())
    app.include_router(router)
    app.include_router(help_router(_view))
    add_error_pages(app, _view)
    return app


def _view(request: Request) -> tuple[Language, str]:
    return pages.language(request, None), ""


async def _by_its_own_address(request: Request) -> None:
    """Another site's name can be made to lead to this computer."""
    if f"http://{request.headers.get('host')}" != request.app.state.state.address:
        raise Refusal(403, NOT_YOURS)


async def _call(request: Request) -> AsyncIterator[Call]:
    state: StartPage = request.app.state.state
    if not is_the_secret(request.cookies.get(COOKIE, ""), state.key("cookie")):
        raise Refusal(403, NOT_YOURS)
    state.last_visit, call = time.monotonic(), Call(request, state, FormData())
    try:
        if request.method == "POST":
            guards.require_own_site(request, "")
            call.form = await guards.read_form(request, guards.INSTRUCTOR_BYTES)
            if not is_the_secret(call.field("form_key"), state.key("form")):
                raise Refusal(403, guards.FOREIGN_FORM)
        yield call
    finally:
        await call.form.close()


Own = Annotated[Call, Depends(_call)]


@router.post("/program/{what}")
async def from_a_second_start(request: Request, what: str) -> Response:
    state: StartPage = request.app.state.state
    if not is_the_secret(request.headers.get(SECRET_HEADER, ""), state.secret):
        raise Refusal(403, NOT_YOURS)
    if what == "stop":
        state.stop()
        return PlainTextResponse("")
    form = await request.form()
    return PlainTextResponse(state.new_link(str(form.get("file", "")), str(form.get("lang", ""))))


@router.get(f"{HOME}/enter/{{ticket}}")
def enter(request: Request, ticket: str) -> Response:
    state: StartPage = request.app.state.state
    if not (wish := state.use_link(ticket)):
        raise Refusal(403, NOT_YOURS)
    file, lang = wish
    place = f"{HOME}/checks/{state.stash.add(_checked(Path(file)))}" if file else HOME
    response = pages.go_to(f"{place}?{urlencode({'lang': lang})}" if lang else place)
    response.set_cookie(COOKIE, state.key("cookie"), path=HOME, httponly=True)
    return response


@router.get("/")
def front() -> Response:
    return pages.go_to(HOME)


@router.get(HOME)
def start_page(call: Own) -> Response:
    told = call.state.stash.find(pages.whole_number(call.request.query_params.get("told", "")))
    return _start_page(call, told=told if isinstance(told, list) else [])


@router.post(HOME)
def act(call: Own) -> Response:
    action, state, say = call.field("action"), call.state, call.say
    try:
        if action in ("new", "open", "sample", "example"):
            link = state.open(_folder(call, action), say.code).link + "?example=yes" * (action == "example")
            response = call.page("start/opening", link=link)
            response.headers["Refresh"] = f"0; url={link}"  # A form may not lead to another port.
            return response
        if action == "check":
            with Staging() as staging:
                return pages.go_to(f"{HOME}/checks/{state.stash.add(_checked(call.file(staging)))}")
        if action == "stop":
            state.close(*state.servers)
            threading.Timer(1, state.stop).start()  # The last page needs its style sheet.
            return call.page("start/opening", link="")
        return pages.go_to(f"{HOME}?told={state.stash.add(_change(call, action))}")
    except InputError as error:
        return _start_page(call, error)


@router.get(f"{HOME}/checks/{{number}}")
def check_page(call: Own, number: int) -> Response:
    if isinstance(result := call.state.stash.find(number), InputError):
        return _start_page(call, result)
    if not isinstance(result, Result):
        raise NotFound
    say = pages.language(call.request, workbook_language(result, call.say).code)
    with call.state.working:
        shown = {
            "marked": step_tables.marked(result, say, reveal=False),
            "charts": svg_charts(result, say, reveal=False),
        }
    title = assignment_of(result.identity).title if result.identity and result.step_results else ""
    return call.page("start/check", None, say, result=result, title=title, **shown)


def _checked(file: Path) -> Result | InputError:
    try:
        return check_file(file, named=file.name)
    except InputError as error:
        return error


def _folder(call: Call, action: str) -> Path:
    if action == "new":
        return my_courses.place_for_a_course(call.field("name")).resolve()
    if action == "open":
        return my_courses.existing_course(call.field("folder"))
    with call.state.working:
        return my_courses.sample_course(call.say).resolve()


def _change(call: Call, action: str) -> list[Text]:
    if action == "restore":
        with Staging() as staging:
            return restore(call.file(staging), INSTRUCTOR, my_courses.place_for_a_course(call.field("restored")))
    folder = my_courses.existing_course(call.field("folder"))
    if action == "close":
        call.state.close(folder)
        return [_("The course is closed. Students cannot reach it until you open it again.")]
    if action == "private":
        call.state.open(folder, call.say.code, "")
        return [_("The course is open on this computer alone.")]
    if action != "share" or (host := call.field("host")) not in network_addresses():
        raise InputError(_("This computer is not on that network now."))
    call.state.open(folder, call.say.code, host)
    return [_("The course is open to this network.")]


def _start_page(call: Call, problem: InputError | None = None, told: Sequence[Text] = ()) -> Response:
    servers = call.state.servers
    return call.page(
        "start/courses",
        problem,
        told=told,
        field=call.field,
        courses=[
            (each, servers.get(each), sharing_notes(each))
            for each in dict.fromkeys((*servers, *my_courses.known_courses()))
        ],
        place=str(my_courses.usual_place()),
        hosts=network_addresses(),
        qr=qr_svg,
        size_limit=guards.STUDENT_BYTES,
        too_large=too_large(guards.STUDENT_BYTES),
    )
