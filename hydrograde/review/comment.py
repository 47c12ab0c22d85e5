"""The instructor comments on a work, and may send it back to be corrected."""

from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta

from hydrograde.course.actors import Actor
from hydrograde.course.times import END_OF_DAY, in_zone, parse_moment, written
from hydrograde.marks.assessment import Assessment, Doubt, part_to_ask_for
from hydrograde.marks.facts import Comment, Part
from hydrograde.marks.shares import curves_to_draw
from hydrograde.marks.writeups import parts_to_write
from hydrograde.review.deciding import checked_text, deciding, find_step
from hydrograde.store.record.course import Course
from hydrograde.store.tables.access import assistants_name
from hydrograde.store.tables.comments import add_comment, take_back
from hydrograde.store.tables.history import add_event
from hydrograde.store.tables.submissions import save_accepted, unaccept
from hydrograde.works.deadlines import fresh_task_offer
from variants.messages import InputError, Text, _

USUAL_TIME = timedelta(days=7)


@dataclass(frozen=True)
class SendingBack:
    """By default the date is a week ahead, and the work's faults say which `part` is asked for."""

    until: str | datetime = ""
    part: str = ""


def sending_back(wanted: bool, until: str | datetime, part: str) -> SendingBack | None:
    if not wanted and (until or part):
        raise InputError(_("--until and --for need --send-back."))
    return SendingBack(until, part) if wanted else None


def comment(
    course: Course,
    actor: Actor,
    student: int,
    key: str,
    text: str,
    *,
    step: str = "",
    send_back: SendingBack | None = None,
    seen: str = "",
) -> list[Text]:
    """A comment needs no mark. A work that is sent back gets fresh checks, and leaves the queue. Gives any warning."""
    with deciding(course, actor, student, key, seen) as work:
        step, place = find_step(work.task.identity, step)
        new = Comment(0, step, place, checked_text(text, _("A comment needs a text.")), datetime.now(UTC))
        new = replace(new, author=assistants_name(course, actor))
        new = _asking(work, new, send_back) if send_back else new
        if _is_said_already(work, new, dated=bool(send_back and send_back.until)):
            return []
        number = add_comment(course, actor, student, key, new)
        add_event(course, actor, student, new.told, key)
        if send_back:
            doubted = (each.file for each in work.attempts.values() if Doubt.UNSURE in each.doubts)
            save_accepted(course, doubted, by_comment=number)
            time = written(new.until, course.settings.zone)
            add_event(
                course, actor, student, _("The work was sent back. The correction is due by {time}.", time=time), key
            )
    return fresh_task_offer([work]) if send_back else []


def undo_comment(course: Course, actor: Actor, student: int, key: str, number: int = 0, seen: str = "") -> None:
    """Take back the comment with this number, or else the last, and its sending back."""
    with deciding(course, actor, student, key, seen) as work:
        if not (found := [each for each in work.facts.comments if number in (0, each.number)]):
            raise InputError(_("There is no such comment to take back."))
        take_back(course, found[-1].number)
        add_event(course, actor, student, _("A comment was taken back: {text}", text=found[-1].text), key)
        if found[-1].asks:
            unaccept(course, by_comment=found[-1].number)
            add_event(course, actor, student, _("The work is no longer sent back."), key)


def _asking(work: Assessment, new: Comment, wish: SendingBack) -> Comment:
    facts, parts = work.facts, (Part.WORKBOOK, Part.DRAWING, Part.WRITEUP)
    if not (facts.manual or facts.drawings or facts.writeups or any(not each.is_void for each in facts.files)):
        raise InputError(_("Nothing has been handed in, so there is nothing to send back."))
    if wish.part not in ("", *parts):
        raise InputError(_("A work is sent back for one of {values}.", values=tuple(map(str, parts))))
    if wish.part == Part.DRAWING and not curves_to_draw(work.task.identity):
        raise InputError(_("This task has no such chart to draw on."))
    if wish.part == Part.WRITEUP and not parts_to_write(work.task.identity):
        raise InputError(_("This task has no written parts."))
    until = parse_moment(wish.until, END_OF_DAY) if wish.until and isinstance(wish.until, str) else wish.until
    return replace(
        new,
        asks=Part(wish.part) if wish.part else part_to_ask_for(work, new.step),
        until=in_zone(until, work.rules.zone) if isinstance(until, datetime) else new.made + USUAL_TIME,
    )


def _is_said_already(work: Assessment, new: Comment, *, dated: bool) -> bool:
    """The last comment is the same, as when a command is run twice."""
    for last in work.facts.comments[-1:]:
        same_date = abs(last.until - new.until) < timedelta(minutes=1 if dated else 10)
        if (last.step, last.text, last.asks) == (new.step, new.text, new.asks) and same_date:
            return last in work.owed or not last.asks
    return False
