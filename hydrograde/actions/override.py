"""The instructor sets a mark by hand."""

from collections.abc import Sequence
from dataclasses import dataclass

from hydrograde.actions.deciding import checked_text, deciding, find_step
from hydrograde.actions.publish import Publish
from hydrograde.course.actors import Actor
from hydrograde.course.marks_in_force import Override
from hydrograde.store.course import Course
from hydrograde.store.events import add_event
from hydrograde.store.mark_history import add_override, current_score, overrides, recount, remove_override
from hydrograde.store.submissions import save_accepted, submissions
from variants.messages import InputError, Text, _

HIGHEST_OF_FIVE = 5


@dataclass(frozen=True)
class Overridden:
    """`mark` is the student's as it then stands. `notes` tell of a manual mark that was replaced or removed."""

    mark: float | None
    notes: list[Text]


def override(
    course: Course,
    actor: Actor,
    student: int,
    key: str,
    publish: Publish,
    *,
    score: float | None,
    why: str,
    step: str = "",
    seen: str = "",
) -> Overridden:
    """Set a manual mark out of 100, or remove it if `score` is None."""
    with deciding(course, actor, student, key, publish, seen) as identity:
        step, number = find_step(identity, step)
        place = _("step {step}", step=number) if step else _("the whole work")
        if score is not None and not 0 <= score <= 100:
            raise InputError(_("A score is a number from 0 to 100, for a single step too."))
        reason = checked_text(why, _("A manual mark needs a reason."))
        replaced = [each for each in overrides(course, student, key) if each.step == step]
        remove_override(course, student, key, step)
        attempts = submissions(course, student=student, assignment=key)
        if score is None:
            save_accepted(course, [each for each in attempts if each.waits_only_for_manual_mark])
            what = _("The manual mark for {place} was removed: {reason}", place=place, reason=reason)
        else:
            add_override(course, actor, student, key, Override(step, score, reason))
            save_accepted(course, attempts)
            what = _("A manual mark of {score} for {place}: {reason}", score=score, place=place, reason=reason)
        add_event(course, actor, student, what, key)
        recount(course, actor, student, key, _("The instructor changed the mark: {reason}", reason=reason))
    return Overridden(current_score(course, student, key), _notes(replaced, place, removed=score is None))


def _notes(replaced: Sequence[Override], place: Text, *, removed: bool) -> list[Text]:
    if not replaced:
        return [_("There was no manual mark for {place}.", place=place)] if removed else []
    (old,) = replaced
    if removed:
        return [_("The manual mark {score} is removed. Its reason was: {reason}", score=old.score, reason=old.reason)]
    return [_("It replaces the manual mark {score}: {reason}", score=old.score, reason=old.reason)]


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


def parse_score(typed: str) -> float:
    """What is no number becomes NaN, which `override` refuses."""
    try:
        return float(typed.replace(",", "."))
    except ValueError:
        return float("nan")
