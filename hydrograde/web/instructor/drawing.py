"""The wall of drawings."""

from fastapi import APIRouter
from starlette.responses import Response

from hydrograde.drawing.wall import count_doubtful, decide_drawing, picture, seen_drawing, wall
from hydrograde.web.parts.drawing_cards import shown
from hydrograde.web.server.authentication import Staff
from hydrograde.web.server.visit import INSTRUCTOR_HOME
from variants.messages import _

router = APIRouter(prefix=f"{INSTRUCTOR_HOME}/drawings")
ON_A_PAGE = 24


@router.get("")
def the_wall(visit: Staff, assignment: str = "", page: int = 1, last: int = 0) -> Response:
    """`last` is the drawing that was just decided on, which can be taken back from here."""
    page, (doubtful, total) = max(page, 1), visit.do(count_doubtful, assignment or None)
    cards = visit.do(wall, assignment or None, slice((page - 1) * ON_A_PAGE, page * ON_A_PAGE))
    return visit.page(
        "drawing/wall",
        cards=shown(cards, visit.say, reveal=True),
        doubtful=doubtful,
        total=total,
        titles=visit.assignments.titles({card.drawing.assignment for card in cards}),
        assignment=assignment,
        page=page,
        more=total > page * ON_A_PAGE,
        last=last,
    )


@router.get("/{number}.jpg")
def photo(visit: Staff, number: int) -> Response:
    return Response(visit.do(picture, number), media_type="image/jpeg")


@router.post("/{number}")
def decide(visit: Staff, number: int) -> Response:
    drawing, choice = visit.do(seen_drawing, number), visit.field("decision")
    score = visit.do(decide_drawing, number, choice)
    notes = [] if score is None else [_("Score: {score} out of 100", score=score)]
    if visit.field("from") == "work":
        return visit.done(f"{INSTRUCTOR_HOME}/assignments/{drawing.assignment}/students/{drawing.student}", *notes)
    key = drawing.assignment if visit.field("from") else ""
    return visit.done(f"{router.prefix}?assignment={key}&last={number * (choice != 'undo')}", *notes)
