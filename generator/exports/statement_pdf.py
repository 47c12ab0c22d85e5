"""The statement as a PDF to sign. Each group has pages of its own."""

from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import mm
from reportlab.platypus import Flowable, Table

from generator.exports.statement import FIRST_MARK, SIGNATURES, Page, Statement, Value, pages
from generator.pdf.document import BODY, CELL, CELLS, CENTRED, NOTE, SUBHEADING, TITLE, WIDTH, verbatim
from generator.pdf.fonts import INK, TINT
from generator.pdf.merging import merged
from generator.pdf.pages import build
from templates.language import Language
from variants.messages import _

SMALL = ParagraphStyle("small", CENTRED, fontSize=7.5, leading=9.2)
UPRIGHT = ParagraphStyle("upright", SMALL, fontSize=7, leading=8, alignment=0)
GRID = ("GRID", (0, 0), (-1, -1), 0.4, INK)
MOST_IN_PORTRAIT = 2
WIDE_MARK, TURNED_HEIGHT = 30 * mm, 40 * mm


class _Turned(Flowable):
    """A heading that reads upwards, over a narrow column."""

    def __init__(self, text: str) -> None:
        super().__init__()
        self._text = verbatim(text, UPRIGHT)

    def wrap(self, width: float, _height: float) -> tuple[float, float]:
        self.width, self.height = width, TURNED_HEIGHT
        while (needed := self._text.wrap(self.height, width)[1]) > width and self.height < 3 * TURNED_HEIGHT:
            self.height += 5 * mm
        self._thickness = needed
        return self.width, self.height

    def draw(self) -> None:
        self.canv.rotate(90)
        self._text.drawOn(self.canv, 0, -(self.width + self._thickness) / 2)


def statement_pdf(statement: Statement, say: Language) -> bytes:
    return merged(_group(page, say) for page in pages(statement, say))


def _group(page: Page, say: Language) -> bytes:
    sideways = len(page.keys) > MOST_IN_PORTRAIT
    facts = [verbatim(f"{label}: {value or '_' * 30}", CELL) for label, value in page.facts]
    story = [
        verbatim(page.university, BODY),
        verbatim(page.title, TITLE),
        Table([facts[:2], facts[2:]], [WIDTH / 2] * 2, style=CELLS, hAlign="LEFT", spaceAfter=5),
        *([verbatim(page.warning, SUBHEADING)] if page.warning else []),
        _marks(page, A4[1] - 30 * mm if sideways else WIDTH, say),
    ]
    footer = " · ".join(filter(None, (page.title, page.facts[0][1], page.group)))
    return build(story, title=page.title, footer=footer, say=say, sideways=sideways)


def _marks(page: Page, width: float, say: Language) -> Table:
    def text(value: Value) -> str:
        return f"{value:g}".replace(".", say.decimal_mark) if isinstance(value, float) else say(value)

    before, after = [7 * mm, 19 * mm], [12 * mm, 9 * mm, *(size * mm for size in page.grade_widths), 22 * mm]
    room = width - sum(before) - sum(after)
    mark = min((room - 42 * mm) / max(len(page.keys), 1), WIDE_MARK)
    widths = [before[0], room - mark * len(page.keys), before[1], *[mark] * len(page.keys), *after]
    headings = [
        _Turned(heading) if column >= FIRST_MARK and size < 19 * mm else verbatim(heading, SMALL)
        for column, (heading, size) in enumerate(zip(page.headings, widths, strict=True))
    ]
    rows = [
        [verbatim(text(value), CELL if column == 1 else SMALL) for column, value in enumerate(values)]
        for values in (page.weights, *page.rows)
    ]
    flags = [
        ("BACKGROUND", (column, row), (column, row), "#dddddd")
        for row, line in enumerate(page.lines, 2)
        for column, key in enumerate(page.keys, FIRST_MARK)
        if page.is_unsettled(line, key)
    ]
    padding = [(side, (FIRST_MARK, 0), (-1, -1), 1) for side in ("LEFTPADDING", "RIGHTPADDING")]
    style = [*CELLS, *padding, ("GRID", (0, 0), (-1, -2), 0.4, INK), ("BACKGROUND", (0, 0), (-1, 1), TINT), *flags]
    # The closing is the table's last row, so that the signatures never stand on a page without marks.
    closing = [verbatim(page.legend, NOTE), *(_counts(*each, say) for each in page.counts), _signatures(say)]
    style += [("SPAN", (0, -1), (-1, -1)), ("NOSPLIT", (0, -3), (-1, -1)), ("LEFTPADDING", (0, -1), (-1, -1), 0)]
    return Table(
        [headings, *rows, [closing, *[""] * (len(widths) - 1)]], widths, style=style, hAlign="LEFT", repeatRows=1
    )


def _counts(scale: str, counts: list[tuple[str, int]], say: Language) -> Table:
    rows = [
        [scale, *(grade for grade, _count in counts)],
        [say(_("Students")), *(str(count) for _grade, count in counts)],
    ]
    widths = [22 * mm, *[(WIDTH - 22 * mm) / len(counts)] * len(counts)]
    cells = [[verbatim(text, SMALL) for text in row] for row in rows]
    style = [
        *CELLS,
        GRID,
        ("BACKGROUND", (0, 0), (-1, 0), TINT),
        ("LEFTPADDING", (0, 0), (-1, -1), 0),
        ("RIGHTPADDING", (0, 0), (-1, -1), 0),
    ]
    return Table(cells, widths, style=style, hAlign="LEFT", spaceBefore=5)


def _signatures(say: Language) -> Table:
    lines = [("LINEABOVE", (column, 0), (column, 0), 0.4, INK) for column in (0, 2, 4)]
    first, second, third = (verbatim(say(label), SMALL) for label in SIGNATURES)
    widths = [36 * mm, 8 * mm, WIDTH / 2 - 26 * mm, 8 * mm, WIDTH / 2 - 26 * mm]
    return Table([[first, "", second, "", third]], widths, style=[*CELLS, *lines], hAlign="LEFT", spaceBefore=12 * mm)
