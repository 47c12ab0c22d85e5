"""What all our PDFs share: margins, styles, paragraphs and tables."""

from collections.abc import Iterable, Sequence
from typing import Any
from xml.sax.saxutils import escape

from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import mm
from reportlab.platypus import CondPageBreak, Flowable, Paragraph, Table

from generator.formulas.notation import runs
from generator.pdf.fonts import ACCENT, INK, MUTED, RULE, SANS, SANS_BOLD, SERIF, SERIF_ITALIC, TINT, register_fonts
from generator.pdf.replay import Replayed
from solutions.model.assignment import Task
from solutions.records.identity import Identity
from solutions.records.letterhead import Letterhead
from templates.language import Language, printable
from variants.messages import _

register_fonts()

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
OWNER = ParagraphStyle("owner", SUBHEADING, spaceBefore=0, spaceAfter=4)
SIGNATURES = ParagraphStyle("signatures", NOTE, spaceBefore=7, spaceAfter=6)
FOOTNOTE = ParagraphStyle("footnote", NOTE, fontSize=6.8, leading=9, spaceBefore=8)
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


def letterhead(kind: str, title: str, head: Letterhead, say: Language) -> list[Flowable]:
    owner = " · ".join(filter(None, (head.university, head.department)))
    facts = {
        _("Discipline"): head.discipline,
        _("Lecturer"): head.lecturer,
        _("Deadline"): head.deadline,
        _("The test opens"): head.opens,
        _("The test closes"): head.closes,
    }
    line = " · ".join(f"{say(label)}:\xa0{say(value)}" for label, value in facts.items() if value)
    return [
        *[verbatim(owner, OWNER)] * bool(owner),
        paragraph(kind, NOTE),
        paragraph(title, TITLE),
        *[verbatim(line, BODY)] * bool(line),
    ]


def signatures(say: Language) -> Flowable:
    labels = (_("Student's signature"), _("Lecturer's signature"), _("Date"))
    return paragraph(" \xa0 \xa0 ".join(f"{say(label)}\xa0{'_' * 15}" for label in labels), SIGNATURES)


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
        *letterhead(kind, say(task.assignment.title), identity.head, say),
        Table([labels, values], [WIDTH - 70 * mm, 40 * mm, 30 * mm], style=style, spaceAfter=6),
        signatures(say),
    ]


def running_line(task: Task, identity: Identity, say: Language) -> str:
    """Every page says whose it is, since printed pages get mixed."""
    parts = (identity.student.name, identity.student.group, say(_("variant {variant}", variant=task.variant)))
    return " · ".join(filter(None, (*parts, task.assignment.key)))
