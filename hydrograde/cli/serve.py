"""The commands that open the start page, or one course, in the browser."""

import sys
import threading
from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

from hydrograde.api.calling import Call
from hydrograde.cli.options import COURSE, N_, command, spoken
from variants.messages import _

STOPPED = _("hydrograde has stopped. Everything is saved.")
LOOPBACK = ("127.0.0.1", "::1", "localhost")


@command(N_("Run the course in the browser, for you and for your students."))
def serve(
    course: Annotated[Path, COURSE],
    host: Annotated[
        str, typer.Option(metavar="H", help=N_("The address to listen on; 0.0.0.0 lets other computers in."))
    ] = LOOPBACK[0],
    port: Annotated[int, typer.Option(metavar="N", help=N_("The port; 0 takes any that is free."))] = 8000,
    new_link: Annotated[
        bool, typer.Option("--new-link", help=N_("Revoke the instructor's link, and print a new one."))
    ] = False,
    # For the start page: its own address, and this computer's on the class's network.
    start_page: Annotated[str, typer.Option(hidden=True)] = "",
    class_host: Annotated[str, typer.Option(hidden=True)] = "",
) -> None:
    from hydrograde.access.links import instructors_secret
    from hydrograde.course.actors import INSTRUCTOR
    from hydrograde.setup.edit_settings import take_network_address
    from hydrograde.setup.opening import open_course, sharing_notes
    from hydrograde.web.app import create_app
    from hydrograde.web.server.listening import Server
    from hydrograde.web.server.visit import LAST_GOOD_IN_USE

    say = spoken()
    with open_course(course, create_in=say, serving=True) as opened:
        if class_host:
            take_network_address(opened, INSTRUCTOR, f"http://{class_host}:{port}")
        secret, public = instructors_secret(opened, INSTRUCTOR, new=new_link), opened.settings.address.rstrip("/")
    if opened.faults:
        print(*map(say, (*opened.faults, LAST_GOOD_IN_USE)), sep="\n", file=sys.stderr)

    def announce(address: str) -> None:
        lines = [say(_("Open this link in your browser, and keep it to yourself:"))]
        lines += [f"{each}/i/{secret}" for each in dict.fromkeys((address, public)) if each]
        lines += map(say, sharing_notes(course))
        if host not in LOOPBACK:
            lines.append(
                say(_("Other computers can connect, without encryption. Beyond a trusted network, use HTTPS."))
            )
        print(*lines, say(_("Leave this window open. Ctrl+C stops the server.")), sep="\n", flush=True)

    server = Server(create_app(course.resolve(), start_page), host or LOOPBACK[0], port, announce)
    if start_page:
        server.stop_with_parent()
    with suppress(KeyboardInterrupt):
        server.serve_until_stopped()


@command(N_("Open the start page in the browser: your courses, and a check of a workbook."))
def start(
    file: Annotated[Path | None, typer.Argument(metavar="[FILE]", help=N_("A workbook to check."))] = None,
    stop: Annotated[bool, typer.Option("--stop", help=N_("Stop the program, and close its courses."))] = False,
    no_browser: Annotated[bool, typer.Option("--no-browser", help=N_("Only print the link."))] = False,
) -> None:
    import webbrowser

    from hydrograde.web.start import instance

    say = spoken()

    def show(link: str) -> None:
        print(say(_("Open this link in your browser, and keep it to yourself:")), link, sep="\n", flush=True)
        if not no_browser:
            threading.Thread(target=webbrowser.open, args=[link]).start()

    if stop:
        instance.stop()
        print(say(STOPPED))
    else:
        with suppress(KeyboardInterrupt):
            instance.start(file and file.absolute(), say.code if Call().has_a_language else None, show)
