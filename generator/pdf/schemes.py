"""Draws the scheme of an installation as vectors."""

import math
from collections.abc import Sequence

from reportlab.lib.colors import HexColor, black, white
from reportlab.lib.units import mm
from reportlab.platypus import Flowable

from generator.pdf.lettering import draw_label, label_width
from solutions.figures.schemes import XY, Dimension, Label, Pipe, Scheme, Shape, Stroke, Symbol, Tank
from templates.language import Language

FILLS = {"white": white, "liquid": HexColor("#d5e6f2"), "metal": HexColor("#a9adb1"), "black": black}
THIN, MEDIUM = 0.15, 0.35
TEXT_SIZE = 8.5 / mm


class SchemeDrawing(Flowable):
    """The canvas is scaled to millimetres while it draws."""

    def __init__(self, scheme: Scheme, say: Language) -> None:
        super().__init__()
        self._scheme, self._say = scheme, say
        self.width, self.height, self.hAlign = scheme.width * mm, scheme.height * mm, "CENTER"

    def wrap(self, available_width: float, available_height: float) -> tuple[float, float]:
        return self.width, self.height

    def draw(self) -> None:
        canvas = self.canv
        canvas.scale(mm, mm)
        canvas.translate(0, -self._scheme.bottom)
        canvas.setStrokeColor(black)
        canvas.setLineJoin(1)
        for part in self._scheme.parts:
            canvas.saveState()
            match part:
                case Pipe():
                    self._pipe(part)
                case Stroke():
                    canvas.setDash([1.2, 0.8] if part.dashed else [])
                    self._outline(part.points, THIN)
                case Tank():
                    self._tank(part)
                case Shape():
                    self._outline(part.points, MEDIUM, part.fill)
                case Symbol():
                    self._symbol(part)
                case Label():
                    self._label(part)
                case Dimension():
                    self._dimension(part)
            canvas.restoreState()

    def _outline(self, points: Sequence[XY], width: float, fill: str = "") -> None:
        """An open line, or a closed one if it has a fill."""
        path = self.canv.beginPath()
        path.moveTo(*points[0])
        for point in points[1:]:
            path.lineTo(*point)
        if fill:
            path.close()
            self.canv.setFillColor(FILLS[fill])
        self.canv.setLineWidth(width)
        self.canv.drawPath(path, stroke=1, fill=bool(fill))

    def _pipe(self, pipe: Pipe) -> None:
        path = self.canv.beginPath()
        path.moveTo(*pipe.points[0])
        for before, corner, after in zip(pipe.points, pipe.points[1:], pipe.points[2:], strict=False):
            path.lineTo(*_towards(corner, before, pipe.bend))
            path.curveTo(*corner, *corner, *_towards(corner, after, pipe.bend))
        path.lineTo(*pipe.points[-1])
        self.canv.setLineWidth(pipe.width)
        self.canv.drawPath(path)

    def _tank(self, tank: Tank) -> None:
        left, bottom = tank.at
        right, top, level = left + tank.width, bottom + tank.height, bottom + tank.depth
        self.canv.setFillColor(FILLS["liquid"])
        self.canv.rect(left, bottom, tank.width, tank.depth, stroke=0, fill=1)
        self._outline([(left, level), (right, level)], THIN)
        self._outline([(left + 3.5, level), (left + 2.4, level + 1.8), (left + 4.6, level + 1.8)], THIN, "white")
        walls = [(left, top), (left, bottom), (right, bottom), (right, top)]
        self._outline([*walls, walls[0]] if tank.closed else walls, 0.45)

    def _symbol(self, symbol: Symbol) -> None:
        canvas, size = self.canv, symbol.size
        canvas.translate(*symbol.at)
        canvas.rotate(symbol.angle)
        canvas.setLineWidth(MEDIUM)
        half = size * 0.55
        if symbol.kind in ("pump", "fan", "circle", "dot"):
            canvas.setFillColor(black if symbol.kind == "dot" else white)
            canvas.circle(0, 0, 0.7 if symbol.kind == "dot" else size, stroke=1, fill=1)
            if symbol.kind in ("pump", "fan"):
                tip = [(size, 0), (size * 0.15, half), (size * 0.15, -half)]
                self._outline(tip, THIN, "black" if symbol.kind == "pump" else "white")
        elif symbol.kind == "arrow":
            self._outline([(1.6, 0), (-1.2, 1), (-1.2, -1)], THIN, "black")
        elif symbol.kind == "strainer":
            self._outline([(-half, -half), (half, -half), (half, half), (-half, half)], MEDIUM, "white")
            canvas.setDash([0.5, 0.5])
            for offset in (-half / 2, 0, half / 2):
                self._outline([(offset, -half), (offset, half)], THIN)
        else:
            self._valve(symbol.kind, size * 0.85, half)

    def _valve(self, kind: str, length: float, half: float) -> None:
        self._outline([(0, 0), (-length, half), (-length, -half)], MEDIUM, "white")
        self._outline([(0, 0), (length, half), (length, -half)], MEDIUM, "black" if kind == "check valve" else "white")
        if kind == "relief valve":
            self._outline([(0, 0), (0, 1.5), *((1.2 * (-1) ** turn, 2 + turn * 0.8) for turn in range(6))], 0.25)
        elif kind == "control valve":
            self._outline([(0, 0), (0, 2 * half)], MEDIUM)
            self.canv.setFillColor(white)
            self.canv.circle(0, 2.6 * half, 0.7 * half, stroke=1, fill=1)

    def _label(self, label: Label) -> None:
        text = self._say(label.text)
        if label.to:
            width = label_width(text, TEXT_SIZE)
            centre = (label.at[0] + {"left": width / 2, "centre": 0, "right": -width / 2}[label.align], label.at[1])
            across, up = (abs(label.to[axis] - centre[axis]) or 1e-9 for axis in (0, 1))
            gap = min((width / 2 + 0.8) / across, 2 / up) * math.dist(centre, label.to)
            self._outline([_towards(centre, label.to, gap), label.to], THIN)
        draw_label(self.canv, *label.at, text, TEXT_SIZE, label.align)

    def _dimension(self, dimension: Dimension) -> None:
        start, end = dimension.start, dimension.end
        self._outline([start, end], THIN)
        for tip, other in ((start, end), (end, start)):
            x, y = _towards(tip, other, 2)
            aside = ((y - tip[1]) / 4, (tip[0] - x) / 4)
            self._outline([tip, (x + aside[0], y + aside[1]), (x - aside[0], y - aside[1])], THIN, "black")
        x, y, text = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2, self._say(dimension.text)
        if start[1] == end[1]:
            draw_label(self.canv, x, y + 2.4, text, TEXT_SIZE)
        elif dimension.side == "right":
            draw_label(self.canv, x + 1.2, y, text, TEXT_SIZE, "left")
        else:
            draw_label(self.canv, x - 1.2, y, text, TEXT_SIZE, "right")


def _towards(start: XY, target: XY, distance: float) -> XY:
    share = distance / (math.dist(start, target) or 1)
    return start[0] + (target[0] - start[0]) * share, start[1] + (target[1] - start[1]) * share
