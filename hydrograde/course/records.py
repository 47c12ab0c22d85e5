"""Matches a workbook's identity with the course's record, which wins."""

from dataclasses import replace
from functools import cache

from grader.cells import fold
from hydrograde.course.store import Course
from solutions.identity import Identity
from variants.messages import Text, _


class Records:
    def __init__(self, course: Course) -> None:
        self._course = course
        self._tasks = cache(course.tasks)

    def __call__(self, claimed: Identity) -> tuple[Identity, tuple[Text, ...]]:
        """The task to mark by, with the course's present marking settings, and any reasons for a person to look."""
        identity, doubts = self._find(claimed)
        return replace(
            identity, marking=self._course.settings.marking(identity.assignment), language=claimed.language
        ), doubts

    def _find(self, claimed: Identity) -> tuple[Identity, tuple[Text, ...]]:
        history = self._history(claimed)
        if not history:
            return replace(claimed, course="", student_id=0), (_("This workbook was not issued in this course."),)
        matching = [
            each
            for each in history
            if (each.variant, each.given, each.datasets) == (claimed.variant, claimed.given, claimed.datasets)
        ]
        current = history[-1]
        if not matching:
            return current, (
                _(
                    "The workbook's task differs from the one on record, variant {variant}, by which it was marked.",
                    variant=current.variant,
                ),
            )
        if matching[-1] is not current:
            return matching[-1], (
                _("This is the student's earlier task. The present one is variant {variant}.", variant=current.variant),
            )
        return current, ()

    def _history(self, claimed: Identity) -> list[Identity]:
        tasks = self._tasks(claimed.assignment)
        if claimed.course == self._course.id:
            return [task.identity for task in tasks.get(claimed.student_id, [])]
        who = fold(claimed.student.name), fold(claimed.student.group)
        histories = [[task.identity for task in history] for history in tasks.values()]
        namesakes = [each for each in histories if (fold(each[-1].student.name), fold(each[-1].student.group)) == who]
        return namesakes[0] if len(namesakes) == 1 else []
