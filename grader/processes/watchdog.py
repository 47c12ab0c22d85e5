"""Acts when a job runs out of time. One thread serves job after job, since a timer for each slows a large batch."""

import threading
import time
from collections.abc import Callable


class Watchdog:
    """It acts once at most."""

    def __init__(self, act: Callable[[], None]) -> None:
        self._act, self._changed = act, threading.Condition()
        self._deadline: float | None = None
        self._next_look: float | None = None
        self._stopped = False
        threading.Thread(target=self._watch, daemon=True).start()

    def allow(self, seconds: float | None) -> None:
        """From now. None is no limit."""
        with self._changed:
            self._deadline = time.monotonic() + seconds if seconds else None
            if self._deadline and (self._next_look is None or self._deadline < self._next_look):
                self._changed.notify()

    def stop(self) -> None:
        with self._changed:
            self._stopped = True
            self._changed.notify()

    def _watch(self) -> None:
        with self._changed:
            while not self._stopped:
                self._next_look = self._deadline
                if self._deadline is None:
                    self._changed.wait()
                elif (left := self._deadline - time.monotonic()) > 0:
                    self._changed.wait(left)
                else:
                    self._act()
                    return
