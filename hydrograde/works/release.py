"""The instructor lets students see an assignment's solutions, or hides them again."""

from collections.abc import Sequence

from hydrograde.course.actors import Actor
from hydrograde.marks.assessment import Assessment
from hydrograde.store.applied_settings import regrades_due
from hydrograde.store.record.course import Course
from hydrograde.store.tables.history import add_event
from hydrograde.store.tables.releases import add_release, holders_without_solutions, released, take_back_releases
from hydrograde.store.tables.tasks import related_assignments, require_issued
from hydrograde.store.transaction import act
from hydrograde.store.works import assessments, assessments_of
from variants.messages import InputError, Text, _, first_few

MOST_READ = 60


def release(course: Course, actor: Actor, key: str, *, at_once: bool = False, undo: bool = False) -> list[Text]:
    """Release an assignment to those who hold it now, each after their deadline unless it is `at_once`.

    Gives whom it waits for.
    """
    actor.require_instructor()
    require_issued(course, key)
    if at_once and undo:
        raise InputError(_("Give either --now or --undo."))
    with act(course, actor):
        if undo:
            if take_back_releases(course, key):
                add_event(course, actor, None, _("The solutions were hidden."), key)
            return []
        wanted = [
            task.number
            for work in assessments(course, key)
            for task in work.facts.tasks
            if not task.release or (at_once and work.can_hand_in)
        ]
        if wanted:
            add_release(course, key, wanted, at_once=at_once)
            closed = _("Handing in was closed, and the solutions were released.")
            add_event(course, actor, None, closed if at_once else _("The solutions were released."), key)
    return release_notes(course, key)


def some_who_wait(course: Course, key: str) -> list[Assessment]:
    """Those who may not see the solutions. Notes name only a few, so of each kind only the first are read."""
    kinds = holders_without_solutions(course, key)
    works = assessments_of(course, ((student, key) for kind in kinds for student in kind[:MOST_READ]))
    return [work for work in works if not work.sees_solutions()]


def release_notes(course: Course, key: str) -> list[Text]:
    """Who does not see the solutions after a release, and why."""
    if key not in released(course):
        return []
    waiting, related = some_who_wait(course, key), tuple(related_assignments(course, key))
    open_to = _names([work for work in waiting if work.task.release and work.can_hand_in])
    sharing = _names([work for work in waiting if not work.can_hand_in])
    later = _names([work for work in waiting if not work.task.release])
    notes = (
        (
            open_to,
            _(
                "These can still hand in, and see the solutions after their deadline or their correction: {students}.",
                students=open_to,
            ),
        ),
        (
            sharing,
            _("These wait for a student with the same task who can still hand in: {students}.", students=sharing),
        ),
        (
            sharing and related,
            _("Solutions also wait for tasks with the same answers in: {assignments}.", assignments=related),
        ),
        (later, _("These got their task after the release, which does not cover them: {students}.", students=later)),
        (key in regrades_due(course), _("Students see marks for which a regrade is due.")),
    )
    return [note for applies, note in notes if applies]


def _names(works: Sequence[Assessment]) -> tuple[str, ...]:
    return first_few([work.task.identity.student.name for work in works])
