import io
from dataclasses import replace

import numpy as np
import pytest
from numpy.random import default_rng
from PIL import Image
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas
from scipy import ndimage

from benchmarks.scribbles import scribbles
from hydrograde.demo.photo import Conditions, photo, printed_page

FLAT_SCAN = Conditions(scan=True, rotation_degrees=0, wobble_mm=0, noise=0, pixels=1280, tool="black pen")
LINE = [(50 * mm, 60 * mm), (250 * mm, 60 * mm)]


@pytest.fixture(scope="module")
def page():
    """Landscape A4 with a black square in the place of each code."""
    canvas = Canvas(io.BytesIO(), pagesize=(297 * mm, 210 * mm))
    for left, bottom in [(7, 7), (275, 7), (7, 188), (275, 188)]:
        canvas.rect(left * mm, bottom * mm, 15 * mm, 15 * mm, stroke=0, fill=1)
    return printed_page(canvas.getpdfdata(), 1)


def grey(jpeg):
    return np.asarray(Image.open(io.BytesIO(jpeg)).convert("L"), float)


@pytest.mark.parametrize(("print_scale", "mm_below_centre"), [(1, 45), (0.9, 40.5)])
def test_a_line_lies_where_it_was_drawn_on_the_print(page, print_scale, mm_below_centre):
    image = grey(photo(page, [LINE], replace(FLAT_SCAN, print_scale=print_scale), default_rng(1)))
    row = image[:, 400:800].mean(axis=1).argmin() + 0.5
    assert row / len(image) * 210 - 105 == pytest.approx(mm_below_centre, abs=0.5)


def test_an_erased_line_is_faint(page):
    drawn = grey(photo(page, [LINE], FLAT_SCAN, default_rng(1)))
    erased = grey(photo(page, [], FLAT_SCAN, default_rng(1), erased=[LINE]))
    drawn_depth, erased_depth = (255 - image[500:800, 400:800].mean(axis=1).min() for image in (drawn, erased))
    assert 0.03 < erased_depth / drawn_depth < 0.25


@pytest.mark.parametrize(("corner", "quadrant"), [(0, (0, 0)), (1, (0, 1)), (2, (1, 1)), (3, (1, 0))])
def test_a_thumb_hides_one_code_wholly(page, corner, quadrant):
    black = grey(photo(page, [], replace(FLAT_SCAN, hidden_corner=corner), default_rng(corner))) < 60
    shown = {(2 * row // black.shape[0], 2 * column // black.shape[1]) for row, column in np.argwhere(black)}
    assert shown == {(0, 0), (0, 1), (1, 0), (1, 1)} - {quadrant}


@pytest.mark.parametrize("turns", range(4))
def test_all_codes_are_in_the_frame_at_the_steepest_angles(page, turns):
    steep = Conditions(tilt_degrees=25, rotation_degrees=12, quarter_turns=turns, bulge_mm=1.5, folds=2, pixels=1280)
    image = grey(photo(page, [], steep, default_rng(turns)))
    assert image.shape == ((1280, 960) if turns % 2 else (960, 1280))
    regions, _ = ndimage.label(ndimage.minimum_filter(image, 3) < 100)
    border = np.concatenate([regions[0], regions[-1], regions[:, 0], regions[:, -1]])
    areas = np.bincount(regions[~np.isin(regions, border)])[1:]
    assert ((areas > 800) & (areas < 6000)).sum() == 4


def test_a_seed_gives_the_same_photo(page):
    def taken(seed):
        rng = default_rng(seed)
        return photo(page, [LINE], replace(Conditions.random(rng), pixels=1280), rng)

    assert taken(1) == taken(1) != taken(2)


def test_scribbles_cover_their_frame_and_stay_in_it():
    for seed in range(20):
        points = np.vstack(scribbles((100, 50, 700, 450), default_rng(seed)))
        assert (points >= (100, 50)).all() and (points <= (700, 450)).all()
        assert (np.ptp(points, axis=0) > (450, 300)).all()
