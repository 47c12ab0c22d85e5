"""Draws a chart as vectors, in black and grey so that any printer keeps it readable."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from reportlab.lib.colors import Color, black, white
from reportlab.lib.units import mm
from reportlab.platypus import Flowable

from generator.pdf.lettering import draw_label, label_width
from solutions.figures.charts import GRIDS, Axis, Band, Chart, Line, Point
from solutions.physics.curves import Curve
from templates.language import Language

LEFT, RIGHT, BELOW, ABOVE = 11 * mm, 9 * mm, 11 * mm, 7 * mm
STYLES = {
    "bold": (1.3, []),
    "thin": (0.8, []),
    "dashed": (1.3, [5, 2.5]),
    "dotted": (0.8, [2, 1.6]),
    "chain": (0.7, [7, 2, 1, 2]),
}
GRID_LINES = ((1, 0.15, 0.76), (5, 0.25, 0.62), (10, 0.4, 0.48))
"""Every so-many-th line, its width and its grey."""
BAND_COLOUR = Color(0.1, 0.55, 0.25)
LABEL_SIZE, TITLE_ROOM = 8.5, 30
# Where a label is tried: along its curve, and to which sides of it.
SHIFTS = np.array([0, *(sign * 0.03 * step for step in range(1, 11) for sign in (1, -1))])
AROUND, ON = ((0, 1), (1, 1), (-1, 1), (1, 0), (-1, 0), (0, -1), (1, -1), (-1, -1)), ((0, 0),)
PAST_THE_END = ((1, 0),)
Sides = tuple[tuple[int, int], ...]
Box = tuple[float, float, float, float]


@dataclass(frozen=True)
class Scale:
    """An axis laid on the page."""

    axis: Axis
    start: float
    length: float

    @property
    def end(self) -> float:
        return self.start + self.length

    def __call__(self, value: Any) -> Any:
        return self.start + (value - self.axis.low) / (self.axis.high - self.axis.low) * self.length

    def ticks(self, every: int) -> list[float]:
        first, last = (round(limit / self.axis.minor) for limit in (self.axis.low, self.axis.high))
        return [index * self.axis.minor for index in range(first, last + 1) if index % every == 0]

    def holds(self, position: Any) -> Any:
        return (position >= self.start - 0.01) & (position <= self.end + 0.01)


class ChartDrawing(Flowable):
    def __init__(self, chart: Chart, say: Language) -> None:
        super().__init__()
        self._chart, self._say = chart, say
        width, height = (side * mm for side in GRIDS[chart.page])
        self.width, self.height = LEFT + width + RIGHT, BELOW + height + ABOVE
        self._x = Scale(chart.x, LEFT, width)
        self._y = {
            axis.name: Scale(axis, BELOW + bottom * mm, length * mm)
            for panel, (bottom, length) in zip(chart.panels, chart.panel_spans, strict=True)
            for axis in panel.axes
        }
        self._labels: list[Box] = []

    def wrap(self, available_width: float, available_height: float) -> tuple[float, float]:
        return self.width, self.height

    def draw(self) -> None:
        self._labels = []
        for panel in self._chart.panels:
            self._grid(self._y[panel.left.name])
            for axis in panel.axes:
                self._number_y(self._y[axis.name], left=axis is panel.left)
            self._number_x(self._y[panel.left.name], lowest=panel is self._chart.panels[-1])
        draw_label(self.canv, self._x.end, BELOW - 22, self._title(self._x.axis), 9, "right")
        for band in self._chart.bands:
            self._bar(band)
        outlines = [
            self._trace(Line(zone.axis, Curve(*np.array([*zone.outline, zone.outline[0]]).T), style=zone.style))
            for zone in self._chart.zones
        ]
        traces = [self._trace(line) for line in self._chart.lines]
        for point in self._chart.points:
            self._dot(point)
        drawn = np.concatenate([np.empty((0, 2)), *traces, *outlines])
        for zone in self._chart.zones:
            x, y = zone.label_at
            self._label(zone.label, [(self._x(x), self._y[zone.axis](y))], drawn, self._y[zone.axis], ON)
        for point in self._chart.points:
            if point.label and self._shows(point):
                self._label(point.label, [(self._x(point.x), self._y[point.axis](point.y))], drawn, self._y[point.axis])
        for line, trace in zip(self._chart.lines, traces, strict=True):
            if line.label and len(trace):
                anchors = trace[(np.clip(line.label_at + SHIFTS, 0, 1) * (len(trace) - 1)).astype(int)]
                others = np.concatenate([np.empty((0, 2)), *(each for each in traces if each is not trace)])
                obstacles, sides = (others, ON) if line.label_on else (drawn, AROUND)
                first = PAST_THE_END if line.label_at == 1 else ()
                self._label(line.label, anchors, obstacles, self._y[line.axis], (*first, *sides))

    def _grid(self, y: Scale) -> None:
        canvas, x = self.canv, self._x
        for every, width, grey in GRID_LINES:
            canvas.setLineWidth(width)
            canvas.setStrokeColor(Color(grey, grey, grey))
            upright = (f"{at:.2f} {y.start:.2f} m {at:.2f} {y.end:.2f} l" for at in map(x, x.ticks(every)))
            level = (f"{x.start:.2f} {at:.2f} m {x.end:.2f} {at:.2f} l" for at in map(y, y.ticks(every)))
            canvas.addLiteral(" ".join((*upright, *level, "S")))
        canvas.setStrokeColor(black)
        canvas.setLineWidth(0.7)
        canvas.rect(x.start, y.start, x.length, y.length)

    def _number_x(self, y: Scale, *, lowest: bool) -> None:
        """Between panels, the corners are taken by the next one's titles."""
        for value in self._x.ticks(self._x.axis.per_label):
            if lowest or self._x.start + TITLE_ROOM < self._x(value) < self._x.end - TITLE_ROOM:
                draw_label(self.canv, self._x(value), y.start - 8, self._number(self._x.axis, value), 7.5)

    def _number_y(self, y: Scale, *, left: bool) -> None:
        edge, align = (self._x.start - 3, "right") if left else (self._x.end + 3, "left")
        for value in y.ticks(y.axis.per_label):
            draw_label(self.canv, edge, y(value), self._number(y.axis, value), 7.5, align)
        draw_label(
            self.canv, 4 if left else self.width - 2, y.end + 12, self._title(y.axis), 9, "left" if left else "right"
        )

    def _number(self, axis: Axis, value: float) -> str:
        return self._say.number(axis.unit.from_si(value), 6)

    def _title(self, axis: Axis) -> str:
        return ", ".join(filter(None, (f"${self._say(axis.symbol)}$", self._say(axis.unit.label))))

    def _trace(self, line: Line) -> Any:
        """Draw a line, and give evenly spaced points of its visible part."""
        canvas, y = self.canv, self._y[line.axis]
        finite = np.isfinite(line.curve.ys)
        xs, ys = self._x(line.curve.xs[finite]), y(line.curve.ys[finite])
        near = (np.abs(xs - self._x.start) < 3 * self._x.length) & (np.abs(ys - y.start) < 3 * y.length)
        xs, ys = (xs[near], ys[near]) if near.sum() > 1 else (xs, ys)
        if len(xs) < 2:
            return np.empty((0, 2))
        along = np.concatenate([[0], np.cumsum(np.hypot(np.diff(xs), np.diff(ys)))])
        even = np.linspace(0, along[-1], int(min(along[-1] / 3, 2000)) + 2)
        xs, ys = np.interp(even, along, xs), np.interp(even, along, ys)
        visible = self._x.holds(xs) & y.holds(ys)
        canvas.saveState()
        canvas.setStrokeColor(black)
        width, dashes = STYLES[line.style]
        canvas.setLineWidth(width)
        canvas.setDash(dashes)
        canvas.setLineJoin(1)
        entering = visible & ~np.concatenate([[False], visible[:-1]])
        moves = (
            f"{x:.2f} {y:.2f} {'m' if first else 'l'}"
            for x, y, first in zip(xs[visible].tolist(), ys[visible].tolist(), entering[visible].tolist(), strict=True)
        )
        if visible.any():
            canvas.addLiteral(" ".join(moves) + " S")
        canvas.restoreState()
        return np.column_stack([xs[visible], ys[visible]])

    def _bar(self, band: Band) -> None:
        x, y = self._x, self._y[band.axis]
        ends = [
            np.clip(scale(value), scale.start, scale.end)
            for end in (band.start, band.end)
            for scale, value in zip((x, y), end, strict=True)
        ]
        self.canv.setStrokeColor(BAND_COLOUR)
        self.canv.setLineWidth(3)
        self.canv.line(*ends)

    def _shows(self, point: Point) -> bool:
        return bool(self._x.holds(self._x(point.x)) and self._y[point.axis].holds(self._y[point.axis](point.y)))

    def _dot(self, point: Point) -> None:
        if not self._shows(point):
            return
        canvas, scale = self.canv, self._y[point.axis]
        x, y = self._x(point.x), scale(point.y)
        canvas.saveState()
        canvas.setStrokeColor(black)
        if point.guides:
            on_right = any(panel.right is scale.axis for panel in self._chart.panels)
            canvas.setLineWidth(0.6)
            canvas.setDash([1.5, 1.5])
            canvas.lines([(x, y, x, scale.start), (x, y, self._x.end if on_right else self._x.start, y)])
            canvas.setDash([])
        canvas.setLineWidth(0.8)
        canvas.setFillColor(black if point.guides else white)
        canvas.circle(x, y, 2, stroke=1, fill=1)
        canvas.restoreState()

    def _label(self, words: object, anchors: Any, drawn: Any, y: Scale, sides: Sides = AROUND) -> None:
        """Put a label beside the first anchor where it hides no curve and no other label, or else the least."""
        text = self._say(words)
        half_width, half_height = label_width(text, LABEL_SIZE) / 2 + 1.5, LABEL_SIZE * 0.7

        def cost(box: Box) -> float:
            left, bottom, right, top = box
            outside = left < self._x.start or right > self._x.end or bottom < y.start or top > y.end
            covered = (drawn[:, 0] > left) & (drawn[:, 0] < right) & (drawn[:, 1] > bottom) & (drawn[:, 1] < top)
            overlaps = sum(left < r and right > lf and bottom < t and top > b for lf, b, r, t in self._labels)
            return 1000 * outside + 100 * overlaps + int(covered.sum())

        boxes = list(_boxes_around(anchors, sides, half_width, half_height))
        box = next((each for each in boxes if not cost(each)), None) or min(boxes, key=cost)
        self._labels.append(box)
        draw_label(self.canv, box[0] + half_width, box[1] + half_height, text, LABEL_SIZE, clear=True)


def _boxes_around(anchors: Any, sides: Sides, half_width: float, half_height: float) -> Iterator[Box]:
    for x, y in anchors:
        for across, up in sides:
            centre_x, centre_y = x + across * (half_width + 3), y + up * (half_height + 3)
            yield centre_x - half_width, centre_y - half_height, centre_x + half_width, centre_y + half_height
