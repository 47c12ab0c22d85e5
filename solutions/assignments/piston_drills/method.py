"""The lecture's two opening examples (A and B) and its six exercises. A key ends with its problem's name."""

from collections.abc import Callable
from math import sqrt
from typing import Any

from solutions.assignments import piston_lecture as lecture
from solutions.assignments.piston_lecture import (
    DUPLEX,
    PISTON_SPEED_FACTOR,
    SINGLE_ACTING,
    TRIPLEX,
    from_to,
    swept_flow,
)
from solutions.assignments.piston_schemes import pump_scheme
from solutions.model.choices import Between
from solutions.model.method import Method
from solutions.model.slips import FORGOTTEN_G, Slip, forgotten_efficiency, radius_for
from solutions.model.steps import Draw
from solutions.model.units import UNITS
from solutions.model.values import Words
from solutions.physics import hydraulics
from solutions.physics.dead_ends import NoSolution
from variants.messages import Text, _

FRACTION, PER_CENT = (0.01, 1), (1, 100)
DRIVE_MARGIN = 0.2  # How far a drive's speed may be from the computed one.
BORES_AND_SPEEDS = {  # In fresh variants, for each problem's pump.
    "A": (Draw(150, 380, 10), Draw(80, 200, 10)),
    "1": (Draw(80, 180, 5), Draw(50, 120, 5)),
    "2": (Draw(30, 70, 5), Draw(200, 400, 10)),
    "3": (Draw(70, 150, 5), Draw(60, 120, 5)),
    "4": (Draw(35, 70, 5), Draw(125, 300, 25)),
    "5": (Draw(105, 170, 5), Draw(55, 100, 5)),
}

work = Method(
    statement=[_("Solve eight short problems on piston pumps. They do not depend on one another.")],
    formula_units=["kW", "rpm"],
    numbered=False,
)
work.assume(
    _("The pumps move water. Pressures are gauge pressures, and 1 kgf/cm² is 98 100 Pa."),
    _("In problem B the piston's speed is taken as the lecture has it: $v$ = 0.5·$S$·$n$/60."),
)


def given(problem: str, name: str, symbol: Words, unit: str, label: Words, **details: Any) -> None:
    work.given(
        f"{name}_{problem.lower()}", symbol, unit, _("{problem}. {label}", problem=problem, label=label), **details
    )


def given_cylinder(problem: str, *, rod: bool = False) -> None:
    bores, speeds = BORES_AND_SPEEDS[problem]
    own = of(problem, "bore")

    def rods(bore: float) -> Draw:
        return Draw(0.35 * bore, 0.5 * bore, 5)

    def strokes(bore: float) -> Draw:
        return Draw(lecture.STROKE_RATIO.low * bore, min(lecture.STROKE_RATIO.high * bore, 600), 5 if bore < 80 else 10)

    given(problem, "bore", f"D_{problem}", "mm", _("Piston diameter"), fresh=bores)
    if rod:
        given(problem, "rod_diameter", f"d_{problem}", "mm", _("Rod diameter"), fresh=rods, uses=own)
    given(problem, "stroke", f"S_{problem}", "mm", _("Piston stroke"), fresh=strokes, uses=own)
    given(problem, "speed", f"n_{problem}", "rpm", _("Double strokes a minute"), fresh=speeds)


def of(problem: str, *names: str) -> dict[str, str]:
    """Feeds parameters from one problem's keys."""
    return {name: f"{name}_{problem.lower()}" for name in names}


def section(problem: str, text: Text) -> None:
    work.section(_("Problem {problem}", problem=problem), text)


def choose(key: str, symbol: Words, unit: str, label: Words, allowed: Between, **details: Any) -> None:
    work.choice(symbol, unit, label, key=key, note=from_to(allowed), weight=0.2, **details)(lambda: allowed)


CYLINDER = ("bore", "stroke", "speed")
SWEPT = r"\dfrac{π \cdot <bore>^2}{4} \cdot \dfrac{<stroke> \cdot <speed>}{60}"
DELIVERED = SWEPT + r" \cdot <volumetric_efficiency>"

# A. The flow of a feed pump

section("A", _("Find the actual flow of a single-acting feed pump."))
given_cylinder("A")
given("A", "volumetric_efficiency", _("η_vol"), "%", _("Volumetric efficiency"), within=PER_CENT, fresh=Draw(85, 96, 1))
work.figure()(lambda: pump_scheme(SINGLE_ACTING))


@work.computed(
    "Q_A",
    "m3/h",
    _("Actual flow of the pump"),
    DELIVERED,
    key="flow_a",
    uses=of("A", *CYLINDER, "volumetric_efficiency"),
    weight=3,
    slips=[radius_for("bore"), forgotten_efficiency("volumetric_efficiency")],
)
def delivered_flow(bore: float, stroke: float, speed: float, volumetric_efficiency: float) -> float:
    return swept_flow(bore, stroke, speed) * volumetric_efficiency


