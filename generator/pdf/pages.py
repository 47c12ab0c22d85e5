"""Lays a story out on pages, with their footers."""

import io
from collections.abc import Hashable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import lru_cache, partial
from typing import Any

from reportlab.lib.pagesizes import A4, landscape
from reportlab.lib.units import mm
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.platypus import BaseDocTemplate, Flowable, Frame, KeepTogether, PageTemplate, Table
from reportlab.platypus.doctemplate import LayoutError

from generator.pdf.document import BESIDE_CODES, MARGIN, WIDTH
from generator.pdf.fonts import MUTED, REPERTOIRES, SANS, font
from generator.pdf.replay import Replayed
from generator.pdf.reportlab_internals import PrimedCanvas, kept_together, lay_out_and_restore, leave_empty, share_used
from solutions.figures.chart_pages import PAPER
from templates.language import Language, printable
from variants.messages import InputError, _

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

    def handle_frameBegin(self, *arguments: Any, **options: Any) -> None:
        leave_empty(self.frame, self.shortened.get(self.page, 0))
        super().handle_frameBegin(*arguments, **options)

    def afterPage(self) -> None:
        self.fills.append(self._used)
        self._used = 0.0

    def afterFlowable(self, flowable: Flowable) -> None:
        if frame := self.frame:
            self._used = max(self._used, share_used(frame))

    def _page(self, name: str, size: tuple[float, float], side: float, top: float) -> PageTemplate:
        frame = Frame(side, 14 * mm, size[0] - 2 * side, size[1] - 14 * mm - top, 0, 0, 0, 0)
        return PageTemplate(name, [frame], onPageEnd=self._draw_footer, pagesize=size)

    def _whole_page(self, paper: str) -> PageTemplate:
        """Its footer keeps clear of the corner codes."""
        size = PAPER[paper][0] * mm, PAPER[paper][1] * mm
        footer = partial(self._draw_footer, margin=BESIDE_CODES)
        return PageTemplate(f"whole {paper}", [Frame(0, 0, *size, 0, 0, 0, 0)], onPageEnd=footer, pagesize=size)

    def _draw_footer(self, canvas: Any, _document: Any, margin: float = MARGIN) -> None:
        if not self._footer:  # A title page.
            return
        width = self.pageTemplate.pagesize[0]
        canvas.setFillColor(MUTED)
        canvas.setFont(SANS, min(7, 7 * (width - 2 * margin - 30) / stringWidth(self._footer, SANS, 7)))
        canvas.drawString(margin, 8.5 * mm, self._footer)
        canvas.setFont(SANS, 7)
        canvas.drawRightString(width - margin, 8.5 * mm, str(self.page))


def build(story: Sequence[Flowable], *, title: str, footer: str, say: Language, sideways: bool = False) -> bytes:
    """The PDF. The same story gives the same bytes."""
    output = io.BytesIO()
    with _fitting():
        _Document(output, title, printable(footer), say, sideways=sideways).build(list(story), canvasmaker=_canvas)
    return output.getvalue()


def build_evenly(story: Sequence[Flowable], *, title: str, footer: str, say: Language) -> bytes:
    """The same, with no nearly empty page: the two before such a page hand it some of their lines."""
    layouts = _layouts_of(_shape(story))
    while True:
        document = _Document(output := io.BytesIO(), title, printable(footer), say)
        document.shortened = layouts[-1]
        with _fitting():
            lay_out_and_restore(document, story, _canvas)
        if len(layouts) == LAYOUTS_TRIED or not (better := _evened(document.fills, layouts[-1])):
            break
        layouts.append(better)
    document.canv.save()
    return output.getvalue()


@contextmanager
def _fitting() -> Iterator[None]:
    try:
        yield
    except LayoutError as error:
        raise InputError(_("A step or a table is too long for one page. Shorten its text or its formula.")) from error


def _canvas(*arguments: Any, **options: Any) -> PrimedCanvas:
    return PrimedCanvas(*arguments, repertoires={font(name): text for name, text in REPERTOIRES.items()}, **options)


def _evened(filled: Sequence[float], shortened: Mapping[int, float]) -> dict[int, float] | None:
    fills = dict(enumerate(filled, 1))
    if not (sparse := next((page for page, fill in fills.items() if page > 1 and fill < LEAST_FILL), 0)):
        return None
    before = range(max(sparse - 2, 1), sparse)
    share = (LEAST_FILL + 0.06 - fills[sparse]) / len(before)
    return {**shortened, **{page: max(shortened.get(page, 0), 1 - fills[page]) + share for page in before}}


@lru_cache(maxsize=256)
def _layouts_of(_shape: Hashable) -> list[Mapping[int, float]]:
    """Those tried so far. A classmate's sheet goes on from the last, and so ends as if it had tried them all."""
    return [{}]


def _shape(story: Sequence[Any]) -> tuple[Hashable, ...]:
    """All that decides where its pages break. Of a student's name and link, that is only their height."""

    def of(each: Any) -> Hashable:
        if isinstance(each, Replayed):
            return each.key
        if isinstance(each, KeepTogether):
            return _shape(kept_together(each))
        height = each.wrap(WIDTH, A4[1])[1] if isinstance(each, Table) else getattr(each, "height", 0)
        return type(each).__name__, height, getattr(each, "action", None)

    return tuple(map(of, story))
