"""One page cuts, bundles and rewords assignments, and can start a class test of the result."""

import math
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from fastapi import APIRouter
from starlette.concurrency import run_in_threadpool
from starlette.responses import Response

from hydrograde.authoring import deriving
from hydrograde.authoring.importing.editing import LONGEST_STATEMENT
from hydrograde.authoring.importing.grid import one_line
from hydrograde.authoring.solving import list_assignments
from hydrograde.authoring.written_parts import next_part_key, typed_parts
from hydrograde.course.numbers import parse_number
from hydrograde.course.text_limits import LONGEST_NAME
from hydrograde.course.times import parse_moment
from hydrograde.enrolment.list_students import groups_of, list_students
from hydrograde.issuing.orders import read_order
from hydrograde.web.instructor.issue_jobs import start_issue
from hydrograde.web.parts.pages import Refusal, document, go_to
from hydrograde.web.server.authentication import Instructor
from hydrograde.web.server.visit import INSTRUCTOR_HOME, Visit
from solutions.derived.building import prefixes
from solutions.derived.recipe import Portion, Recipe
from solutions.derived.selecting import chosen_lines, outline, parts_for
from solutions.model.guidance import GUIDANCE_WORDS, Guidance
from variants.messages import InputError, _

router = APIRouter(prefix=f"{INSTRUCTOR_HOME}/derive")
LONGEST_TEST_MINUTES = 24 * 60


@dataclass
class Open:
    """`version` counts the edits, so that a browser fetches each preview anew."""

    recipe: Recipe
    version: int = 0


@router.get("/from/{key}")
def start(visit: Instructor, key: str) -> Response:
    return _opened(visit, Recipe(visit.do(deriving.unused_key, key), (visit.do(deriving.portion, key),)))


@router.get("/of/{key}")
def edit(visit: Instructor, key: str) -> Response:
    if not (recipe := visit.do(deriving.kept_recipe, key)):
        raise Refusal(404)
    return _opened(visit, recipe)


@router.get("/{number}")
def recipe_page(visit: Instructor, number: int) -> Response:
    return _page(visit, number)


@router.post("/{number}")
async def change(visit: Instructor, number: int) -> Response:
    opened, action = _open(visit, number), visit.field("action")
    try:
        recipe = await run_in_threadpool(_edited, visit, opened.recipe)
        opened.recipe, opened.version = recipe, opened.version + 1
        if action in ("keep", "test"):
            times = _times(visit) if action == "test" else None
            if times and not recipe.title:  # Or its column could not be told from the homework's.
                title = visit.say(_("Class test: {title}", title=visit.do(deriving.derived, recipe).title))
                opened.recipe = recipe = replace(recipe, title=title[:LONGEST_NAME])
            await visit.site.printed(deriving.require_sound, visit.actor, recipe, visit.say)
            return await run_in_threadpool(_keep, visit, opened, times)
    except InputError as error:
        return await run_in_threadpool(_page, visit, number, error)
    return go_to(f"{router.prefix}/{number}")


@router.get("/{number}/sheet.pdf")
async def sheet(visit: Instructor, number: int) -> Response:
    recipe = _open(visit, number).recipe
    return document(await visit.site.printed(deriving.sheet_of, visit.actor, recipe, visit.say), "sheet.pdf")


@router.get("/{number}/sheet.png")
async def preview(visit: Instructor, number: int) -> Response:
    picture = await visit.site.printed(deriving.picture_of, visit.actor, _open(visit, number).recipe, visit.say)
    return Response(picture, media_type="image/png")


def _opened(visit: Visit, recipe: Recipe) -> Response:
    return go_to(f"{router.prefix}/{visit.site.stash.add(Open(recipe))}")


def _open(visit: Visit, number: int) -> Open:
    if not isinstance(found := visit.site.stash.find(number), Open):
        raise Refusal(404, _("That page is no longer open. Start again from the assignment."))
    return found


