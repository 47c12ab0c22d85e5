"""A phone photo or an office scan of a printed page on which a student has drawn."""

import io
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from numpy.random import Generator
from PIL import Image, ImageChops, ImageDraw, ImageFilter

from hydrograde.demo.pencil import TOOLS, Stroke, draw

PIXELS_PER_MM = 10  # of a printed page: 254 dpi
PIXELS_PER_POINT = PIXELS_PER_MM * 25.4 / 72
CODE_CENTRE_MM = 14.5  # from both edges: a 15 mm code, 7 mm in
CORNERS = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])  # clockwise from the top left
BILINEAR = Image.Resampling.BILINEAR


@dataclass(frozen=True)
class Conditions:
    """How the page was printed, drawn on and photographed. A scan ignores tilt, light, shadow and bulge."""

    tool: str = "soft pencil"  # one of TOOLS
    width_mm: float = 0.5
    wobble_mm: float = 0.25
    dashed_guides: bool = True
    erased_darkness: float = 0.15  # as a share of a curve's
    halftone: bool = False
    print_scale: float = 1.0
    tilt_degrees: float = 8.0
    quarter_turns: int = 0  # clockwise
    rotation_degrees: float = 2.0
    uneven_light: float = 0.12  # the share of light lost on the dim side
    shadow: float = 0.0  # the share of light lost in it
    shadow_edge_mm: float = 10.0
    bulge_mm: float = 0.4
    folds: int = 0  # one halves the longer side, a second the shorter
    kink_mm: float = 0.5
    blur_pixels: float = 0.7
    noise: float = 2.5  # in grey levels
    pixels: int = 2560  # the longer side
    jpeg_quality: int = 85
    hidden_corner: int | None = None  # 0 to 3, clockwise from the top left of the upright page
    scan: bool = False

    @classmethod
    def random(cls, rng: Generator) -> "Conditions":
        pixels = int(rng.choice([1280, 1600, 2560, 4000], p=[0.25, 0.25, 0.35, 0.15]))
        scan = rng.random() < 0.12
        return cls(
            tool=str(rng.choice(list(TOOLS))),
            width_mm=rng.uniform(0.3, 0.7),
            wobble_mm=rng.uniform(0.1, 0.6),
            dashed_guides=rng.random() < 0.5,
            erased_darkness=rng.uniform(0.1, 0.2),
            halftone=rng.random() < 0.5,
            print_scale=rng.uniform(0.9, 1) if rng.random() < 0.5 else 1.0,
            tilt_degrees=rng.triangular(0, 8, 25),
            quarter_turns=int(rng.integers(4)),
            rotation_degrees=rng.triangular(-12, 0, 12) / (6 if scan else 1),
            uneven_light=rng.uniform(0.05, 0.4),
            shadow=rng.uniform(0.15, 0.5) if rng.random() < 0.5 else 0.0,
            shadow_edge_mm=rng.uniform(0.5, 2) if rng.random() < 0.4 else rng.uniform(4, 20),
            bulge_mm=rng.uniform(0, 1.5),
            folds=int(rng.choice(3, p=[0.6, 0.25, 0.15])),
            kink_mm=rng.uniform(0.2, 1),
            blur_pixels=rng.triangular(0.4, 0.6, 1.3) * max(1, pixels / 2560),
            noise=rng.uniform(1, 6),
            pixels=pixels,
            jpeg_quality=int(rng.integers(60, 93)),
            hidden_corner=int(rng.integers(4)) if rng.random() < 0.25 else None,
            scan=scan,
        )


def printed_page(pdf: bytes, page: int) -> Image.Image:
    """The page, counted from 1, in grey at the resolution that `photo` expects."""
    import pypdfium2

    document = pypdfium2.PdfDocument(pdf)
    try:
        return document[page - 1].render(scale=PIXELS_PER_POINT).to_pil().convert("L")
    finally:
        document.close()


