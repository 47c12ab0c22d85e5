"""The course's front page, and each assignment's class: its table, its batches, regrading and release."""

from collections import Counter

from fastapi import APIRouter
from starlette.responses import Response

from generator.feedback.verdicts import STATUS_WORDS
from grader.reading.spreadsheets.limits import too_large
from hydrograde.authoring.solving import list_assignments
from hydrograde.course.times import parse_moment
from hydrograde.enrolment.list_students import groups_of, list_students, search
from hydrograde.handing_in.closed_tests import seats
from hydrograde.handing_in.grade import Batch, Graded, grade
from hydrograde.handing_in.regrade import regrade
from hydrograde.setup.opening import find_student
from hydrograde.web.instructor.progress import start
from hydrograde.web.instructor.staging import Staging
from hydrograde.web.parts.class_table import class_table
from hydrograde.web.parts.paging import Page
from hydrograde.web.server import guards
from hydrograde.web.server.authentication import Instructor, Staff
from hydrograde.web.server.jobs import Job, Outcome
from hydrograde.web.server.visit import INSTRUCTOR_HOME, Visit
from hydrograde.works.deadlines import set_deadline, set_test
from hydrograde.works.release import release
from hydrograde.works.whole_class import (
    assignments_issued,
    holders,
    issued_assignment,
    summaries,
    tally,
    view_class,
    withdrawn_assignments,
)
from hydrograde.works.withdraw import withdraw
from hydrograde.writeups.marking import count_waiting
from solutions.records.step_results import Status
from variants.messages import InputError, _, sentences

router = APIRouter(prefix=INSTRUCTOR_HOME)


@router.get("")
def home(visit: Staff) -> Response:
    issued = visit.do(summaries)
    if not visit.is_instructor:
        return visit.page("works/course", issued=[each for each in issued if each.holders], others=[])
    others = [
        each
        for each in list_assignments(visit.assignments)
        if each.key not in {summary.assignment.key for summary in issued}
    ]
    enrolled = sum(each.active for each in visit.do(list_students))
    return visit.page(
        "works/course", issued=issued, others=others, enrolled=enrolled, withdrawn=visit.do(withdrawn_assignments)
    )


@router.get("/assignments/{key}")
def class_page(visit: Staff, key: str, q: str = "", group: str = "", page: int = 0) -> Response:
    """The shares at the foot are of all who were found, whichever page is shown."""
    everyone = visit.do(holders, key)
    found = [each.id for each in search(everyone, q, group)]
    shown = Page.of(found, page)
    view = visit.do(view_class, key, shown.entries)
    columns, rows = class_table(view.works, visit.say)
    return visit.page(
        "works/class",
        **vars(view),
        here=f"{INSTRUCTOR_HOME}/assignments/{key}",
        columns=list(columns.values()),
        rows=rows,
        shown=shown,
        wish={"q": q, "group": group},
        groups=groups_of(everyone),
        tally=visit.do(tally, key, set(found)),
        unmarked=visit.do(count_waiting, key).get(key),
        size_limit=guards.INSTRUCTOR_BYTES,
        too_large=too_large(guards.INSTRUCTOR_BYTES),
    )


@router.get("/assignments/{key}/test")
def watch_the_test(visit: Staff, key: str, page: int = 0) -> Response:
    """It has no form, so it can renew itself."""
    shown = Page.of([each.id for each in search(visit.do(holders, key))], page)
    view = visit.do(view_class, key, shown.entries)
    found = visit.do(seats, view.works)
    response = visit.page("works/test", assignment=view.assignment, seats=found, rules=view.rules, shown=shown)
    if any(each.work.can_hand_in or (each.typed and not each.work.facts.attempts) for each in found):
        response.headers["Refresh"] = "10"
    return response


@router.post("/assignments/{key}/test")
def move_the_test(visit: Instructor, key: str) -> Response:
    visit.do(set_test, key, visit.field("opens"), visit.field("closes"))
    return visit.done(f"{INSTRUCTOR_HOME}/assignments/{key}")


