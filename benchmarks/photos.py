"""Simulated photos of drawn charts: are page and owner found, is an honest curve found, and is nothing else?

The photos come from hydrograde/demo/photo.py, which imports nothing of the judge. The curves are worked out here,
from each student's answers, with scipy. Run: python -m benchmarks.photos [COUNT] [SEED]
"""

import sys
import time
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from io import BytesIO
from multiprocessing import get_context
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image
from scipy.interpolate import PchipInterpolator

from benchmarks.scribbles import scribbles
from grader.drawing.expected import OwnCurves
from grader.drawing.finding import photographed
from grader.drawing.placing import on_its_chart
from grader.judging.judgement import judge
from hydrograde.api.forms import SheetFiles
from hydrograde.api.serializer import serialized
from hydrograde.demo.photo import Conditions, photo, printed_page
from hydrograde.issuing.handouts import Handout
from solutions.assignments import built_in, task_of
from solutions.figures.chart_pages import pages_to_draw_on
from solutions.model.solver import Solution, three_digits
from solutions.records.identity import Identity
from solutions.records.page_code import PageCode
from solutions.records.sketches import CurveVerdict
from solutions.records.step_results import Entry
from templates.language import Language

KEYS = ("pump-network",) * 4 + ("mine-drainage", "control-valve") * 2 + ("fan-selection", "pump-selection")
KINDS = ("honest",) * 4 + ("blank", "three divisions off", "another variant's", "scribbled")
PLOTTING_ERROR = 0.6
"""Of a plotted point, in PDF points: 0.2 mm."""
Line = Any


@dataclass(frozen=True)
class Hand:
    """Joins points straight or smoothly."""

    straight: bool

    def through(self, xs: Any, ys: Any) -> Line:
        fine = np.union1d(np.linspace(min(xs), max(xs), 120), xs)
        return np.column_stack([fine, np.interp(fine, xs, ys) if self.straight else PchipInterpolator(xs, ys)(fine)])


def row(answers: Mapping[str, Any], name: str, count: int) -> Any:
    return np.array([answers[f"{name}_{column}"] for column in range(1, count + 1)])


def curves_of(solution: Solution, hand: Hand) -> dict[str, Line]:
    """What an honest student draws from their own answers, in the units of the chart."""
    task, a = solution.task, solution.answers()
    if task.assignment.key == "control-valve":
        return {
            "network": hand.through([0, *row(a, "curve_flow", 4)], [a["static_head"], *row(a, "curve_head", 4)]),
            "installed": hand.through(row(a, "opening", 4), row(a, "duty_flow", 4) / 3600 / a["max_flow"]),
            "gain_curve": hand.through(row(a, "opening", 4), row(a, "gain", 4)),
        }
    if task.assignment.key == "mine-drainage":
        return {"pipeline": hand.through(row(a, "flow", 6), row(a, "head_per_stage", 6))}
    if task.assignment.key == "fan-selection":
        return {"flow_line": np.linspace((a["standard_flow"], 0), (a["standard_flow"], a["fan_pressure"]), 400)}
    if task.assignment.key == "pump-selection":
        part, ratio = solution("chosen").working_part, a["reduced_flow"] / task.given["design_flow"]
        taken = np.linspace(0, len(part.xs) - 1, 5).astype(int)
        return {"reduced_speed": hand.through(3600 * part.xs[taken] * ratio, part.ys[taken] * ratio**2)}
    flows = [0, *row(a, "flow", 5)]
    pipes = [hand.through(flows, [0, *row(a, f"head_loss_{pipe}", 5)]) for pipe in (1, 2, 3)]
    heads = np.linspace(0, 1, 100) ** 2 * min(pipe[-1, 1] for pipe in pipes[1:])
    parallel = np.column_stack([sum(np.interp(heads, pipe[:, 1], pipe[:, 0]) for pipe in pipes[1:]), heads])
    static = task.given["geometric_head"] + a["piezometric_head"]
    network = [static + sum(np.interp(flow, *each.T) for each in (pipes[0], parallel)) for flow in flows]
    pump, (opening, opened) = solution("pump_curve"), solution("relief_valve").points
    spilt = np.maximum(pump.ys - opening.head, 0) * (opened.flow - opening.flow) / (opened.head - opening.head)
    spilt += (pump.ys > opening.head) * opening.flow
    reach = np.linspace(0, 1.1 * max(a["flow_b"], a["flow_a3"]), 8)
    return {
        "network": hand.through(flows, network),
        **{f"pipe_{number}": pipe for number, pipe in enumerate(pipes, 1)},
        "parallel": parallel,
        "relief": np.column_stack([1000 * (pump.xs - spilt), pump.ys])[spilt > 0][::5],
        "parabola": hand.through(reach, a["parabola_constant"] * (reach / 1000) ** 2),
        "total_loss": hand.through(flows, np.subtract(network, static)),
        "valve_line": np.linspace((1000 * opening.flow, opening.head), (1000 * opened.flow, opened.head), 200),
        **{
            f"point_{name}": np.linspace((a[f"flow_{name}"], 0), (a[f"flow_{name}"], a[f"head_{name}"]), 400)
            for name in ("a", "a1", "a2", "a3", "b")
        },
    }


