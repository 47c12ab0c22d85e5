"""The checks that students have made in the browser: the sets of answers whose verdicts they have been shown."""

from dataclasses import dataclass
from datetime import datetime

from hydrograde.course.submission import fingerprint, without_outdated_steps
from hydrograde.marks.assessment import Assessment
from hydrograde.marks.facts import Checked
from hydrograde.store.record.course import Course, stamp
from hydrograde.store.record.result_codec import result_from_json, result_to_json
from solutions.records.results import Result


@dataclass(frozen=True)
class Check:
    number: int
    result: Result
    made: datetime


def checks(course: Course, student: int, assignment: str) -> list[Check]:
    """Oldest first, and numbered from 1."""
    query = "SELECT result, steps, made FROM checks WHERE assignment = ? AND student = ? ORDER BY id"
    return [
        Check(
            number,
            without_outdated_steps(result_from_json(result, steps, course.assignments)),
            datetime.fromisoformat(made),
        )
        for number, (result, steps, made) in enumerate(course.db.execute(query, [assignment, student]), 1)
    ]


def checked_answers(course: Course, student: int, assignment: str) -> list[Checked]:
    query = "SELECT id, answers, variant FROM checks WHERE assignment = ? AND student = ? ORDER BY id"
    return [Checked(*row) for row in course.db.execute(query, [assignment, student])]


def spend_check(course: Course, work: Assessment, result: Result) -> int | None:
    """Within an act. Gives the check's number, or None if it needs one. Answers that were checked before need none."""
    answers, earlier = fingerprint(result), [each.answers for each in work.facts.checks]
    if answers not in earlier and not work.can_check:
        return None
    course.db.execute(
        "INSERT INTO checks (student, assignment, variant, answers, result, steps, made) VALUES (?, ?, ?, ?, ?, ?, ?)"
        " ON CONFLICT (assignment, student, answers) DO UPDATE"
        " SET result = excluded.result, steps = excluded.steps, made = excluded.made",
        [work.student, work.assignment, work.task.identity.variant, answers, *result_to_json(result), stamp()],
    )
    return [*earlier, answers].index(answers) + 1
