"""The commands that work with a Moodle site."""

import sys
import time
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from hydrograde.cli.asking import answer
from hydrograde.cli.changing import Folder, Undo, opened_course, tell
from hydrograde.cli.options import N_, Json, Key, Lang, app
from hydrograde.cli.terminal import ProgressBar, print_json
from templates.language import Language, printable
from variants.messages import InputError, _

if TYPE_CHECKING:
    from hydrograde.actions.connect_moodle import SignIn
    from hydrograde.actions.sync_moodle import Synced

moodle_app = typer.Typer(rich_markup_mode=None, help=N_("Do the whole round through Moodle."))
app.add_typer(moodle_app, name="moodle")


@moodle_app.command(help=N_("Sign in to a Moodle site. The password is asked once, and is not kept."))
def connect(
    context: typer.Context,
    url: Annotated[str, typer.Argument(metavar="URL", help=N_("The site's address."))],
    course: Folder,
    user: Annotated[str, typer.Option(metavar="NAME", help=N_("Your user name in Moodle."))] = "",
    sso: Annotated[bool, typer.Option("--sso", help=N_("Sign in through your university's own page."))] = False,
    as_json: Json = False,
    lang: Lang = None,
) -> None:
    from hydrograde import json_forms as forms
    from hydrograde.actions import connect_moodle as moodle
    from hydrograde.actions.opening import INSTRUCTOR, open_course

    say, address = context.obj, moodle.site_address(url)
    at_hand = moodle.has_token_in_environment() and not (user or sso)
    sign_in = moodle.SignIn() if at_hand else _ask(address, say, user, sso=sso)
    with open_course(course, create_in=say) as opened:
        notes = moodle.connect(opened, INSTRUCTOR, address, sign_in)
    if as_json:
        print_json(forms.notes_form(notes, say))
    else:
        tell(say, *notes, _("Next, see its assignments (moodle list), and link one (moodle link)."))


@moodle_app.command(help=N_("Forget your sign-in on this computer."))
def disconnect(context: typer.Context, course: Folder, lang: Lang = None) -> None:
    from hydrograde.actions import connect_moodle as moodle
    from hydrograde.actions.opening import INSTRUCTOR

    with opened_course(course, context.obj) as opened:
        tell(context.obj, moodle.disconnect(opened, INSTRUCTOR))


@moodle_app.command("list", help=N_("Show the assignments of your courses in Moodle."))
def list_(context: typer.Context, course: Folder, as_json: Json = False, lang: Lang = None) -> None:
    from hydrograde import api
    from hydrograde.cli import views

    say = _signed_in(course, context.obj)
    found = api.moodle_assignments(course=course, lang=say.code)
    if as_json:
        print_json(found)
    else:
        headings = ("ID", _("Course"), _("In Moodle"), _("Assignment"), _("Notes"))
        views.show_table(say, headings, [tuple(each.values()) for each in found])


@moodle_app.command(help=N_("Link an assignment to one that you have created in Moodle."))
def link(
    context: typer.Context,
    assignment: Key,
    course: Folder,
    activity: Annotated[
        str, typer.Argument(metavar="ID", help=N_("Its ID in moodle list, or the address of its page."))
    ] = "",
    fresh: Annotated[bool, typer.Option("--fresh", help=N_("Give each student fresh numbers."))] = False,
    undo: Undo = False,
    as_json: Json = False,
    lang: Lang = None,
) -> None:
    from hydrograde import json_forms as forms
    from hydrograde.actions import connect_moodle as moodle
    from hydrograde.actions.opening import INSTRUCTOR

    say = context.obj if undo else _signed_in(course, context.obj)
    with opened_course(course, say) as opened:
        if undo:
            notes = [moodle.unlink(opened, INSTRUCTOR, assignment)]
        else:
            notes = moodle.link(opened, INSTRUCTOR, assignment, activity, fresh=fresh)
    if as_json:
        print_json(forms.notes_form(notes, say))
    else:
        tell(say, *notes)


