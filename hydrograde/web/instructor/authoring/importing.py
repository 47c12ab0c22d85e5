"""A model workbook from the form to the course: one page shows what was understood, and takes the lecturer's edits."""

from dataclasses import dataclass, field

from fastapi import APIRouter
from starlette.concurrency import run_in_threadpool
from starlette.responses import Response

from generator.feedback.verdicts import value_text
from generator.formulas.printed import as_lines
from hydrograde.authoring.importing import drafts, editing
from hydrograde.authoring.importing.drafts import Draft
from hydrograde.authoring.importing.understanding import Doubt
from hydrograde.authoring.written_parts import next_part_key
from hydrograde.handing_in.regrade import regrade
from hydrograde.web.instructor.staging import Staging
from hydrograde.web.parts.pages import Refusal, document, download, go_to
from hydrograde.web.server.authentication import Instructor
from hydrograde.web.server.visit import INSTRUCTOR_HOME, Visit
from solutions.model.solver import Solution
from variants.loading import EXAMPLE_MODEL
from variants.messages import InputError, _

router = APIRouter(prefix=f"{INSTRUCTOR_HOME}/import")


@dataclass
class Open:
    """`version` counts the edits, so that a browser fetches each preview anew."""

    draft: Draft
    faults: list[Doubt] = field(default_factory=list)
    version: int = 0


@router.get("")
def upload_page(visit: Instructor) -> Response:
    return visit.page("importing/upload")


@router.post("")
def upload(visit: Instructor) -> Response:
    try:
        with Staging() as staging:
            if not (files := visit.files("model")):
                raise InputError(_("Choose your workbook first."))
            return _opened(visit, visit.do(drafts.read_draft, staging.add(files[0])))
    except InputError as error:
        return visit.page("importing/upload", error)


@router.get("/example")
def example(visit: Instructor) -> Response:
    return _opened(visit, visit.do(drafts.read_draft, EXAMPLE_MODEL[visit.say.code]))


@router.get("/example.xlsx")
def example_file(visit: Instructor) -> Response:
    return download(path := EXAMPLE_MODEL[visit.say.code], path.name)


@router.get("/of/{key}")
def edit(visit: Instructor, key: str) -> Response:
    return _opened(visit, visit.do(drafts.draft_of, key))


@router.get("/{number}")
def draft_page(visit: Instructor, number: int) -> Response:
    return _page(visit, number)


@router.post("/{number}")
async def change(visit: Instructor, number: int) -> Response:
    opened = _open(visit, number)
    try:
        typed = {name: visit.field(name) for name in visit.form}
        picture = await pictures[0].read() if (pictures := visit.files("picture")) else b""
        draft = await run_in_threadpool(editing.edited, opened.draft, typed, picture)
        opened.draft, opened.faults, opened.version = draft, [], opened.version + 1
        if visit.field("action") == "keep":
            opened.faults = await visit.site.printed(drafts.faults_of, visit.actor, draft, visit.say)
            if not opened.faults and draft.model:
                wish = bool(visit.field("for_the_class"))
                notes, corrected = await run_in_threadpool(lambda: visit.do(drafts.keep, draft, for_the_class=wish))
                for key in corrected:
                    visit.moved.extend((await run_in_threadpool(visit.do, regrade, key)).changes)
                return visit.done(f"{INSTRUCTOR_HOME}/issue/{draft.model.key}", *notes)
    except InputError as error:
        return await run_in_threadpool(_page, visit, number, error)
    return go_to(f"{router.prefix}/{number}")


@router.get("/{number}/sheet.pdf")
async def sheet(visit: Instructor, number: int) -> Response:
    return document(
        await visit.site.printed(drafts.sheet_of, visit.actor, _with_steps(visit, number), visit.say), "sheet.pdf"
    )


@router.get("/{number}/sheet.png")
async def preview(visit: Instructor, number: int) -> Response:
    picture = await visit.site.printed(drafts.picture_of, visit.actor, _with_steps(visit, number), visit.say)
    return Response(picture, media_type="image/png")


def _opened(visit: Visit, draft: Draft) -> Response:
    return go_to(f"{router.prefix}/{visit.site.stash.add(Open(draft))}")


def _open(visit: Visit, number: int) -> Open:
    if not isinstance(found := visit.site.stash.find(number), Open):
        raise Refusal(404, _("That workbook is no longer open. Drop it in again."))
    return found


def _with_steps(visit: Visit, number: int) -> Draft:
    if not (draft := _open(visit, number).draft).model:
        raise Refusal(404)
    return draft


def _page(visit: Visit, number: int, problem: InputError | None = None) -> Response:
    opened = _open(visit, number)
    draft, say = opened.draft, visit.say
    if not (draft.model and draft.assignment):
        return visit.page("importing/upload", doubts=draft.doubts)
    task = draft.assignment.task(next(iter(draft.assignment.variants)))
    method, solution = task.method, Solution(task)
    lines = list({line.name: line for line in draft.lines[::-1]}.values())[::-1]
    values = {key: given.written(task.given[key], say) for key, given in method.givens.items()}
    for line in (line for line in lines if line.key in method.steps):
        cells = ((each, solution(each.key)) for each in method.rows.get(line.row) or [method.steps[line.key]])
        values[line.key] = "; ".join("—" if it is None else value_text(each, each.shown(it), say) for each, it in cells)
    return visit.page(
        "importing/draft",
        problem,
        here=f"{router.prefix}/{number}",
        next_part_key=next_part_key,
        opened=opened,
        model=draft.model.edited(),
        variant=task.variant,
        lines=lines,
        values=values,
        formulas={key: as_lines(method, step, say) for key, step in method.steps.items() if step.column < 2},
        charts=editing.may_be_charts(draft),
    )
