"""Lays out and draws a thing once, and replays its page operators in later documents.

A class's sheets share nearly all their text, formulas and charts. Operators carry over from one document to another
because every canvas starts with the same fonts and the same codes for their characters.
"""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from functools import cache, partial
from typing import Any

from reportlab.lib.rl_accel import fp_str
from reportlab.platypus import Flowable

from generator.pdf.reportlab_internals import aligned, draw_at_the_origin

MOST_KEPT, TALL = 8000, 1e6


@dataclass(frozen=True)
class _Part:
    """Of a flowable that runs over a page's end. Its height tells which lines it has."""

    height: float
    before: float
    after: float


@dataclass
class _Kept:
    size: tuple[float, float]
    operators: str | None = None
    parts: dict[float, list[_Part]] = field(default_factory=dict)
    """By the height that is left on the page."""


_kept: dict[Hashable, _Kept] = {}


class Replayed(Flowable):
    """`key` must determine all that `make` gives. The real flowable is made only when nothing is kept for the key."""

    def __init__(
        self, key: Hashable, make: Callable[[], Flowable], *, before: float = 0, after: float = 0, align: str = "LEFT"
    ) -> None:
        super().__init__()
        self.key, self._make, self._room = key, make, 0.0
        self._real: Any = None
        self.spaceBefore, self.spaceAfter, self.hAlign = before, after, align

    def wrap(self, available_width: float, available_height: float) -> tuple[float, float]:
        if available_width != self._room:
            self._room = available_width
            if (kept := _kept.get((self.key, available_width))) is None:
                if len(_kept) > MOST_KEPT:
                    _kept.clear()
                kept = _kept[self.key, available_width] = _Kept(self._wrapped()[1])
            self._entry = kept
            self.width, self.height = kept.size
        return self._entry.size

    def split(self, available_width: float, available_height: float) -> list[Flowable]:
        self.wrap(available_width, available_height)
        real = cache(partial(self._real_parts, available_width, available_height))
        if (parts := self._entry.parts.get(available_height)) is None:
            parts = self._entry.parts[available_height] = [
                _Part(each.wrap(available_width, TALL)[1], each.getSpaceBefore(), each.getSpaceAfter())
                for each in real()
            ]
        return [
            Replayed(
                (self.key, available_width, place, part.height),
                lambda place=place: real()[place],  # type: ignore[misc]
                before=part.before,
                after=part.after,
                align=self.hAlign,
            )
            for place, part in enumerate(parts)
        ]

    def drawOn(self, canvas: Any, x: float, y: float, _sW: float = 0) -> None:
        if self._entry.operators is None:
            super().drawOn(canvas, x, y, _sW)
        else:
            canvas.addLiteral(f"q\n1 0 0 1 {fp_str(aligned(self, x, _sW), y)} cm\n{self._entry.operators}\nQ")

    def draw(self) -> None:
        self._entry.operators = self.canv.record(lambda: draw_at_the_origin(self._wrapped()[0], self.canv))

    def _real_parts(self, width: float, height: float) -> list[Any]:
        return list(self._wrapped()[0].splitOn(None, width, height))

    def _wrapped(self) -> tuple[Any, tuple[float, float]]:
        self._real = self._real or self._make()
        return self._real, self._real.wrap(self._room, TALL)
