"""One running program for each user. A second start asks the first for a link, by a secret in the user's own folder."""

import json
import secrets
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from urllib.parse import urlencode
from urllib.request import ProxyHandler, Request, build_opener

from hydrograde.runtime.files import write_file
from hydrograde.runtime.this_user import locked, private_folder
from hydrograde.web.start.state import SECRET_HEADER
from variants.messages import InputError, _

PATIENCE_SECONDS = 120
LOCK, RUNNING = "running.lock", "running.json"


def start(file: Path | None, lang: str | None, show: Callable[[str], None]) -> None:
    """This returns at once if the program runs already, and otherwise when it stops."""
    wish = {"file": str(file or ""), "lang": lang or ""}

    def ask() -> bool:
        if link := _ask("link", wish):
            show(link)
        return bool(link)

    _when_alone(lambda: _run(wish, show), otherwise=ask)


def stop() -> None:
    """It returns once the program and its courses have ended."""

    def ask() -> bool:
        _ask("stop", {})
        return False

    _when_alone(lambda: None, otherwise=ask)


def _when_alone(act: Callable[[], None], otherwise: Callable[[], bool]) -> None:
    """The other program may be starting or stopping, so both ways are tried until one works."""
    end = time.monotonic() + PATIENCE_SECONDS
    while time.monotonic() < end:
        with locked(private_folder() / LOCK) as alone:
            if alone:
                (private_folder() / RUNNING).unlink(missing_ok=True)
                return act()
        if otherwise():
            return None
        time.sleep(0.3)
    raise InputError(_("hydrograde is running, but does not answer. End it in the task manager, and start it again."))


def _run(wish: dict[str, str], show: Callable[[str], None]) -> None:
    from hydrograde.web.server.listening import Server  # A second start needs none of the server's libraries.
    from hydrograde.web.start.app import create_start_app
    from hydrograde.web.start.state import StartPage

    def announce(address: str) -> None:
        state.address = address
        write_file(private_folder() / RUNNING, json.dumps({"address": address, "secret": state.secret}).encode())
        show(state.new_link(**wish))

    state = StartPage(secrets.token_urlsafe(24), stop=lambda: setattr(server, "should_exit", True))
    server = Server(create_start_app(state), "127.0.0.1", 0, announce)
    try:
        server.serve_until_stopped()
    finally:
        with suppress(OSError):
            (private_folder() / RUNNING).unlink()


def _ask(what: str, fields: dict[str, str]) -> str:
    with suppress(OSError, ValueError, LookupError):
        running = json.loads((private_folder() / RUNNING).read_bytes())
        request = Request(
            f"{running['address']}/program/{what}", urlencode(fields).encode(), {SECRET_HEADER: running["secret"]}
        )
        with build_opener(ProxyHandler({})).open(request, timeout=30) as reply:
            return str(reply.read().decode())
    return ""
