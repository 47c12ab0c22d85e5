"""Finds charts' pages in a photo by their corner codes, and undoes the perspective."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np
import zxingcpp
from PIL import Image, ImageFilter, ImageOps, ImageStat

from grader.drawing.other_pages import is_blank, may_have_codes
from grader.drawing.pictures import jpeg
from solutions.figures.chart_pages import CODE_SIDE, PAPER, PIXELS_PER_MM, code_box
from solutions.physics.arrays import Array
from solutions.records.page_code import PageCode, read_code, writeup_code_in
from solutions.records.sketches import BLANK, NO_CHART, Sketch, Source
from variants.messages import Text, _

LEAST_CORNERS = 3
LEAST_PIXELS_PER_MM = 2
DARK, SMALL_SIDE, PREVIEW_SIDE = 45, 900, 1400
SHARP, SHARPEST = ImageFilter.UnsharpMask(3, 200), ImageFilter.UnsharpMask(2, 500)
Corners = dict[int, Array]
"""For each corner, its code's own four corners in the photo, clockwise from the code's top left."""

NO_CODES = _(
    "No corner code of a chart's page can be read here. If this is your drawing, photograph the whole page again, "
    "sharp and in good light. Answers must come in the spreadsheet itself (.xlsx)."
)
TOO_DARK = _("The photo is too dark. Take it again in better light.")
TOO_SMALL = _("The page is too small in this picture. Take it again from closer, and send it at full size.")
CUT_OFF = _(
    "Fewer than three of the page's corner codes can be read. Take it again, sharp and with all four in view. If the "
    "printer has cut them off, print the page again, fitted to the paper."
)


def pages_in(photo: Image.Image) -> list[Sketch]:
    """Each chart's page as seen from straight above; or, where there is none, the cause with a small copy."""
    if is_blank(photo):
        return [_unusable(photo, BLANK)]
    sketches = [_page(photo, code, _completed(photo, code, found)) for code, found in _search(photo).items()]
    if whole := [each for each in sketches if not each.problem]:
        return whole
    return sketches[:1] or [replace(_unusable(photo, _why_no_codes(photo)), writeup=_writeup_code(photo))]


def _writeup_code(photo: Image.Image) -> PageCode | None:
    found = zxingcpp.read_barcodes(photo, zxingcpp.BarcodeFormats(zxingcpp.BarcodeFormat.QRCode))
    return writeup_code_in(" ".join(each.text for each in found))


def _completed(photo: Image.Image, code: PageCode, found: Corners) -> Corners:
    """A front camera mirrors the page. Its codes are still read, but with their corners the other way round."""
    mirrored = {corner: points[[0, 3, 2, 1]] for corner, points in found.items()}
    ways = [min(found, mirrored, key=partial(_misfit, code))] if len(found) > 1 else [found, mirrored]
    for corners in ways:
        for corner in [*range(4)] * 2:  # A code that is found helps to find the next.
            if corner not in corners and (points := _look_closer(photo, code, corners, corner)) is not None:
                corners[corner] = points
        if len(corners) > 1:
            break
    return corners


def _misfit(code: PageCode, corners: Corners) -> float:
    on_page = np.concatenate([_on_page(code, each) for each in corners])
    with_ones = np.column_stack([on_page, np.ones(len(on_page))])
    seen = np.concatenate([*corners.values()])
    return float(np.abs(with_ones @ np.linalg.lstsq(with_ones, seen)[0] - seen).sum())


def _page(photo: Image.Image, code: PageCode, corners: Corners) -> Sketch:
    side = min(np.linalg.norm(each[0] - each[2]) for each in corners.values()) / np.sqrt(2)
    if side < LEAST_PIXELS_PER_MM * CODE_SIDE or len(corners) < LEAST_CORNERS:
        return _unusable(photo, TOO_SMALL if side < LEAST_PIXELS_PER_MM * CODE_SIDE else CUT_OFF, code)
    width, height = (side * PIXELS_PER_MM for side in PAPER[code.paper])
    flat = _warped(photo, _page_to_photo(code, corners), (width, height), Image.Resampling.BILINEAR)
    return Sketch(0, Source.PHOTO, code=code, corners=tuple(sorted(corners)), picture=jpeg(flat, 92))


def _unusable(photo: Image.Image, cause: Text, code: PageCode | None = None) -> Sketch:
    preview = photo.copy()
    preview.thumbnail((PREVIEW_SIDE, PREVIEW_SIDE))
    return Sketch(0, Source.PHOTO, code=code, picture=jpeg(preview, 70), problem=cause)


