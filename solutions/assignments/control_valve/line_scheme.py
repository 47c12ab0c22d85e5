"""Draws a line from its description: a pen walks the route, and the two ends are drawn where it starts and stops."""

from dataclasses import dataclass
from typing import Any

from solutions.assignments.control_valve.lines import CONES, FITTINGS, TURNS, End, Line
from solutions.figures.schemes import XY, Label, Part, Pipe, Scheme, Shape, Stroke, Symbol, Tank
from solutions.model.values import Words
from variants.messages import Text, _

WIDTH, TANK_WIDTH, TANK_HEIGHT = 175, 24, 19
HEADINGS = {"right": (1, 0), "left": (-1, 0), "up": (0, 1), "down": (0, -1)}
ANGLES = {"right": 0, "left": 180, "up": 90, "down": -90}
LENGTHS = {"run": 25, "pump": 11, "jacket": 13, "entry": 3, "tee": 3, "exit": 4}
PART_LENGTH, CLEARANCE, LEAST_RISE = 8, 2.5, 15
SYMBOLS: dict[str, Any] = {"gate": "valve", "check": "check valve", "strainer": "strainer", "pump": "pump"}


@dataclass(frozen=True)
class Stop:
    """A part, and the piece of pipe that it takes up."""

    part: str
    section: int
    heading: str
    start: XY
    end: XY

    def at(self, along: float = 0, aside: float = 0) -> XY:
        """A point from the middle of the piece: along the flow, and to the left of it."""
        dx, dy = HEADINGS[self.heading]
        x, y = (self.start[0] + self.end[0]) / 2, (self.start[1] + self.end[1]) / 2
        return x + dx * along - dy * aside, y + dy * along + dx * aside


def draw(line: Line, given: Any) -> Scheme:
    return _Drawing(line, given).scheme()


def _walk(line: Line, origin: XY, stretch: float, rise: float) -> list[Stop]:
    stops, heading, (x, y) = [], "right", origin
    for section, parts in line.sections.items():
        for part in parts:
            heading = part if part in TURNS else heading
            dx, dy = HEADINGS[heading]
            length: float = LENGTHS.get(part, PART_LENGTH)
            if part in TURNS:
                length = CLEARANCE if dx else rise if part == "up" else LEAST_RISE - 5
            if line.end.kind == "return" and part == "run" and dx < 0:
                length = (x - origin[0] + TANK_WIDTH / 3) / stretch
            if line.end.kind == "return" and part == "down":
                length = y - origin[1] - 9
            end = (x + dx * length * stretch, y + dy * length)
            stops.append(Stop(part, section, heading, (x, y), end))
            x, y = end
    return stops


