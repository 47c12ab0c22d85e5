"""Our splines are held to scipy's."""

import numpy as np
import pytest
from scipy.interpolate import Akima1DInterpolator, CubicHermiteSpline, CubicSpline, PchipInterpolator

from solutions.physics import splines
from solutions.physics.curves import Join, through

PAIRS = {
    "monotone": (splines.monotone_slopes, PchipInterpolator, 2),
    "natural": (splines.natural_slopes, lambda xs, ys: CubicSpline(xs, ys, bc_type="natural"), 2),
    "akima": (splines.akima_slopes, Akima1DInterpolator, 3),
    "hermite": (lambda xs, ys: ys[::-1], lambda xs, ys: CubicHermiteSpline(xs, ys, ys[::-1]), 2),
}


@pytest.mark.parametrize("kind", PAIRS)
def test_it_equals_scipys(kind):
    slopes, reference, fewest = PAIRS[kind]
    rng = np.random.default_rng(1)
    for trial in range(400):
        count = rng.integers(fewest, 10)
        # Whole numbers give level and straight stretches.
        xs, ys = np.arange(count) * 2.0, rng.integers(0, 4, count).astype(float)
        if trial % 2:
            xs, ys = np.cumsum(rng.uniform(0.01, 1, count)) * 10.0 ** rng.integers(-4, 3), rng.normal(20, 9, count)
        at = np.linspace(xs[0], xs[-1], 50)
        np.testing.assert_allclose(splines.hermite(xs, ys, slopes(xs, ys), at), reference(xs, ys)(at), 1e-10, 1e-10)


@pytest.mark.filterwarnings("ignore:invalid value")
@pytest.mark.parametrize("join", [Join.SMOOTH, Join.SPLINE, Join.FREEHAND])
@pytest.mark.parametrize("point", [(1, np.nan), (1, np.inf), (np.inf, 1)])
def test_no_spline_goes_through_what_is_no_number(join, point):
    with pytest.raises(ValueError, match="finite"):
        through([0, point[0], 2], [0, point[1], 4], join)
