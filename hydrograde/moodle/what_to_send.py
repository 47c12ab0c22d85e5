"""Decides what each student should get in Moodle, given what is there already."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, replace

from hydrograde.marks.assessment import Assessment
from hydrograde.marks.reasons import UNTOUCHED, result_of, why_sent_back
from hydrograde.moodle.by_files.worksheet import scaled
from hydrograde.moodle.by_files.worksheet_grades import held_back, teachers_grade, was_ours, who
from hydrograde.moodle.web_services import Activity, Grade
from hydrograde.store.record.course import Course
from hydrograde.store.record.result_codec import result_to_json
from hydrograde.store.tables.moodle import Sent
from solutions.records.results import Result
from solutions.records.step_results import Status
from templates.language import Language
from variants.messages import Text, _

YOUR_TASK = _("Your task sheet and your workbook are attached. Fill in the workbook, and submit it here.")
RECEIVED = _("Your work has been received. The grade follows once your instructor has looked at it.")
TEACHERS = _("Your instructor has set the grade by hand, so it may differ from the score in the feedback.")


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


def as_last_left(confirmed: Sent | None, pending: Sent | None, there: Grade | None) -> Sent | None:
    """After a run that was cut short, Moodle shows whether its last call got through."""
    if pending and there and same_grade(there.points, pending.grade) and there.modified != pending.modified:
        return replace(pending, attempt=there.attempt, modified=there.modified)
    return confirmed


def decide(
    course: Course,
    activity: Activity,
    user: int,
    work: Assessment,
    there: Grade | None,
    history: tuple[Sent | None, Sent | None],
    say: Language,
    *,
    retry: bool,
) -> tuple[Outgoing | None, Text | None]:
    """With `retry`, a grade that Moodle has dropped is sent again."""
    last, points = as_last_left(*history, there), there.points if there else None
    identity = work.task.identity
    task = _fingerprint(identity.variant, identity.edition, identity.given) if activity.returns_files else ""
    base = replace(last or Sent(), task=task, modified=there.modified if there else 0)
    ours = None if work.mark is None else scaled(work.mark, activity.maximum)
    foreign = points is not None and not (
        any(each and same_grade(points, each.grade) for each in (last, history[1]))
        or was_ours(course, work, points, activity.maximum)
    )
    note = _reason_to_wait(work, ours, None if foreign else points)
    if note or (foreign and ours is None and not work.facts.comments):
        # No more than the handouts and a word go, with the grade as it is.
        untouched = work.mark is None and any(each.is_blank and not each.is_void for each in work.facts.files)
        received = work.review or untouched
        words: tuple[str, ...] = (say(RECEIVED if work.review else UNTOUCHED if untouched else YOUR_TASK),)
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
        reopened = there is None or there.attempt != last.attempt
        if same_grade(points, ours) or (reopened and not last.dropped):
            return None, None
        if last.dropped and not retry:
            return None, dropped(work, ours)
    if not last and not task and ours is None and not paragraphs:
        return None, None
    return Outgoing(user, work, there, last, wanted, result, is_a_mark=ours is not None), None


def dropped(work: Assessment, points: float | None) -> Text:
    return _(
        "{student}: Moodle has dropped the grade {grade}. It may be locked or overridden in Moodle's gradebook.",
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
    latest = [each for each in work.facts.files if each.sent == work.facts.files[-1].sent]
    if not any(each.is_an_attempt for each in latest):  # A report or a photo beside a workbook is no fault.
        rejected = [each.result for each in latest if each.result and each.result.status is Status.REJECTED]
        told += [message for result in rejected[:3] for message in result.messages]
        told += [UNTOUCHED] * any(each.is_blank and not each.is_void for each in latest)
        told += [
            _("Your latest file does not count: {reason}", reason=each.void_reason)
            for each in latest[:1]
            if each.is_void
        ]
    if attached:
        told.append(_("The attached feedback shows every step."))
    elif work.mark is None and activity.returns_files:
        told.append(YOUR_TASK)
    return told


def _fingerprint(*parts: object) -> str:
    plain = [sorted(part.items()) if isinstance(part, Mapping) else part for part in parts]
    return hashlib.sha256(repr(plain).encode()).hexdigest()[:24]
