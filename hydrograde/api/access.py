"""The instructor's assistants."""

from collections.abc import Sequence
from typing import NamedTuple

from hydrograde.access import colleagues as inviting
from hydrograde.api import forms
from hydrograde.api.calling import AnyPath, Call
from hydrograde.course.actors import INSTRUCTOR
from variants.messages import _


class Invited(NamedTuple):
    colleague: inviting.Colleague
    link: str | None


def colleagues(*, course: AnyPath) -> list[forms.Assistant]:
    """One who is revoked, or whose invitation has expired, has no `link`."""
    with (call := Call(course)).open() as opened:
        listed = inviting.list_colleagues(opened, INSTRUCTOR)
    call.show(invited := [Invited(each, inviting.link_of(each, opened.settings.address)) for each in listed])
    return call.answer_each(forms.Assistant, invited)


def invite(name: str, *, course: AnyPath, groups: Sequence[str] = (), days: float = inviting.DAYS) -> forms.Assistant:
    """Give an assistant a link, for some `groups` or all. A second invitation replaces the first."""
    with (call := Call(course)).open() as opened:
        colleague = inviting.invite(opened, INSTRUCTOR, name, [groups] if isinstance(groups, str) else groups, days)
    link = inviting.link_of(colleague, opened.settings.address)
    call.show([call.happened[-1], _("Copy their link below, and give it to them alone."), link])
    return call.answer(forms.Assistant, Invited(colleague, link))


def revoke(name: str, *, course: AnyPath) -> None:
    """End an assistant's link and sign-ins."""
    with (call := Call(course)).open() as opened:
        inviting.revoke(opened, INSTRUCTOR, name)
    call.report(*call.happened[-1:])
