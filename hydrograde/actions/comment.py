"""The instructor comments on a work, and may send it back to be corrected."""

from hydrograde.actions.deciding import checked_text, deciding, find_step
from hydrograde.actions.publish import Publish
from hydrograde.course.actors import Actor
from hydrograde.course.life import live
from hydrograde.store.comments import add_comment, comments, take_back
from hydrograde.store.course import Course
from hydrograde.store.deadlines import is_released_for
from hydrograde.store.events import add_event
from hydrograde.store.mark_history import history
from hydrograde.store.submissions import save_accepted, submissions, unaccept
from hydrograde.store.upkeep import reassess
from variants.messages import InputError, Text, _


def comment(
    course: Course,
    actor: Actor,
    student: int,
    key: str,
    text: str,
    publish: Publish,
    *,
    step: str = "",
    send_back: bool = False,
    seen: str = "",
) -> list[Text]:
    """It needs no mark. A work that is sent back gets fresh checks, and leaves the queue. Gives any warning."""
    with deciding(course, actor, student, key, publish, seen) as identity:
        knows_solutions = is_released_for(course, student, key)
        step, place = find_step(identity, step)
        text = checked_text(text, _("A comment needs a text."))
        add_comment(course, student, key, step, place, text, sends_back=send_back)
        added = comments(course, student, key)[-1]
        add_event(course, actor, student, added.told, key)
        if send_back:
            attempts = submissions(course, student=student, assignment=key)
            if not live(attempts) and not history(course, student, key):
                raise InputError(_("Nothing has been handed in, so there is nothing to send back."))
            save_accepted(course, [each for each in attempts if each.awaits_review], by_comment=added.number)
            add_event(course, actor, student, _("The work was sent back."), key)
    warning = _("The solutions had been released to this student, so a correction may be copied from them.")
    return [warning] if send_back and knows_solutions else []


def undo_comment(
    course: Course, actor: Actor, student: int, key: str, publish: Publish, number: int = 0, seen: str = ""
) -> list[Text]:
    """Take back the comment with this number, or else the last, and its sending back. Gives what else that changed."""
    notes = []
    with deciding(course, actor, student, key, publish, seen):
        if not (found := [each for each in comments(course, student, key) if number in (0, each.number)]):
            raise InputError(_("There is no such comment to take back."))
        take_back(course, found[-1].number)
        what = _("A comment was taken back: {text}", text=found[-1].text)
        add_event(course, actor, student, what, key)
        if found[-1].sends_back:
            unaccept(course, by_comment=found[-1].number)
            notes.append(reason := _("The work is no longer sent back."))
            if change := reassess(course, actor, student, key, reason):
                notes.append(_("The mark is now {score}.", score=change.after))
    return notes
