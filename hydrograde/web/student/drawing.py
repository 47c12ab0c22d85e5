"""A student's drawing: a photo from the camera, or points placed on the chart."""

import json

from fastapi import APIRouter
from reportlab.lib.units import mm
from starlette.concurrency import run_in_threadpool
from starlette.responses import Response

from generator.pdf.charts import ABOVE, LEFT
from hydrograde.drawing.place_points import own_pages, typed_points
from hydrograde.drawing.wall import picture
from hydrograde.web.parts.charts import chart_svg
from hydrograde.web.server.authentication import Student
from hydrograde.web.server.visit import Visit
from hydrograde.web.student.drafts import Typist, kept_fields, with_newer_typing
from hydrograde.web.student.handing_in import hand_in_file, work_page
from hydrograde.works.own_work import own_work
from solutions.figures.chart_pages import GRID_ORIGIN, ChartPage
from solutions.figures.charts import GRIDS
from variants.messages import InputError, _

router = APIRouter(prefix="/s/{token}/{key}")


@router.get("/drawings/{number}.jpg")
def photo(visit: Student, key: str, number: int) -> Response:
    return Response(visit.do(picture, number), media_type="image/jpeg")


@router.get("/points")
def points(visit: Student, key: str, chart: str = "") -> Response:
    return _points_page(visit, key, chart)


@router.post("/points")
async def send_points(visit: Typist, key: str, chart: str = "") -> Response:
    fields = with_newer_typing(visit, await run_in_threadpool(kept_fields, visit, key, visit.field("draft")))
    typed = {name.removeprefix("curve_"): text for name, text in fields.items()}
    try:
        data = await run_in_threadpool(visit.do, typed_points, key, chart, typed)
        return await hand_in_file(visit, key, visit.say(_("placed points")) + ".json", data)
    except InputError as error:
        return await run_in_threadpool(_points_page, visit, key, chart, error)


def _points_page(visit: Visit, key: str, chart: str, problem: InputError | None = None) -> Response:
    pages = visit.do(own_pages, key)
    page = next((each for each in pages if each.key == chart or len(pages) == 1), None)
    work, drawn = visit.do(own_work, key), {}
    if page:
        kept = kept_fields(visit, key, draft := f"points {page.key} {work.identity.variant}")
        typed = {name: kept.get(name, "") for name in (f"curve_{each.key}" for each in page.drawings)}
        drawn = {
            "svg": chart_svg(page.chart, visit.say),
            "scales": json.dumps(_scales(page)),
            "draft": draft,
            "typed": typed,
        }
    return work_page(visit, work, "drawing/points", problem, pages=pages, page=page, **drawn)


def _scales(page: ChartPage) -> list[list[float]]:
    """For each axis: its ends and its division in the chart's units, and its ends in those of the picture."""
    (x, y), height = GRID_ORIGIN[page.chart.page], GRIDS[page.chart.page][1]
    across = [LEFT + (edge - x) * mm for edge in page.frame[::2]]
    up = [ABOVE + (y + height - edge) * mm for edge in page.frame[1::2]]
    return [
        [*map(axis.unit.from_si, (axis.low, axis.high, axis.minor)), *ends]
        for axis, ends in ((page.x, across), (page.y, up))
    ]