def _why_no_codes(photo: Image.Image) -> Text:
    if ImageStat.Stat(photo).mean[0] < DARK and max(photo.size) >= SMALL_SIDE:
        return TOO_DARK
    return NO_CODES if may_have_codes(photo) else NO_CHART


def _search(photo: Image.Image) -> dict[PageCode, Corners]:
    """Small or soft codes are often read only at a larger size, or sharpened."""
    found: dict[PageCode, Corners] = defaultdict(dict)
    for scale, sharpening in ((1, None), (2, None), (1.5, SHARP), (0.6, None), (2, SHARPEST)):
        size = round(photo.width * scale) or 1, round(photo.height * scale) or 1
        tried = photo.resize(size, Image.Resampling.BICUBIC) if scale != 1 else photo
        for code, corner, points in _codes(tried.filter(sharpening) if sharpening else tried):
            found[code].setdefault(corner, points / scale)
        if any(len(corners) > 1 for corners in found.values()):
            break
    return found


def _codes(image: Image.Image, *, even_light: bool = False) -> Iterator[tuple[PageCode, int, Array]]:
    binarizer = zxingcpp.Binarizer.GlobalHistogram if even_light else zxingcpp.Binarizer.LocalAverage
    for each in zxingcpp.read_barcodes(
        image,
        zxingcpp.BarcodeFormats(zxingcpp.BarcodeFormat.QRCode),
        try_rotate=False,
        try_invert=False,
        binarizer=binarizer,
    ):
        if read := read_code(each.text):
            at = each.position
            points = [(point.x, point.y) for point in (at.top_left, at.top_right, at.bottom_right, at.bottom_left)]
            yield *read, np.array(points, dtype=float)


def _look_closer(photo: Image.Image, code: PageCode, corners: Corners, corner: int) -> Array | None:
    """Enlarges and straightens the place where the other codes say that this one is."""
    reach, zoom = (16 if len(corners) > 2 else 40) * PIXELS_PER_MM, 1.6
    left, top = _on_page(code, corner).mean(axis=0) - reach
    patch_to_photo = _page_to_photo(code, corners) @ np.array([[1 / zoom, 0, left], [0, 1 / zoom, top], [0, 0, 1]])
    patch = _warped(photo, patch_to_photo, (round(2 * reach * zoom),) * 2, Image.Resampling.BICUBIC)
    for tried, even_light in _ever_sharper(patch):
        for other, place, points in _codes(tried, even_light=even_light):
            if (other, place) == (code, corner):
                moved = np.column_stack([points, np.ones(4)]) @ patch_to_photo.T
                return moved[:, :2] / moved[:, 2:]
    return None


def _ever_sharper(patch: Image.Image) -> Iterator[tuple[Image.Image, bool]]:
    """Each with whether its light counts as even. A filter runs only if the tries before it have failed."""
    yield patch, False
    sharp = ImageOps.autocontrast(patch.filter(ImageFilter.UnsharpMask(4, 200)))
    yield sharp, False
    yield sharp, True
    yield patch.filter(SHARPEST), False


def _on_page(code: PageCode, corner: int) -> Array:
    left, bottom, right, top = code_box(code.paper, corner)
    height = PAPER[code.paper][1]
    points = [(left, height - top), (right, height - top), (right, height - bottom), (left, height - bottom)]
    return np.array(points, dtype=float) * PIXELS_PER_MM


def _page_to_photo(code: PageCode, corners: Corners) -> Array:
    """The homography, by least squares. One small code says too little of the perspective, so it gets none."""
    (x, y), (u, v) = (
        np.concatenate(points).T / 1000 for points in ([_on_page(code, each) for each in corners], [*corners.values()])
    )
    one, zero = np.ones_like(x), np.zeros_like(x)
    slant = float(len(corners) > 1)
    across = np.column_stack([x, y, one, zero, zero, zero, -u * x * slant, -u * y * slant])
    down = np.column_stack([zero, zero, zero, x, y, one, -v * x * slant, -v * y * slant])
    fitted = np.linalg.lstsq(np.concatenate([across, down]), np.concatenate([u, v]))[0]
    return np.diag([1000, 1000, 1]) @ np.append(fitted, 1).reshape(3, 3) @ np.diag([0.001, 0.001, 1])


def _warped(photo: Image.Image, to_photo: Array, size: tuple[int, ...], resample: Image.Resampling) -> Image.Image:
    factors = (to_photo / to_photo[2, 2]).ravel()[:8].tolist()
    return photo.transform((size[0], size[1]), Image.Transform.PERSPECTIVE, factors, resample, fillcolor=255)
