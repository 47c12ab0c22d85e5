"""Decides what each student should get in Moodle, given what is there already."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, replace

from hydrograde.marks.assessment import Assessment
from hydrograde.marks.reasons import NOT_OPEN, UNTOUCHED, about_the_latest, result_of, why_sent_back
from hydrograde.moodle.activity import Activity
from hydrograde.moodle.by_files.worksheet import scaled
from hydrograde.moodle.by_files.worksheet_grades import held_back, teachers_grade, was_ours, who
from hydrograde.moodle.web_services import Grade, Work
from hydrograde.store.record.course import Course
from hydrograde.store.record.result_codec import result_to_json
from hydrograde.store.tables.channels.moodle import Sent
from solutions.records.results import Result
from templates.language import Language
from variants.messages import Text, _

YOUR_TASK = _("Your task sheet and your workbook are attached. Fill in the workbook, and submit it here.")
RECEIVED = _("Your work has been received. The grade follows once your instructor has looked at it.")
TEACHERS = _("Your instructor has set the grade by hand, so it may differ from the score in the feedback.")
SPENDS_AN_ATTEMPT = _(
    "Under “Grant attempts”, Moodle would take a save for the end of an attempt that they have not made. Set it to "
    "“Manually” and sync again, or wait for their next work."
)
EARLIER_ATTEMPT = _(
    "Moodle has reopened the work under “Grant attempts”, and a save would replace the grade of the earlier attempt in "
    "its gradebook. Enter any change there yourself, or wait for their next work."
)


@dataclass(frozen=True)
class There:
    """One student in Moodle. `confirmed` and `pending` are what we sent. With a `doubt`, no grade may go."""

    latest: Work
    grade: Grade | None
    confirmed: Sent | None
    pending: Sent | None
    doubt: Text | None = None

    @property
    def last(self) -> Sent | None:
        """After a run that was cut short, Moodle shows whether its last call got through."""
        pending, grade = self.pending, self.grade
        if pending and grade and same_grade(grade.points, pending.grade) and grade.modified != pending.modified:
            return replace(pending, attempt=grade.attempt, modified=grade.modified)
        return pending if pending and not grade and self.latest.attempt > pending.attempt else self.confirmed


@dataclass(frozen=True)
class Held:
    """Why a student's grade or feedback waits. Students who share a cause are named together."""

    cause: Text


@dataclass(frozen=True)
class Outgoing:
    """`before` is the grade record that this was decided on. `result` is that of the feedback PDF, if there is one."""

    user: int
    work: Assessment
    before: Grade | None
    last: Sent | None
    sent: Sent
    result: Result | None = None
    is_a_mark: bool = False
    """Otherwise the grade that is there is saved again, since -1 would erase it."""

    @property
    def points(self) -> float | None:
        return self.sent.grade if self.is_a_mark or not self.before else self.before.points

    @property
    def is_first_of_its_task(self) -> bool:
        return bool(self.sent.task) and (self.last is None or self.last.task != self.sent.task)


def same_grade(first: float | None, second: float | None) -> bool:
    return first is second if first is None or second is None else abs(first - second) < 0.005


def decide(
    course: Course, activity: Activity, work: Assessment, there: There, say: Language, *, retry: bool
) -> tuple[Outgoing | None, Text | Held | None]:
    """With `retry`, a grade that Moodle has dropped is sent again."""
    if work.is_hidden:
        return None, NOT_OPEN
    each, note = _wanted(course, activity, work, there, say, retry=retry)
    cause = each and _harm(activity, each, there.latest)
    return (None, note or Held(cause)) if cause else (each, note)


def _harm(activity: Activity, each: Outgoing, latest: Work) -> Text | None:
    """What a save would do besides."""
    if activity.takes_no_grade and each.points is not None:
        return activity.takes_no_grade
    if each.is_a_mark and latest.submitted:
        return None
    if activity.reopens(latest.attempt, each.points):
        return SPENDS_AN_ATTEMPT
    corrects_ours = each.is_a_mark and each.last and each.last.grade is not None and each.last.grade != each.points
    has_no_grade = not each.before or each.before.points is None
    return EARLIER_ATTEMPT if latest.attempt and has_no_grade and not corrects_ours else None


