"""The commands for the instructor's assistants."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated

import typer

import hydrograde
from hydrograde.cli.options import N_, Folder, app, command
from hydrograde.cli.terminal import show_lines, show_table
from templates.language import Language
from variants.messages import _

if TYPE_CHECKING:
    from hydrograde.api.access import Invited


Name = Annotated[str, typer.Argument(metavar="NAME", help=N_("The assistant's name."))]
colleague_app = typer.Typer(rich_markup_mode=None, help=N_("Invite, list and revoke assistants."))
app.add_typer(colleague_app, name="colleague")


@command(
    N_("Give an assistant a link of their own. A second invitation replaces the first."),
    show_lines,
    json=True,
    group=colleague_app,
)
def invite(
    name: Name,
    course: Folder,
    group: Annotated[
        list[str] | None, typer.Option(metavar="G", help=N_("A group of theirs; repeat it for more. By default all."))
    ] = None,
    days: Annotated[str, typer.Option(metavar="N", help=N_("For how many days. By default 180."))] = "",
) -> None:
    from hydrograde.access.colleagues import DAYS
    from hydrograde.course.numbers import parse_number

    hydrograde.invite(name, course=course, groups=group or (), days=parse_number(days) if days else DAYS)


@command(N_("End an assistant's link and sign-ins at once."), group=colleague_app)
def revoke(name: Name, course: Folder) -> None:
    hydrograde.revoke(name, course=course)


def show_colleagues(invited: "Sequence[Invited]", say: Language) -> None:
    rows = [
        (each.name, tuple(each.groups) or _("all groups"), f"{each.expires:%Y-%m-%d}", link or _("revoked"))
        for each, link in invited
    ]
    show_table(say, (_("Name"), _("Group"), _("Until"), _("Link")), rows)


@command(N_("Show the assistants and their links."), show_colleagues, json=True, name="list", group=colleague_app)
def list_(course: Folder) -> None:
    hydrograde.colleagues(course=course)
