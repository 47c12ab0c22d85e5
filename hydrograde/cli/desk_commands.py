"""The commands for backups and for colleagues."""

from pathlib import Path
from typing import Annotated

import typer

from hydrograde.cli.changing import Folder, opened_course, tell
from hydrograde.cli.options import N_, Json, Lang, app
from hydrograde.cli.terminal import ProgressBar, print_json
from variants.messages import _

Archive = Annotated[Path, typer.Argument(metavar="FILE.zip", help=N_("The backup's file."))]
Name = Annotated[str, typer.Argument(metavar="NAME", help=N_("The assistant's name."))]
colleague_app = typer.Typer(rich_markup_mode=None, help=N_("Invite, list and revoke assistants."))
app.add_typer(colleague_app, name="colleague")


@app.command(help=N_("Save the whole course in one file. It is safe while the server runs."))
def backup(context: typer.Context, file: Archive, course: Folder, lang: Lang = None) -> None:
    from hydrograde.actions.backup import backup as write_backup
    from hydrograde.actions.opening import INSTRUCTOR, open_course

    with open_course(course, serving=True, as_it_is=True) as opened:
        path, notes = write_backup(opened, INSTRUCTOR, file, ProgressBar(context.obj))
    tell(context.obj, _("Written: {path}", path=str(path)), *notes)


@app.command(help=N_("Make a course from a backup, in a folder that is new or empty."))
def restore(context: typer.Context, file: Archive, course: Folder, lang: Lang = None) -> None:
    from hydrograde.actions.backup import restore as unpack
    from hydrograde.actions.opening import INSTRUCTOR

    tell(context.obj, *unpack(file, INSTRUCTOR, course, ProgressBar(context.obj)))


@colleague_app.command(help=N_("Give an assistant a link of their own. A second invitation replaces the first."))
def invite(
    context: typer.Context,
    name: Name,
    course: Folder,
    group: Annotated[
        list[str] | None, typer.Option(metavar="G", help=N_("A group of theirs; repeat it for more. By default all."))
    ] = None,
    days: Annotated[int | None, typer.Option(metavar="N", help=N_("For how many days. By default 180."))] = None,
    as_json: Json = False,
    lang: Lang = None,
) -> None:
    from hydrograde import json_forms as forms
    from hydrograde.actions import colleagues
    from hydrograde.actions.opening import INSTRUCTOR

    with opened_course(course, context.obj, as_json=as_json) as opened:
        invited = colleagues.invite(opened, INSTRUCTOR, name, group or (), colleagues.DAYS if days is None else days)
    link = colleagues.link_of(invited, opened.settings.address)
    if as_json:
        print_json(forms.colleague_form(invited, link))
    else:
        tell(context.obj, opened.happened[-1][1], _("Copy their link below, and give it to them alone."))
        print(link)


@colleague_app.command(help=N_("End an assistant's link and sign-ins at once."))
def revoke(context: typer.Context, name: Name, course: Folder, lang: Lang = None) -> None:
    from hydrograde.actions import colleagues
    from hydrograde.actions.opening import INSTRUCTOR

    with opened_course(course, context.obj) as opened:
        colleagues.revoke(opened, INSTRUCTOR, name)
    tell(context.obj, opened.happened[-1][1])


@colleague_app.command("list", help=N_("Show the assistants and their links."))
def list_(context: typer.Context, course: Folder, as_json: Json = False, lang: Lang = None) -> None:
    from hydrograde import api
    from hydrograde.cli import views

    found = api.colleagues(course=course)
    if as_json:
        print_json(found)
        return
    rows = [
        (each["name"], tuple(each["groups"]) or _("all groups"), each["expires"][:10], each["link"] or _("revoked"))
        for each in found
    ]
    views.show_table(context.obj, (_("Name"), _("Group"), _("Until"), _("Link")), rows)
