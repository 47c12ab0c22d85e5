"""Does a thing once for a burst of requests for it."""

import threading
import time
from collections.abc import Callable


class Debounced:
    """It acts after `quiet` seconds with no request, or after `longest` seconds of requests."""

    def __init__(self, act: Callable[[], None], quiet: float, longest: float) -> None:
        self._act, self._quiet, self._longest = act, quiet, longest
        self._lock = threading.Lock()
        self._timer: threading.Timer | None = None
        self._since = 0.0

    def ask(self, *, postponing: bool = True) -> None:
        with self._lock:
            if not self._timer:
                self._since = time.monotonic()
            elif not postponing or time.monotonic() - self._since > self._longest:
                return
            else:
                self._timer.cancel()
            self._timer = threading.Timer(self._quiet, self.flush)
            self._timer.daemon = True
            self._timer.start()

    def flush(self) -> None:
        """Act now, if it was asked for."""
        with self._lock:
            if self._timer:
                self._timer.cancel()
                self._timer = None
                self._act()
