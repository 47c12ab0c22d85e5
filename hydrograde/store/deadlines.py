"""The deadlines of groups and of single students, and what follows from them. An assignment's is in course.toml."""

from dataclasses import dataclass, replace
from datetime import UTC, datetime

from grader.parsing.folding import fold
from hydrograde.course.life import is_sent_back
from hydrograde.course.rules import Rules
from hydrograde.store.comments import comments
from hydrograde.store.course import Course, stamp
from hydrograde.store.students import details_of
from hydrograde.store.submissions import submissions
from hydrograde.store.tasks import released
from solutions.records.results import Result


@dataclass(frozen=True)
class Deadline:
    """It is a `student`'s, or else a `group`'s."""

    student: int | None
    group: str
    moment: datetime


def deadlines(course: Course, assignment: str) -> list[Deadline]:
    query = "SELECT student, study_group, moment FROM deadlines WHERE assignment = ? ORDER BY student, study_group"
    return [
        Deadline(student, group, datetime.fromisoformat(moment))
        for student, group, moment in course.db.execute(query, [assignment])
    ]


def set_own_deadline(course: Course, assignment: str, student: int | None, group: str, moment: datetime | None) -> None:
    for each in deadlines(course, assignment):
        if (each.student, fold(each.group)) == (student, fold(group)):
            query = "DELETE FROM deadlines WHERE assignment = ? AND student IS ? AND study_group = ?"
            course.db.execute(query, [assignment, student, each.group])
    if moment:
        query = "INSERT INTO deadlines (assignment, student, study_group, moment) VALUES (?, ?, ?, ?)"
        course.db.execute(query, [assignment, student, group, stamp(moment)])


def rules_for(course: Course, student: int, assignment: str) -> Rules:
    """A student's own deadline wins over the group's, and that over the assignment's."""
    rules = course.settings.rules(assignment)
    if (special := deadlines(course, assignment)) and (details := details_of(course, student)):
        own = [each for each in special if each.student == student]
        own += [each for each in special if each.student is None and fold(each.group) == fold(details.group)]
        return replace(rules, deadline=own[0].moment.astimezone(rules.zone)) if own else rules
    return rules


def is_released_for(course: Course, student: int, assignment: str) -> bool:
    """A release waits for one whose own, later deadline has not passed, and for one who owes a correction."""
    if assignment not in released(course):
        return False
    own, common = rules_for(course, student, assignment).deadline, course.settings.rules(assignment).deadline
    if own and own > datetime.now(UTC) and (common is None or own > common):
        return False
    return not owes_correction(course, student, assignment)


def owes_correction(course: Course, student: int, assignment: str) -> bool:
    said = comments(course, student, assignment)
    return bool(said) and is_sent_back(submissions(course, student=student, assignment=assignment), said)


def shows_solutions(course: Course, result: Result) -> bool:
    return result.identity is not None and is_released_for(
        course, result.identity.student_id, result.identity.assignment
    )
