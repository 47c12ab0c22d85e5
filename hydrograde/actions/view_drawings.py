"""The instructor looks at the wall of drawings, and a student at their own."""

from dataclasses import dataclass

from generator.drawn_charts import photo_as_shown
from hydrograde.actions.view_own_work import own_task
from hydrograde.actions.view_work import task_of_student
from hydrograde.course.actors import Actor, NotFound
from hydrograde.marks.assessment import Assessment
from hydrograde.marks.drawings import Drawing, once_each
from hydrograde.runtime.files import disk_fault
from hydrograde.store.course import Course
from hydrograde.store.drawings import drawings_in, find_drawing, works_with_drawings
from hydrograde.store.sight import Sight
from hydrograde.store.tasks import present_works, require_issued
from hydrograde.store.works import assessment, assessments_of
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
    revealed: bool
    """Its student may see the expected curves."""

    @property
    def page(self) -> ChartPage | None:
        return _page_of(self.drawing)


def wall(course: Course, actor: Actor, key: str | None = None) -> list[Card]:
    """The doubtful first, with those that only wait for their workbook last among them."""
    sight, is_present = Sight(course, actor), present_works(course)
    if key:
        require_issued(course, key)
    works = (work for work in works_with_drawings(course, key) if sight.has(work[0]) and is_present(*work))
    cards = [card for work in assessments_of(course, works) for card in _cards(work)]
    return sorted(cards, key=lambda card: (not card.doubtful, card.early, card.drawing.number))


def count_doubtful(course: Course, actor: Actor, key: str | None = None) -> tuple[int, int]:
    """And how many drawings there are in all."""
    cards = wall(course, actor, key)
    return sum(card.doubtful for card in cards), len(cards)


def cards_of_work(course: Course, actor: Actor, student: int, key: str) -> list[Card]:
    task_of_student(course, actor, student, key)
    return _cards(assessment(course, student, key))[::-1]


def own_cards(course: Course, actor: Actor, key: str, receipt: int = 0) -> list[Card]:
    """The newest first: all, or those in one file. That file's chart may be of another of the student's tasks."""
    own_task(course, actor, key)
    if not receipt:
        return _cards(assessment(course, actor.person, key))[::-1]
    sent = [each for each in drawings_in(course, receipt) if each.student == actor.person]
    works = assessments_of(course, dict.fromkeys((each.student, each.assignment) for each in sent))
    return [card for work in works for card in _cards(work) if card.drawing.content in (each.content for each in sent)]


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
    reveal = actor.is_staff or assessment(course, drawing.student, drawing.assignment).sees_solutions(drawing.identity)
    try:
        return photo_as_shown(drawing.sketch, _page_of(drawing) if reveal else None, reveal=reveal)
    except OSError as error:
        raise NotFound(disk_fault(error, str(drawing.sketch.picture))) from error


def _page_of(drawing: Drawing) -> ChartPage | None:
    return find_page(task_of(drawing.identity), drawing.sketch.chart) if drawing.assignment in known_keys() else None


def _cards(work: Assessment) -> list[Card]:
    waiting, early = {each.number for each in work.doubtful_drawings}, not work.facts.attempts
    return [
        Card(each, each.number in waiting, early, work.sees_solutions(each.identity))
        for each in once_each(work.facts.drawings)
    ]
