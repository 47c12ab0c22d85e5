"""The instructor invites assistants, who review and comment in the browser, and revokes them."""

from collections.abc import Sequence
from datetime import UTC, datetime, timedelta

from grader.reading.parsing.folding import fold
from hydrograde.course.actors import Actor
from hydrograde.course.text_limits import LONGEST_NAME, too_long
from hydrograde.course.times import written
from hydrograde.store.record.course import Course
from hydrograde.store.tables.access import Colleague, colleagues, revoke_colleague, save_colleague
from hydrograde.store.tables.history import add_event
from hydrograde.store.tables.students import students
from hydrograde.store.transaction import act
from templates.language import printable
from variants.messages import InputError, Text, _

__all__ = ["Colleague"]

DAYS, MOST_DAYS = 180, 400
USUAL_ADDRESS = "http://127.0.0.1:8000"


def list_colleagues(course: Course, actor: Actor) -> list[Colleague]:
    actor.require_instructor()
    return list(colleagues(course).values())


def invite(course: Course, actor: Actor, name: str, groups: Sequence[str] = (), days: float = DAYS) -> Colleague:
    """With no `groups`, the assistant sees them all. Inviting someone again gives them a new link, and these groups."""
    actor.require_instructor()
    if not (name := " ".join(printable(name).split())):
        raise InputError(_("An assistant needs a name, which the history shows."))
    if len(name) > LONGEST_NAME:
        raise InputError(too_long(_("The name"), name, LONGEST_NAME))
    if not 0 < days <= MOST_DAYS:
        raise InputError(_("An invitation lasts from 1 to {limit} days.", limit=MOST_DAYS))
    known = {fold(each.group): each.group for each in students(course).values() if each.group}
    if any(fold(group) not in known for group in groups):
        raise InputError(
            _("The course has no such group. Its groups: {valid}.", valid=tuple(sorted(known.values())) or "–")
        )
    chosen, expires = tuple(dict.fromkeys(known[fold(group)] for group in groups)), datetime.now(UTC) + timedelta(days)
    with act(course, actor):
        number = save_colleague(course, _number(course, name), name, chosen, expires)
        invited = colleagues(course)[number]
        time = written(expires, course.settings.zone)
        done = _(
            "{name} was invited as an assistant ({groups}), until {time}.",
            name=name,
            groups=scope_of(invited),
            time=time,
        )
        add_event(course, actor, None, done)
    return invited


def revoke(course: Course, actor: Actor, name: str) -> None:
    """Their link and their sign-ins end at once. What they did stays."""
    actor.require_instructor()
    with act(course, actor):
        partly = [each.id for each in colleagues(course).values() if fold(name) and fold(name) in fold(each.name)]
        if not (number := _number(course, name) or (partly[0] if len(partly) == 1 else None)):
            valid = tuple(each.name for each in colleagues(course).values()) or "–"
            raise InputError(_("The course has no such assistant. Its assistants: {valid}.", valid=valid))
        revoke_colleague(course, number)
        add_event(course, actor, None, _("{name} can no longer sign in.", name=colleagues(course)[number].name))


def link_of(colleague: Colleague, address: str) -> str | None:
    return f"{(address or USUAL_ADDRESS).rstrip('/')}/i/{colleague.token}" if colleague.active else None


def scope_of(colleague: Colleague) -> tuple[str, ...] | Text:
    return colleague.groups or _("all groups")


def _number(course: Course, name: str) -> int | None:
    return next((each.id for each in colleagues(course).values() if fold(each.name) == fold(name)), None)
