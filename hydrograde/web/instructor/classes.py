"""The course's front page, and each assignment's class: its table, its batches, regrading and release."""

from collections import Counter
from dataclasses import dataclass, replace

from fastapi import APIRouter
from starlette.responses import Response

from generator.verdicts import STATUS_WORDS
from grader.spreadsheets.limits import too_large
from grader.uploads.batches import collect
from hydrograde import api
from hydrograde.actions import review as oversight
from hydrograde.actions.grade import course_results, refresh_results
from hydrograde.actions.solve import task_of
from hydrograde.course.claims import Claim
from hydrograde.course.rules import parse_moment
from hydrograde.intake.receiving import hand_in
from hydrograde.store.course import Course
from hydrograde.store.mark_history import current_marks
from hydrograde.store.standings import standings
from hydrograde.web import guards
from hydrograde.web import step_tables as tables
from hydrograde.web.authentication import INSTRUCTOR_HOME, Instructor, Visit
from hydrograde.web.instructor.progress import start
from hydrograde.web.instructor.staging import Staging
from hydrograde.web.jobs import Job, Outcome
from hydrograde.web.pages import go_to
from solutions.assignments import find_assignment
from solutions.records.identity import Identity
from solutions.records.step_marks import Status, Verdict
from variants.messages import InputError, _

router = APIRouter(prefix=INSTRUCTOR_HOME)


@dataclass(frozen=True)
class Row:
    """A student in the table of the class. `verdicts` are by the key of a line."""

    identity: Identity
    score: float | None
    submission: int | None
    verdicts: dict[str, Verdict]
    late: bool
    to_review: bool


@router.get("")
def home(visit: Instructor) -> Response:
    with visit.course() as course:
        marks, keys = current_marks(course), course.assignments()
        issued = [
            {
                "assignment": find_assignment(key),
                "holders": len(course.tasks(key)),
                "scores": [mark.score for mark in marks.values() if mark.assignment == key and mark.score is not None],
                "deadline": course.settings.rules(key).deadline,
                "released": key in course.released(),
            }
            for key in keys
        ]
        others = [each for each in api.assignments(lang=visit.say.code) if each["assignment"] not in keys]
        return visit.page("course", issued=issued, others=others, enrolled=len(course.students()))


@router.get("/assignments/{key}")
def class_page(visit: Instructor, key: str) -> Response:
    with visit.course() as course:
        oversight.require_issued(course, key)
        columns, rows = _class_table(visit, course, key)
        tallies = {line: Counter(row.verdicts[line] for row in rows if line in row.verdicts) for line in columns}
        return visit.page(
            "class",
            assignment=find_assignment(key),
            here=f"{INSTRUCTOR_HOME}/assignments/{key}",
            columns=list(columns.values()),
            rows=rows,
            shares={
                line: round(100 * (tally[Verdict.CORRECT] + tally[Verdict.CARRIED]) / tally.total())
                for line, tally in tallies.items()
                if tally
            },
            rules=course.settings.rules(key),
            released=key in course.released(),
            size_limit=guards.INSTRUCTOR_BYTES,
            too_large=too_large(guards.INSTRUCTOR_BYTES),
        )


@router.post("/assignments/{key}/batch")
def mark_batch(visit: Instructor, key: str) -> Response:
    """Each file goes by its own task code. The assignment is for those that have none."""
    with visit.course() as course:
        oversight.require_issued(course, key)
    if not (files := visit.files("files")):
        raise InputError(_("Choose the students' files, or a zip of them."))
    sent = parse_moment(visit.field("sent")) if visit.field("sent") else None
    staging, times = Staging(), dict(enumerate(visit.field("saved_at").split()))
    paths = [staging.add(each, times.get(index, "")) for index, each in enumerate(files)]

    def work(job: Job) -> Outcome:
        with staging, visit.course() as course:
            total = sum(1 for _upload in collect(paths))
            uploads = (replace(each, name=staging.relative(each.name)) for each in collect(paths))
            fresh = hand_in(course, uploads, Claim(key), sent, lambda items, what, _total: job(items, what, total))
            stands = course_results(course)
        results = [replace(stands.get(number, result), file=result.file) for number, result in fresh]
        refresh_later(visit, None, [each.identity.student_id for each in results if each.identity])
        counts = Counter(each.status for each in results)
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
                    " ".join(map(visit.say, each.messages)),
                )
                for each in results
            ],
        )

    return start(visit, _("Marking"), f"{INSTRUCTOR_HOME}/assignments/{key}", work)


@router.post("/assignments/{key}/regrade")
def regrade(visit: Instructor, key: str) -> Response:
    dry_run = visit.field("action") == "preview"

    def work(job: Job) -> Outcome:
        changes = api.regrade(course=visit.site.folder, assignment=key, dry_run=dry_run, progress=job)
        return Outcome(
            _("Marks that would change: {count}. Nothing was saved.", count=len(changes))
            if dry_run
            else _("Marks changed: {count}.", count=len(changes)),
            (_("Student"), _("Group"), _("Before"), _("After")),
            [(each["student"], each["group"], each["before"], each["after"]) for each in changes],
        )

    return start(visit, _("Regrade"), f"{INSTRUCTOR_HOME}/assignments/{key}", work)


@router.post("/assignments/{key}/release")
def release(visit: Instructor, key: str) -> Response:
    with visit.course() as course:
        oversight.release(course, key, released=visit.field("action") == "release")
    refresh_later(visit, key)
    return go_to(f"{INSTRUCTOR_HOME}/assignments/{key}", "saved")


def refresh_later(visit: Visit, key: str | None, students: list[int] | None = None) -> None:
    """The gradebook and the feedback in the course's folder follow, and the instructor need not wait for them."""

    def work(job: Job) -> Outcome:
        with visit.course() as course:
            refresh_results(course, api.language(course.settings.language), key, students, job)
        return Outcome(_("Saved."))

    visit.site.jobs.start(Job(_("Writing feedback"), INSTRUCTOR_HOME), work)


def _class_table(visit: Visit, course: Course, key: str) -> tuple[dict[str, tables.Line], list[Row]]:
    """Variants may differ in their steps, so the columns are those of them all."""
    columns: dict[str, tables.Line] = {}
    rows = []
    for standing in standings(course, key):
        identity, counted = standing.task.identity, standing.counted
        result = counted.result if counted else None
        lines = tables.lines(task_of((result and result.identity) or identity).method, visit.say)
        columns |= {line.key: line for line in lines if line.key not in columns}
        rows.append(
            Row(
                identity,
                standing.score,
                counted.number if counted else None,
                {line.key: line.verdict(result) for line in lines} if result and result.marks else {},
                bool(counted and counted.penalty),
                standing.review,
            )
        )
    rows.sort(key=lambda row: (row.identity.student.group, row.identity.student_id))
    return dict(sorted(columns.items(), key=lambda column: column[1].number)), rows
