"""The pages on which students draw. The grid and the four codes stand at fixed places, so that a photo can be read."""

from collections.abc import Iterator, Sequence
from functools import lru_cache, partial

import numpy as np
from reportlab.lib.units import mm
from reportlab.platypus import Flowable, NextPageTemplate, PageBreak

from generator.pdf.blocks import chart_caption
from generator.pdf.charts import BELOW, LEFT, ChartDrawing
from generator.pdf.document import BESIDE_CODES, NOTE, SUBHEADING, paragraph
from generator.pdf.replay import Replayed
from solutions.figures.chart_pages import CODE_SIDE, GRID_ORIGIN, PAPER, ChartPage, code_box
from solutions.records.identity import Identity
from solutions.records.page_code import PageCode
from templates.language import Language
from variants.messages import _

TITLE_BELOW_TOP, CAPTION_TOP = 7 * mm, 20.5 * mm


def coded_pages(pages: Sequence[ChartPage], identity: Identity, say: Language) -> Iterator[Flowable]:
    for page in pages:
        code = PageCode.of(identity, page.chart.page, page.number)
        yield from (NextPageTemplate(f"whole {page.chart.page}"), PageBreak(), _CodedPage(page, code, say))


class _CodedPage(Flowable):
    def __init__(self, page: ChartPage, code: PageCode, say: Language) -> None:
        super().__init__()
        self._page, self._code, self._say = page, code, say

    def wrap(self, available_width: float, available_height: float) -> tuple[float, float]:
        self.width, self.height = available_width, available_height
        return self.width, self.height

    def draw(self) -> None:
        chart, say = self._page.chart, self._say
        grid = Replayed((chart, say), partial(ChartDrawing, chart, say))
        grid.wrap(self.width, self.height)
        left, bottom = GRID_ORIGIN[chart.page]
        grid.drawOn(self.canv, left * mm - LEFT, bottom * mm - BELOW)
        advice = _(
            "Draw here in pencil or pen. To hand the drawing in, photograph the whole page with its four corner codes."
        )
        top = PAPER[chart.page][1] * mm - TITLE_BELOW_TOP
        self._write(top, paragraph(say(chart.title), SUBHEADING), paragraph(say(advice), NOTE))
        self._write(CAPTION_TOP, paragraph(chart_caption(chart, say), NOTE))
        for corner in range(4):
            self.canv.addLiteral(_code(self._code.text(corner), *code_box(chart.page, corner)[:2]))

    def _write(self, top: float, *lines: Flowable) -> None:
        for line in lines:
            top -= line.wrap(self.width - 2 * BESIDE_CODES, self.height)[1]
            line.drawOn(self.canv, BESIDE_CODES, top)


@lru_cache(maxsize=64)
def _code(text: str, left: float, bottom: float) -> str:
    """Its page operators. A sheet may be laid out several times."""
    import zxingcpp

    code = zxingcpp.create_barcode(text, zxingcpp.BarcodeFormat.QRCode, ec_level="M")
    modules = np.asarray(code.to_image(add_quiet_zones=False))
    edges = np.diff(modules[::-1] == 0, axis=1, prepend=False, append=False)
    rows, columns = (each.tolist() for each in np.nonzero(edges))
    runs = (
        f"{start} {row} {end - start} 1 re"
        for row, start, end in zip(rows[::2], columns[::2], columns[1::2], strict=True)
    )
    scale = CODE_SIDE * mm / len(modules)
    return f"q 0 g {scale:.4f} 0 0 {scale:.4f} {left * mm:.2f} {bottom * mm:.2f} cm {' '.join(runs)} f Q"
