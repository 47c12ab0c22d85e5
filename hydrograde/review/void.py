"""The instructor voids an attempt, such as one that a stranger sent by a student's link."""

from hydrograde.course.actors import Actor
from hydrograde.review.deciding import checked_text, deciding
from hydrograde.store.record.course import Course
from hydrograde.store.tables.history import add_event
from hydrograde.store.tables.manual_marks import end_earlier_mark
from hydrograde.store.tables.submissions import set_voided
from hydrograde.store.works import assessment
from variants.messages import InputError, Text, _


def void(
    course: Course,
    actor: Actor,
    student: int,
    key: str,
    *,
    why: str,
    attempt: int | None = None,
    undo: bool = False,
    seen: str = "",
) -> tuple[float | None, list[Text]]:
    """`attempt` counts the student's from 1, in the order received; by default it is the latest that can be changed.

    The file is kept, and the student gets their checks back. Gives the mark as it then stands, and any warning.
    """
    with deciding(course, actor, student, key, seen) as work:
        reason = checked_text(why, _("Voiding needs a reason.")) if why or not undo else ""
        attempts = sorted(work.facts.files, key=lambda each: each.number)
        open_to_it = [place for place, each in enumerate(attempts, 1) if each.is_void == undo]
        if not open_to_it or attempt not in (None, *open_to_it):
            valid = tuple(open_to_it) or "–"
            restorable = _("No such attempt is void. Those that are: {valid}.", valid=valid)
            raise InputError(
                restorable if undo else _("There is no such attempt to void. Those that can be: {valid}.", valid=valid)
            )
        place = attempt or open_to_it[-1]
        voided = work.attempts[attempts[place - 1].number]
        set_voided(course, voided.file.number, None if undo else reason)
        if work.facts.earlier and not undo and (voided.excluded or voided.mark == work.mark):
            end_earlier_mark(course, student, key)  # It rested on this attempt, which today's rules may not count.
        restored = _("Attempt {attempt} counts again. {reason}", attempt=place, reason=reason)
        what = restored if undo else _("Attempt {attempt} was voided: {reason}", attempt=place, reason=reason)
        add_event(course, actor, student, what, key)
    # A manual mark may have been given for the attempt, but only the instructor knows.
    stays = _("The manual mark still stands. Remove it if it was for the void attempt.")
    return assessment(course, student, key).mark, [stays] if work.manual and not undo else []
