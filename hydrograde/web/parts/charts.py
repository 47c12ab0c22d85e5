"""The printed charts and schemes as SVG. They are drawn by the same code, on a canvas that stands in for the PDF's."""

from markupsafe import Markup

from generator.feedback.lessons import misread_charts
from generator.formulas.notation import plain
from generator.pdf.charts import ChartDrawing
from generator.pdf.fonts import register_fonts
from generator.pdf.schemes import SchemeDrawing
from hydrograde.web.parts.svg_canvas import SvgCanvas
from hydrograde.works.one_work import banded_charts
from solutions.assignments import task_of
from solutions.figures.charts import Chart
from solutions.figures.schemes import Scheme
from solutions.records.results import Result
from templates.language import Language


def svg_charts(result: Result | None, say: Language, *, reveal: bool) -> list[tuple[Chart, Markup]]:
    """A work's charts with its lost readings; or, to `reveal` them, with all its readings and their accepted bands."""
    if not (result and result.identity and result.step_results):
        return []
    charts = banded_charts(result) if reveal else misread_charts(task_of(result.identity), result.step_results)
    return [(chart, chart_svg(chart, say)) for chart in charts]


def chart_svg(chart: Chart, say: Language) -> Markup:
    register_fonts()
    return _svg(ChartDrawing(chart, say), say(chart.title))


def scheme_svg(scheme: Scheme, say: Language) -> Markup:
    register_fonts()
    return _svg(SchemeDrawing(scheme, say), say(scheme.title))


def _svg(drawing: ChartDrawing | SchemeDrawing, title: str) -> Markup:
    canvas = SvgCanvas()
    drawing.canv = canvas
    drawing.draw()
    return Markup(
        '<svg viewBox="0 0 {0:.0f} {1:.0f}" role="img" aria-label="{2}">'
        '<g transform="matrix(1 0 0 -1 0 {1:.0f})">{3}</g></svg>'
    ).format(drawing.width, drawing.height, plain(title), Markup().join(canvas.parts))
