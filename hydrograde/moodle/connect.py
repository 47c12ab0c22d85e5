"""The instructor connects a course to a Moodle site, and links its assignments to Moodle's."""

import re
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace

from hydrograde.course.actors import Actor
from hydrograde.moodle import tokens
from hydrograde.moodle.activity import Activity
from hydrograde.moodle.connection import Connection, site_address
from hydrograde.moodle.errors import SignedOut
from hydrograde.moodle.web_services import Site
from hydrograde.store.record.course import Course
from hydrograde.store.tables.channels import moodle
from hydrograde.store.tables.channels.moodle import Link
from hydrograde.store.tables.history import add_event
from hydrograde.store.transaction import act
from variants.messages import InputError, Text, _

__all__ = ["Link"]

NOT_CONNECTED = _("The course is not connected to Moodle. Connect it first.")
SSO_STEPS = _(
    "Sign out of Moodle first: this page works only straight after signing in. Then open it in your browser and sign "
    "in. It offers a link that opens the mobile app: click that with the right button, copy its address, and paste it "
    "here."
)


@dataclass(frozen=True, repr=False)
class SignIn:
    """A user name and a password; or the link that single sign-on gives; or neither, for a token that is at hand."""

    user: str = ""
    password: str = ""
    link: str = ""


@dataclass(frozen=True)
class MoodleState:
    address: str
    signed_in: bool
    links: list[Link]


def has_token(address: str) -> bool:
    return bool(tokens.TOKENS.find(address))


def has_token_in_environment() -> bool:
    return bool(tokens.TOKENS.from_environment())


def sign_on_page(typed: str) -> str:
    return tokens.launch_page(site_address(typed))


def moodle_state(course: Course, actor: Actor) -> MoodleState:
    actor.require_instructor()
    address = moodle.site_address(course)
    return MoodleState(address, bool(address) and has_token(address), moodle.links(course))


def connect(course: Course, actor: Actor, typed: str, sign_in: SignIn) -> list[Text]:
    """The password is sent once, and kept nowhere."""
    actor.require_instructor()
    address, before = site_address(typed), moodle.site_address(course)
    with closing(Connection(address)) as connection:
        if sign_in.link:
            connection.token = tokens.token_in(sign_in.link)
        elif sign_in.user:
            connection.token = connection.new_token(sign_in.user, sign_in.password)
        elif not (token := tokens.TOKENS.find(address)):
            raise InputError(_("Give your user name and password in Moodle."))
        else:
            connection.token = token
        _number, name = Site(connection).teacher()
    notes = [_("Connected to {site} as {name}.", site=address, name=name)]
    if (sign_in.link or sign_in.user) and not tokens.TOKENS.keep(address, connection.token):
        notes.append(_("This computer has no keyring, so you will be asked to sign in each time the program starts."))
    if address != before:
        with act(course, actor):
            notes += [_("The links to {site} were dropped.", site=before)] * bool(moodle.links(course))
            moodle.set_site(course, address)
            add_event(course, actor, None, notes[0])
    return notes


def disconnect(course: Course, actor: Actor) -> Text:
    """The links stay, for the next time."""
    actor.require_instructor()
    tokens.TOKENS.forget(moodle.site_address(course))
    return _("This computer has forgotten your sign-in to Moodle.")


@contextmanager
def open_site(course: Course) -> Iterator[Site]:
    if not (address := moodle.site_address(course)):
        raise InputError(NOT_CONNECTED)
    if not (token := tokens.TOKENS.find(address)):
        raise SignedOut(_("You are not signed in to {site}. Connect again.", site=address))
    with closing(Connection(address, token)) as connection:
        yield Site(connection)


def list_activities(course: Course, actor: Actor) -> list[Activity]:
    """The assignments of all the teacher's courses in Moodle."""
    actor.require_instructor()
    with open_site(course) as site:
        return site.activities(site.course_ids(site.teacher()[0]))


def link(course: Course, actor: Actor, key: str, wish: str, *, fresh: bool = False) -> list[Text]:
    """`wish` is the id of Moodle's assignment, its page's address, or the number in that."""
    actor.require_instructor()
    title = course.assignments.find(key).title
    activity = _chosen(list_activities(course, actor), wish)
    if activity.obstacle:
        raise InputError(_("{subject}: {cause}", subject=activity.name, cause=activity.obstacle))
    with open_site(course) as site:
        site.grades(activity.id)  # It is refused to one who may not grade there.
        activity = site.with_grading(activity)
    linked = {each.activity: each for each in moodle.links(course)}
    if (same := linked.get(activity.id)) and same.assignment != key:
        raise InputError(
            _("“{name}” is linked to {assignment} already.", name=activity.name, assignment=same.assignment)
        )
    for other in (each for each in linked.values() if each.assignment == key and each.activity != activity.id):
        raise InputError(
            _(
                "{assignment} is linked to “{name}”. To move it and its grades, unlink it first.",
                assignment=key,
                name=other.name,
            )
        )
    new = Link(key, activity.course_id, activity.id, activity.name, fresh)
    done = _(
        "“{assignment}” is linked to “{name}” in {course}.",
        assignment=title,
        name=activity.name,
        course=activity.course_name,
    )
    with act(course, actor):
        moodle.save_link(course, replace(new, deadline=same.deadline) if same else new)
        add_event(course, actor, None, done, key)
    return [done, *activity.meanings]


def unlink(course: Course, actor: Actor, key: str) -> Text:
    """What has been sent stays in Moodle, and what has been fetched stays here."""
    actor.require_instructor()
    if key not in (each.assignment for each in moodle.links(course)):
        raise InputError(_("{assignment} is not linked to Moodle.", assignment=key))
    with act(course, actor):
        moodle.remove_link(course, key)
        add_event(course, actor, None, done := _("{assignment} is not linked to Moodle.", assignment=key), key)
    return done


def _chosen(activities: Sequence[Activity], wish: str) -> Activity:
    page, number = re.search(r"[?&]id=(\d{1,18})", wish), wish.strip()
    found = [
        each
        for each in activities
        if (page and each.page == int(page[1])) or (not page and number in (str(each.id), str(each.page)))
    ]
    if len(found) > 1:
        raise InputError(
            _(
                "{number} may mean {names}. Give the whole address of the assignment's page.",
                number=number,
                names=tuple(f"“{each.name}”" for each in found),
            )
        )
    if not found:
        raise InputError(
            _(
                "Your courses in Moodle have no assignment “{wish}”. Create it there first.",
                wish=wish[:200],
            )
        )
    return found[0]