def _keep(visit: Visit, opened: Open, times: tuple[str, str] | None) -> Response:
    key = opened.recipe.key
    if not visit.field("replaces") and visit.do(deriving.kept_recipe, key) not in (None, opened.recipe):
        key = visit.do(deriving.unused_key, opened.recipe.portions[0].assignment)  # Another tab has taken the key.
        opened.recipe = replace(opened.recipe, key=key)
    notes = visit.do(deriving.keep, opened.recipe)
    if not times:
        return visit.done(f"{INSTRUCTOR_HOME}/issue/{key}", *notes)
    group, visit.assignments = visit.field("group"), visit.do(lambda course, _actor: course.assignments)
    order = read_order(
        visit.site.folder, key, None, serving=True, group=group, fresh=True, opens=times[0], closes=times[1]
    )
    return start_issue(visit, order)


def _times(visit: Visit) -> tuple[str, str]:
    if not 1 <= (minutes := parse_number(visit.field("minutes") or "0")) <= LONGEST_TEST_MINUTES:
        raise InputError(_("Say how many minutes the test lasts."))
    now = datetime.now(visit.zone).replace(second=0, microsecond=0, tzinfo=None)
    opens = parse_moment(visit.field("opens")) if visit.field("opens") else now
    return str(opens), str(opens + timedelta(minutes=math.ceil(minutes)))


def _edited(visit: Visit, recipe: Recipe) -> Recipe:
    """A portion with no step ticked is dropped, unless it is the last."""
    portions, texts = list[tuple[Portion, str]](), dict[str, dict[str, str]]()
    for portion, start in zip(recipe.portions, prefixes(recipe.portions), strict=True):
        source = visit.assignments.find(portion.assignment).whole.in_edition(portion.edition)
        if lines := [name.removeprefix(f"ask {start}") for name in visit.form if name.startswith(f"ask {start}")]:
            portions.append((replace(portion, parts=parts_for(source, lines)), start))
    if visit.field("action") == "add":
        portions.append((visit.do(deriving.portion, visit.field("another")), " "))
    if not portions:
        raise InputError(_("Choose at least one step."))
    kept = tuple(portion for portion, _start in portions)
    for field in ("label", "note", "points"):
        texts[field] = {
            new + name.removeprefix(f"{field} {old}"): one_line(visit.field(name))[:LONGEST_STATEMENT]
            for (_portion, old), new in zip(portions, prefixes(kept), strict=True)
            for name in visit.form
            if name.startswith(f"{field} {old}") and visit.field(name)
        }
    points = {line: parse_number(text) for line, text in texts["points"].items()}
    if not all(0 <= each <= 100 for each in points.values()):
        raise InputError(_("The points must be from 0 to 100."))
    recipe = replace(
        recipe,
        portions=kept,
        title=one_line(visit.field("title"))[:LONGEST_NAME],
        statement="\n".join(map(one_line, visit.field("statement").splitlines()))[:LONGEST_STATEMENT],
        guidance=next((each for each in Guidance if each == visit.field("guidance")), None),
        labels={line: text[:LONGEST_NAME] for line, text in texts["label"].items()},
        notes={line: text[: 3 * LONGEST_NAME] for line, text in texts["note"].items()},
        points=points,
        written=typed_parts({name: visit.field(name) for name in visit.form}),
    )
    visit.do(deriving.derived, recipe)
    return recipe


def _page(visit: Visit, number: int, problem: InputError | None = None) -> Response:
    opened, portions = _open(visit, number), []
    for portion, start in zip(opened.recipe.portions, prefixes(opened.recipe.portions), strict=True):
        source = visit.assignments.find(portion.assignment).whole.in_edition(portion.edition)
        chosen = {line for method in source.methods for line in chosen_lines(source, method, portion.parts)}
        portions.append((source, start, outline(source), chosen))
    return visit.page(
        "deriving/recipe",
        problem,
        here=f"{router.prefix}/{number}",
        opened=opened,
        recipe=opened.recipe,
        replaces=opened.recipe.key in visit.assignments.keys,
        assignment=visit.do(deriving.derived, opened.recipe),
        portions=portions,
        others=[each for each in list_assignments(visit.assignments) if each.key != opened.recipe.key],
        next_part_key=next_part_key,
        levels=GUIDANCE_WORDS,
        groups=groups_of([each for each in visit.do(list_students) if each.active]),
    )
