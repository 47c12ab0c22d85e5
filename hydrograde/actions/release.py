"""The instructor lets students see an assignment's solutions, or hides them again."""

from hydrograde.actions.publish import Publish, works_of
from hydrograde.course.actors import Actor
from hydrograde.store.course import Course
from hydrograde.store.tasks import require_issued, set_released


def release(course: Course, actor: Actor, key: str, publish: Publish, *, undo: bool = False) -> None:
    actor.require_instructor()
    require_issued(course, key)
    set_released(course, key, shown=not undo)
    publish(course, works_of(key))
