"""What every decision of the instructor on one work has in common."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager

from hydrograde.course.actors import Actor
from hydrograde.course.people import was_removed
from hydrograde.course.text_limits import LONGEST_REASON, too_long
from hydrograde.marks.assessment import Assessment
from hydrograde.store.record.course import Course
from hydrograde.store.tables.history import events, work_version
from hydrograde.store.transaction import act
from hydrograde.store.visible_students import person
from hydrograde.store.works import assessment
from hydrograde.works.one_work import task_of_student
from solutions.assignments import task_of
from solutions.records.identity import Identity
from solutions.records.outline import outline_of
from variants.messages import InputError, Text, _


def deciding(
    course: Course, actor: Actor, student: int, key: str, seen: str = "", reason: Text | None = None
) -> AbstractContextManager[Assessment]:
    """An act on one work, which it gives as it stands. `seen` is the work's version that the decision was made on.

    `reason` is for the history of the mark, if not what the act tells.
    """
    task_of_student(course, actor, student, key)
    if not (who := person(course, actor, student)).active:
        raise InputError(was_removed(who))

    @contextmanager
    def on_the_work() -> Iterator[Assessment]:
        with act(course, actor, student=student) as this:
            this.reason = reason
            if seen and seen != work_version(course, student, key):
                last = [each for each in events(course, student) if each.assignment == key and each.student][-1]
                raise InputError(
                    _(
                        "This work has changed since you opened it, so nothing was saved. Look at it again. {change}",
                        change=last.what,
                    )
                )
            yield assessment(course, student, key)

    return on_the_work()


def checked_text(typed: str, if_empty: Text) -> str:
    if not (text := " ".join(typed.split())):
        raise InputError(if_empty)
    if len(text) > LONGEST_REASON:
        raise InputError(too_long(_("The text"), text, LONGEST_REASON))
    return text


def find_step(identity: Identity, typed: str, *, if_gone: str = "") -> tuple[str, str]:
    """The key of a step or a row, and its number as printed, from either. Both are empty for the whole work."""
    if not typed:
        return "", ""
    steps = (identity.outline or outline_of(task_of(identity).method)).steps
    lines = dict.fromkeys(each.row or key for key, each in steps.items())
    numbers = {line: str(number) for number, line in enumerate(lines, 1)}
    key = next((line for line, number in numbers.items() if number == typed), typed)
    if key not in (valid := (*dict.fromkeys(each.row for each in steps.values() if each.row), *steps)):
        if if_gone:
            return key, if_gone
        raise InputError(
            _(
                "{assignment} has no step “{step}”. Its steps: {valid}.",
                assignment=identity.assignment,
                step=typed,
                valid=(f"1…{len(lines)}", *valid),
            )
        )
    return key, numbers[steps[key].row or key if key in steps else key]