# B. The sizes and the drive of a triplex pump

section(
    "B",
    _(
        "Size a triplex single-acting pump for the given flow and pressure. Take a drive with a round speed, correct "
        "the stroke for it and check the flow. Then find the power of the drive."
    ),
)
given("B", "flow", "Q_B", "m3/h", _("Actual flow of the pump"), fresh=Draw(90, 360, 3))
given("B", "pressure", "p_B", "kgf/cm2", _("Delivery pressure"), fresh=Draw(3, 9, 0.5))
given("B", "motor_efficiency", _("η_em"), "%", _("Efficiency of the electric motor"), default=95, within=PER_CENT)
work.figure()(lambda: pump_scheme(TRIPLEX))
work.computed(
    "H_B",
    "m",
    _("Pump head"),
    r"\dfrac{<pressure>}{<density> \cdot <g>}",
    key="head_b",
    uses=of("B", "pressure"),
    slips=[FORGOTTEN_G],
)(hydraulics.pressure_head)


@work.computed("q", "l/s", _("Flow of one cylinder"), r"\dfrac{<flow_b>}{3}")
def cylinder_flow_b(flow_b: float) -> float:
    return flow_b / TRIPLEX.pistons


choose("stroke_ratio_b", "ψ", "", _("Ratio of stroke to bore"), lecture.STROKE_RATIO)
choose("piston_speed_b", "v", "m/s", _("Speed of the piston"), lecture.PISTON_SPEED)
choose(
    "volumetric_efficiency_b", _("η_vol,B"), "", _("Volumetric efficiency"), lecture.VOLUMETRIC_EFFICIENCY, at_most=1
)


@work.computed(
    "D_B",
    "mm",
    _("Piston diameter"),
    r"\sqrt{\dfrac{4 \cdot 0.5 \cdot <cylinder_flow_b>}{π \cdot <piston_speed_b> \cdot <volumetric_efficiency_b>}}",
    weight=2,
    slips=[
        forgotten_efficiency("volumetric_efficiency_b"),
        Slip(
            "whole_flow_in_one_cylinder",
            _("One cylinder seems to be sized for the whole pump's flow."),
            {"cylinder_flow_b": lambda flow: TRIPLEX.pistons * flow},
        ),
    ],
)
def bore_b(cylinder_flow_b: float, piston_speed_b: float, volumetric_efficiency_b: float) -> float:
    area = PISTON_SPEED_FACTOR * cylinder_flow_b / (piston_speed_b * volumetric_efficiency_b)
    return sqrt(area / hydraulics.circle_area(1))


@work.computed("S_0", "mm", _("Stroke before correction"), r"<stroke_ratio_b> \cdot <bore_b>", weight=0.5)
def first_stroke_b(stroke_ratio_b: float, bore_b: float) -> float:
    return stroke_ratio_b * bore_b


@work.computed(
    "n_0", "rpm", _("Speed before correction"), r"\dfrac{60 \cdot <piston_speed_b>}{0.5 \cdot <first_stroke_b>}"
)
def first_speed_b(piston_speed_b: float, first_stroke_b: float) -> float:
    return piston_speed_b / (PISTON_SPEED_FACTOR * first_stroke_b)


@work.choice(
    "n_B",
    "rpm",
    _("Speed of the drive"),
    note=_("Allowed: within {margin} % of $n_0$.", margin=100 * DRIVE_MARGIN),
    weight=0.2,
)
def speed_b(first_speed_b: float) -> Between:
    low, high = (1 - DRIVE_MARGIN) * first_speed_b, (1 + DRIVE_MARGIN) * first_speed_b
    rounded = (step * round(first_speed_b / step) for step in map(UNITS["rpm"].to_si, (50, 10)))
    return Between(low, high, default=next((each for each in rounded if low <= each <= high), first_speed_b))


@work.computed(
    "S_B", "mm", _("Corrected stroke"), r"<first_stroke_b> \cdot \dfrac{<first_speed_b>}{<speed_b>}", weight=0.5
)
def stroke_b(first_stroke_b: float, first_speed_b: float, speed_b: float) -> float:
    return first_stroke_b * first_speed_b / speed_b


work.computed(
    _("q_check"),
    "l/s",
    _("Check of one cylinder's flow"),
    DELIVERED,
    key="checked_flow_b",
    uses=of("B", *CYLINDER, "volumetric_efficiency"),
    weight=0.25,
)(delivered_flow)
choose("efficiency_b", "η", "", _("Efficiency of the pump"), lecture.PUMP_EFFICIENCY, at_most=1)
choose(
    "transmission_efficiency_b",
    _("η_tr,B"),
    "",
    _("Efficiency of the transmission"),
    lecture.TRANSMISSION_EFFICIENCY,
    at_most=1,
)


