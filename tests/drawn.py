"""Drawings of pump-network, made from what `--json` says of a sheet and from a student's answers."""

import io
from pathlib import Path

import numpy as np
from PIL import Image

from benchmarks.photos import Hand, curves_of, on_paper
from hydrograde.demo.photo import Conditions, photo, printed_page
from solutions.model.solver import Solution, three_digits
from tests.helpers import fill, task_for

KEY = "pump-network"
ALL = {"network", "pipe_1", "pipe_2", "pipe_3", "parallel", "total_loss", "point_a", "point_a1"}
"""Those of the first chart."""
EVERY_CHARTS = ALL | {"relief", "valve_line", "point_a2", "parabola", "point_a3", "point_b"}


def solution(variant, key=KEY, **slips):
    return Solution(task_for(key, variant), slips, three_digits)


def photo_of(handout, worked, only=None, raised=0, chart=0, **conditions):
    """`raised` lifts the network's curve by so many metres."""
    rng, chart = np.random.default_rng(0), handout["charts"][chart]
    curves = curves_of(worked, Hand(straight=False))
    only = chart["curves"] if only is None else only
    if raised:
        curves["network"] = curves["network"] + (0, raised)
    strokes = [on_paper(line, chart, rng) for key, line in curves.items() if key in only]
    page = printed_page(Path(handout["sheet"]).read_bytes(), chart["page"])
    return photo(page, strokes, Conditions(**{"pixels": 1600} | conditions), rng)


def workbook_of(handout, worked):
    return fill(Path(handout["workbook"]).read_bytes(), worked.answers())


def saved(name, data):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_bytes(data)
    return name


def found(marked):
    return {key for key, each in marked["drawings"].items() if each["verdict"] == "found"}


def converted(data, form, **options):
    Image.open(io.BytesIO(data)).save(output := io.BytesIO(), form, **options)
    return output.getvalue()


def with_location(data, form="JPEG"):
    exif = Image.Exif()
    exif[0x0112], exif[0x8825] = 6, {1: "N", 2: (50.0, 27.0, 0.0), 18: "SAMPLE-PLACE"}
    return converted(data, form, exif=exif.tobytes())