class _Drawing:
    def __init__(self, line: Line, given: Any) -> None:
        self._line, self._given = line, given._asdict()
        self._parts: list[Part] = []
        self._legend: list[Words] = []
        origin = (TANK_WIDTH + 5.0, 0.0)
        room = WIDTH - origin[0] - (30 if line.end.kind != "pumped tank" else 40)
        rise = 2 * LEAST_RISE if line.pumped and "down" in line.parts else LEAST_RISE + 3
        reach = max(stop.end[0] for stop in _walk(line, origin, 1, rise)) - origin[0]
        self._stops = _walk(line, origin, room / reach, rise)

    def scheme(self) -> Scheme:
        first, last = self._stops[0], self._stops[-1]
        self._end(self._line.start, first.start, "right", "start")
        arrival = len(self._parts)
        for stop in self._stops:
            self._pipe(stop)
        for stop in self._stops:
            self._part(stop)
        pipes, self._parts = self._parts[arrival:], self._parts[:arrival]
        if self._line.end.kind != "return":
            self._end(self._line.end, last.end, last.heading, "end")
        self._parts += pipes
        low, high = self._extent()
        spare = (WIDTH - 62.0, high + 4)
        self._parts.append(Symbol("control valve", spare, size=3.2))
        self._callout(
            _("control valve (its place is to be found)"), (spare[0] + 3, spare[1] + 1), (spare[0] + 9, spare[1] + 4)
        )
        return Scheme(
            _("The line, not to scale"), WIDTH, high - low + 14, tuple(self._parts), tuple(self._legend), bottom=low - 3
        )

    def _extent(self) -> tuple[float, float]:
        heights = []
        for part in self._parts:
            if isinstance(part, Tank):
                heights += [part.at[1], part.at[1] + part.height]
            elif isinstance(part, Label | Symbol):
                heights += [part.at[1] + 2, part.at[1] - 1]
            elif isinstance(part, Pipe | Stroke | Shape):
                heights += [y for _x, y in part.points]
        return min(heights), max(heights)

    def _width(self, section: int) -> float:
        widest = max(self._given[f"bore_{each}"] for each in self._line.sections)
        return 1.3 if self._given[f"bore_{section}"] == widest else 0.65

    def _pipe(self, stop: Stop) -> None:
        """From the middle of the last piece to the middle of this one, so that a bore changes inside its cone."""
        before = self._stops[max(self._stops.index(stop) - 1, 0)]
        section = before.section if stop.part in CONES else stop.section
        end = stop.end if stop is self._stops[-1] else stop.at()
        self._parts.append(Pipe((stop.start if stop is before else before.at(), stop.start, end), self._width(section)))

    def _part(self, stop: Stop) -> None:
        part, angle = stop.part, ANGLES[stop.heading]
        if part == "run":
            x, y = stop.at()
            length, bore = self._given[f"length_{stop.section}"], self._given[f"bore_{stop.section}"] * 1000
            self._parts += [
                Label((x, y + 8), _("$l_{section}$ = {length} m", section=stop.section, length=length)),
                Label((x, y + 4), _("$d_{section}$ = {bore} mm", section=stop.section, bore=bore)),
                Symbol("arrow", (x, y - 3), angle),
            ]
            return
        if part in SYMBOLS:
            self._parts.append(Symbol(SYMBOLS[part], stop.at(), angle, 4 if part == "pump" else 3.2))
        elif part in CONES:
            inlet, outlet = (2.4, 0.9) if CONES[part].kind == "confuser" else (0.9, 2.4)
            self._parts.append(
                Shape((stop.at(-2.5, inlet), stop.at(2.5, outlet), stop.at(2.5, -outlet), stop.at(-2.5, -inlet)))
            )
        elif part in ("sensor", "probe"):
            self._parts += [Stroke((stop.at(), stop.at(0, 3.5))), Symbol("circle", stop.at(0, 4.8), size=1.5)]
        elif part == "jacket":
            self._parts.append(Shape((stop.at(-5, 3), stop.at(5, 3), stop.at(5, -3), stop.at(-5, -3))))
            self._parts.append(
                Stroke(tuple(stop.at(along, 2 * (-1) ** along if abs(along) < 5 else 0) for along in range(-5, 6)))
            )
        else:
            return
        x, y = stop.at()
        self._callout(self._name(part), (x, y - (4 if part == "pump" else 1.5)), (x, y - 9))

    def _name(self, part: str) -> Text:
        if part in CONES:
            return _("cone {number} ({kind})", number=self._line.cones[part], kind=CONES[part].name)
        return _("pump") if part == "pump" else FITTINGS[part].name

    def _callout(self, name: Words, tip: XY, at: XY) -> None:
        if name not in self._legend:
            self._legend.append(name)
        self._parts.append(Label(at, str(self._legend.index(name) + 1), to=tip))

    def _end(self, end: End, port: XY, heading: str, which: str) -> None:
        """Draw an end around its port, with its level and pressure beneath it."""
        x, y = port
        side = -1 if which == "start" else 1
        if end.kind in ("main", "suction"):
            centre, bottom = x + side * 1.2, y - 9
            self._parts += [
                Pipe(((centre, y + 9), (centre, bottom)), 2.4),
                Stroke(((centre, y), (centre + side * 11, y)), dashed=True),
            ]
            self._level_mark((centre + side * 8, y))
            if end.kind == "suction":
                self._parts.append(Symbol("pump", (centre, bottom - 3), -90))
                bottom -= 7
            self._callout(end.name, (centre + side * 1.2, y + 7), (centre + side * 7, y + 10))
            centre += side * 10
        else:
            left = x - TANK_WIDTH / 2 if heading == "down" else x - TANK_WIDTH * (which == "start")
            bottom, centre = y - (8 if heading == "down" else 3), left + TANK_WIDTH / 2
            self._tank(end, left, bottom, side)
            corner = left + TANK_WIDTH * (side > 0) - side * 3
            top = bottom + TANK_HEIGHT
            self._callout(end.name, (corner + side * 3, top - 1), (corner + side * 1.5, top + 4.5))
        index = 0 if which == "start" else 3
        self._parts.append(
            Label(
                (centre, bottom - 3.5), _("$Z_{index}$ = {level} m", index=index, level=self._given[f"{which}_level"])
            )
        )
        if (pressure := self._given.get("start_pressure" if which == "start" else "outlet_pressure")) is not None:
            self._parts.append(
                Label((centre, bottom - 7.5), _("$P_{index}$ = {pressure} kPa", index=index, pressure=pressure / 1000))
            )

    def _tank(self, end: End, left: float, bottom: float, side: int) -> None:
        centre, level = left + TANK_WIDTH / 2, bottom + 13
        self._parts.append(Tank((left, bottom), TANK_WIDTH, TANK_HEIGHT, 13, closed=end.kind == "vessel"))
        wall = left + TANK_WIDTH * (side > 0)
        if end.kind == "pulper":
            blades = (
                (centre - 4, bottom + 4),
                (centre + 4, bottom + 2),
                (centre + 4, bottom + 4),
                (centre - 4, bottom + 2),
            )
            self._parts += [Stroke(((centre, bottom), (centre, bottom + 3))), Shape(blades, "metal")]
        elif end.kind == "overflow tank":
            self._parts += [
                Pipe(((wall, level), (wall + side * 3, level), (wall + side * 3, level - 6)), 0.35),
                Symbol("arrow", (wall + side * 3, level - 7), -90),
            ]
        elif end.kind == "pumped tank":
            self._parts += [
                Pipe(((wall, bottom + 3), (wall + 14, bottom + 3)), 0.5),
                Symbol("pump", (wall + 7, bottom + 3), size=3),
            ]

    def _level_mark(self, at: XY) -> None:
        x, y = at
        self._parts.append(Shape(((x, y), (x - 1.1, y + 1.8), (x + 1.1, y + 1.8))))
