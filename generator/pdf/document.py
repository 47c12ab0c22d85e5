"""What all our PDFs share: pages, styles, paragraphs and tables."""

import io
import zlib
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache, partial
from typing import Any
from xml.sax.saxutils import escape

from reportlab import rl_config
from reportlab.lib.pagesizes import A4, landscape
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import mm
from reportlab.pdfbase import pdfdoc
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.platypus import (
    BaseDocTemplate,
    CondPageBreak,
    Flowable,
    Frame,
    PageTemplate,
    Paragraph,
    Table,
)

from generator.notation import runs
from generator.pdf.fonts import ACCENT, INK, MUTED, RULE, SANS, SANS_BOLD, SERIF, SERIF_ITALIC, TINT, register_fonts
from generator.pdf.replay import PrimedCanvas, Replayed
from solutions.drawing.chart_pages import PAPER
from solutions.model.assignment import Task
from solutions.records.identity import Identity
from templates.language import Language, printable
from variants.messages import _

rl_config.useA85 = 0  # Binary streams are smaller, and much quicker to write.
# Most of a document is its fonts, which are the same as the last one's.
pdfdoc.PDFZCompress.encode = lru_cache(maxsize=64)(
    lambda stream: zlib.compress(stream.encode() if isinstance(stream, str) else stream, 3)
)
register_fonts()

LEAST_FILL, LAYOUTS_TRIED = 0.3, 4
MARGIN, BESIDE_CODES = 17 * mm, 27 * mm
WIDTH = A4[0] - 2 * MARGIN
BODY = ParagraphStyle("body", fontName=SANS, fontSize=9, leading=12.6, textColor=INK, spaceAfter=4)
CELL = ParagraphStyle("cell", BODY, fontSize=8.5, leading=11.2, spaceAfter=0)
CENTRED = ParagraphStyle("centred", CELL, alignment=1)
WORKING = ParagraphStyle("working", CELL, leading=12.5, spaceBefore=1.5, textColor=ACCENT)
NOTE = ParagraphStyle("note", CELL, fontSize=7.8, leading=10.4, textColor=MUTED)
CAPTION = ParagraphStyle("caption", NOTE, alignment=1, spaceBefore=2, spaceAfter=4)
BULLET = ParagraphStyle("bullet", BODY, leftIndent=10, spaceAfter=2, bulletFontName=SANS)
TITLE = ParagraphStyle("title", BODY, fontName=SANS_BOLD, fontSize=16, leading=20, textColor=ACCENT, spaceAfter=5)
HEADING = ParagraphStyle("heading", TITLE, fontSize=11, leading=14, spaceBefore=9, spaceAfter=4)
SUBHEADING = ParagraphStyle(
    "subheading", HEADING, fontSize=8.5, leading=11.5, textColor=INK, spaceBefore=5, spaceAfter=2.5
)
CELLS = [
    ("FONT", (0, 0), (-1, -1), SANS, 8.5, 10.5),
    ("TEXTCOLOR", (0, 0), (-1, -1), INK),
    ("VALIGN", (0, 0), (-1, -1), "MIDDLE"),
    ("TOPPADDING", (0, 0), (-1, -1), 2),
    ("BOTTOMPADDING", (0, 0), (-1, -1), 2.5),
    ("LEFTPADDING", (0, 0), (-1, -1), 3),
    ("RIGHTPADDING", (0, 0), (-1, -1), 3),
]
SHADED_HEADER = ("BACKGROUND", (0, 0), (-1, 0), TINT)
RULED = [*CELLS, ("LINEBELOW", (0, 0), (-1, -1), 0.3, RULE), ("LINEABOVE", (0, 0), (-1, 0), 0.3, RULE)]


def markup(text: str) -> str:
    """Our own text, with its symbols, as a paragraph's markup."""
    parts = []
    for run in runs(text):
        words = escape(run.text).replace(" %", "\xa0%")
        if words and run.symbol:
            words = f'<font name="{SERIF_ITALIC if run.italic else SERIF}">{words}</font>'
            words = f'<sub rise="2" size="75%">{words}</sub>' if run.subscript else words
        parts.append(words)
    return "".join(parts)


