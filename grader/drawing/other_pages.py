"""Tells the pages of a pile that are certainly no chart. In doubt, a page may be one."""

import numpy as np
from PIL import Image

from grader.drawing.pixels import Pixels

# Against the paper's own grey.
INK, CODE = 0.8, 0.74
WHITE = 150


def is_blank(page: Image.Image) -> bool:
    """Dust, a scanner's dark edges and the other side showing through do not count."""
    grey, paper = _shrunk(page, 550)
    rows, columns = (side // 20 for side in grey.shape)
    inner = grey[rows : -rows or None, columns : -columns or None]
    return paper > WHITE and bool((inner < INK * paper).mean() < 0.0005)


def may_have_codes(page: Image.Image) -> bool:
    """However blurred, a corner code is a patch darker than any text. A sheet's first page has one code, its link's."""
    from scipy import ndimage

    grey, paper = _shrunk(page, 200)
    dark = ndimage.uniform_filter(grey, 7) < CODE * paper
    return paper <= WHITE or ndimage.label(dark)[1] > 1 or bool(dark.mean() > 0.02)


def _shrunk(page: Image.Image, side: int) -> tuple[Pixels, float]:
    grey = np.asarray(page.reduce(max(max(page.size) // side, 1)), dtype=np.float32)
    return grey, float(np.percentile(grey, 75))
