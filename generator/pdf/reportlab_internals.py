"""All that uses reportlab's private names. They make a class's sheets several times as quick to print.

pyproject.toml bounds the library's version for their sake. Nothing here changes it for other users in the process.
"""

import zlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from reportlab.lib.rl_accel import fp_str
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.pdfdoc import PDFObject
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Flowable


class CachingFont(TTFont):
    """Most documents embed the same characters, so these are cut out, and their widths written, only once."""

    def __init__(self, name: str, path: Path) -> None:
        super().__init__(name, str(path))
        cut_out = lru_cache(maxsize=8)(self.face.makeSubset)
        self.face.makeSubset = lambda characters: cut_out(tuple(characters))
        self.face.getCharWidth = cache(self.face.getCharWidth)

    def addObjects(self, document: Any) -> None:
        names = [self.getSubsetInternalName(place, document)[1:] for place in range(len(self.state[document].subsets))]
        super().addObjects(document)
        for subset in map(document.idToObject.get, names):
            subset.Widths = document.Reference(_Widths(tuple(subset.Widths.sequence)))


@dataclass
class _Widths(PDFObject):
    """An object of its own, which merging need not read."""

    widths: tuple[float, ...]

    def format(self, _document: Any) -> bytes:
        return _array(self.widths)


@lru_cache(maxsize=64)
def _array(numbers: tuple[float, ...]) -> bytes:
    return f"[ {fp_str(numbers)} ]".encode()


class PrimedCanvas(Canvas):
    """Each font starts with its characters in `repertoires`, so that they have the same codes on every canvas."""

    def __init__(self, *arguments: Any, repertoires: Mapping[str, str], **options: Any) -> None:
        super().__init__(*arguments, **options | {"pageCompression": 0})
        self._doc.defaultStreamFilters = [_Deflate]
        self._fonts = [pdfmetrics.getFont(name) for name in repertoires]
        for each, characters in zip(self._fonts, repertoires.values(), strict=True):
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

    def save(self) -> None:
        """A font that was primed and never used is left out."""
        streams = [*(page.stream for page in self._doc.Pages.pages), *self._code]
        for each in self._fonts:
            name = f"/{each.state[self._doc].internalName}+"
            if not any(name in stream for stream in streams):
                self._doc.delayedFonts.remove(each)
        super().save()

    def _font_state(self) -> tuple[int, ...]:
        return len(self._doc.fontMapping), *(each.state[self._doc].nextCode for each in self._fonts)


class _Deflate:
    """Most of a document is its fonts, which are the same as the last document's."""

    pdfname = "FlateDecode"

    @staticmethod
    @lru_cache(maxsize=64)
    def encode(stream: str | bytes) -> bytes:
        return zlib.compress(stream.encode() if isinstance(stream, str) else stream, 3)


def lay_out_and_restore(document: Any, story: Sequence[Flowable], canvas: Any) -> None:
    """Without saving, and leaving the story fit for another layout, as reportlab's own `multiBuild` does."""
    edits: list[tuple[Any, ...]] = []
    document._doSave, document._multiBuildEdits = False, edits.append
    document.build(list(story), canvasmaker=canvas)
    for undo, *arguments in edits:
        undo(*arguments)


def leave_empty(frame: Any, share: float) -> None:
    """A share of the frame's height, at its foot."""
    frame._bottomPadding = share * frame.height
    frame._geom()


def share_used(frame: Any) -> float:
    return (frame._y2 - frame._y) / frame.height


def kept_together(group: Any) -> Sequence[Flowable]:
    return group._content


def draw_at_the_origin(flowable: Any, canvas: Any) -> None:
    flowable._drawOn(canvas)


def aligned(flowable: Any, x: float, spare_width: float) -> float:
    return flowable._hAlignAdjust(x, spare_width)
