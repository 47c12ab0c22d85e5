"""Does a thing once for a burst of requests for it."""

import threading
import time
from collections.abc import Callable


class Debounced:
    """It acts after `quiet` seconds with no request, or after `longest` seconds of requests, but not while `busy`."""

    def __init__(self, act: Callable[[], None], quiet: float, longest: float, busy: Callable[[], bool]) -> None:
        self._act, self._quiet, self._longest, self._busy = act, quiet, longest, busy
        self._lock = threading.Lock()
        self._timer: threading.Timer | None = None
        self._since = 0.0

    def ask(self, *, postponing: bool = True) -> None:
        with self._lock:
            if not self._timer:
                self._since = time.monotonic()
            elif not postponing or time.monotonic() - self._since > self._longest:
                return
            self._wait()

    def flush(self) -> None:
        """Act now, if it was asked for."""
        with self._lock:
            if self._timer:
                self._timer.cancel()
                self._timer = None
                self._act()

    def _wait(self) -> None:
        if self._timer:
            self._timer.cancel()
        self._timer = threading.Timer(self._quiet, self._when_due)
        self._timer.daemon = True
        self._timer.start()

    def _when_due(self) -> None:
        if not self._busy():
            self.flush()
            return
        with self._lock:
            if self._timer:
                self._wait()
