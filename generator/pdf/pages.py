"""Lays a story out on pages, with their footers."""

import io
import zlib
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import lru_cache, partial
from typing import Any

from reportlab import rl_config
from reportlab.lib.pagesizes import A4, landscape
from reportlab.lib.units import mm
from reportlab.pdfbase import pdfdoc
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.platypus import (
    BaseDocTemplate,
    Flowable,
    Frame,
    PageTemplate,
)

from generator.pdf.document import BESIDE_CODES, MARGIN
from generator.pdf.fonts import MUTED, SANS
from generator.pdf.replay import PrimedCanvas
from solutions.drawing.chart_pages import PAPER
from templates.language import Language, printable

rl_config.useA85 = 0  # Binary streams are smaller, and much quicker to write.
# Most of a document is its fonts, which are the same as the last one's.
pdfdoc.PDFZCompress.encode = lru_cache(maxsize=64)(
    lambda stream: zlib.compress(stream.encode() if isinstance(stream, str) else stream, 3)
)

LEAST_FILL, LAYOUTS_TRIED = 0.3, 4


class _Document(BaseDocTemplate):
    def __init__(self, output: io.BytesIO, title: str, footer: str, say: Language, *, sideways: bool = False) -> None:
        pages = [self._page("portrait", A4, MARGIN, 14 * mm), self._page("landscape", landscape(A4), 15 * mm, 10 * mm)]
        pages = [*(pages[::-1] if sideways else pages), *map(self._whole_page, PAPER)]
        about = {"title": title, "creator": "hydrograde", "author": "", "subject": "", "lang": say.code}
        super().__init__(output, pagesize=A4, pageTemplates=pages, invariant=1, initialFontName=SANS, **about)
        self._footer = footer
        self.shortened: Mapping[int, float] = {}
        """The share of its height that a page leaves empty, so that a later one gets more."""
        self.fills: list[float] = []
        """The share of its height that each page has used."""
        self._used = 0.0

    def build_and_restore(self, story: Sequence[Flowable]) -> None:
        """Without saving, and leaving the story fit for another layout, as reportlab's own `multiBuild` does."""
        edits: list[tuple[Any, ...]] = []
        self._doSave, self._multiBuildEdits = False, edits.append
        self.build(list(story), canvasmaker=PrimedCanvas)
        for undo, *arguments in edits:
            undo(*arguments)

    def handle_frameBegin(self, *arguments: Any, **options: Any) -> None:
        frame = self.frame
        frame._bottomPadding = self.shortened.get(self.page, 0) * frame.height
        frame._geom()
        super().handle_frameBegin(*arguments, **options)

    def afterPage(self) -> None:
        self.fills.append(self._used)
        self._used = 0.0

    def afterFlowable(self, flowable: Flowable) -> None:
        if frame := self.frame:
            self._used = max(self._used, (frame._y2 - frame._y) / frame.height)

    def _page(self, name: str, size: tuple[float, float], side: float, top: float) -> PageTemplate:
        frame = Frame(side, 14 * mm, size[0] - 2 * side, size[1] - 14 * mm - top, 0, 0, 0, 0)
        return PageTemplate(name, [frame], onPageEnd=self._draw_footer, pagesize=size)

    def _whole_page(self, paper: str) -> PageTemplate:
        """Its footer keeps clear of the corner codes."""
        size = PAPER[paper][0] * mm, PAPER[paper][1] * mm
        footer = partial(self._draw_footer, margin=BESIDE_CODES)
        return PageTemplate(f"whole {paper}", [Frame(0, 0, *size, 0, 0, 0, 0)], onPageEnd=footer, pagesize=size)

    def _draw_footer(self, canvas: Any, _document: Any, margin: float = MARGIN) -> None:
        width = self.pageTemplate.pagesize[0]
        canvas.setFillColor(MUTED)
        canvas.setFont(SANS, min(7, 7 * (width - 2 * margin - 30) / stringWidth(self._footer, SANS, 7)))
        canvas.drawString(margin, 8.5 * mm, self._footer)
        canvas.setFont(SANS, 7)
        canvas.drawRightString(width - margin, 8.5 * mm, str(self.page))


def build(story: Sequence[Flowable], *, title: str, footer: str, say: Language, sideways: bool = False) -> bytes:
    """The PDF. The same story gives the same bytes."""
    output = io.BytesIO()
    _Document(output, title, printable(footer), say, sideways=sideways).build(list(story), canvasmaker=PrimedCanvas)
    return output.getvalue()


def build_evenly(story: Sequence[Flowable], *, title: str, footer: str, say: Language) -> bytes:
    """The same, with no nearly empty page: the two before such a page hand it some of their lines."""
    shortened: dict[int, float] = defaultdict(float)
    for _attempt in range(LAYOUTS_TRIED):
        document = _Document(output := io.BytesIO(), title, printable(footer), say)
        document.shortened = shortened
        document.build_and_restore(story)
        fills = dict(enumerate(document.fills, 1))
        if not (sparse := next((page for page, fill in fills.items() if page > 1 and fill < LEAST_FILL), 0)):
            break
        before = range(max(sparse - 2, 1), sparse)
        for page in before:
            shortened[page] = max(shortened[page], 1 - fills[page]) + (LEAST_FILL + 0.06 - fills[sparse]) / len(before)
    document.canv.save()
    return output.getvalue()
