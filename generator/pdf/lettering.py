"""Short labels with symbols, drawn straight on a canvas."""

from functools import lru_cache
from typing import Any

from reportlab.lib.colors import white
from reportlab.pdfbase.pdfmetrics import stringWidth

from generator.formulas.notation import runs
from generator.pdf.fonts import INK, SANS, SERIF, SERIF_ITALIC


def _pieces(text: str, size: float) -> list[tuple[str, str, float, float]]:
    return [
        (
            run.text,
            SERIF_ITALIC if run.italic else SERIF if run.symbol else SANS,
            size * 0.75 if run.subscript else size,
            -size * 0.22 if run.subscript else 0,
        )
        for run in runs(text)
        if run.text
    ]


@lru_cache(maxsize=4096)
def label_width(text: str, size: float) -> float:
    return sum(stringWidth(words, font, points) for words, font, points, _ in _pieces(text, size))


def draw_label(
    canvas: Any, x: float, y: float, text: str, size: float, align: str = "centre", *, clear: bool = False
) -> None:
    """Centred vertically on y. `clear` blanks what lies beneath."""
    width = label_width(text, size)
    x -= {"left": 0, "centre": width / 2, "right": width}[align]
    if clear:
        canvas.setFillColor(white)
        canvas.rect(x - 1, y - size * 0.68, width + 2, size * 1.25, stroke=0, fill=1)
    canvas.setFillColor(INK)
    for words, font, points, rise in _pieces(text, size):
        canvas.setFont(font, points)
        canvas.drawString(x, y - size * 0.35 + rise, words)
        x += stringWidth(words, font, points)
