"""Piston pumps in section, and the installation in which one lifts water."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import cos, radians, sin, sqrt
from typing import Literal

from solutions.figures.schemes import XY, Dimension, Label, Part, Pipe, Scheme, Shape, Stroke, Symbol, Tank
from solutions.model.values import Words
from solutions.physics.piston_pumps import PumpType
from variants.messages import _

# Millimetres on the page. Cylinders lie one above another, with their heads to the left.
SUCTION_MAIN, DELIVERY_MAIN, HEAD_END, CRANK_END, SHAFT = 12, 22, 38, 90, 144
RADIUS, WALL, PISTON, ROD_RADIUS = 5, 1.3, 5, 1.1
CRANK, CONNECTING_ROD, ROD = 10, 32, 47
CHEST, BRANCH, PITCH, MARGIN = 11.5, 13.5, 31, 21
LEGEND = (
    _("cylinder"),
    _("piston"),
    _("piston rod"),
    _("crosshead"),
    _("connecting rod"),
    _("crank"),
    _("suction valve"),
    _("delivery valve"),
    _("suction line"),
    _("delivery line"),
)


@dataclass(frozen=True)
class Cylinder:
    """A cylinder on the axis `y`, with its crank turned by `angle` degrees."""

    y: float
    angle: float
    double_acting: bool

    @property
    def pin(self) -> XY:
        return SHAFT + CRANK * cos(radians(self.angle)), self.y + CRANK * sin(radians(self.angle))

    @property
    def crosshead(self) -> float:
        return self.pin[0] - sqrt(CONNECTING_ROD**2 - (self.pin[1] - self.y) ** 2)

    @property
    def piston(self) -> float:
        return self.crosshead - ROD

    @property
    def ports(self) -> tuple[float, ...]:
        return (HEAD_END + 4, CRANK_END - 4) if self.double_acting else (HEAD_END + 4,)


def pump_scheme(pump: PumpType, title: Words = "", *, stroke: Words = "$S$", rod: Words = "$d$") -> Scheme:
    """The caption names the type, unless a `title` is given."""
    phase = (180 if pump.double_acting else 360) / pump.pistons
    height = 2 * MARGIN + PITCH * (pump.pistons - 1)
    cylinders = [
        Cylinder(height - MARGIN - PITCH * number, 65 + phase * number, pump.double_acting)
        for number in range(pump.pistons)
    ]
    parts = [
        *_pipes(cylinders, height),
        *(part for cylinder in cylinders for part in (*_body(cylinder), *_moving_parts(cylinder))),
        *_dimensions(cylinders[0], stroke, rod),
        *_numbers(cylinders[0]),
    ]
    if len(cylinders) > 1:
        # The cranks are on one shaft, which the section unfolds.
        parts.append(Stroke(((SHAFT, cylinders[0].y), (SHAFT, cylinders[-1].y)), dashed=True))
    return Scheme(title or pump.name, 165, height, tuple(parts), LEGEND)


def _box(left: float, right: float, y: float, half: float, fill: Literal["white", "liquid", "metal"]) -> Shape:
    return Shape(((left, y - half), (right, y - half), (right, y + half), (left, y + half)), fill)


def _pipes(cylinders: list[Cylinder], height: float) -> Iterator[Part]:
    top, bottom = cylinders[0].y, cylinders[-1].y
    yield Pipe(((SUCTION_MAIN, 1), (SUCTION_MAIN, top - BRANCH)))
    yield Pipe(((DELIVERY_MAIN, bottom + BRANCH), (DELIVERY_MAIN, height - 1)))
    yield Symbol("arrow", (SUCTION_MAIN, 4), angle=90)
    yield Symbol("arrow", (DELIVERY_MAIN, height - 2), angle=90)
    yield Label((SUCTION_MAIN - 8, 8), "9", to=(SUCTION_MAIN, 6.5))
    yield Label((DELIVERY_MAIN - 9, height - 4), "10", to=(DELIVERY_MAIN, height - 5.5))
    for cylinder in cylinders:
        above, below = cylinder.y + BRANCH, cylinder.y - BRANCH
        # A gap shows that a suction branch passes behind the delivery main.
        gap = 0 if cylinder.y == bottom else 1.4
        yield Pipe(((SUCTION_MAIN, below), (DELIVERY_MAIN - gap, below)))
        for port in cylinder.ports:
            yield Pipe(((DELIVERY_MAIN + gap, below), (port, below), (port, cylinder.y)))
            yield Pipe(((DELIVERY_MAIN, above), (port, above), (port, cylinder.y)))
        yield Symbol("dot", (SUCTION_MAIN, below))
        yield Symbol("dot", (DELIVERY_MAIN, above))


def _body(cylinder: Cylinder) -> Iterator[Part]:
    y = cylinder.y
    yield _box(HEAD_END - WALL, CRANK_END + WALL * cylinder.double_acting, y, RADIUS + WALL, "metal")
    if not cylinder.double_acting:
        yield _box(cylinder.piston, CRANK_END, y, RADIUS, "white")
    # The liquid in the bore and in the valve chests is one outline, so that no line parts them.
    end = CRANK_END if cylinder.double_acting else cylinder.piston
    edge: list[XY] = [(HEAD_END, RADIUS)]
    for port in cylinder.ports:
        edge += [(port - 2.6, RADIUS), (port - 2.6, CHEST), (port + 2.6, CHEST), (port + 2.6, RADIUS)]
    edge.append((end, RADIUS))
    yield Shape((*((x, y + up) for x, up in edge), *((x, y - up) for x, up in reversed(edge))), "liquid")
    for port in cylinder.ports:
        yield from _ball_valve(port, y + RADIUS + 1.7)
        yield from _ball_valve(port, y - CHEST + 1.2)


def _ball_valve(x: float, seat: float) -> Iterator[Part]:
    """It opens upwards."""
    for side in (-1, 1):
        wall = x + 2.6 * side
        yield Shape(((wall, seat - 0.5), (x + 0.8 * side, seat - 0.5), (wall, seat + 1.4)), "black")
    yield Symbol("circle", (x, seat + 1.1), size=1.5)


def _moving_parts(cylinder: Cylinder) -> Iterator[Part]:
    y, crosshead = cylinder.y, cylinder.crosshead
    middle = SHAFT - CONNECTING_ROD
    yield _box(cylinder.piston, crosshead, y, ROD_RADIUS, "metal")
    yield _box(cylinder.piston - PISTON / 2, cylinder.piston + PISTON / 2, y, RADIUS, "metal")
    for side in (-1, 1):
        yield Pipe(((middle - CRANK - 3, y + 3.4 * side), (middle + CRANK + 3, y + 3.4 * side)), width=0.5)
    yield _box(crosshead - 3, crosshead + 3, y, 2.8, "metal")
    turn = map(radians, range(0, 361, 6))
    yield Stroke(tuple((SHAFT + CRANK * cos(angle), y + CRANK * sin(angle)) for angle in turn), dashed=True)
    yield Pipe(((crosshead, y), cylinder.pin), width=0.8)
    yield Pipe(((SHAFT, y), cylinder.pin), width=1.4)
    for joint, size in (((crosshead, y), 1), (cylinder.pin, 1.1), ((SHAFT, y), 1.8)):
        yield Symbol("circle", joint, size=size)


def _dimensions(cylinder: Cylinder, stroke: Words, rod: Words) -> Iterator[Part]:
    y, middle = cylinder.y, SHAFT - CONNECTING_ROD - ROD
    yield Dimension((HEAD_END + 11, y - RADIUS), (HEAD_END + 11, y + RADIUS), "$D$")
    yield Dimension((middle - CRANK, y + 8.3), (middle + CRANK, y + 8.3), stroke)
    for dead_centre in (middle - CRANK, middle + CRANK):
        yield Stroke(((dead_centre, y + RADIUS + WALL), (dead_centre, y + 9.5)))
    yield Label((SHAFT + CRANK + 4, y + 5), "$n$")
    yield Symbol("arrow", (SHAFT + CRANK, y), angle=90)
    if cylinder.double_acting:
        yield Label((CRANK_END + 9, y + 9), rod, to=(CRANK_END + 4, y + ROD_RADIUS))


def _numbers(cylinder: Cylinder) -> Iterator[Label]:
    y, (pin_x, pin_y), port = cylinder.y, cylinder.pin, cylinder.ports[0]
    yield Label((HEAD_END - 8, y), "1", to=(HEAD_END - WALL, y + 1))
    yield Label((cylinder.piston - 5, y - 10), "2", to=(cylinder.piston, y - 3))
    yield Label((CRANK_END + 8, y - 10), "3", to=(CRANK_END + 4, y - ROD_RADIUS))
    yield Label((cylinder.crosshead - 5, y - 10), "4", to=(cylinder.crosshead - 1.5, y - 2))
    yield Label((SHAFT - 17, y + 12), "5", to=((cylinder.crosshead + pin_x) / 2, (y + pin_y) / 2))
    yield Label((SHAFT + 12, y + 12), "6", to=((SHAFT + pin_x) / 2, (y + pin_y) / 2))
    yield Label((HEAD_END - 8, y - 8), "7", to=(port - 1.4, y - 9))
    yield Label((HEAD_END - 8, y + 9), "8", to=(port - 1.4, y + 8))


def lifting_scheme(lift: Words, suction: Words, delivery: Words, outlet_pressure: Words = "") -> Scheme:
    """The upper tank is closed if it has a pressure."""
    return Scheme(
        _("The installation"),
        width=140,
        height=42,
        parts=(
            Tank((6, 1), 26, 15, depth=9),
            Tank((92, 25), 26, 16, depth=9, closed=bool(outlet_pressure)),
            Pipe(((24, 4), (24, 20), (74, 20), (74, 29), (92, 29)), bend=2),
            Symbol("pump", (54, 20)),
            Symbol("arrow", (38, 20)),
            Symbol("arrow", (84, 29)),
            Label((37, 24), suction),
            Label((80, 33), delivery),
            Label((107, 37.8), outlet_pressure),
            Label((54, 27.5), _("pump")),
            Stroke(((32, 10), (126, 10)), dashed=True),
            Stroke(((118, 34), (126, 34)), dashed=True),
            Dimension((124, 10), (124, 34), lift),
        ),
    )
