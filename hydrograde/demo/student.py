"""What a simulated student does: rounds, fills in a workbook, and photographs a drawing."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from reportlab.lib.units import mm

from hydrograde.demo.photo import Conditions, photo, printed_page
from solutions.figures.chart_pages import ChartPage
from solutions.model.values import Value
from solutions.physics.curves import Curve

Answers = Mapping[str, Value]


def photographed_drawing(
    sheet: bytes, number: int, page: ChartPage, curves: Iterable[Curve], seed: int = 0, **conditions: Any
) -> bytes:
    """`number` is the chart's page in the sheet. Keyword arguments are the fields of `Conditions`."""
    low, high = np.array([(axis.low, axis.high) for axis in (page.x, page.y)]).T
    start, end = np.reshape(page.frame, (2, 2)) * mm
    shares = ((np.column_stack([curve.xs, curve.ys]) - low) / (high - low) for curve in curves)
    strokes = [(start + each[((each >= 0) & (each <= 1)).all(axis=1)] * (end - start)).tolist() for each in shares]
    drawn = [stroke for stroke in strokes if len(stroke) > 1]
    return photo(printed_page(sheet, number), drawn, Conditions(**conditions), np.random.default_rng(seed))
