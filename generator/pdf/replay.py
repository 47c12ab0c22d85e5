"""Lays out and draws a thing once, and replays its page operators in later documents.

A class's sheets share nearly all their text, formulas and charts. Operators carry over from one document to another
because every canvas starts with the same fonts and the same codes for their characters.
"""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Any

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Flowable

from generator.pdf.fonts import REPERTOIRES, font

MOST_KEPT = 8000


class PrimedCanvas(Canvas):
    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self._fonts = [pdfmetrics.getFont(font(name)) for name in REPERTOIRES]
        for each, characters in zip(self._fonts, REPERTOIRES.values(), strict=True):
            each.splitString(characters, self._doc)
            each.getSubsetInternalName(0, self._doc)
        self._primed = self._font_state()

    def record(self, draw: Callable[[], None]) -> str | None:
        """Draw, and give the operators if they would mean the same on any canvas."""
        start = len(self._code)
        self.saveState()  # Else reportlab folds the drawing's first transformation into the operator before it.
        draw()
        self.restoreState()
        return "\n".join(self._code[start:]) if self._font_state() == self._primed else None

    def _font_state(self) -> tuple[int, ...]:
        return len(self._doc.fontMapping), *(each.state[self._doc].nextCode for each in self._fonts)


@dataclass
class _Kept:
    size: tuple[float, float]
    operators: str | None = None


_kept: dict[Hashable, _Kept] = {}


class Replayed(Flowable):
    """`key` must determine all that `make` gives. The real flowable is made only when nothing is kept for the key."""

    def __init__(self, key: Hashable, make: Callable[[], Flowable], *, style: Any = None, align: str = "LEFT") -> None:
        super().__init__()
        self._key, self._make, self._room = key, make, 0.0
        self._real: Any = None
        self.hAlign = align
        self.spaceBefore: float = style.spaceBefore if style else 0
        self.spaceAfter: float = style.spaceAfter if style else 0

    def wrap(self, available_width: float, available_height: float) -> tuple[float, float]:
        self._room = available_width
        if (kept := _kept.get((self._key, available_width))) is None:
            if len(_kept) > MOST_KEPT:
                _kept.clear()
            kept = _kept[self._key, available_width] = _Kept(self._wrapped()[1])
        self._entry = kept
        self.width, self.height = kept.size
        return kept.size

    def split(self, available_width: float, available_height: float) -> list[Flowable]:
        self._room = available_width
        return list(self._wrapped()[0].split(available_width, available_height))

    def draw(self) -> None:
        if self._entry.operators is None:
            self._entry.operators = self.canv.record(lambda: self._wrapped()[0]._drawOn(self.canv))
        else:
            self.canv.addLiteral(self._entry.operators)

    def _wrapped(self) -> tuple[Any, tuple[float, float]]:
        self._real = self._real or self._make()
        return self._real, self._real.wrap(self._room, 1e6)
