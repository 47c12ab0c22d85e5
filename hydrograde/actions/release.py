"""The instructor lets students see an assignment's solutions, or hides them again."""

from datetime import UTC, datetime

from hydrograde.actions.publish import Publish, works_of
from hydrograde.course.actors import Actor
from hydrograde.course.times import written
from hydrograde.store.course import Course
from hydrograde.store.deadlines import is_released_for
from hydrograde.store.events import add_event
from hydrograde.store.tasks import current_tasks, require_issued, set_released
from hydrograde.store.upkeep import regrades_due
from variants.messages import Text, _


def release(course: Course, actor: Actor, key: str, publish: Publish, *, undo: bool = False) -> list[Text]:
    """Gives what the instructor should know."""
    actor.require_instructor()
    require_issued(course, key)
    with course.transaction():
        set_released(course, key, shown=not undo)
        add_event(
            course, actor, None, _("The solutions were hidden.") if undo else _("The solutions were released."), key
        )
    publish(course, works_of(key))
    return [] if undo else release_notes(course, actor, key, done=True)


def release_notes(course: Course, actor: Actor, key: str, *, done: bool) -> list[Text]:
    """Whether the common deadline is still ahead; and once a release is `done`, whom it waits for."""
    actor.require_instructor()
    notes, rules = [], course.settings.rules(key)
    if rules.deadline and rules.deadline > datetime.now(UTC):
        time = written(rules.deadline, rules.zone)
        notes.append(_("The deadline, {time}, is still ahead, and released solutions close handing in.", time=time))
    if done and key in regrades_due(course):
        notes.append(_("Students see marks for which a regrade is due."))
    held = (task.identity for task in current_tasks(course, key)) if done else ()
    if waiting := tuple(each.student.name for each in held if not is_released_for(course, each.student_id, key)):
        notes.append(
            _(
                "These have a later deadline or owe a correction, so they can still hand in and see no solutions yet: "
                "{students}.",
                students=waiting,
            )
        )
    return notes
