"""What one page leaves for the next, such as an unconfirmed class list. The last few are kept, in memory."""

import secrets
import threading

KEPT = 20


class Stash:
    def __init__(self) -> None:
        self._items: dict[int, object] = {}
        self._lock = threading.Lock()

    def add(self, item: object) -> int:
        """A random number, so that a page left open over a restart confirms nothing else."""
        number = secrets.randbits(48)
        with self._lock:
            self._items = dict([*self._items.items(), (number, item)][-KEPT:])
        return number

    def find(self, number: int) -> object:
        return self._items.get(number)