def _wanted(
    course: Course, activity: Activity, work: Assessment, state: There, say: Language, *, retry: bool
) -> tuple[Outgoing | None, Text | Held | None]:
    user, there, last = state.latest.user, state.grade, state.last
    points = there.points if there else None
    identity = work.task.identity
    task = _fingerprint(identity.variant, identity.edition, identity.given) if activity.returns_files else ""
    base = replace(last or Sent(), task=task, attempt=state.latest.attempt, modified=there.modified if there else 0)
    ours = None if work.mark is None else scaled(work.mark, activity.maximum)
    foreign = points is not None and not (
        any(each and same_grade(points, each.grade) for each in (last, state.pending))
        or was_ours(course, work, points, activity.maximum)
    )
    note: Text | Held | None = _reason_to_wait(work, ours, None if foreign else points)
    if not note and state.doubt and ours is not None and not foreign:
        if last and same_grade(last.grade, ours) and same_grade(points, ours) and last.task == task:
            return None, None
        note = Held(state.doubt)
    if note or (foreign and ours is None and not work.facts.comments):
        # No more than the handouts and a word go, with the grade as it is.
        untouched = work.mark is None and any(each.is_blank and not each.is_void for each in work.facts.files)
        looked_at = work.review or (isinstance(note, Held) and work.counted)
        received = looked_at or untouched
        words: tuple[str, ...] = (say(RECEIVED if looked_at else UNTOUCHED if untouched else YOUR_TASK),)
        has_task = not task or (last and last.task == task)
        if has_task and not (received and points is None and words != base.paragraphs):
            return None, note
        return Outgoing(user, work, there, last, replace(base, paragraphs=words, content="")), note
    own = work.for_its_student
    result = result_of(own, own.counted.file.number).for_its_student() if own.counted else None
    result = result if result and result.step_results and activity.returns_files else None
    revealed = bool(result and work.sees_solutions(result.identity))
    paragraphs = tuple(map(say, _comment(own, activity, attached=result is not None)))
    shown = result and result_to_json(result)
    content = _fingerprint(shown, revealed, say.code, paragraphs if activity.returns_comments else ())
    wanted = replace(base, grade=ours, content=content, paragraphs=paragraphs, revealed=revealed, dropped=False)
    if points is not None and foreign:
        # The feedback still goes. The grade is not noted as ours, so it stays the teacher's.
        note = None if ours is None else teachers_grade(work, points, ours)
        if last and (last.task, last.content) == (task, content):
            return None, note
        words = tuple(say(TEACHERS) if each == say(_score(work)) else each for each in paragraphs)
        return Outgoing(user, work, there, last, replace(wanted, grade=base.grade, paragraphs=words), result), note
    if last and (last.task, last.content) == (task, content) and same_grade(last.grade, ours):
        # A reopened attempt has no grade, and gets none until there is a new work.
        reopened = state.latest.attempt != last.attempt and not state.latest.submitted
        if same_grade(points, ours) or (reopened and not last.dropped):
            return None, None
        if last.dropped and not retry:
            return None, dropped(work, ours)
    if not last and not task and ours is None and not paragraphs:
        return None, None
    return Outgoing(user, work, there, last, wanted, result, is_a_mark=ours is not None), None


def dropped(work: Assessment, points: float | None) -> Text:
    return _(
        "{student}: Moodle has dropped the grade {grade}. It may be locked or overridden in Moodle's gradebook, "
        "or come from a rubric.",
        student=who(work),
        grade=points,
    )


def _reason_to_wait(work: Assessment, ours: float | None, there: float | None) -> Text | None:
    if not work.hold and ours is None and there is not None:
        return _("{student} has no mark here any more. Clear the grade in Moodle yourself.", student=who(work))
    return held_back(work)


def _score(work: Assessment) -> Text:
    return _("Score: {score} out of 100", score=work.mark)


def _comment(work: Assessment, activity: Activity, *, attached: bool) -> list[Text]:
    told = [*filter(None, [why_sent_back(work)]), *(each.told for each in work.facts.comments)]
    if work.mark is not None:
        told.append(_score(work))
    if counted := work.counted:
        time = f"{counted.file.sent.astimezone(work.rules.zone):%Y-%m-%d %H:%M}"
        which = _("The work that counts is that of {time}.", time=time)
        told += result_of(work, counted.file.number, commented=False, counts_note=which).for_its_student().messages
    told += about_the_latest(work)
    if attached:
        told.append(_("The attached feedback shows every step."))
    elif work.mark is None and activity.returns_files:
        told.append(YOUR_TASK)
    return told


def _fingerprint(*parts: object) -> str:
    plain = [sorted(part.items()) if isinstance(part, Mapping) else part for part in parts]
    return hashlib.sha256(repr(plain).encode()).hexdigest()[:24]
