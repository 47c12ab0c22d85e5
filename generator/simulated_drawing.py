"""A simulated photo of curves drawn on a sheet's chart."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from reportlab.lib.units import mm

from generator.simulated_photo import Conditions, photo, printed_page
from solutions.drawing.chart_pages import ChartPage
from solutions.physics.curves import Curve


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