@work.computed(
    "N_B",
    "kW",
    _("Power that the motor draws"),
    r"\dfrac{3 \cdot <pressure> \cdot <flow>}"
    r"{1000 \cdot <efficiency> \cdot <motor_efficiency> \cdot <transmission_efficiency>}",
    uses={
        "flow": "cylinder_flow_b",
        **of("B", "pressure", "efficiency", "motor_efficiency", "transmission_efficiency"),
    },
    weight=2,
    slips=[forgotten_efficiency("motor_efficiency"), forgotten_efficiency("efficiency")],
)
def drawn_power_b(
    pressure: float, flow: float, efficiency: float, motor_efficiency: float, transmission_efficiency: float
) -> float:
    return TRIPLEX.pistons * pressure * flow / (efficiency * motor_efficiency * transmission_efficiency)


work.also("drawn_power_b", uses={"flow": "checked_flow_b"})(drawn_power_b)
choose("reserve_b", "φ_B", "", _("Reserve factor for overloads"), lecture.RESERVE)


@work.computed(_("N_mot,B"), "kW", _("Power of the motor"), r"<reserve_b> \cdot <drawn_power_b>", weight=0.5)
def power_b(reserve_b: float, drawn_power_b: float) -> float:
    return reserve_b * drawn_power_b


# Exercises 1 to 5: theoretical flows and delivery coefficients


def single_acting_flow(bore: float, stroke: float, speed: float) -> float:
    return swept_flow(bore, stroke, speed)


def triplex_flow(bore: float, stroke: float, speed: float) -> float:
    return swept_flow(bore, stroke, speed, TRIPLEX.pistons, TRIPLEX.chambers)


def duplex_flow(bore: float, stroke: float, speed: float, rod_diameter: float) -> float:
    if rod_diameter >= bore:
        raise NoSolution
    return swept_flow(bore, stroke, speed, DUPLEX.pistons, DUPLEX.chambers, rod_diameter)


def one_cylinder_of_two(bore: float, stroke: float, speed: float, rod_diameter: float) -> float:
    return duplex_flow(bore, stroke, speed, rod_diameter) / DUPLEX.pistons


def find_theoretical_flow(problem: str, key: str, pump: lecture.PumpType) -> None:
    given_cylinder(problem, rod=pump.double_acting)
    ways: dict[str, tuple[Callable[..., float], str, list[Slip]]] = {
        SINGLE_ACTING.key: (single_acting_flow, SWEPT, [radius_for("bore")]),
        TRIPLEX.key: (triplex_flow, r"3 \cdot " + SWEPT, [radius_for("bore")]),
        DUPLEX.key: (
            duplex_flow,
            r"2 \cdot \dfrac{π \cdot (2 \cdot <bore>^2 - <rod_diameter>^2)}{4}"
            r" \cdot \dfrac{<stroke> \cdot <speed>}{60}",
            [lecture.ROD_LEFT_OUT, radius_for("bore", "rod_diameter")],
        ),
    }
    function, formula, slips = ways[pump.key]
    symbol, uses = _("Q_theor{problem}", problem=problem), of(problem, *CYLINDER, "rod_diameter")
    work.computed(symbol, "l/min", _("Theoretical flow"), formula, key=key, uses=uses, weight=3, slips=slips)(function)
    if pump.pistons > 1:
        hint = _("Only one cylinder seems to be counted.")
        work.mistake(key, hint, name="one_cylinder")(one_cylinder_of_two if pump is DUPLEX else single_acting_flow)


def delivery_coefficient(flow: float, theoretical_flow: float) -> float:
    return flow / theoretical_flow


def ratio_inverted(flow: float, theoretical_flow: float) -> float:
    return 1 / delivery_coefficient(flow, theoretical_flow)


def find_delivery_coefficient(problem: str, pump: lecture.PumpType) -> None:
    def flows(drawn: Callable[[str], float]) -> Draw:
        """Those that give a delivery coefficient which real pumps have."""
        keys = of(problem, *CYLINDER, *["rod_diameter"] * pump.double_acting)
        sizes = {name: work.givens[key].unit.to_si(drawn(key)) for name, key in keys.items()}
        swept = UNITS["l/min"].from_si(swept_flow(pistons=pump.pistons, chambers=pump.chambers, **sizes))
        real = lecture.DELIVERY_COEFFICIENT_IN_SERVICE
        return Draw(real.low * swept, real.high * swept, 1 if swept < 300 else 10)

    find_theoretical_flow(problem, f"theoretical_flow_{problem}", pump)
    given(problem, "flow", f"Q_{problem}", "l/min", _("Actual flow of the pump"), fresh=flows)
    work.computed(
        f"η_{problem}",
        "",
        _("Delivery coefficient"),
        r"\dfrac{<flow>}{<theoretical_flow>}",
        key=f"coefficient_{problem}",
        uses=of(problem, "flow", "theoretical_flow"),
        at_most=1,
    )(delivery_coefficient)
    work.mistake(f"coefficient_{problem}", _("The ratio seems to be upside down."))(ratio_inverted)


