"""The wall of drawings, the instructor's decision on one, and a student's view of their own."""

from dataclasses import dataclass
from typing import NamedTuple

from generator.feedback.drawn_charts import photo_as_shown
from hydrograde.course.actors import Actor, NotFound
from hydrograde.marks.assessment import Assessment
from hydrograde.marks.drawings import Drawing, once_each
from hydrograde.review.deciding import deciding
from hydrograde.runtime.files import disk_fault
from hydrograde.store.record.course import Course
from hydrograde.store.standings import standings
from hydrograde.store.tables.drawings import drawings_in, find_drawing, save_decision, works_with_drawings
from hydrograde.store.tables.history import add_event
from hydrograde.store.tables.tasks import require_issued
from hydrograde.store.visible_students import VisibleStudents
from hydrograde.store.works import assessment, assessments_of
from hydrograde.works.one_work import task_of_student
from hydrograde.works.own_work import own_task
from solutions.assignments import has_assignment, task_of
from solutions.figures.chart_pages import ChartPage, find_page
from solutions.records.sketches import Decision
from variants.messages import InputError, _


@dataclass(frozen=True)
class Card:
    """A drawing that is `doubtful` needs a person. One that is `early` came before any workbook."""

    drawing: Drawing
    doubtful: bool
    early: bool
    revealed: bool
    """Its student may see the expected curves."""

    @property
    def page(self) -> ChartPage | None:
        return _page_of(self.drawing)


def wall(course: Course, actor: Actor, key: str | None, shown: slice) -> list[Card]:
    """The doubtful first, with those that only wait for their workbook last among them."""
    places = _places(course, actor, key)[shown]
    works = assessments_of(course, dict.fromkeys(each.work for each in places))
    cards = {card.drawing.number: card for work in works for card in _cards(work)}
    return [cards[each.number] for each in places if each.number in cards]


def count_doubtful(course: Course, actor: Actor, key: str | None = None) -> tuple[int, int]:
    """And how many drawings there are in all."""
    places = _places(course, actor, key)
    return sum(not each.is_settled for each in places), len(places)


class _Place(NamedTuple):
    is_settled: bool
    early: bool
    number: int
    work: tuple[int, str]


def _places(course: Course, actor: Actor, key: str | None) -> list[_Place]:
    visible = VisibleStudents(course, actor)
    if key:
        require_issued(course, key)
    return sorted(
        _Place(not doubtful, early, number, (student, assignment))
        for assignment in {each for _student, each in works_with_drawings(course, key)}
        for student, standing in standings(course, assignment).items()
        if visible.has(student)
        for number, doubtful, early in standing.drawings
    )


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
        VisibleStudents(course, actor).has(drawing.student) if actor.is_staff else drawing.student == actor.person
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
    return find_page(task_of(drawing.identity), drawing.sketch.chart) if has_assignment(drawing.identity) else None


def _cards(work: Assessment) -> list[Card]:
    waiting, early = {each.number for each in work.doubtful_drawings}, not work.facts.attempts
    return [
        Card(each, each.number in waiting, early, work.sees_solutions(each.identity))
        for each in once_each(work.facts.drawings)
    ]


CHOICES: dict[str, Decision | None] = {
    "accept": Decision.ACCEPTED,
    "keep": Decision.KEPT,
    "refuse": Decision.REFUSED,
    "undo": None,
}


def decide_drawing(course: Course, actor: Actor, number: int, choice: str) -> float | None:
    """Gives the student's mark."""
    actor.require_staff()
    if choice not in CHOICES:
        raise InputError(_("A drawing's decision is one of {values}.", values=tuple(CHOICES)))
    drawing, decision = seen_drawing(course, actor, number), CHOICES[choice]
    student, key = drawing.student, drawing.assignment
    with deciding(course, actor, student, key) as work:
        same = [each for each in work.facts.drawings if each.content == drawing.content]
        if all(each.sketch.decision is decision for each in same):
            return work.mark
        save_decision(course, (each.number for each in same), decision)
        what = {
            Decision.ACCEPTED: _("Drawing № {number} was accepted.", number=number),
            Decision.KEPT: _("Drawing № {number} was looked at, and its verdicts stand.", number=number),
            Decision.REFUSED: _("Drawing № {number} was refused.", number=number),
            None: _("The decision on drawing № {number} was taken back.", number=number),
        }[decision]
        add_event(course, actor, student, what, key)
    return assessment(course, student, key).mark
