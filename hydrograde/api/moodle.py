"""The round with a Moodle site."""

from collections.abc import Sequence
from typing import NamedTuple

from hydrograde.api import forms
from hydrograde.api.calling import AnyPath, Call
from hydrograde.course.actors import INSTRUCTOR
from hydrograde.moodle import connect, sync
from hydrograde.moodle.activity import Activity
from hydrograde.runtime.progress import Progress, silently
from variants.messages import _


class Linked(NamedTuple):
    activity: Activity
    assignment: str | None


def moodle_connect(
    url: str, *, course: AnyPath, user: str = "", password: str = "", link: str = "", lang: str | None = None
) -> list[str]:
    """Sign in with a password, with the `link` that single sign-on gives, or else with HYDROGRADE_MOODLE_TOKEN."""
    call, address = Call(course, lang), connect.site_address(url)
    with call.open(creating=True) as opened:
        notes = connect.connect(opened, INSTRUCTOR, address, connect.SignIn(user, password, link))
    call.show([*notes, _("Next, see its assignments (moodle list), and link one (moodle link).")])
    return call.answer(forms.Notes, notes)["notes"]


def moodle_disconnect(*, course: AnyPath) -> None:
    """Forget the sign-in on this computer."""
    with (call := Call(course)).open() as opened:
        call.tell(connect.disconnect(opened, INSTRUCTOR))


def moodle_assignments(*, course: AnyPath, lang: str | None = None) -> list[forms.MoodleAssignment]:
    """Those of all your courses in Moodle, each with the assignment that is linked to it."""
    with (call := Call(course, lang)).open() as opened:
        keys = {each.activity: each.assignment for each in connect.moodle_state(opened, INSTRUCTOR).links}
        found = [Linked(each, keys.get(each.id)) for each in connect.list_activities(opened, INSTRUCTOR)]
    call.show(found)
    return call.answer_each(forms.MoodleAssignment, found)


def moodle_link(
    assignment: str,
    moodle_id: int | str = "",
    *,
    course: AnyPath,
    fresh: bool = False,
    undo: bool = False,
    lang: str | None = None,
) -> list[str]:
    """Link an assignment to Moodle's, by its id or its page's address. Gives what was done, and any warnings."""
    with (call := Call(course, lang)).open() as opened:
        if undo:
            notes = [connect.unlink(opened, INSTRUCTOR, assignment)]
        else:
            notes = connect.link(opened, INSTRUCTOR, assignment, str(moodle_id), fresh=fresh)
    call.show(notes)
    return call.answer(forms.Notes, notes)["notes"]


def moodle_sync(
    *, course: AnyPath, dry_run: bool = False, lang: str | None = None, progress: Progress = silently
) -> list[forms.SyncedAssignment]:
    """One round with Moodle, for every linked assignment."""
    call = Call(course, lang, progress)
    return answer_round(call, one_round(call, dry_run=dry_run), dry_run=dry_run)


def one_round(call: Call, *, dry_run: bool = False, again: bool = False) -> list[sync.Synced]:
    with call.open(dry_run=dry_run) as opened:
        return sync.sync(opened, INSTRUCTOR, call.progress, dry_run=dry_run, again=again)


def answer_round(call: Call, done: Sequence[sync.Synced], *, dry_run: bool = False) -> list[forms.SyncedAssignment]:
    call.show(done, dry_run)
    return call.answer_each(forms.SyncedAssignment, done)