section("1", _("Find the theoretical flow of a single-acting pump. Its scheme is in problem A."))
find_theoretical_flow("1", "flow_1", SINGLE_ACTING)

section("2", _("Find the theoretical flow of a single-acting pump with three plungers. They work as in problem B."))
find_theoretical_flow("2", "flow_2", TRIPLEX)

section("3", _("Find the theoretical flow of a double-acting pump with two pistons."))
work.figure()(lambda: pump_scheme(DUPLEX))
find_theoretical_flow("3", "flow_3", DUPLEX)

section("4", _("Find the delivery coefficient of a single-acting pump with three plungers."))
find_delivery_coefficient("4", TRIPLEX)

section("5", _("Find the delivery coefficient of a double-acting pump with two pistons."))
find_delivery_coefficient("5", DUPLEX)

# Exercise 6: the power of a motor

section("6", _("Find the power of the motor that a piston pump needs."))
given("6", "head", "H_6", "m", _("Pump head"), fresh=Draw(500, 1500, 50))
given("6", "flow", "Q_6", "l/s", _("Actual flow of the pump"), fresh=Draw(15, 50, 1))
given(
    "6",
    "hydraulic_efficiency",
    _("η_hyd"),
    "",
    _("Hydraulic efficiency"),
    within=FRACTION,
    fresh=Draw(0.82, 0.94, 0.01),
)
given(
    "6",
    "mechanical_efficiency",
    _("η_mech"),
    "",
    _("Mechanical efficiency"),
    within=FRACTION,
    fresh=Draw(0.84, 0.92, 0.01),
)
given(
    "6",
    "transmission_efficiency",
    _("η_tr"),
    "",
    _("Efficiency of the transmission"),
    within=FRACTION,
    fresh=(0.92, 0.98),
)
given("6", "reserve", "φ", "", _("Reserve factor for overloads"), within=(1, 2), fresh=(1.05, 1.1, 1.15))
given("6", "g", "g_6", "m/s2", _("Acceleration of gravity"), default=9.8)
work.given("density", "ρ", "kg/m3", _("Density of water"), default=1000, assumed=True)
work.given("g", "g", "m/s2", _("Acceleration of gravity"), default=9.81, assumed=True)


@work.computed(
    "N_6",
    "kW",
    _("Power at the pump's shaft"),
    r"\dfrac{<flow> \cdot <density> \cdot <g> \cdot <head>}"
    r"{1000 \cdot <hydraulic_efficiency> \cdot <mechanical_efficiency>}",
    uses=of("6", "flow", "head", "g", "hydraulic_efficiency", "mechanical_efficiency"),
    weight=3,
    slips=[
        FORGOTTEN_G,
        Slip(
            "multiplied_by_efficiency",
            _("The power seems to be multiplied by an efficiency. Divide by both: the lecture omits the brackets."),
            {"mechanical_efficiency": lambda efficiency: 1 / efficiency},
        ),
    ],
)
def shaft_power_6(
    flow: float, head: float, hydraulic_efficiency: float, mechanical_efficiency: float, density: float, g: float
) -> float:
    return hydraulics.shaft_power(flow, head, hydraulic_efficiency * mechanical_efficiency, density, g)


work.computed(
    _("N_mot"),
    "kW",
    _("Power of the motor"),
    r"<reserve> \cdot \dfrac{<shaft_power>}{<transmission_efficiency>}",
    key="power_6",
    uses=of("6", "shaft_power", "reserve", "transmission_efficiency"),
    slips=[lecture.RESERVE_LEFT_OUT, forgotten_efficiency("transmission_efficiency")],
)(lecture.drive_power)


@work.audit
def unreal_coefficient(coefficient_4: float, coefficient_5: float) -> Text | None:
    real = lecture.DELIVERY_COEFFICIENT_IN_SERVICE
    if odd := tuple(round(each, 3) for each in (coefficient_4, coefficient_5) if not real.allows(each)):
        return _(
            "A delivery coefficient comes to {values}, and real pumps have {low} to {high}.",
            values=odd,
            low=real.low,
            high=real.high,
        )
    return None
