"""Runs an issue in the background, and tells who got what."""

from collections.abc import Callable, Sequence

from starlette.responses import Response

from hydrograde.issuing.issue import Issue, issue
from hydrograde.issuing.orders import Order
from hydrograde.web.instructor.progress import start
from hydrograde.web.server.jobs import Job, Outcome
from hydrograde.web.server.visit import INSTRUCTOR_HOME, Visit
from variants.messages import _


def start_issue(visit: Visit, order: Order) -> Response:
    def work(job: Job) -> list[Issue]:
        return [visit.do(issue, order, visit.course_language, job)]

    return start_printing(visit, order.assignment.key, work, "/test" * bool(order.closes))


def start_printing(visit: Visit, key: str, action: Callable[[Job], Sequence[Issue]], then: str = "") -> Response:
    def work(job: Job) -> Outcome:
        issues = action(job)
        job.back = f"{INSTRUCTOR_HOME}/assignments/{key}{then}"
        rows = [
            (each.identity.student.name, each.identity.student.group, each.identity.variant, each.note)
            for issued in issues
            for each in issued.handouts
        ]
        return Outcome(
            _("Students who have their task: {count}.", count=len(rows)),
            (_("Student"), _("Group"), _("Variant"), _("Notes")),
            rows,
            [path for issued in issues for path in issued.to_print],
            [note for issued in issues for note in issued.notes],
            troubled=any(issued.warnings for issued in issues),
        )

    return start(visit, visit.assignments.title(key), f"{INSTRUCTOR_HOME}/issue/{key}", work)
