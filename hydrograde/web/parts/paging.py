"""A long list, shown a page at a time."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

ON_A_PAGE = 150
T = TypeVar("T")


@dataclass(frozen=True)
class Page(Generic[T]):
    """`number` counts from 0."""

    entries: Sequence[T]
    number: int
    total: int
    size: int

    @classmethod
    def of(cls, entries: Sequence[T], number: int, most: int = ON_A_PAGE) -> "Page[T]":
        """A page past the end is the last one: the list may have grown shorter since the link was made."""
        size = min(most, ON_A_PAGE)
        number = max(0, min(number, math.ceil(len(entries) / size) - 1))
        return cls(entries[number * size : (number + 1) * size], number, len(entries), size)

    @property
    def spans(self) -> list[tuple[int, int]]:
        """The first and the last entry of every page, from 1."""
        return [(start + 1, min(start + self.size, self.total)) for start in range(0, self.total, self.size)]
