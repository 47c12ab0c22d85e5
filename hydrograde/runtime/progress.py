"""How long work reports its progress."""

from collections.abc import Iterable
from typing import Protocol, TypeVar

from variants.messages import Text

T = TypeVar("T")


class Progress(Protocol):
    def __call__(self, items: Iterable[T], what: Text, total: int | None, /) -> Iterable[T]:
        """Yield the items, showing how many are done."""


def silently(items: Iterable[T], what: Text, total: int | None, /) -> Iterable[T]:
    return items