def paragraph(text: str, style: ParagraphStyle = BODY, bullet: str | None = None) -> Flowable:
    """Our own text."""
    return Replayed((text, style.name, bullet), lambda: Paragraph(markup(text), style, bullet), **_spacing(style))


def verbatim(text: str, style: ParagraphStyle = BODY) -> Flowable:
    """Text that holds a user's words: nothing in it is markup."""
    return Replayed((text, style.name), lambda: Paragraph(escape(printable(text)), style), **_spacing(style))


def _spacing(style: ParagraphStyle) -> dict[str, Any]:
    return {"before": style.spaceBefore, "after": style.spaceAfter}


def verbatim_cell(text: str) -> Flowable | str:
    """The same for a centred cell. A short text needs no line breaking, and is much quicker to set without."""
    return printable(text) if len(text) <= 11 else verbatim(text, CENTRED)


def heading(text: str) -> list[Flowable]:
    """It never stands alone at the foot of a page."""
    return [CondPageBreak(30 * mm), paragraph(text, HEADING)]


def bullets(texts: Iterable[str]) -> list[Flowable]:
    return [paragraph(text, BULLET, "•") for text in texts]


def table(rows: Sequence[Sequence[Any]], widths: Sequence[float], *styles: tuple[Any, ...], **options: Any) -> Table:
    return Table(rows, widths, style=[*RULED, *styles], hAlign="LEFT", **options)


def masthead(kind: str, task: Task, identity: Identity, say: Language) -> list[Flowable]:
    """The title, and whose task it is. A sheet with no student has room to write one in."""
    labels = [paragraph(say(label), NOTE) for label in (_("Student"), _("Group"), _("Variant"))]
    strong = ParagraphStyle("strong", CELL, fontName=SANS_BOLD, fontSize=10.5, leading=13.5)
    values = [verbatim(text, strong) for text in (identity.student.name, identity.student.group, task.variant)]
    style = [
        *CELLS,
        ("BACKGROUND", (0, 0), (-1, -1), TINT),
        ("LEFTPADDING", (0, 0), (-1, -1), 7),
        ("VALIGN", (0, 0), (-1, -1), "TOP"),
    ]
    style += [
        ("TOPPADDING", (0, 1), (-1, 1), 0),
        ("BOTTOMPADDING", (0, 1), (-1, 1), 5),
        ("BOTTOMPADDING", (0, 0), (-1, 0), 0),
    ]
    return [
        paragraph(kind, NOTE),
        paragraph(say(task.assignment.title), TITLE),
        Table([labels, values], [WIDTH - 70 * mm, 40 * mm, 30 * mm], style=style, spaceAfter=6),
    ]


def running_line(task: Task, identity: Identity, say: Language) -> str:
    """Every page says whose it is, since printed pages get mixed."""
    parts = (identity.student.name, identity.student.group, say(_("variant {variant}", variant=task.variant)))
    return " · ".join(filter(None, (*parts, task.assignment.key)))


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


def merged(documents: Iterable[bytes]) -> bytes:
    """Our PDFs of text and vectors as one. They embed the same fonts, which are kept once."""
    from pypdf import PdfReader, PdfWriter
    from pypdf.generic import DictionaryObject, NameObject

    writer, output = PdfWriter(), io.BytesIO()
    fonts: dict[bytes, Any] = {}
    for document in documents:
        source = io.BytesIO(document)
        reader = PdfReader(source)
        pages = reader.pages
        own: Any = pages[0]["/Resources"]["/Font"]  # type: ignore[index]
        shared = DictionaryObject()
        for name, reference in own.items():
            font = reference.get_object()
            fingerprint = f"{font['/BaseFont']}".encode() + (
                font["/ToUnicode"].get_data() if "/ToUnicode" in font else b""
            )
            if fingerprint not in fonts:
                fonts[fingerprint] = font.clone(writer).indirect_reference
            shared[name] = fonts[fingerprint]
        for page in pages:
            writer.add_page(page, excluded_keys=["/Resources"])[NameObject("/Resources")] = DictionaryObject(
                {NameObject("/Font"): shared}
            )
        writer.reset_translation()
        reader.close()  # It is full of cycles, and would wait long for the collector.
        source.close()
    writer.write(output)
    return output.getvalue()
