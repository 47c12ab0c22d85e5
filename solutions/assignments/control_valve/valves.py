"""The catalogue of valves, and how people write the name of a valve or its place."""

from collections.abc import Mapping
from typing import Any

from solutions.assignments.control_valve.lines import Line
from solutions.model.method import Method
from solutions.model.steps import Lookup
from solutions.model.values import Words
from solutions.physics.curves import Curve, Join, through
from variants.loading import DataSet, Loader

Valves = Mapping[str, tuple[Any, ...]]


def characteristic(points: tuple[Any, ...], join: Join = Join.SMOOTH) -> Curve:
    """Kv against the opening, from the shut valve."""
    return through([0, *(point.opening for point in points)], [0, *(point.kv for point in points)], join)


def short_names(name: str) -> list[str]:
    return [name.replace("DN", prefix) for prefix in ("", "Ду", "Dy")]


def section_numbers(name: str) -> list[str]:
    return [name.removeprefix("section ")]


def declare(work: Method, line: Line) -> None:
    """The valves that fit the line's bores, as the steps take them."""

    @work.dataset
    def valve_points(given: Mapping[str, float], load: Loader) -> DataSet:
        bores = [given[f"bore_{section}"] for section in line.sections]
        points = load("control-valves").where(lambda row: min(bores) / 2 <= row["bore"] <= max(bores))
        return points.without("source")

    @work.helper()
    def valves(valve_points: tuple[Any, ...]) -> Valves:
        bores = sorted({point.bore for point in valve_points})
        return Lookup(
            {f"DN {bore * 1000:g}": tuple(each for each in valve_points if each.bore == bore) for bore in bores}
        )

    @work.helper()
    def valve_names(valves: Valves) -> Mapping[str, Words]:
        return {name: name for name in valves}
