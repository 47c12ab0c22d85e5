"""What `--json` prints and Python gives. The fields are fixed; new ones may be added.

A field's annotation ends with where its value comes from: a path of attributes, or a function. With none, that is the
attribute of its own name. Messages are translated.
"""

from typing import Annotated, Any, NotRequired, TypedDict

from solutions.records.sketches import best_results
from variants.messages import _, sentences

POINTS_PER_MM = 72 / 25.4


def plain(text: str) -> str:
    from generator.formulas import notation  # A check starts reading its file before it loads this.

    return notation.plain(text)


Prose = Annotated[str, plain]
"""Our own text, without the dollar signs round its symbols."""


class AssignmentInfo(TypedDict):
    assignment: Annotated[str, "key"]
    title: str
    variants: list[str]
    examples: list[str]


def _given(solution: Any) -> dict[str, float | str]:
    return {key: solution.task.method.givens[key].named(value) for key, value in solution.task.given.items()}


def _units(solution: Any) -> dict[str, str]:
    method = solution.task.method
    return {key: each.unit.key for key, each in (*method.givens.items(), *method.steps.items())}


def _kinds(solution: Any) -> dict[str, str]:
    method = solution.task.method
    return dict.fromkeys(method.givens, "given") | {key: str(step.kind) for key, step in method.steps.items()}


class WrittenPart(TypedDict):
    key: str
    question: Annotated[str, plain, "question"]


class Solved(TypedDict):
    assignment: Annotated[str, "task.assignment.key"]
    variant: Annotated[str, "task.variant"]
    given: Annotated[dict[str, float | str], _given]
    values: Annotated[dict[str, float | str], lambda solution: solution.answers()]
    units: Annotated[dict[str, str], _units]
    kinds: Annotated[dict[str, str], _kinds]
    notes: Annotated[list[Prose], lambda solution: solution.notes()]
    written: Annotated[list[WrittenPart], lambda solution: solution.task.method.written.values()]


class ImportedGiven(TypedDict):
    key: str
    cell: str
    symbol: str
    unit: str
    label: str


class ImportedStep(ImportedGiven):
    kind: str


class ImportDoubt(TypedDict):
    cell: str
    text: Annotated[str, plain, "text"]


class Imported(TypedDict):
    assignment: str | None
    variants: list[str]
    givens: list[ImportedGiven]
    constants: list[ImportedGiven]
    steps: list[ImportedStep]
    doubts: list[ImportDoubt]
    saved: bool


class DerivedAssignment(TypedDict):
    assignment: Annotated[str, "assignment.key"]
    givens: list[str]
    steps: list[str]


class AuditNote(TypedDict):
    assignment: Annotated[str, "task.assignment.key"]
    variant: Annotated[str, "task.variant"]
    note: Annotated[Prose, "note"]


def _ends(axis: Any) -> list[float]:
    return [float(f"{axis.unit.from_si(end):.10g}") for end in (axis.low, axis.high)]


class PrintedChart(TypedDict):
    key: Annotated[str, "page.key"]
    title: Annotated[Prose, "page.chart.title"]
    page: Annotated[int, "number"]
    frame: Annotated[list[float], lambda each: [round(edge * POINTS_PER_MM, 2) for edge in each.page.frame]]
    x: Annotated[list[float], lambda each: _ends(each.page.x)]
    y: Annotated[list[float], lambda each: _ends(each.page.y)]
    curves: Annotated[list[str], lambda each: [drawing.key for drawing in each.page.drawings]]


class SheetFiles(TypedDict):
    sheet: str
    workbook: str
    writeup: str | None
    charts: Annotated[list[PrintedChart], lambda handout: handout.charts()]


class OfATask(TypedDict):
    student: Annotated[str, "identity.student.name"]
    group: Annotated[str, "identity.student.group"]


class Issued(OfATask, SheetFiles):
    variant: Annotated[str, "identity.variant"]
    given: Annotated[dict[str, float | str], "identity.given"]
    note: str


class MarkedStep(TypedDict):
    verdict: str
    entered: Annotated[float | str | None, lambda step: step.entry.raw if step.entry.problem else step.entry.value]
    mistake: Annotated[str | None, lambda step: (step.hint or "") if step.mistake else None]
    mistake_key: Annotated[str | None, lambda step: step.mistake or None]
    message: Annotated[str, "hint"]
    carried_from: Annotated[list[str], "origins"]
    cell: Annotated[str, "entry.cell"]
    raw: Annotated[str, "entry.raw"]
    expected: NotRequired[float | str | None]


class MarkedCurve(TypedDict):
    verdict: str


class Marked(TypedDict):
    file: str
    student: Annotated[str | None, "identity.student.name"]
    group: Annotated[str | None, "identity.student.group"]
    assignment: Annotated[str | None, "identity.assignment"]
    variant: Annotated[str | None, "identity.variant"]
    status: str
    score: float | None
    counts: Annotated[bool, lambda result: result.counts and result.score is not None]
    message: Annotated[str, lambda result: sentences(result.messages)]
    steps: Annotated[dict[str, MarkedStep], "step_results"]
    drawings: Annotated[dict[str, MarkedCurve], lambda result: best_results(each.curves for each in result.sketches)]
    evidence: NotRequired[list[str]]


