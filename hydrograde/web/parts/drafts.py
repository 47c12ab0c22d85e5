"""What one page leaves for the next, such as an unconfirmed class list. The last few are kept, in memory."""

import secrets
import threading

KEPT = 20


class Drafts:
    def __init__(self) -> None:
        self._drafts: dict[int, object] = {}
        self._lock = threading.Lock()

    def add(self, draft: object) -> int:
        """A random number, so that a page left open over a restart confirms nothing else."""
        number = secrets.randbits(48)
        with self._lock:
            self._drafts = dict([*self._drafts.items(), (number, draft)][-KEPT:])
        return number

    def find(self, number: int) -> object:
        return self._drafts.get(number)