def curves_on(chart: Mapping[str, Any], solution: Solution, hand: Hand) -> dict[str, Line]:
    """With the network's curve too, where the sheet says to copy it."""
    curves = curves_of(solution, hand)
    copied = ["network"] * (solution.task.assignment.key == "pump-network")
    return {key: curves[key] for key in (*chart["curves"], *copied)}


def on_paper(line: Line, chart: Mapping[str, Any], rng: Any) -> Line:
    """The part within the frame, in PDF points, plotted a little off."""
    low, high = np.array([chart["x"], chart["y"]]).T
    shares = (line - low) / (high - low)
    shares = shares[((shares >= 0) & (shares <= 1)).all(axis=1)]
    start, end = np.reshape(chart["frame"], (2, 2))
    errors = (np.interp(np.linspace(0, 5, len(shares)), range(6), rng.normal(0, PLOTTING_ERROR, 6)) for _side in "xy")
    return start + shares * (end - start) + np.column_stack([*errors])


def trial(seed: int) -> Iterator[dict[str, Any]]:
    """One student's task, photographed once in each of the KINDS."""
    rng = np.random.default_rng(seed)
    assignment = built_in(KEYS[seed % len(KEYS)])
    variant, other = map(str, rng.choice(list(assignment.variants), 2, replace=False))
    identity = Identity.of(assignment.task(variant), course=f"{seed:012x}", student_id=int(rng.integers(1, 1500)))
    task, handout = (
        task_of(identity),
        Handout(replace(identity, language=str(rng.choice(["en", "ru", "uk"]))), Path("sheet.pdf"), Path("sheet.xlsx")),
    )
    solution = Solution(task, habit=three_digits)
    marks = judge(task, {key: Entry(value) for key, value in solution.answers().items()}, identity.marking).step_results
    own = OwnCurves(task, marks, identity.marking)
    pages = [each for each in pages_to_draw_on(task) if own.is_on(each)]
    page = pages[rng.integers(len(pages))]
    chart = serialized(SheetFiles, handout, Language())["charts"][page.number]
    paper = printed_page(handout.sheet_pdf(), chart["page"])
    for kind in KINDS:
        conditions, hand = Conditions.random(rng), Hand(straight=bool(rng.random() < 0.3))
        honest = curves_on(chart, solution, hand)
        main = next(iter(honest))
        drawn, wrong = dict(honest), honest[main] + _three_divisions(page, main) * rng.choice([-1, 1])
        if kind in ("blank", "scribbled"):
            drawn = {}
        elif kind == "three divisions off":
            drawn[main] = wrong
        elif kind == "another variant's":
            drawn = curves_on(chart, Solution(assignment.task(other), habit=three_digits), hand)
        strokes = [on_paper(each, chart, rng) for each in drawn.values()]
        strokes = scribbles(chart["frame"], rng) if kind == "scribbled" else [each for each in strokes if len(each) > 1]
        erased = [
            each for each in [on_paper(wrong, chart, rng)] if len(each) > 1 and kind == "honest" and rng.random() < 0.4
        ]
        data = photo(paper, strokes, conditions, rng, guides=_guides(strokes, chart, rng), erased=erased)
        (sketch,) = photographed(data, [1])
        located = not sketch.problem and sketch.code == PageCode.of(identity, page.chart.page, page.number)
        verdicts = own.judged(on_its_chart(sketch, task, own) or sketch, page) if located else {}
        asked = chart["curves"] if kind in ("honest", "blank", "scribbled") else [main]
        found = {key: key in verdicts and verdicts[key].verdict is CurveVerdict.FOUND for key in asked}
        yield {
            "seed": seed,
            "assignment": assignment.key,
            "kind": kind,
            "conditions": conditions,
            "located": located,
            "found": found,
            "photo": data,
            "same": _is_the_same(drawn.get(main), honest[main], page, kind),
        }


def _three_divisions(page: Any, curve: str) -> Any:
    across, up = (3 * axis.unit.from_si(axis.minor) for axis in (page.x, page.y))
    return np.array([across, 0] if curve == "flow_line" else [0, up])


