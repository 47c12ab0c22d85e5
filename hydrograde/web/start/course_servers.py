"""Starts and stops a server process for a course."""

import os
import socket
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain
from pathlib import Path

from hydrograde import my_courses
from variants.messages import InputError, _

FIRST_PORT, PORTS_TRIED = 8000, 200
CLOSING_SECONDS = 40


class CourseServer:
    """With a `class_host`, this computer's address on a network, others can connect."""

    def __init__(self, folder: Path, start_page: str, language: str, class_host: str = "") -> None:
        host = "0.0.0.0" if class_host else "127.0.0.1"
        self._folder, self.class_host, self.port = folder, class_host, _free_port(folder, host)
        options = {
            "course": folder,
            "host": host,
            "port": self.port,
            "start-page": start_page,
            "class-host": class_host,
        }
        paths = filter(None, (str(Path(__file__).parents[3]), os.environ.get("PYTHONPATH")))
        self._process = subprocess.Popen(
            [
                sys.executable,
                "-P",
                "-m",
                "hydrograde",
                "serve",
                f"--lang={language}",
                *(f"--{name}={value}" for name, value in options.items()),
            ],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
            env={**os.environ, "PYTHONPATH": os.pathsep.join(paths), "PYTHONIOENCODING": "utf-8"},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        self._last_words: deque[str] = deque(maxlen=5)
        if not any(line.startswith("http://127.0.0.1") for line in self._lines()):
            self.stop()
            raise InputError(_("The course cannot be opened. {cause}", cause=" ".join(self._last_words)))
        threading.Thread(target=deque, args=(self._lines(), 0), daemon=True).start()
        my_courses.remember(folder, self.port)

    @property
    def is_running(self) -> bool:
        return self._process.poll() is None

    @property
    def link(self) -> str:
        """The instructor's present one."""
        return f"http://127.0.0.1:{self.port}/i/{my_courses.instructors_secret_in(self._folder)}"

    @property
    def class_address(self) -> str:
        return f"http://{self.class_host}:{self.port}" if self.class_host else ""

    def stop(self) -> None:
        assert self._process.stdin
        self._process.stdin.close()
        try:
            self._process.wait(CLOSING_SECONDS)
        except subprocess.TimeoutExpired:
            self._process.kill()

    def _lines(self) -> Iterator[str]:
        for line in self._process.stdout or ():
            self._last_words.append(line.strip())
            yield line.strip()


def _free_port(folder: Path, host: str) -> int:
    unused = (port for port in range(FIRST_PORT, FIRST_PORT + PORTS_TRIED) if port not in my_courses.taken_ports())
    for port in chain(filter(None, [my_courses.port_of(folder)]), unused):
        with suppress(OSError), socket.create_server((host, port)):
            return port
    with socket.create_server((host, 0)) as probe:
        return int(probe.getsockname()[1])
