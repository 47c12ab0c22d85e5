"""Finds what was drawn in a file: the pages of a photo or a scan, placed points, or a workbook's pictures and plots."""

import json
import math
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from io import BytesIO
from zipfile import ZipFile

from grader.reading.spreadsheets import Book, advice
from grader.reading.spreadsheets.container import Container, Element
from grader.reading.spreadsheets.detect import ZIP, is_picture
from grader.reading.spreadsheets.limits import FILE_BYTES
from grader.reading.spreadsheets.model import column_number
from grader.reading.uploads.zip_entries import entry_data
from solutions.records.sketches import Sketch, Source, Stroke
from variants.messages import InputError

MOST_PASTED, MOST_CURVES, MOST_POINTS = 8, 20, 200
MEDIA = re.compile(r"(xl/media|Pictures)/[^/]+", re.IGNORECASE)
PLOT = re.compile(r"xl/(drawings/)?charts/chart[^/]*\.xml", re.IGNORECASE)
RANGE = re.compile(r"(?:'((?:[^']|'')+)'|([^'!]+))!\$?([A-Z]{1,3})\$?([0-9]{1,7}):\$?([A-Z]{1,3})\$?([0-9]{1,7})")


def photographed(data: bytes, pages: Iterable[int], *, of_several: bool = False) -> list[Sketch]:
    """One page of several that cannot be decoded stops no other."""
    from grader.drawing.corners import pages_in  # Most files are workbooks, and need none of these libraries.
    from grader.drawing.pictures import grey_page

    sketches = []
    for number in pages:
        try:
            found = pages_in(grey_page(data, number))
        except InputError as error:
            if not of_several:
                raise
            found = [Sketch(0, Source.PHOTO, problem=error.text)]
        sketches += [replace(each, page=number * of_several) for each in found]
    return sketches


def points_file(chart: str, strokes: Iterable[Stroke]) -> bytes:
    """Points that were placed in the browser, in the chart's units, as the file that is handed in."""
    return json.dumps({"hydrograde-points": 1, "chart": chart, "curves": list(strokes)}).encode()


def placed(data: bytes) -> Sketch:
    try:
        fields = json.loads(data)
        strokes = tuple(_stroke(curve) for curve in fields["curves"][:MOST_CURVES])
        return Sketch(0, Source.POINTS, chart=str(fields["chart"]), strokes=tuple(filter(None, strokes)))
    except (ValueError, TypeError, LookupError, RecursionError, OverflowError) as error:
        raise InputError(advice.DAMAGED) from error


def in_workbook(data: bytes, book: Book) -> list[Sketch]:
    """Pasted photos of a chart's page, and the series of all its scatter charts. Nothing here can fail a workbook."""
    sketches, strokes = list[Sketch](), list[Stroke]()
    if not data.startswith(ZIP):
        return []
    with ZipFile(BytesIO(data)) as archive:
        entries = sorted(archive.infolist(), key=lambda entry: -entry.file_size)
        for entry in [entry for entry in entries if MEDIA.fullmatch(entry.filename)][:MOST_PASTED]:
            with suppress(Exception):
                if is_picture(picture := entry_data(archive, entry, FILE_BYTES)):
                    sketches += [each for each in photographed(picture, [1]) if each.code]
        for entry in [entry for entry in entries if PLOT.fullmatch(entry.filename)][:MOST_CURVES]:
            with suppress(Exception):
                strokes += filter(None, _series(Container(archive).tree(entry.filename), book))
    return sketches + ([Sketch(0, Source.WORKBOOK, strokes=tuple(strokes[:MOST_CURVES]))] if strokes else [])


def _series(root: Element, book: Book) -> Iterator[Stroke]:
    for series in root.iterfind(".//{*}scatterChart/{*}ser"):
        xs, ys = (_numbers(series.find(name), book) for name in ("{*}xVal", "{*}yVal"))
        yield _stroke([(xs[place], ys[place]) for place in sorted(xs.keys() & ys.keys())])


def _numbers(node: Element, book: Book) -> dict[int, float]:
    """By their places in the series. The cells are read if they can be, since the chart's own copy may be stale."""
    if node is None:
        return {}
    if area := RANGE.fullmatch(node.findtext(".//{*}f", "")):
        name, top, bottom = area[2] or area[1].replace("''", "'"), int(area[4]), int(area[6])
        left, right = column_number(area[3]), column_number(area[5])
        for sheet in (sheet for sheet in book.sheets if sheet.name == name):
            return {
                (row - top) * (right - left + 1) + column - left: cell.value
                for (row, column), cell in sheet.cells.items()
                if top <= row <= bottom and left <= column <= right and isinstance(cell.value, float)
            }
    return {int(point.get("idx")): float(point.findtext("{*}v")) for point in node.iterfind(".//{*}pt")}


def _stroke(points: list[tuple[float, float]]) -> Stroke:
    kept = [(float(x), float(y)) for x, y in points[:: 1 + len(points) // MOST_POINTS]]
    kept = [point for point in kept if all(math.isfinite(each) and abs(each) < 1e12 for each in point)]
    return tuple(kept) if len(kept) > 1 else ()
