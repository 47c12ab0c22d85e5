"""A student's drawing as it is shown: a flattened photo or a chart, with the expected curves over it if wanted."""

from dataclasses import replace
from io import BytesIO

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from solutions.figures.chart_pages import ChartPage
from solutions.figures.charts import Chart, Line, Point
from solutions.model.method import Method
from solutions.physics.curves import Curve
from solutions.records.sketches import CurveVerdict, Decision, Sketch, Source
from variants.messages import Text, _

VERDICT_WORDS = {
    CurveVerdict.FOUND: _("found"),
    CurveVerdict.UNCLEAR: _("unclear"),
    CurveVerdict.NOT_FOUND: _("not found"),
}
DECISION_WORDS = {
    Decision.ACCEPTED: _("The instructor accepted this drawing."),
    Decision.KEPT: _("The instructor looked at this drawing, and the curves that were found count."),
    Decision.REFUSED: _("The instructor refused this drawing."),
}
SOURCE_WORDS = {
    Source.PHOTO: _("photo"),
    Source.POINTS: _("placed points"),
    Source.WORKBOOK: _("chart in the workbook"),
}
COLOURS = {
    CurveVerdict.FOUND: (20, 140, 60),
    CurveVerdict.UNCLEAR: (225, 130, 0),
    CurveVerdict.NOT_FOUND: (215, 35, 30),
}
BAND_WIDTH, BAND_OPACITY, BADGE = 15, 85, 15
FEW_POINTS = 25


def legend(sketch: Sketch, method: Method) -> list[tuple[int, Text | str, CurveVerdict]]:
    """Each curve with the number that it has on the picture."""
    return [
        (number, method.drawings[key].label if key in method.drawings else key, step_result.verdict)
        for number, (key, step_result) in enumerate(sketch.curves.items(), 1)
    ]


def photo_as_shown(sketch: Sketch, page: ChartPage | None, *, reveal: bool) -> bytes:
    """A JPEG. The expected curves are translucent bands, so that the pencil shows through."""
    if not (reveal and page):
        return sketch.picture_bytes
    image = Image.open(BytesIO(sketch.picture_bytes)).convert("RGB")
    axes = {each.key: each.place.axis for each in page.drawings}
    badges: list[tuple[int, CurveVerdict, float, float]] = []
    for number, (key, step_result) in enumerate(sketch.curves.items(), 1):
        if step_result.expected:
            xs, ys = np.array(step_result.expected).T
            line = np.clip(page.pixels(xs, ys, axes.get(key, "")), -5000, 5000)
            band = Image.new("L", image.size)
            ImageDraw.Draw(band).line(line.ravel().tolist(), BAND_OPACITY, BAND_WIDTH, "curve")
            image.paste(COLOURS[step_result.verdict], mask=band)
            shown = line[((line > 2 * BADGE) & (line < np.array(image.size) - 2 * BADGE)).all(axis=1)]
            badges += [
                (number, step_result.verdict, x, y) for x, y in shown[-1 - number * 2 % max(len(shown), 1) :][:1]
            ]
    pen = ImageDraw.Draw(image)
    for number, verdict, x, y in badges:
        pen.ellipse((x - BADGE, y - BADGE, x + BADGE, y + BADGE), COLOURS[verdict])
        pen.text((x, y), str(number), "white", ImageFont.load_default(22), "mm")
    image.save(output := BytesIO(), "JPEG", quality=80)
    return output.getvalue()


def chart_as_shown(sketch: Sketch, page: ChartPage, *, reveal: bool) -> Chart:
    """For placed points and for a workbook's chart."""
    axis = page.y.name
    drawn = [Line(axis, Curve(*np.array(sorted(stroke)).T), style="thin") for stroke in sketch.strokes]
    expected = [
        Line(axis, Curve(*np.array(step_result.expected).T), str(number), "dashed", 0.9)
        for number, step_result in enumerate(sketch.curves.values(), 1)
        if reveal and step_result.expected
    ]
    points = tuple(Point(axis, *point) for stroke in sketch.strokes if len(stroke) <= FEW_POINTS for point in stroke)
    caption = _("Thin lines are the drawing. Numbered dashes are the expected curves.") if reveal else ""
    return replace(page.chart, lines=(*page.chart.lines, *drawn, *expected), points=points, caption=caption)
