"""A canvas that takes reportlab's drawing calls, and gives SVG."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from markupsafe import Markup
from reportlab.lib.colors import Color, black
from reportlab.pdfbase.pdfmetrics import stringWidth

from generator.pdf.fonts import SANS, SERIF_ITALIC


@dataclass(frozen=True)
class _Pen:
    stroke: Color = black
    fill: Color = black
    width: float = 1
    dashes: Sequence[float] = ()
    join: str = "miter"
    font: str = SANS
    size: float = 9
    transform: str = ""


class _Outline(list[str]):
    def moveTo(self, *point: float) -> None:
        self.append("M{:.2f} {:.2f}".format(*point))

    def lineTo(self, *point: float) -> None:
        self.append("L{:.2f} {:.2f}".format(*point))

    def curveTo(self, *points: float) -> None:
        self.append("C" + " ".join(f"{each:.2f}" for each in points))

    def close(self) -> None:
        self.append("z")


class SvgCanvas:
    """The part of reportlab's canvas that charts and schemes use."""

    def __init__(self) -> None:
        self.parts: list[Markup] = []
        self._pen, self._saved = _Pen(), list[_Pen]()

    def saveState(self) -> None:
        self._saved.append(self._pen)

    def restoreState(self) -> None:
        self._pen = self._saved.pop()

    def setStrokeColor(self, colour: Color) -> None:
        self._pen = replace(self._pen, stroke=colour)

    def setFillColor(self, colour: Color) -> None:
        self._pen = replace(self._pen, fill=colour)

    def setLineWidth(self, width: float) -> None:
        self._pen = replace(self._pen, width=width)

    def setDash(self, dashes: Sequence[float]) -> None:
        self._pen = replace(self._pen, dashes=dashes)

    def setLineJoin(self, kind: int) -> None:
        self._pen = replace(self._pen, join=("miter", "round", "bevel")[kind])

    def setFont(self, font: str, size: float) -> None:
        self._pen = replace(self._pen, font=font, size=size)

    def scale(self, x: float, y: float) -> None:
        self._transform(f"scale({x} {y})")

    def translate(self, x: float, y: float) -> None:
        self._transform(f"translate({x} {y})")

    def rotate(self, angle: float) -> None:
        self._transform(f"rotate({angle})")

    def beginPath(self) -> _Outline:
        return _Outline()

    def drawPath(self, path: _Outline, stroke: int = 1, fill: int = 0) -> None:
        self._path("".join(path), stroke, fill)

    def line(self, *ends: float) -> None:
        self.lines([ends])

    def lines(self, segments: Iterable[Sequence[float]]) -> None:
        self._path("".join("M{:.2f} {:.2f}L{:.2f} {:.2f}".format(*segment) for segment in segments))

    def rect(self, x: float, y: float, width: float, height: float, stroke: int = 1, fill: int = 0) -> None:
        self._path(f"M{x:.2f} {y:.2f}h{width:.2f}v{height:.2f}h{-width:.2f}z", stroke, fill)

    def circle(self, x: float, y: float, radius: float, stroke: int = 1, fill: int = 0) -> None:
        arc = f"a{radius} {radius} 0 1 0"
        self._path(f"M{x - radius:.2f} {y:.2f}{arc} {2 * radius} 0{arc} {-2 * radius} 0", stroke, fill)

    def addLiteral(self, operators: str) -> None:
        """A stroked line in PDF operators: `x y m x y l … S`."""
        words = operators.split()[:-1]
        moves = zip(words[::3], words[1::3], words[2::3], strict=True)
        self._path("".join(f"{move.upper()}{x} {y}" for x, y, move in moves))

    def drawString(self, x: float, y: float, text: str) -> None:
        pen = self._pen
        self._add(
            Markup(
                '<text transform="matrix(1 0 0 -1 {:.2f} {:.2f})" font-size="{:.2f}" font-family="{}" font-style="{}"'
                ' textLength="{:.2f}" lengthAdjust="spacingAndGlyphs" fill="{}">{}</text>'
            ).format(
                x,
                y,
                pen.size,
                "DejaVu Sans, Verdana, sans-serif" if pen.font == SANS else "DejaVu Serif, Georgia, serif",
                "italic" if pen.font == SERIF_ITALIC else "normal",
                stringWidth(text, pen.font, pen.size),
                _colour(pen.fill),
                text.replace(" ", "\xa0"),
            )
        )

    def _transform(self, step: str) -> None:
        self._pen = replace(self._pen, transform=self._pen.transform + step)

    def _add(self, element: Markup) -> None:
        transform = self._pen.transform
        self.parts.append(Markup('<g transform="{}">{}</g>').format(transform, element) if transform else element)

    def _path(self, moves: str, stroke: int = 1, fill: int = 0) -> None:
        pen = self._pen
        self._add(
            Markup(
                '<path d="{}" stroke="{}" fill="{}" stroke-width="{}" stroke-dasharray="{}" stroke-linejoin="{}"/>'
            ).format(
                moves,
                _colour(pen.stroke) if stroke else "none",
                _colour(pen.fill) if fill else "none",
                pen.width,
                " ".join(map(str, pen.dashes)) or "none",
                pen.join,
            )
        )


def _colour(colour: Color) -> str:
    return f"#{colour.hexval()[2:]}"