def photo(
    page: Image.Image,
    curves: Sequence[Stroke],
    conditions: Conditions,
    rng: Generator,
    *,
    guides: Sequence[Stroke] = (),
    erased: Sequence[Stroke] = (),
) -> bytes:
    """A JPEG of a `printed_page` with `curves` drawn by hand, `guides` ruled and `erased` rubbed out."""
    if conditions.scan:
        conditions = replace(conditions, tilt_degrees=0, bulge_mm=0, kink_mm=conditions.kink_mm / 4)
    # Fitting to the page shrinks the print, which is the same as enlarging the paper round it.
    margin = np.rint(np.array(page.size) * (1 / conditions.print_scale - 1) / 2).astype(int)
    sheet = Image.new("L", tuple(page.size + 2 * margin), 255)
    sheet.paste(_halftone(page) if conditions.halftone else page, tuple(margin))
    ink, per_mm = np.zeros(sheet.size[::-1], np.uint8), PIXELS_PER_MM / conditions.print_scale
    hand = partial(draw, tool=conditions.tool, width_mm=conditions.width_mm, wobble_mm=conditions.wobble_mm)
    ruler = partial(hand, width_mm=0.22, wobble_mm=0, strength=0.8, dashed=conditions.dashed_guides)
    rubber = partial(hand, width_mm=conditions.width_mm + 0.5, strength=conditions.erased_darkness, smear_mm=0.8)
    for strokes, drawn_by in ((erased, rubber), (guides, ruler), (curves, hand)):
        for stroke in strokes:
            line = np.reshape(stroke, (-1, 2)) * (PIXELS_PER_POINT, -PIXELS_PER_POINT) + (0, page.height) + margin
            drawn_by(ink, line, per_mm, rng)
    sheet = ImageChops.multiply(sheet, Image.fromarray(255 - ink))
    _crease(sheet, conditions.folds, rng)
    # Neither paper nor toner is pure, except after a scanner's levels. Zero is kept for what is not the sheet.
    levels = ([45, 240], [8, 255]) if conditions.scan else ([0, 255], [rng.uniform(25, 50), rng.uniform(205, 245)])
    sheet = sheet.point(np.interp(np.arange(256), *levels).astype(int).tolist())

    camera, size = _camera(sheet.size, conditions, rng)
    source = _sources(camera, size, sheet.size, conditions, rng)
    grey = _warp(sheet, source, sheet.size, size)
    desk = [250, 128, 128] if conditions.scan else rng.uniform((50, 105, 126), (200, 130, 148))
    wood = _smooth(desk[0] + rng.normal(0, 1 if conditions.scan else 6, (90, 5)), size)
    off_sheet = grey.point([255] + [0] * 255)
    grey.paste(wood, mask=off_sheet)
    # Colour is worked out at half size, as JPEG keeps no more of it.
    half = (size[0] // 2, size[1] // 2)
    warmth = 0 if conditions.scan else rng.uniform(-4, 9)
    blue, red = Image.new("L", half, round(128 - warmth)), Image.new("L", half, round(128 + 0.7 * warmth))
    blue_ink = _warp(Image.fromarray(ink), source, sheet.size, half) if conditions.tool == "blue pen" else None
    for channel, of_desk, of_ink in ((blue, desk[1], 195), (red, desk[2], 105)):
        channel.paste(round(of_desk), mask=off_sheet.resize(half, Image.Resampling.NEAREST))
        if blue_ink is not None:
            channel.paste(of_ink, mask=blue_ink)
    if conditions.hidden_corner is not None:
        outwards = CORNERS[conditions.hidden_corner]
        code = outwards * (np.array(page.size) / 2 - CODE_CENTRE_MM * PIXELS_PER_MM)
        thumb = _project(camera, code + _finger(np.arctan2(*outwards[::-1]) + rng.uniform(-0.6, 0.6), 14, 90))
        for channel, skin in ((grey, int(rng.integers(90, 180))), (blue, 110), (red, 152)):
            ImageDraw.Draw(channel).polygon((thumb * channel.width / size[0]).ravel().tolist(), fill=skin)
    if not conditions.scan:
        grey = ImageChops.multiply(grey, _light(camera, size, conditions, rng))
    exposed = np.asarray(grey.filter(ImageFilter.GaussianBlur(conditions.blur_pixels)), np.int16)
    noise = np.rint(rng.normal(0, conditions.noise, (509, 509))).astype(np.int16)  # tiled, for speed
    grey = Image.fromarray(np.clip(exposed + _tiled(noise, size), 0, 255).astype(np.uint8))
    colour = [channel.resize(size, Image.Resampling.NEAREST) for channel in (blue, red)]
    jpeg = io.BytesIO()
    Image.merge("YCbCr", [grey, *colour]).save(jpeg, "JPEG", quality=conditions.jpeg_quality)
    return jpeg.getvalue()


def _halftone(page: Image.Image) -> Image.Image:
    """Greys broken into a 45-degree screen of 90 lines an inch, each keeping its mean darkness."""
    wave = np.array([1, 1, -1, -1], np.int16)
    grey = np.asarray(page, np.int16)
    screen = _tiled(np.outer(wave, wave), page.size)
    return Image.fromarray((grey + screen * np.minimum(grey, 255 - grey)).astype(np.uint8))


def _crease(sheet: Image.Image, folds: int, rng: Generator) -> None:
    for axis in np.argsort(sheet.size)[::-1][:folds]:
        mm = (np.arange(sheet.size[axis]) - sheet.size[axis] / 2) / PIXELS_PER_MM * rng.choice([-1, 1])
        line, side = np.exp(-((mm / 0.3) ** 2)), (mm > 0) * np.exp(-np.abs(mm) / 40)
        shade = 255 * (1 - rng.uniform(0.08, 0.25) * line - rng.uniform(0.04, 0.12) * side)
        profile = Image.fromarray(np.expand_dims(shade, axis).astype(np.uint8))
        sheet.paste(ImageChops.multiply(sheet, profile.resize(sheet.size, Image.Resampling.NEAREST)))


def _camera(paper: tuple[int, int], conditions: Conditions, rng: Generator) -> tuple[np.ndarray, tuple[int, int]]:
    """The homography from the sheet's pixels, counted from its centre, to the photo's; and the photo's size."""
    tilt, turn = np.radians([conditions.tilt_degrees, 90 * conditions.quarter_turns + conditions.rotation_degrees])
    distance, lean = max(paper) * rng.uniform(1, 1.4), rng.uniform(0, 2 * np.pi)
    tilted = np.array([[1, 0, 0], [0, np.cos(tilt), 0], [0, np.sin(tilt) / distance, 1]])
    view = _turned(turn + lean) @ tilted @ _turned(-lean)
    outline = _project(view, CORNERS * paper / 2)
    extent = np.ptp(outline, axis=0)
    shorter = round(conditions.pixels * (min(extent) / max(extent) if conditions.scan else 0.75))
    size = (conditions.pixels, shorter) if extent[0] > extent[1] else (shorter, conditions.pixels)
    zoom = min(size / extent) * (0.995 if conditions.scan else rng.uniform(0.8, 0.96))
    x, y = (size - zoom * extent) * rng.uniform(0.35, 0.65, 2) - zoom * outline.min(axis=0)
    return np.array([[zoom, 0, x], [0, zoom, y], [0, 0, 1]]) @ view, size


def _sources(
    camera: np.ndarray, size: tuple[int, int], paper: tuple[int, int], conditions: Conditions, rng: Generator
) -> np.ndarray:
    """For each node of a mesh over the photo, the pixel of the bent sheet that is seen there."""
    nodes = np.stack(np.meshgrid(*(np.linspace(0, side, 65) for side in size)), axis=-1)
    flat = _project(np.linalg.inv(camera), nodes)
    unit = np.clip(flat / paper * 2, -1, 1)
    hump = np.cos(unit * rng.uniform(1, 2.2, 2) + rng.uniform(-0.6, 0.6, 2)).prod(axis=-1)
    heights = [conditions.bulge_mm * hump]
    for axis in np.argsort(paper)[::-1][: conditions.folds]:
        heights.append(conditions.kink_mm * np.maximum(0, 1 - np.abs(unit[..., axis]) / rng.uniform(0.3, 1)))
    for height in heights:
        flat += height[..., None] * PIXELS_PER_MM * _turned(rng.uniform(0, 2 * np.pi))[0, :2]
    return flat + np.array(paper) / 2


def _warp(image: Image.Image, source: np.ndarray, paper: tuple[int, int], size: tuple[int, int]) -> Image.Image:
    # Pillow's mesh does not average, so a fine grid would alias unless the sheet is shrunk first.
    shrink = min(1, 1.1 * max(size) / max(paper))
    image = image.resize((round(paper[0] * shrink), round(paper[1] * shrink)), Image.Resampling.HAMMING)
    source = source * image.size / paper
    edges = [np.linspace(0, side, len(source)) for side in size]
    # Cells must end on whole pixels, so each node moves to the nearest one and takes its source along.
    for axis, exact in zip((1, 0), edges, strict=True):
        moved = np.expand_dims((np.rint(exact) - exact) / exact[1], (1 - axis, 2))
        source = source + moved * np.gradient(source, axis=axis)
    nodes = np.stack(np.meshgrid(*(np.rint(exact).astype(int) for exact in edges)), axis=-1)
    boxes = np.dstack([nodes[:-1, :-1], nodes[1:, 1:]]).reshape(-1, 4).tolist()
    quads = np.dstack([source[:-1, :-1], source[1:, :-1], source[1:, 1:], source[:-1, 1:]]).reshape(-1, 8).tolist()
    return image.transform(size, Image.Transform.MESH, list(zip(boxes, quads, strict=True)), BILINEAR)


def _light(camera: np.ndarray, size: tuple[int, int], conditions: Conditions, rng: Generator) -> Image.Image:
    width, height = size[0] // 8, size[1] // 8
    x, y = np.meshgrid(np.linspace(0, 1, width), np.linspace(0, 1, height))
    from_lamp = (x - rng.uniform(-0.3, 1.3)) ** 2 + (y - rng.uniform(-0.3, 1.3)) ** 2
    shadow = Image.new("L", (width, height))
    arm = _finger(rng.uniform(0, 2 * np.pi), rng.uniform(30, 60), 300) + rng.uniform(-60, 60, 2) * PIXELS_PER_MM
    ImageDraw.Draw(shadow).polygon((_project(camera, arm) / 8).ravel().tolist(), fill=255)
    shaded = np.asarray(shadow.filter(ImageFilter.GaussianBlur(conditions.shadow_edge_mm * max(size) / 8 / 350)))
    return _smooth(
        (1 - conditions.uneven_light * from_lamp / from_lamp.max()) * (255 - conditions.shadow * shaded), size
    )


def _finger(direction: float, radius_mm: float, length_mm: float) -> np.ndarray:
    """An outline in the sheet's pixels: a round tip about the origin, widening towards `direction`."""
    angle = np.linspace(np.pi / 2, 3 * np.pi / 2, 24)
    tip = radius_mm * np.column_stack([np.cos(angle), np.sin(angle)])
    outline = np.vstack([tip, tip[::-1] * (-1.2, 1.2) + (length_mm, 0)])
    return _project(_turned(direction), outline * PIXELS_PER_MM)


def _turned(angle: float) -> np.ndarray:
    return np.array([[np.cos(angle), -np.sin(angle), 0], [np.sin(angle), np.cos(angle), 0], [0, 0, 1]])


def _project(homography: np.ndarray, points: np.ndarray) -> np.ndarray:
    mapped = points @ homography[:, :2].T + homography[:, 2]
    return mapped[..., :2] / mapped[..., 2:]


def _smooth(coarse: np.ndarray, size: tuple[int, int]) -> Image.Image:
    return Image.fromarray(np.clip(coarse, 0, 255).astype(np.uint8)).resize(size, BILINEAR)


def _tiled(tile: np.ndarray, size: tuple[int, int]) -> np.ndarray:
    return np.tile(tile, (size[1] // len(tile) + 1, size[0] // len(tile) + 1))[: size[1], : size[0]]
