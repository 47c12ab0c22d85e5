"""The commands that work with a Moodle site."""

import sys
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import hydrograde
from hydrograde.api.calling import Call
from hydrograde.cli.options import N_, Folder, Key, Undo, app, command, spoken
from hydrograde.cli.terminal import answer, show_lines, show_table, warn
from hydrograde.course.actors import INSTRUCTOR
from templates.language import Language, printable
from variants.messages import InputError, _

if TYPE_CHECKING:
    from hydrograde.api.moodle import Linked
    from hydrograde.moodle.connect import SignIn
    from hydrograde.moodle.sync import Synced


moodle_app = typer.Typer(rich_markup_mode=None, help=N_("Do the whole round through Moodle."))
app.add_typer(moodle_app, name="moodle")


@command(
    N_("Sign in to a Moodle site. The password is asked once, and is not kept."),
    show_lines,
    json=True,
    group=moodle_app,
)
def connect(
    url: Annotated[str, typer.Argument(metavar="URL", help=N_("The site's address."))],
    course: Folder,
    user: Annotated[str, typer.Option(metavar="NAME", help=N_("Your user name in Moodle."))] = "",
    sso: Annotated[bool, typer.Option("--sso", help=N_("Sign in through your university's own page."))] = False,
) -> None:
    from hydrograde.moodle.connect import SignIn, has_token_in_environment, site_address

    address, at_hand = site_address(url), has_token_in_environment() and not (user or sso)
    typed = SignIn() if at_hand else _ask(address, spoken(), user, sso=sso)
    hydrograde.moodle_connect(address, course=course, user=typed.user, password=typed.password, link=typed.link)


@command(N_("Forget your sign-in on this computer."), group=moodle_app)
def disconnect(course: Folder) -> None:
    hydrograde.moodle_disconnect(course=course)


def show_activities(found: "Sequence[Linked]", say: Language) -> None:
    rows = [(each.id, each.course_name, each.name, key, each.obstacle) for each, key in found]
    show_table(say, ("ID", _("Course"), _("In Moodle"), _("Assignment"), _("Notes")), rows)


@command(
    N_("Show the assignments of your courses in Moodle."), show_activities, json=True, name="list", group=moodle_app
)
def list_(course: Folder) -> None:
    _sign_in(course)
    hydrograde.moodle_assignments(course=course)


@command(N_("Link an assignment to one that you have created in Moodle."), show_lines, json=True, group=moodle_app)
def link(
    assignment: Key,
    course: Folder,
    activity: Annotated[
        str, typer.Argument(metavar="ID", help=N_("Its ID in moodle list, or the address of its page."))
    ] = "",
    fresh: Annotated[bool, typer.Option("--fresh", help=N_("Give each student fresh numbers."))] = False,
    undo: Undo = False,
) -> None:
    if not undo:
        _sign_in(course)
    hydrograde.moodle_link(assignment, activity, course=course, fresh=fresh, undo=undo)


def show_round(done: "Sequence[Synced]", dry_run: bool, say: Language) -> None:
    from hydrograde.moodle.sync import DRY_RUN, HEADINGS

    if dry_run:
        show_lines([DRY_RUN], say)
    show_table(say, (_("Assignment"), *HEADINGS), [(each.assignment, *each.counts) for each in done])
    for each in done:
        for note in each.notes:
            print(printable(f"{each.assignment}: {say(note)}" if len(done) > 1 else say(note)))


@command(
    N_("Enrol, issue, deliver, fetch, mark and return grades, for every linked assignment."),
    show_round,
    json=True,
    group=moodle_app,
)
def sync(
    course: Folder,
    watch: Annotated[bool, typer.Option("--watch", help=N_("Keep doing it, until you press Ctrl+C."))] = False,
    every: Annotated[
        int | None, typer.Option(metavar="SECONDS", min=1, help=N_("The pause between rounds. By default a minute."))
    ] = None,
    dry_run: Annotated[bool, typer.Option("--dry-run", help=N_("Only show what would happen."))] = False,
) -> None:
    _sign_in(course)
    if watch and not dry_run:
        with suppress(KeyboardInterrupt):
            _keep_syncing(course, every)
    else:
        hydrograde.moodle_sync(course=course, dry_run=dry_run)


def _keep_syncing(folder: Path, pause: int | None) -> None:
    """Only news is shown, and trouble is told once and waited out."""
    from hydrograde.api.moodle import answer_round, one_round
    from hydrograde.moodle.errors import SignedOut
    from hydrograde.moodle.sync import WATCH_SECONDS, require_links

    with Call(folder).open(dry_run=True) as course:
        require_links(course, INSTRUCTOR)
    last: object = None
    while True:
        try:
            done = one_round(call := Call(folder), again=last is not None)
            news: object = [each.notes for each in done]
            if news != last or any(any(each.counts) for each in done):
                answer_round(call, done)
        except SignedOut:
            raise
        except InputError as error:
            warn([error.text] * ((news := error.text) != last), spoken())
        last = news
        sys.stdout.flush()
        time.sleep(pause or WATCH_SECONDS)


def _sign_in(folder: Path) -> None:
    """Where the computer keeps no token, a person at the keyboard is asked."""
    from hydrograde.moodle import connect as moodle

    if not folder.exists():
        raise InputError(moodle.NOT_CONNECTED)
    with Call(folder).open(dry_run=True) as course:
        state = moodle.moodle_state(course, INSTRUCTOR)
        if state.address and not state.signed_in and sys.stdin and sys.stdin.isatty():
            moodle.connect(course, INSTRUCTOR, state.address, _ask(state.address, spoken()))


def _ask(address: str, say: Language, user: str = "", *, sso: bool = False) -> "SignIn":
    from hydrograde.moodle.connect import SSO_STEPS, SignIn, sign_on_page

    if sso:
        print(say(SSO_STEPS), sign_on_page(address), sep="\n", file=sys.stderr)
        return SignIn(link=answer(_("The link for the mobile app"), say, hidden=True))
    user = user or answer(_("User name in Moodle"), say).strip()
    return SignIn(user, answer(_("Password"), say, hidden=True))