class ListedDrawing(TypedDict):
    number: Annotated[int, "drawing.number"]
    student: Annotated[str, "drawing.identity.student.name"]
    group: Annotated[str, "drawing.identity.student.group"]
    assignment: Annotated[str, "drawing.assignment"]
    source: Annotated[str, "drawing.sketch.source"]
    drawings: Annotated[dict[str, MarkedCurve], "drawing.sketch.curves"]
    message: Annotated[str, "drawing.sketch.problem"]
    doubtful: bool
    decision: Annotated[str | None, "drawing.sketch.decision"]


class TicketQuestion(TypedDict):
    kind: Annotated[str, "question.kind"]
    text: Annotated[Prose, lambda each: " ".join(each.lines)]
    step: Annotated[str, "question.step"]
    changed: Annotated[dict[str, float], "question.changed"]
    answer: Annotated[
        float | str, lambda each: plain(each.answer) if each.question.kind == "explain" else each.question.answer
    ]
    unit: Annotated[str, "unit_key"]
    why: Annotated[Prose, "why"]


class DefenceTicket(OfATask):
    ticket: Annotated[int, "number"]
    weak_steps: Annotated[list[int], "weak"]
    questions: list[TicketQuestion]


class SeatedStudent(TypedDict):
    student: Annotated[str, "student.name"]
    group: Annotated[str, "student.group"]
    outcome: str
    defence: float | None


class SittingState(TypedDict):
    code: Annotated[str | None, lambda room: room.sitting.code if room.sitting and room.is_open else None]
    closes: Annotated[str | None, "sitting.closes"]
    students: Annotated[list[SeatedStudent], "places"]


class MarkChange(TypedDict):
    student: Annotated[str, "who.name"]
    group: Annotated[str, "who.group"]
    assignment: str
    before: float | None
    after: float | None


class ExportedMark(TypedDict):
    student: Annotated[str, "work.task.identity.student.name"]
    group: Annotated[str, "work.task.identity.student.group"]
    assignment: Annotated[str, "work.assignment"]
    variant: Annotated[str, "work.variant"]
    score: Annotated[float | None, "work.mark"]
    grade: str | None
    points: Annotated[float | None, "work.points"]
    late: Annotated[bool, "work.late"]
    manual: Annotated[bool, "work.manual"]
    review: Annotated[bool, "work.review"]
    state: Annotated[str, "work.state"]
    regrade_due: Annotated[bool, "work.regrade_due"]
    defence: Annotated[float | None, "work.defence"]
    final: Annotated[bool, lambda each: not (each.work.reservations or each.work.not_yet_due)]


class HistoryEntry(TypedDict):
    time: str
    actor: Annotated[str, "author"]
    student: str | None
    assignment: str | None
    event: Annotated[str, str.strip, "what"]


class EnrolledStudent(TypedDict):
    id: int
    student: Annotated[str, "details.name"]
    group: Annotated[str, "details.group"]
    record_book: Annotated[str, "details.record_book"]
    email: Annotated[str, "details.email"]
    active: bool


class ListRow(TypedDict):
    row: int
    student: Annotated[str, "student.name"]
    note: Annotated[str, lambda line: sentences(line.notes)]
    sheet: str
    group: Annotated[str, "student.group"]
    record_book: Annotated[str, "student.record_book"]


class AbsentRow(TypedDict):
    row: Annotated[None, lambda _person: None]
    student: Annotated[str, "details.name"]
    note: Annotated[str, lambda _person: _("They are not on the list. If they have left, remove them.")]
    group: Annotated[str, "details.group"]
    record_book: Annotated[str, "details.record_book"]
    id: int


class Enrolled(TypedDict):
    added: Annotated[list[ListRow], lambda enrolment: enrolment.of("added")]
    changed: Annotated[list[ListRow], lambda enrolment: enrolment.of("changed")]
    unchanged: Annotated[list[ListRow], lambda enrolment: enrolment.of("unchanged")]
    doubtful: Annotated[list[ListRow], lambda enrolment: enrolment.of("doubtful")]
    skipped: Annotated[list[ListRow], lambda enrolment: enrolment.of("skipped")]
    absent: list[AbsentRow]


class Pending(TypedDict):
    student: Annotated[str | None, "student.name"]
    group: Annotated[str | None, "student.group"]
    assignment: str | None
    file: str | None
    message: Annotated[str, lambda each: sentences(each.causes)]


class CourseStatus(TypedDict):
    missing: list[Pending]
    review: list[Pending]
    rejected: list[Pending]
    doubles: list[list[EnrolledStudent]]
    regrade_due: list[str]
    sent_back: list[Pending]
    lost: list[Pending]


class MoodleAssignment(TypedDict):
    id: Annotated[int, "activity.id"]
    course: Annotated[str, "activity.course_name"]
    name: Annotated[str, "activity.name"]
    assignment: str | None
    note: Annotated[str, "activity.obstacle"]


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


class Notes(TypedDict):
    notes: Annotated[list[str], lambda notes: notes]


class MailedLetter(TypedDict):
    student: Annotated[str, "letter.student.name"]
    address: Annotated[str, "letter.student.email"]
    status: str
    assignment: Annotated[str | None, "letter.assignment"]
    note: str


class FetchedLetter(TypedDict):
    student: str
    address: Annotated[str, "taken.address"]
    assignment: Annotated[str | None, "taken.assignment"]
    received: Annotated[str, "taken.received"]
    status: Annotated[str, "taken.status"]


class Assistant(TypedDict):
    name: Annotated[str, "colleague.name"]
    groups: Annotated[list[str], "colleague.groups"]
    expires: Annotated[str, "colleague.expires"]
    link: str | None