def _is_the_same(drawn: Line, honest: Line, page: Any, kind: str) -> bool:
    """Another variant may have the same curve: on the chart, nowhere more than a division and a half from it."""
    if kind != "another variant's":
        return False
    division, low, high = (
        np.array([axis.unit.from_si(getattr(axis, name)) for axis in (page.x, page.y)])
        for name in ("minor", "low", "high")
    )
    shown = honest[((honest >= low) & (honest <= high)).all(axis=1)] / division
    if len(shown) < 2 or len(drawn) < 2:
        return False
    fine = np.concatenate(np.linspace(drawn[:-1], drawn[1:], 8)) / division
    return bool(np.percentile(np.linalg.norm(shown[:, None] - fine, axis=-1).min(axis=1), 90) < 1.5)


def _guides(strokes: list[Line], chart: Mapping[str, Any], rng: Any) -> list[Line]:
    """Lines of construction, from points on the curves to the axes."""
    left, bottom = chart["frame"][:2]
    points = [stroke[rng.integers(len(stroke))] for stroke in strokes[:5] for _point in range(rng.integers(3))]
    return [line for x, y in points for line in ([(x, y), (x, bottom)], [(x, y), (left, y)])]


def _without_photos(seed: int) -> list[dict[str, Any]]:
    return [each | {"photo": None} for each in trial(seed)]


def cost() -> tuple[float, float]:
    """For a 12-megapixel photo: the time to judge it against that of decoding it alone, and the peak memory in MB."""
    import resource

    identity = Identity.of(built_in("pump-network").task("7"))
    task, times = task_of(identity), defaultdict(list)
    for data in [path.read_bytes() for path in map(Path, sys.argv[2:])] * 5:
        start = time.process_time()
        Image.open(BytesIO(data)).load()
        decoded = time.process_time()
        own = OwnCurves(task, {}, identity.marking)
        sketch = on_its_chart(photographed(data, [1])[0], task, own)
        assert sketch and own.judged(sketch, pages_to_draw_on(task)[0])["network"].verdict is CurveVerdict.FOUND
        times[data].append((decoded - start, time.process_time() - decoded))
    decoding, judging = np.sum([np.min(each, axis=0) for each in times.values()], axis=0)
    return judging / decoding, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def large_photos(folder: Path) -> list[Path]:
    handout = Handout(Identity.of(task := built_in("pump-network").task("7")), Path("sheet.pdf"), Path("sheet.xlsx"))
    chart, rng = serialized(SheetFiles, handout, Language())["charts"][0], np.random.default_rng(1)
    strokes = [on_paper(each, chart, rng) for each in curves_on(chart, Solution(task), Hand(straight=False)).values()]
    paper, paths = printed_page(handout.sheet_pdf(), chart["page"]), [folder / f"{hidden}.jpg" for hidden in (None, 2)]
    for path, hidden in zip(paths, (None, 2), strict=True):
        path.write_bytes(photo(paper, strokes, Conditions(pixels=4000, jpeg_quality=92, hidden_corner=hidden), rng))
    return paths


def main(count: int = 2000, first: int = 0) -> None:
    tally: dict[str, Counter[bool]] = defaultdict(Counter)
    with get_context("spawn").Pool(2) as pool:
        for trials in pool.imap_unordered(_without_photos, range(first, first + count // len(KINDS))):
            for each in trials:
                hidden = each["conditions"].hidden_corner is not None
                tally["page and owner found" + ", one corner hidden" * hidden][each["located"]] += 1
                if each["kind"] == "honest":
                    for key, found in each["found"].items():
                        tally["honest curves found"][found] += 1
                        tally[f"honest curves found: {each['assignment']}, {key}"][found] += 1
                else:
                    name = f"photos with a curve found: {each['kind']}" + ", where it is the same curve" * each["same"]
                    tally[name][any(each["found"].values())] += 1
    for name, outcomes in sorted(tally.items()):
        print(f"{name}: {outcomes[True]} of {outcomes.total()} ({100 * outcomes[True] / outcomes.total():.1f} %)")


if __name__ == "__main__":
    if sys.argv[1:2] == ["cost"]:
        print("{:.1f} times the decoding, {:.0f} MB".format(*cost()))
    else:
        import subprocess
        from tempfile import TemporaryDirectory

        main(*map(int, sys.argv[1:]))
        with TemporaryDirectory() as scratch:  # In a process of its own, for the peak memory.
            subprocess.run(
                [sys.executable, "-m", "benchmarks.photos", "cost", *large_photos(Path(scratch))], check=True
            )
