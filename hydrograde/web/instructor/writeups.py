"""The screen on which written parts are marked, and the department's file."""

from fastapi import APIRouter
from starlette.responses import Response

from hydrograde.course.numbers import parse_number
from hydrograde.marks.writeups import parts_to_write
from hydrograde.runtime.files import write_file, zipped
from hydrograde.web.instructor.progress import start
from hydrograde.web.parts.charts import scheme_svg
from hydrograde.web.parts.pages import download, go_to
from hydrograde.web.server.authentication import Instructor, Staff
from hydrograde.web.server.jobs import Job, Outcome
from hydrograde.web.server.visit import INSTRUCTOR_HOME, Visit
from hydrograde.works.whole_class import issued_assignment
from hydrograde.writeups import marking, showing
from solutions.records.writeups import blocks_of
from variants.messages import InputError, _

router = APIRouter(prefix=INSTRUCTOR_HOME)
HERE = "/assignments/{key}/writeups"


@router.get(HERE)
def parts(visit: Staff, key: str) -> Response:
    assignment, written = visit.do(issued_assignment, key), visit.do(marking.parts_of_the_class, key)
    piles = zip(written.values(), visit.do(marking.piles, key).values(), strict=True)
    points = visit.do(lambda course, _actor: course.settings.rules(key).writeup_points)
    return visit.page("writeups/parts", assignment=assignment, piles=list(piles), points=points)


@router.get(HERE + "/{part}")
def first(visit: Staff, key: str, part: str) -> Response:
    pile = _pile(visit, key, part)
    return go_to(_place(key, part, next(iter(pile.waiting or pile.students), 0)))


@router.get(HERE + "/{part}/{student}")
def one(visit: Staff, key: str, part: str, student: int) -> Response:
    return _page(visit, key, part, student)


@router.post(HERE + "/{part}/{student}")
def mark(visit: Staff, key: str, part: str, student: int) -> Response:
    """It leads on to the next student who waits."""
    typed = visit.field("score")
    try:
        score = None if typed == "undo" else parse_number(typed)
        visit.do(marking.assess, student, key, part, score, visit.field("comment"), visit.field("seen"))
    except InputError as error:
        return _page(visit, key, part, student, error)
    pile = _pile(visit, key, part)
    later = pile.students[pile.students.index(student) :] if student in pile.students else []
    following = next(iter([each for each in pile.waiting if each in later] or pile.waiting), 0)
    return visit.done(_place(key, part, student if score is None else following))


@router.get("/writeups/{number}/picture")
async def picture(visit: Staff, number: int, name: str) -> Response:
    return Response(await visit.site.printed(showing.picture, visit.actor, number, name), media_type="image/jpeg")


@router.get("/writeups/{number}/file")
async def file(visit: Staff, number: int) -> Response:
    return download(*await visit.site.printed(showing.file_of, visit.actor, number))


@router.post("/assignments/{key}/dossier")
def dossier(visit: Instructor, key: str) -> Response:
    def work(job: Job) -> Outcome:
        from hydrograde.writeups.filing import department_files

        paths = visit.do(department_files, key, visit.course_language, None, job)
        together = [write_file(each.parent.with_suffix(".zip"), zipped(paths)) for each in paths[:1]]
        notes = visit.do(marking.waiting_notes, key)
        return Outcome(_("The files are ready."), files=[*together, *paths[:60]], notes=notes)

    return start(visit, _("The department's file"), f"{INSTRUCTOR_HOME}/assignments/{key}", work)


def _pile(visit: Visit, key: str, part: str) -> marking.Pile:
    return visit.do(marking.piles, key).get(part, marking.Pile([], []))


def _place(key: str, part: str, student: int) -> str:
    return INSTRUCTOR_HOME + HERE.format(key=key) + f"/{part}/{student}" * bool(student)


def _page(visit: Visit, key: str, part: str, student: int, problem: InputError | None = None) -> Response:
    screen = visit.do(marking.screen, student, key, part, visit.say)
    pile = _pile(visit, key, screen.part.key)
    at = pile.students.index(student) if student in pile.students else len(pile.students)
    return visit.page(
        "writeups/marking",
        problem,
        screen=screen,
        pile=pile,
        here=INSTRUCTOR_HOME + HERE.format(key=key),
        earlier=pile.students[:at][-1:],
        later=pile.students[at + 1 :][:1],
        siblings=parts_to_write(screen.identity),
        scheme=screen.scheme and scheme_svg(screen.scheme, visit.say),
        blocks_of=blocks_of,
        not_shown=showing.NOT_SHOWN,
    )