@moodle_app.command(help=N_("Enrol, issue, deliver, fetch, mark and return grades, for every linked assignment."))
def sync(
    context: typer.Context,
    course: Folder,
    watch: Annotated[bool, typer.Option("--watch", help=N_("Keep doing it, until you press Ctrl+C."))] = False,
    every: Annotated[
        int | None, typer.Option(metavar="SECONDS", min=1, help=N_("The pause between rounds. By default a minute."))
    ] = None,
    dry_run: Annotated[bool, typer.Option("--dry-run", help=N_("Only show what would happen."))] = False,
    as_json: Json = False,
    lang: Lang = None,
) -> None:
    from hydrograde.actions.connect_moodle import SignedOut
    from hydrograde.actions.sync_moodle import WATCH_SECONDS
    from hydrograde.cli import views

    say = _signed_in(course, context.obj)
    if not watch or dry_run:
        _show(_round(course, say, as_json=as_json, dry_run=dry_run), say, as_json=as_json, dry_run=dry_run)
        return
    _check_links(course)
    last: object = None
    with suppress(KeyboardInterrupt):
        while True:
            try:
                done = _round(course, say, as_json=as_json, again=last is not None)
                news: object = [each.notes for each in done]
                if news != last or any(any(each.counts) for each in done):
                    _show(done, say, as_json=as_json)
            except SignedOut:
                raise
            except InputError as error:
                views.warn([error.text] * ((news := error.text) != last), say)
            last = news
            sys.stdout.flush()
            time.sleep(every or WATCH_SECONDS)


def _check_links(folder: Path) -> None:
    from hydrograde.actions.opening import INSTRUCTOR, open_course
    from hydrograde.actions.sync_moodle import require_links

    with open_course(folder, as_it_is=True) as course:
        require_links(course, INSTRUCTOR)


def _round(folder: Path, say: Language, *, as_json: bool, dry_run: bool = False, again: bool = False) -> "list[Synced]":
    from hydrograde.actions import sync_moodle
    from hydrograde.actions.opening import INSTRUCTOR

    with opened_course(folder, say, as_json=as_json, dry_run=dry_run) as course:
        return sync_moodle.sync(course, INSTRUCTOR, ProgressBar(say), dry_run=dry_run, again=again)


def _show(done: "list[Synced]", say: Language, *, as_json: bool, dry_run: bool = False) -> None:
    from hydrograde import json_forms as forms
    from hydrograde.actions.sync_moodle import DRY_RUN, HEADINGS
    from hydrograde.cli import views

    if as_json:
        print_json([forms.synced_form(each, say) for each in done])
        return
    if dry_run:
        tell(say, DRY_RUN)
    views.show_table(say, (_("Assignment"), *HEADINGS), [(each.assignment, *each.counts) for each in done])
    for each in done:
        for note in each.notes:
            print(printable(f"{each.assignment}: {say(note)}" if len(done) > 1 else say(note)))


def _signed_in(folder: Path, say: Language) -> Language:
    """Where the computer keeps no token, a person at the keyboard is asked."""
    from hydrograde.actions import connect_moodle as moodle
    from hydrograde.actions.opening import INSTRUCTOR, open_course

    if not folder.exists():
        raise InputError(moodle.NOT_CONNECTED)
    with open_course(folder, as_it_is=True) as course:
        state = moodle.moodle_state(course, INSTRUCTOR)
        if state.address and not state.signed_in and sys.stdin and sys.stdin.isatty():
            moodle.connect(course, INSTRUCTOR, state.address, _ask(state.address, say))
    return say


def _ask(address: str, say: Language, user: str = "", *, sso: bool = False) -> "SignIn":
    from hydrograde.actions.connect_moodle import SSO_STEPS, SignIn, sign_on_page

    if sso:
        print(say(SSO_STEPS), sign_on_page(address), sep="\n", file=sys.stderr)
        return SignIn(link=answer(_("The link for the mobile app"), say, hidden=True))
    user = user or answer(_("User name in Moodle"), say).strip()
    return SignIn(user, answer(_("Password"), say, hidden=True))
