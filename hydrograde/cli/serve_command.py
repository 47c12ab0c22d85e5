"""The command that opens a course in the browser."""

import sys
from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

from hydrograde.cli.options import COURSE, N_, Lang, app
from variants.messages import _

LOOPBACK = ("127.0.0.1", "::1", "localhost")


@app.command(help=N_("Run the course in the browser, for you and for your students."))
def serve(
    context: typer.Context,
    course: Annotated[Path, COURSE],
    host: Annotated[
        str, typer.Option(metavar="H", help=N_("The address to listen on; 0.0.0.0 lets other computers in."))
    ] = LOOPBACK[0],
    port: Annotated[int, typer.Option(metavar="N", help=N_("The port; 0 takes any that is free."))] = 8000,
    new_link: Annotated[
        bool, typer.Option("--new-link", help=N_("Revoke the instructor's link, and print a new one."))
    ] = False,
    lang: Lang = None,
) -> None:
    from hydrograde.actions.links import instructors_secret
    from hydrograde.actions.opening import INSTRUCTOR, open_course
    from hydrograde.web.authentication import LAST_GOOD_IN_USE
    from hydrograde.web.server import Server

    say = context.obj
    with open_course(course, create_in=say, serving=True) as opened:
        secret, public = instructors_secret(opened, INSTRUCTOR, new=new_link), opened.settings.address.rstrip("/")
    if opened.faults:
        print(*map(say, (*opened.faults, LAST_GOOD_IN_USE)), sep="\n", file=sys.stderr)

    def announce(address: str) -> None:
        lines = [say(_("Open this link in your browser, and keep it to yourself:"))]
        lines += [f"{each}/i/{secret}" for each in dict.fromkeys((address, public)) if each]
        if host not in LOOPBACK:
            lines.append(
                say(_("Other computers can connect, without encryption. Beyond a trusted network, use HTTPS."))
            )
        print(*lines, say(_("Leave this window open. Ctrl+C stops the server.")), sep="\n", flush=True)

    with suppress(KeyboardInterrupt):
        Server(course.resolve(), host or LOOPBACK[0], port, announce).serve_until_stopped()
