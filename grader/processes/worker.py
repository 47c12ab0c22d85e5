"""The parent's handle on one worker process."""

import os
import pickle
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from grader.processes.protocol import Failure, raised, receive, send
from grader.processes.watchdog import Watchdog

START_SECONDS = 120
# Hang-up, Ctrl+C, kill and terminate; on Windows, Ctrl+C or a closed console, and the Task Manager or a shutdown.
STOPS = (0xC000013A, 0x40010004, 1) if sys.platform == "win32" else (-1, -2, -9, -15)
# The workers already fill the cores, and every further thread takes memory under the cap.
THREAD_SETTINGS = (
    "OPENBLAS_NUM_THREADS",
    "OMP_NUM_THREADS",
    "MKL_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
    "RAYON_NUM_THREADS",
)


class Worker:
    """Runs one job at a time. Its process starts with the first job, and again after it was lost."""

    def __init__(self, function: Callable[[Any], Any], timeout: float | None, memory: int | None) -> None:
        self._setup = pickle.dumps((sys.path, pickle.dumps(function), timeout, memory))
        self._timeout = timeout
        self._child: _Child | None = None
        self._interrupted = False

    def run(self, item: object) -> Any:
        try:
            request = pickle.dumps(item)
        except Exception as error:
            return raised(error)
        reply: bytes | Failure = b""
        if self._child is None or not self._child.alive:
            self.close()
            self._child = _Child()
            if self._interrupted:
                self._child.kill()
            reply = self._child.ask(self._setup, START_SECONDS)
        if not isinstance(reply, Failure):
            reply = self._child.ask(request, self._timeout)
        if isinstance(reply, Failure):
            return reply
        try:
            result = pickle.loads(reply)
        except Exception as error:
            return raised(error)
        if isinstance(result, Failure) and isinstance(result.error, MemoryError):
            self.close()
        return result

    def interrupt(self) -> None:
        """Make `run` return at once. Safe to call from another thread."""
        self._interrupted = True
        if child := self._child:
            child.kill()

    def close(self) -> None:
        if self._child:
            self._child.close()
        self._child = None


class _Child:
    def __init__(self) -> None:
        # -P keeps the current folder off the path, and PYTHONPATH gives the child this very copy of the package.
        paths = filter(None, (str(Path(__file__).parents[2]), os.environ.get("PYTHONPATH")))
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "grader.processes"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            env={**os.environ, **dict.fromkeys(THREAD_SETTINGS, "1"), "PYTHONPATH": os.pathsep.join(paths)},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        self._last_words: deque[bytes] = deque(maxlen=10)
        self._listener = threading.Thread(target=self._listen, daemon=True)
        self._listener.start()
        self._expired = False
        # Windows cannot wait on a pipe with a timeout, so the child is killed and that ends the wait.
        self._watchdog = Watchdog(self._expire)

    @property
    def alive(self) -> bool:
        return not self._expired and self._process.poll() is None

    def ask(self, message: bytes, timeout: float | None) -> bytes | Failure:
        assert self._process.stdin and self._process.stdout
        self._watchdog.allow(timeout)
        try:
            send(self._process.stdin, message)
            return receive(self._process.stdout)
        except (EOFError, OSError):
            self._watchdog.allow(None)
            self.close()
            if self._expired:
                return Failure("timeout", f"no result in {timeout:g} s")
            words = b"".join(self._last_words.copy()).decode(errors="replace")
            status = self._process.returncode
            return Failure("stopped" if status in STOPS else "crashed", f"exit status {status}\n{words}".strip())
        finally:
            self._watchdog.allow(None)

    def kill(self) -> None:
        self._process.kill()

    def close(self) -> None:
        self._watchdog.stop()
        self.kill()
        self._process.wait()
        self._listener.join(1)
        for pipe in filter(None, (self._process.stdin, self._process.stdout)):
            with suppress(OSError):
                pipe.close()

    def _expire(self) -> None:
        self._expired = True
        self.kill()

    def _listen(self) -> None:
        assert self._process.stderr
        with self._process.stderr as lines:
            for line in lines:
                self._last_words.append(line)
