"""What the start page's requests share: its secrets, and the courses that are open."""

import hmac
import secrets
import threading
import time
from collections.abc import Callable
from pathlib import Path

from hydrograde.web.parts.stash import Stash
from hydrograde.web.start.course_servers import CourseServer

HOME = "/start"
LINK_SECONDS = 600
IDLE_SECONDS = 3600
"""With no course open and no visit for so long, the program ends, since nobody sees that it runs."""


class StartPage:
    def __init__(self, secret: str, stop: Callable[[], None]) -> None:
        self.secret, self.stop, self.address = secret, stop, ""
        self.stash, self.last_visit = Stash(), time.monotonic()
        self.working = threading.RLock()
        """Two clicks start one server, and the PDF libraries are not safe in threads."""
        self._links: dict[str, tuple[float, str, str]] = {}
        self._servers: dict[Path, CourseServer] = {}

    def key(self, purpose: str) -> str:
        return hmac.new(self.secret.encode(), purpose.encode(), "sha256").hexdigest()

    def new_link(self, file: str = "", lang: str = "") -> str:
        """A link works once, since other users can see the command that starts a browser."""
        self._links[ticket := secrets.token_urlsafe(24)] = time.monotonic() + LINK_SECONDS, file, lang
        return f"{self.address}{HOME}/enter/{ticket}"

    def use_link(self, ticket: str) -> tuple[str, str] | None:
        """The file to check and the language, which may be empty."""
        expires, file, lang = self._links.pop(ticket, (0, "", ""))
        return (file, lang) if time.monotonic() < expires else None

    @property
    def servers(self) -> dict[Path, CourseServer]:
        return {folder: each for folder, each in list(self._servers.items()) if each.is_running}

    @property
    def is_idle(self) -> bool:
        return not self.servers and time.monotonic() - self.last_visit > IDLE_SECONDS

    def open(self, folder: Path, language: str, class_host: str | None = None) -> CourseServer:
        """With no `class_host`, a course that is open stays as it is. An empty one shuts the class out."""
        with self.working:
            if (running := self.servers.get(folder)) and class_host in (None, running.class_host):
                return running
            self.close(folder)
            self._servers[folder] = CourseServer(folder, self.address + HOME, language, class_host or "")
            return self._servers[folder]

    def close(self, *folders: Path) -> None:
        with self.working:
            for server in filter(None, [self._servers.pop(folder, None) for folder in folders]):
                server.stop()


SECRET_HEADER = "X-Hydrograde-Secret"
