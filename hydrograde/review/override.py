"""The instructor sets a mark by hand."""

from dataclasses import dataclass
from datetime import UTC, datetime

from hydrograde.course.actors import Actor
from hydrograde.marks.assessment import Assessment
from hydrograde.marks.facts import Extent, ManualMark
from hydrograde.review.deciding import checked_text, deciding, find_step
from hydrograde.store.record.course import Course
from hydrograde.store.tables.access import assistants_name
from hydrograde.store.tables.history import add_event
from hydrograde.store.tables.manual_marks import add_manual_mark, end_earlier_mark, end_manual_mark
from hydrograde.store.tables.submissions import save_accepted
from hydrograde.store.works import assessment
from variants.messages import InputError, Text, _

HIGHEST_OF_FIVE = 5


@dataclass(frozen=True)
class Overridden:
    """`mark` is the student's as it then stands. `notes` tell of the other manual marks that bear on it."""

    mark: float | None
    notes: list[Text]


def override(
    course: Course,
    actor: Actor,
    student: int,
    key: str,
    *,
    score: float | None,
    why: str,
    step: str = "",
    workbook: bool = False,
    seen: str = "",
) -> Overridden:
    """Set a manual mark out of 100, or remove it if `score` is None: for a step, for the workbook, or else final."""
    reason = _("The instructor changed the mark: {reason}", reason=" ".join(why.split()))
    if author := assistants_name(course, actor):
        reason = _("{author} changed the mark: {reason}", author=author, reason=" ".join(why.split()))
    with deciding(course, actor, student, key, seen, reason) as work:
        if step and workbook:
            raise InputError(_("A manual mark is for a step or for the workbook, not for both."))
        step, _number = find_step(work.task.identity, step)
        extent = Extent.STEP if step else Extent.WORKBOOK if workbook else Extent.FINAL
        if score is not None and not 0 <= score <= 100:
            raise InputError(_("A score is a number from 0 to 100, for a single step too."))
        new = ManualMark(
            extent, score or 0, checked_text(why, _("A manual mark needs a reason.")), datetime.now(UTC), step
        )
        notes = _remove(course, actor, work, new) if score is None else _set(course, actor, work, new)
    return Overridden(assessment(course, student, key).mark, notes)


def _set(course: Course, actor: Actor, work: Assessment, new: ManualMark) -> list[Text]:
    student, key, old = work.student, work.assignment, work.facts.manual_mark(new.extent, new.step)
    if old and (old.score, old.reason) == (new.score, new.reason) and not work.review:
        return []
    add_manual_mark(course, actor, student, key, new)
    save_accepted(course, work.facts.attempts)
    if new.extent is not Extent.STEP:
        end_earlier_mark(course, student, key)
    place = _place(work, new)
    what = _("A manual mark of {score} for {place}: {reason}", score=new.score, place=place, reason=new.reason)
    add_event(course, actor, student, what, key)
    notes = [_("It replaces the manual mark {score}: {reason}", score=old.score, reason=old.reason)] if old else []
    wider = list(Extent)[list(Extent).index(new.extent) + 1 :]
    return notes + [_still_stands(work, each) for each in work.facts.manual if each.extent in wider]


def _remove(course: Course, actor: Actor, work: Assessment, wish: ManualMark) -> list[Text]:
    student, key, place = work.student, work.assignment, _place(work, wish)
    old = work.facts.manual_mark(wish.extent, wish.step)
    others = [_still_stands(work, each) for each in work.facts.manual if each is not old]
    if old:
        end_manual_mark(course, student, key, old.extent, old.step)
        what = _("The manual mark for {place} was removed: {reason}", place=place, reason=wish.reason)
        add_event(course, actor, student, what, key)
        told = _("The manual mark {score} is removed. Its reason was: {reason}", score=old.score, reason=old.reason)
        return [told, *others]
    if work.facts.earlier and wish.extent is Extent.FINAL:
        end_earlier_mark(course, student, key)
        add_event(course, actor, student, _("The work is marked by today's rules: {reason}", reason=wish.reason), key)
        return others
    return [_("There was no manual mark for {place}.", place=place), *others]


def _place(work: Assessment, mark: ManualMark) -> Text:
    if mark.extent is Extent.STEP:
        return _("step {step}", step=find_step(work.task.identity, mark.step, if_gone=mark.step)[1])
    return _("the workbook") if mark.extent is Extent.WORKBOOK else _("the whole work")


def _still_stands(work: Assessment, mark: ManualMark) -> Text:
    return _("The manual mark {score} for {place} still stands.", score=mark.score, place=_place(work, mark))


def five_point_meaning(course: Course, actor: Actor, score: float | None, step: str) -> tuple[Text, float] | None:
    """For a whole mark that may be meant on the five-point scale: the question, and the score that it would then be."""
    actor.require_staff()
    if step or score is None or not 0 <= score <= HIGHEST_OF_FIVE:
        return None
    meant = float(course.settings.export.thresholds["five-point"].get(str(round(score)), 0))
    question = _(
        "Marks are out of 100. Did you mean {score} on the five-point scale? That is {meant} or more.",
        score=score,
        meant=meant,
    )
    return question, meant
