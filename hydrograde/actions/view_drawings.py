"""The instructor looks at the wall of drawings, and a student at their own."""

from collections.abc import Sequence
from dataclasses import dataclass

from generator.drawn_charts import photo_as_shown
from hydrograde.actions.view_own_work import own_task
from hydrograde.actions.view_work import task_of_student
from hydrograde.course.actors import Actor, NotFound
from hydrograde.course.drawings import Drawing, doubtful, once_each
from hydrograde.runtime.files import disk_fault
from hydrograde.store.course import Course
from hydrograde.store.deadlines import is_released_for
from hydrograde.store.drawings import drawings, drawings_by_work, drawings_in, find_drawing
from hydrograde.store.sight import Sight
from hydrograde.store.submissions import count_attempts
from hydrograde.store.tasks import present_works, require_issued
from solutions.assignments import known_keys, task_of
from solutions.drawing.chart_pages import ChartPage, find_page
from variants.messages import _

__all__ = ["Card", "Drawing", "cards_of_work", "count_doubtful", "own_cards", "picture", "seen_drawing", "wall"]


@dataclass(frozen=True)
class Card:
    """One that is `doubtful` needs a person. One that is `early` came before any workbook."""

    drawing: Drawing
    doubtful: bool
    early: bool

    @property
    def page(self) -> ChartPage | None:
        return _page_of(self.drawing)


def wall(course: Course, actor: Actor, key: str | None = None) -> list[Card]:
    """The doubtful first, with those that only wait for their workbook last among them."""
    sight, is_present = Sight(course, actor), present_works(course)
    if key:
        require_issued(course, key)
    cards = [
        card
        for (student, assignment), work in drawings_by_work(course, key).items()
        if sight.has(student) and is_present(student, assignment)
        for card in _cards(course, work)
    ]
    return sorted(cards, key=lambda card: (not card.doubtful, card.early, card.drawing.number))


def count_doubtful(course: Course, actor: Actor, key: str | None = None) -> tuple[int, int]:
    """And how many drawings there are in all."""
    cards = wall(course, actor, key)
    return sum(card.doubtful for card in cards), len(cards)


def cards_of_work(course: Course, actor: Actor, student: int, key: str) -> list[Card]:
    task_of_student(course, actor, student, key)
    return _cards(course, drawings(course, key, student))[::-1]


def own_cards(course: Course, actor: Actor, key: str, receipt: int = 0) -> list[Card]:
    """The newest first: all, or those in one file. That file's chart may be of another of the student's tasks."""
    own_task(course, actor, key)
    if not receipt:
        return _cards(course, drawings(course, key, actor.person))[::-1]
    sent = [each for each in drawings_in(course, receipt) if each.student == actor.person]
    works = (drawings(course, other, actor.person) for other in dict.fromkeys(each.assignment for each in sent))
    return [
        card
        for work in works
        for card in _cards(course, work)
        if card.drawing.content in (each.content for each in sent)
    ]


def seen_drawing(course: Course, actor: Actor, number: int) -> Drawing:
    drawing = find_drawing(course, number) if abs(number) < 2**63 else None
    if not drawing or not (
        Sight(course, actor).has(drawing.student) if actor.is_staff else drawing.student == actor.person
    ):
        raise NotFound(_("There is no drawing № {number}.", number=number))
    return drawing


def picture(course: Course, actor: Actor, number: int) -> bytes:
    """A student sees the expected curves over it only once solutions are released."""
    drawing = seen_drawing(course, actor, number)
    if not drawing.sketch.picture:
        raise NotFound
    reveal = actor.is_staff or is_released_for(course, drawing.student, drawing.assignment)
    try:
        return photo_as_shown(drawing.sketch, _page_of(drawing) if reveal else None, reveal=reveal)
    except OSError as error:
        raise NotFound(disk_fault(error, str(drawing.sketch.picture))) from error


def _page_of(drawing: Drawing) -> ChartPage | None:
    return find_page(task_of(drawing.identity), drawing.sketch.chart) if drawing.assignment in known_keys() else None


def _cards(course: Course, work: Sequence[Drawing]) -> list[Card]:
    waiting = {each.number for each in doubtful(work)}
    early = bool(work) and not count_attempts(course, work[0].student, work[0].assignment)
    return [Card(each, each.number in waiting, early) for each in once_each(work)]