@router.post("/assignments/{key}/batch")
def grade_batch(visit: Instructor, key: str) -> Response:
    """Each file goes by its own task code. The assignment is for those that have none."""
    visit.do(issued_assignment, key)
    if not (files := visit.files("files")):
        raise InputError(_("Choose the students' files, or a zip of them."))
    sent = parse_moment(visit.field("sent")) if visit.field("sent") else None
    staging, times = Staging(), dict(enumerate(visit.field("saved_at").split()))
    paths = [staging.add(each, times.get(index, "")) for index, each in enumerate(files)]
    batch = Batch(paths, key, sent=sent, root=staging.folder)

    def work(job: Job) -> Outcome:
        with staging:
            total = batch.count()
            graded = visit.do(grade, batch, lambda items, what, _total: job(items, what, total))
        return _batch_outcome(graded)

    return start(visit, _("Marking"), f"{INSTRUCTOR_HOME}/assignments/{key}", work)


@router.post("/assignments/{key}/regrade")
def regrade_class(visit: Instructor, key: str) -> Response:
    dry_run, accept_changes = visit.field("action") == "preview", visit.field("accept_changes") == "yes"

    def work(job: Job) -> Outcome:
        done = visit.do(regrade, key, job, dry_run=dry_run, accept_changes=accept_changes)
        changes = done.changes
        return Outcome(
            _("Marks that would change: {count}. Nothing was saved.", count=len(changes))
            if dry_run
            else _("Marks changed: {count}.", count=len(changes)),
            (_("Student"), _("Group"), _("Before"), _("After")),
            [(each.who.name, each.who.group, each.before, each.after) for each in changes],
            notes=done.notes,
        )

    return start(visit, _("Regrade"), f"{INSTRUCTOR_HOME}/assignments/{key}", work)


@router.post("/assignments/{key}/release")
def release_solutions(visit: Instructor, key: str) -> Response:
    action = visit.field("action")
    waits_for = visit.do(release, key, at_once=action == "release_now", undo=action not in ("release", "release_now"))
    return visit.done(f"{INSTRUCTOR_HOME}/assignments/{key}", *waits_for)


@router.post("/assignments/{key}/deadline")
def deadline(visit: Instructor, key: str) -> Response:
    """An empty time clears it."""
    visit.do(issued_assignment, key)
    time, group = visit.field("deadline") or None, visit.field("group")
    done = visit.do(set_deadline, key, time, group=group, student=_student(visit), seen=visit.was.get("deadline"))
    return visit.tell(f"{INSTRUCTOR_HOME}/assignments/{key}", done)


@router.post("/assignments/{key}/withdraw")
def withdraw_assignment(visit: Instructor, key: str) -> Response:
    undo = visit.field("action") == "undo"
    visit.do(withdraw, key, student=_student(visit), undo=undo)
    is_issued = key in {each.key for each in visit.do(assignments_issued)}
    return visit.done(f"{INSTRUCTOR_HOME}/assignments/{key}" if is_issued else INSTRUCTOR_HOME)


def _student(visit: Visit) -> int | None:
    return visit.do(find_student, wish) if (wish := visit.field("student")) else None


def _batch_outcome(graded: Graded) -> Outcome:
    counts = Counter(each.status for each in graded.results)
    return Outcome(
        _(
            "Graded: {graded}. To review: {review}. Rejected: {rejected}.",
            graded=counts[Status.GRADED],
            review=counts[Status.REVIEW],
            rejected=counts[Status.REJECTED],
        ),
        (_("File"), _("Student"), _("Score"), _("Status"), _("Notes")),
        [
            (
                each.file,
                each.identity and each.identity.student.name,
                each.score,
                STATUS_WORDS[each.status],
                sentences(each.messages),
            )
            for each in graded.results
        ],
        notes=graded.notes,
    )
