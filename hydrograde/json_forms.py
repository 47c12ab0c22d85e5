"""The JSON forms of the command line. Their fields are fixed; new ones may be added."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, NotRequired, TypedDict

from generator.notation import plain
from solutions.assignments import method_of
from solutions.model.assignment import Assignment, Task
from solutions.model.solver import Solution
from solutions.records.results import Result
from solutions.records.sketches import Sketch, best_marks
from solutions.records.step_marks import StepMark
from templates.language import Language
from variants.messages import Text, _

if TYPE_CHECKING:
    from generator.defence.on_paper import Slip
    from hydrograde.actions.catch_up import Offer
    from hydrograde.actions.colleagues import Colleague
    from hydrograde.actions.connect_moodle import Activity, Link
    from hydrograde.actions.mail import Posted
    from hydrograde.actions.review import InQueue, Overview
    from hydrograde.actions.sitting import Room
    from hydrograde.actions.sync_moodle import Synced
    from hydrograde.actions.view_drawings import Card
    from hydrograde.actions.view_history import Entry
    from hydrograde.course.enrolment import Enrolment, Line
    from hydrograde.course.people import Person
    from hydrograde.marks.assessment import Assessment
    from hydrograde.marks.history import Change
    from hydrograde.printing.handouts import Handout
    from solutions.drawing.chart_pages import ChartPage
    from solutions.records.identity import Identity

POINTS_PER_MM = 72 / 25.4


class AssignmentInfo(TypedDict):
    assignment: str
    title: str
    variants: list[str]
    examples: list[str]


class Solved(TypedDict):
    assignment: str
    variant: str
    given: dict[str, float]
    values: dict[str, float | str]
    units: dict[str, str]
    kinds: dict[str, str]
    notes: list[str]


class AuditNote(TypedDict):
    assignment: str
    variant: str
    note: str


class PrintedChart(TypedDict):
    key: str
    title: str
    page: int
    frame: list[float]
    x: list[float]
    y: list[float]
    curves: list[str]


class SheetFiles(TypedDict):
    sheet: str
    workbook: str
    charts: list[PrintedChart]


class Issued(SheetFiles):
    student: str
    group: str
    variant: str
    given: dict[str, float]
    note: str


class MarkedStep(TypedDict):
    verdict: str
    entered: float | str | None
    expected: NotRequired[float | str | None]
    mistake: str | None
    mistake_key: str | None
    message: str
    carried_from: list[str]
    cell: str
    raw: str


class MarkedCurve(TypedDict):
    verdict: str


class Marked(TypedDict):
    file: str
    student: str | None
    group: str | None
    assignment: str | None
    variant: str | None
    status: str
    score: float | None
    counts: bool
    message: str
    steps: dict[str, MarkedStep]
    drawings: dict[str, MarkedCurve]
    evidence: NotRequired[list[str]]


class ListedDrawing(TypedDict):
    number: int
    student: str
    group: str
    assignment: str
    source: str
    drawings: dict[str, MarkedCurve]
    message: str
    doubtful: bool
    decision: str | None


class TicketQuestion(TypedDict):
    kind: str
    text: str
    step: str
    changed: dict[str, float]
    answer: float | str
    unit: str
    why: str


class DefenceTicket(TypedDict):
    student: str
    group: str
    ticket: int
    weak_steps: list[int]
    questions: list[TicketQuestion]


class SeatedStudent(TypedDict):
    student: str
    group: str
    outcome: str
    defence: float | None


class SittingState(TypedDict):
    code: str | None
    closes: str | None
    students: list[SeatedStudent]


class MarkChange(TypedDict):
    student: str
    group: str
    assignment: str
    before: float | None
    after: float | None


class ExportedMark(TypedDict):
    student: str
    group: str
    assignment: str
    variant: str
    score: float | None
    grade: str | None
    late: bool
    manual: bool
    review: bool
    state: str
    regrade_due: bool
    defence: float | None
    final: bool


class Pending(TypedDict):
    student: str | None
    group: str | None
    assignment: str | None
    file: str | None
    message: str


class HistoryEntry(TypedDict):
    time: str
    actor: str
    student: str | None
    assignment: str | None
    event: str


class EnrolledStudent(TypedDict):
    id: int
    student: str
    group: str
    record_book: str
    email: str
    active: bool


class ListRow(TypedDict):
    row: int
    student: str
    note: str
    sheet: str
    group: str
    record_book: str


class Enrolled(TypedDict):
    added: list[ListRow]
    changed: list[ListRow]
    unchanged: list[ListRow]
    doubtful: list[ListRow]
    skipped: list[ListRow]


class CourseStatus(TypedDict):
    missing: list[Pending]
    review: list[Pending]
    rejected: list[Pending]
    doubles: list[list[EnrolledStudent]]
    regrade_due: list[str]
    sent_back: list[Pending]
    lost: list[Pending]


def assignment_form(assignment: Assignment, say: Language) -> AssignmentInfo:
    return {
        "assignment": assignment.key,
        "title": say(assignment.title),
        "variants": list(assignment.variants),
        "examples": list(assignment.examples),
    }


def solution_form(solution: Solution, say: Language) -> Solved:
    task, method = solution.task, solution.task.method
    return {
        "assignment": task.assignment.key,
        "variant": task.variant,
        "given": dict(task.given),
        "values": solution.answers(),
        "units": {key: each.unit.key for key, each in (*method.givens.items(), *method.steps.items())},
        "kinds": dict.fromkeys(method.givens, "given") | {key: str(step.kind) for key, step in method.steps.items()},
        "notes": [plain(say(note)) for note in solution.notes()],
    }


def audit_form(task: Task, note: Text, say: Language) -> AuditNote:
    return {"assignment": task.assignment.key, "variant": task.variant, "note": plain(say(note))}


def files_form(handout: Handout) -> SheetFiles:
    say = Language(handout.identity.language)
    charts = [_chart_form(number, page, say) for number, page in handout.charts()]
    return {"sheet": str(handout.sheet), "workbook": str(handout.workbook), "charts": charts}


def _chart_form(number: int, page: ChartPage, say: Language) -> PrintedChart:
    x, y = ([float(f"{axis.unit.from_si(end):.10g}") for end in (axis.low, axis.high)] for axis in (page.x, page.y))
    return {
        "key": page.key,
        "title": plain(say(page.chart.title)),
        "page": number,
        "frame": [round(edge * POINTS_PER_MM, 2) for edge in page.frame],
        "x": x,
        "y": y,
        "curves": [drawing.key for drawing in page.drawings],
    }


def handout_form(handout: Handout, say: Language) -> Issued:
    identity = handout.identity
    return {
        "student": identity.student.name,
        "group": identity.student.group,
        "variant": identity.variant,
        "given": dict(identity.given),
        **files_form(handout),
        "note": say(handout.note),
    }


def result_form(result: Result, say: Language, *, for_student: bool = False) -> Marked:
    identity = result.identity
    form: Marked = {
        "file": result.file,
        "student": identity.student.name if identity else None,
        "group": identity.student.group if identity else None,
        "assignment": identity.assignment if identity else None,
        "variant": identity.variant if identity else None,
        "status": result.status.value,
        "score": result.score,
        "counts": result.counts and result.score is not None,
        "message": " ".join(map(say, result.messages)),
        "steps": {key: _step_form(mark, say, for_student) for key, mark in result.marks.items()},
        "drawings": _curves_form(result.sketches),
    }
    if not for_student:
        form["evidence"] = list(map(say, result.evidence))
    return form


def drawing_form(card: Card, say: Language) -> ListedDrawing:
    drawing, sketch = card.drawing, card.drawing.sketch
    return {
        "number": drawing.number,
        "student": drawing.identity.student.name,
        "group": drawing.identity.student.group,
        "assignment": drawing.assignment,
        "source": sketch.source.value,
        "drawings": _curves_form([sketch]),
        "message": say(sketch.problem),
        "doubtful": card.doubtful,
        "decision": sketch.decision.value if sketch.decision else None,
    }


def _curves_form(sketches: Sequence[Sketch]) -> dict[str, MarkedCurve]:
    return {key: {"verdict": mark.verdict.value} for key, mark in best_marks(each.curves for each in sketches).items()}


def ticket_form(slip: Slip) -> DefenceTicket:
    steps = method_of(slip.identity).steps
    return {
        "student": slip.identity.student.name,
        "group": slip.identity.student.group,
        "ticket": slip.number,
        "weak_steps": list(slip.weak),
        "questions": [
            {
                "kind": each.question.kind.value,
                "text": plain(" ".join(each.lines)),
                "step": each.question.step,
                "changed": dict(each.question.changed),
                "answer": plain(each.answer) if each.question.kind == "explain" else each.question.answer,
                "unit": steps[each.question.step].unit.key if each.question.kind == "compute" else "",
                "why": plain(each.why),
            }
            for each in slip.questions
        ],
    }


def sitting_form(room: Room) -> SittingState:
    return {
        "code": room.sitting.code if room.sitting and room.is_open else None,
        "closes": room.sitting.closes.isoformat(timespec="seconds") if room.sitting else None,
        "students": [
            {
                "student": each.student.name,
                "group": each.student.group,
                "outcome": each.outcome.value,
                "defence": each.defence,
            }
            for each in room.places
        ],
    }


def _step_form(mark: StepMark, say: Language, for_student: bool) -> MarkedStep:
    entry = mark.entry
    form: MarkedStep = {
        "verdict": mark.verdict.value,
        "entered": entry.raw if entry.problem else entry.value,
        "mistake": say(mark.hint) if mark.mistake else None,
        "mistake_key": mark.mistake or None,
        "message": say(mark.hint),
        "carried_from": list(mark.origins),
        "cell": entry.cell,
        "raw": entry.raw,
    }
    if not for_student:
        form["expected"] = mark.expected
    return form


def change_form(change: Change) -> MarkChange:
    return {
        "student": change.who.name,
        "group": change.who.group,
        "assignment": change.assignment,
        "before": change.before,
        "after": change.after,
    }


def exported_form(work: Assessment, grade: str | None) -> ExportedMark:
    student = work.task.identity.student
    return {
        "student": student.name,
        "group": student.group,
        "assignment": work.assignment,
        "variant": work.variant,
        "score": work.mark,
        "grade": grade,
        "late": work.late,
        "manual": work.manual,
        "review": work.review,
        "state": work.state.value,
        "regrade_due": work.regrade_due,
        "defence": work.defence,
        "final": not (work.reservations or work.not_yet_due),
    }


def history_form(entry: Entry, say: Language) -> HistoryEntry:
    return {
        "time": entry.time.isoformat(timespec="seconds"),
        "actor": say(entry.author),
        "student": entry.student,
        "assignment": entry.assignment,
        "event": say(entry.what).strip(),
    }


def student_form(person: Person) -> EnrolledStudent:
    details = person.details
    return {
        "id": person.id,
        "student": details.name,
        "group": details.group,
        "record_book": details.record_book,
        "email": details.email,
        "active": person.active,
    }


def enrolment_form(enrolment: Enrolment, offers: Sequence[Offer], say: Language) -> Enrolled:
    def row(line: Line) -> ListRow:
        lacking = tuple(offer.assignment.key for offer in offers if line.id in offer.students)
        offered = [_("Their group already has {assignments}.", assignments=lacking)] if lacking else []
        return {
            "row": line.row,
            "student": line.student.name,
            "note": " ".join(map(say, (*line.notes, *offered))),
            "sheet": line.sheet,
            "group": line.student.group,
            "record_book": line.student.record_book,
        }

    def rows(outcome: str) -> list[ListRow]:
        return [row(line) for line in enrolment.lines if line.outcome == outcome]

    return {
        "added": rows("added"),
        "changed": rows("changed"),
        "unchanged": rows("unchanged"),
        "doubtful": rows("doubtful"),
        "skipped": rows("skipped"),
    }


def status_form(overview: Overview, say: Language) -> CourseStatus:
    def pending(identity: Identity | None, file: str | None = None, message: str = "") -> Pending:
        return {
            "student": identity.student.name if identity else None,
            "group": identity.student.group if identity else None,
            "assignment": identity.assignment if identity else None,
            "file": file,
            "message": message,
        }

    def of_file(entry: InQueue) -> Pending:
        return pending(entry.identity, entry.file.path if entry.file else None, " ".join(map(say, entry.causes)))

    return {
        "missing": list(map(pending, overview.missing)),
        "review": list(map(of_file, overview.to_review)),
        "rejected": list(map(of_file, overview.unplaced)),
        "doubles": [list(map(student_form, pair)) for pair in overview.doubles],
        "regrade_due": overview.regrade_due,
        "sent_back": list(map(pending, overview.sent_back)),
        "lost": [
            {
                "student": each.student.name if each.student else None,
                "group": each.student.group if each.student else None,
                "assignment": each.assignment,
                "file": each.path,
                "message": say(each.told),
            }
            for each in overview.lost
        ],
    }


class MoodleAssignment(TypedDict):
    id: int
    course: str
    name: str
    assignment: str | None
    note: str


class SyncedAssignment(TypedDict):
    assignment: str
    name: str
    enrolled: int
    issued: int
    delivered: int
    fetched: int
    graded: int
    failed: bool
    notes: list[str]


def notes_form(notes: Sequence[Text], say: Language) -> dict[str, list[str]]:
    return {"notes": list(map(say, notes))}


def activity_form(activity: Activity, links: Sequence[Link], say: Language) -> MoodleAssignment:
    return {
        "id": activity.id,
        "course": activity.course_name,
        "name": activity.name,
        "assignment": next((each.assignment for each in links if each.activity == activity.id), None),
        "note": say(activity.obstacle),
    }


def synced_form(done: Synced, say: Language) -> SyncedAssignment:
    return {
        "assignment": done.assignment,
        "name": done.name,
        "enrolled": done.enrolled,
        "issued": done.issued,
        "delivered": done.delivered,
        "fetched": done.fetched,
        "graded": done.graded,
        "failed": done.failed,
        "notes": list(map(say, done.notes)),
    }


class MailedLetter(TypedDict):
    student: str
    address: str
    status: str
    assignment: str | None
    note: str


class Assistant(TypedDict):
    name: str
    groups: list[str]
    expires: str
    link: str | None


def letter_form(posted: Posted, say: Language) -> MailedLetter:
    return {
        "student": posted.letter.student.name,
        "address": posted.letter.student.email,
        "status": posted.status.value,
        "assignment": posted.letter.assignment,
        "note": say(posted.note),
    }


def colleague_form(colleague: Colleague, link: str | None) -> Assistant:
    expires = colleague.expires.isoformat(timespec="seconds")
    return {"name": colleague.name, "groups": list(colleague.groups), "expires": expires, "link": link}
