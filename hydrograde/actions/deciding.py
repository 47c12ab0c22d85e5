"""What every decision of the instructor on one work has in common."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager

from hydrograde.actions.publish import Publish, works_of
from hydrograde.actions.view_work import task_of_student
from hydrograde.course.actors import Actor
from hydrograde.course.text_limits import LONGEST_REASON, too_long
from hydrograde.store.course import Course
from hydrograde.store.events import events, work_version
from hydrograde.store.unpublished import note_unpublished
from solutions.assignments import task_of
from solutions.records.identity import Identity
from solutions.records.outline import outline_of
from variants.messages import InputError, Text, _


def deciding(
    course: Course, actor: Actor, student: int, key: str, publish: Publish | None, seen: str = ""
) -> AbstractContextManager[Identity]:
    """A transaction, after which the work is published; with no `publish`, when the course is next used.

    `seen` is the work's version that the decision was made on.
    """
    identity = task_of_student(course, actor, student, key)

    @contextmanager
    def transaction() -> Iterator[Identity]:
        with course.transaction():
            if seen and seen != work_version(course, student, key):
                last = [each for each in events(course, student) if each.assignment == key and each.student][-1]
                raise InputError(
                    _(
                        "This work has changed since you opened it, so nothing was saved. Look at it again. {change}",
                        change=last.what,
                    )
                )
            yield identity
            if publish is None:
                note_unpublished(course, student, key)
        if publish:
            publish(course, works_of(key, [student]))

    return transaction()


def checked_text(typed: str, if_empty: Text) -> str:
    if not (text := " ".join(typed.split())):
        raise InputError(if_empty)
    if len(text) > LONGEST_REASON:
        raise InputError(too_long(_("The text"), text, LONGEST_REASON))
    return text


def find_step(identity: Identity, typed: str) -> tuple[str, str]:
    """The key of a step or a row, and its number as printed, from either. Both are empty for the whole work."""
    if not typed:
        return "", ""
    steps = (identity.outline or outline_of(task_of(identity).method)).steps
    lines = dict.fromkeys(each.row or key for key, each in steps.items())
    numbers = {line: str(number) for number, line in enumerate(lines, 1)}
    key = next((line for line, number in numbers.items() if number == typed), typed)
    if key not in (valid := (*dict.fromkeys(each.row for each in steps.values() if each.row), *steps)):
        raise InputError(
            _(
                "{assignment} has no step “{step}”. Its steps: {valid}.",
                assignment=identity.assignment,
                step=typed,
                valid=(f"1…{len(lines)}", *valid),
            )
        )
    return key, numbers[steps[key].row or key if key in steps else key]
