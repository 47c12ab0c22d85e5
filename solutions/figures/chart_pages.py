"""The pages on which students draw: where the grid and the corner codes are printed, and where a photo has them."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from solutions.figures.charts import GRIDS, Axis, Chart
from solutions.model.assignment import Task
from solutions.model.solver import Solution
from solutions.model.steps import Drawing
from solutions.physics.arrays import Array

# In millimetres, from the page's bottom left. Sheets that students hold depend on these, so they never change.
PAPER = {"landscape": (297, 210), "portrait": (210, 297)}
GRID_ORIGIN = {"landscape": (26, 29), "portrait": (27, 38)}
CODE_SIDE, CODE_MARGIN = 15, 7
# Stored pictures depend on these.
PIXELS_PER_MM, BORDER = 5, 56

Box = tuple[float, float, float, float]
"""Left, bottom, right and top."""


def code_box(paper: str, corner: int) -> Box:
    """Corners count from 0 at the top left, clockwise."""
    width, height = PAPER[paper]
    left = width - CODE_MARGIN - CODE_SIDE if corner in (1, 2) else CODE_MARGIN
    bottom = height - CODE_MARGIN - CODE_SIDE if corner in (0, 1) else CODE_MARGIN
    return left, bottom, left + CODE_SIDE, bottom + CODE_SIDE


@dataclass(frozen=True, eq=False)
class ChartPage:
    """A chart with a page to itself, and the curves to draw on it. They all lie on one panel."""

    number: int
    key: str
    chart: Chart
    drawings: tuple[Drawing, ...]

    @cached_property
    def _panel(self) -> int:
        name = self.drawings[0].place.axis
        return next(index for index, panel in enumerate(self.chart.panels) if name in (a.name for a in panel.axes))

    @property
    def x(self) -> Axis:
        return self.chart.x

    @property
    def y(self) -> Axis:
        return self.chart.panels[self._panel].left

    @property
    def own_axes(self) -> list[str]:
        return [axis.name for axis in self.chart.panels[self._panel].axes]

    @cached_property
    def frame(self) -> Box:
        """The panel on the page, in millimetres."""
        (left, lowest), (bottom, height) = GRID_ORIGIN[self.chart.page], self.chart.panel_spans[self._panel]
        return left, lowest + bottom, left + GRIDS[self.chart.page][0], lowest + bottom + height

    @cached_property
    def division(self) -> tuple[int, int]:
        """Across and up, in the pixels of a flattened picture. Whole numbers make its grid repeat exactly."""
        left, bottom, right, top = self.frame
        across, up = (right - left) / self.x.divisions, (top - bottom) / self.y.divisions
        return round(across * PIXELS_PER_MM), round(up * PIXELS_PER_MM)

    @cached_property
    def size(self) -> tuple[int, int]:
        """Of a flattened picture: the panel, and a border for its scales."""
        across, up = self.division
        return round(self.x.divisions * across) + 2 * BORDER, round(self.y.divisions * up) + 2 * BORDER

    def pixels(self, xs: Array, ys: Array, axis: str = "") -> Array:
        """Values in SI as rows of (column, row) in a flattened picture."""
        (across, up), y = self.division, self.chart.axes[axis] if axis else self.y
        columns, rows = (xs - self.x.low) / self.x.minor * across, (y.high - ys) / y.minor * up
        return np.column_stack([columns, rows]) + BORDER


def find_page(task: Task, key: str) -> ChartPage | None:
    return next((page for page in pages_to_draw_on(task) if page.key == key), None)


def pages_to_draw_on(task: Task) -> list[ChartPage]:
    """In the order of printing. Where the chart depends on a choice, every option has a page."""
    by_panel: dict[str, list[Drawing]] = {}
    for drawing in task.method.drawings.values():
        by_panel.setdefault(drawing.place.chart, []).append(drawing)
    solution, pages = Solution(task), list[ChartPage]()
    for first, *others in by_panel.values():
        among: Mapping[str, Chart] = solution(first.among) if first.among else {"": solution(first.place.chart)}
        for count, chart in enumerate(dict.fromkeys(among.values()), 1):
            key = f"{first.key}_{count}" if first.among else first.key
            whole = replace(chart, page="landscape") if chart.page == "half" else chart
            pages.append(ChartPage(len(pages), key, whole, (first, *others)))
    return pages
