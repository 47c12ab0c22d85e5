"""The lecture's two opening examples (A and B) and its six exercises. A key ends with its problem's name."""

from math import sqrt

from solutions.assignments import piston_lecture as lecture
from solutions.assignments.piston_drills import figures
from solutions.assignments.piston_drills.fresh_ranges import flows_4, flows_5, rods, strokes
from solutions.assignments.piston_lecture import from_to
from solutions.model.choices import Between
from solutions.model.method import Method
from solutions.model.steps import Draw
from solutions.model.units import UNITS
from solutions.physics import hydraulics, piston_pumps
from solutions.physics.piston_pumps import PISTON_SPEED_FACTOR, TRIPLEX
from variants.messages import Text, _

FRACTION, PER_CENT = (0.01, 1), (1, 100)
DRIVE_MARGIN = 0.2  # How far a drive's speed may be from the computed one.

work = Method(
    statement=[_("Solve eight short problems on piston pumps. They do not depend on one another.")],
    formula_units=["kW", "rpm"],
    numbered=False,
)
work.assume(
    _("The pumps move water. Pressures are gauge pressures, and 1 kgf/cm² is 98 100 Pa."),
    _("In problem B the piston's speed is taken as the lecture has it: $v$ = 0.5·$S$·$n$/60."),
)


def of(problem: str, label: Text) -> Text:
    """All the givens stand in one table, so each label names its problem."""
    return _("{problem}. {label}", problem=problem, label=label)


# A. The flow of a feed pump

work.section(_("Problem {problem}", problem="A"), _("Find the actual flow of a single-acting feed pump."))
work.given("bore_a", "D_A", "mm", of("A", _("Piston diameter")), fresh=Draw(150, 380, 10))
work.given("stroke_a", "S_A", "mm", of("A", _("Piston stroke")), fresh=lambda bore_a: strokes(bore_a))
work.given("speed_a", "n_A", "rpm", of("A", _("Double strokes a minute")), fresh=Draw(80, 200, 10))
work.given(
    "volumetric_efficiency_a",
    _("η_vol"),
    "%",
    of("A", _("Volumetric efficiency")),
    within=PER_CENT,
    fresh=Draw(85, 96, 1),
)
work.show(figures.single_acting_pump)


@work.computed(
    "Q_A",
    "m3/h",
    _("Actual flow of the pump"),
    r"\dfrac{π \cdot <bore_a>^2}{4} \cdot \dfrac{<stroke_a> \cdot <speed_a>}{60} \cdot <volumetric_efficiency_a>",
)
def flow_a(bore_a: float, stroke_a: float, speed_a: float, volumetric_efficiency_a: float) -> float:
    return piston_pumps.delivered_flow(bore_a, stroke_a, speed_a, volumetric_efficiency_a)


# B. The sizes and the drive of a triplex pump

work.section(
    _("Problem {problem}", problem="B"),
    _(
        "Size a triplex single-acting pump for the given flow and pressure. Take a drive with a round speed, correct "
        "the stroke for it and check the flow. Then find the power of the drive."
    ),
)
work.given("flow_b", "Q_B", "m3/h", of("B", _("Actual flow of the pump")), fresh=Draw(90, 360, 3))
work.given("pressure_b", "p_B", "kgf/cm2", of("B", _("Delivery pressure")), fresh=Draw(3, 9, 0.5))
work.given(
    "motor_efficiency_b", _("η_em"), "%", of("B", _("Efficiency of the electric motor")), default=95, within=PER_CENT
)
work.show(figures.triplex_pump)


@work.computed("H_B", "m", _("Pump head"), r"\dfrac{<pressure_b>}{<density> \cdot <g>}")
def head_b(pressure_b: float, density: float, g: float) -> float:
    return hydraulics.pressure_head(pressure_b, density, g)


@work.computed("q", "l/s", _("Flow of one cylinder"), r"\dfrac{<flow_b>}{3}")
def cylinder_flow_b(flow_b: float) -> float:
    return flow_b / TRIPLEX.pistons


@work.choice("ψ", "", _("Ratio of stroke to bore"), note=from_to(lecture.STROKE_RATIO))
def stroke_ratio_b() -> Between:
    return lecture.STROKE_RATIO


@work.choice("v", "m/s", _("Speed of the piston"), note=from_to(lecture.PISTON_SPEED))
def piston_speed_b() -> Between:
    return lecture.PISTON_SPEED


@work.choice(_("η_vol,B"), "", _("Volumetric efficiency"), note=from_to(lecture.VOLUMETRIC_EFFICIENCY))
def volumetric_efficiency_b() -> Between:
    return lecture.VOLUMETRIC_EFFICIENCY


@work.computed(
    "D_B",
    "mm",
    _("Piston diameter"),
    r"\sqrt{\dfrac{4 \cdot 0.5 \cdot <cylinder_flow_b>}{π \cdot <piston_speed_b> \cdot <volumetric_efficiency_b>}}",
)
def bore_b(cylinder_flow_b: float, piston_speed_b: float, volumetric_efficiency_b: float) -> float:
    area = PISTON_SPEED_FACTOR * cylinder_flow_b / (piston_speed_b * volumetric_efficiency_b)
    return sqrt(area / hydraulics.circle_area(1))


@work.computed("S_0", "mm", _("Stroke before correction"), r"<stroke_ratio_b> \cdot <bore_b>")
def first_stroke_b(stroke_ratio_b: float, bore_b: float) -> float:
    return stroke_ratio_b * bore_b


@work.computed(
    "n_0", "rpm", _("Speed before correction"), r"\dfrac{60 \cdot <piston_speed_b>}{0.5 \cdot <first_stroke_b>}"
)
def first_speed_b(piston_speed_b: float, first_stroke_b: float) -> float:
    return piston_speed_b / (PISTON_SPEED_FACTOR * first_stroke_b)


@work.choice(
    "n_B", "rpm", _("Speed of the drive"), note=_("Allowed: within {margin} % of $n_0$.", margin=100 * DRIVE_MARGIN)
)
def speed_b(first_speed_b: float) -> Between:
    low, high = (1 - DRIVE_MARGIN) * first_speed_b, (1 + DRIVE_MARGIN) * first_speed_b
    rounded = (step * round(first_speed_b / step) for step in map(UNITS["rpm"].to_si, (50, 10)))
    return Between(low, high, default=next((each for each in rounded if low <= each <= high), first_speed_b))


@work.computed("S_B", "mm", _("Corrected stroke"), r"<first_stroke_b> \cdot \dfrac{<first_speed_b>}{<speed_b>}")
def stroke_b(first_stroke_b: float, first_speed_b: float, speed_b: float) -> float:
    return first_stroke_b * first_speed_b / speed_b


@work.computed(
    _("q_check"),
    "l/s",
    _("Check of one cylinder's flow"),
    r"\dfrac{π \cdot <bore_b>^2}{4} \cdot \dfrac{<stroke_b> \cdot <speed_b>}{60} \cdot <volumetric_efficiency_b>",
)
def checked_flow_b(bore_b: float, stroke_b: float, speed_b: float, volumetric_efficiency_b: float) -> float:
    return piston_pumps.delivered_flow(bore_b, stroke_b, speed_b, volumetric_efficiency_b)


@work.choice("η", "", _("Efficiency of the pump"), note=from_to(lecture.PUMP_EFFICIENCY))
def efficiency_b() -> Between:
    return lecture.PUMP_EFFICIENCY


@work.choice(_("η_tr,B"), "", _("Efficiency of the transmission"), note=from_to(lecture.TRANSMISSION_EFFICIENCY))
def transmission_efficiency_b() -> Between:
    return lecture.TRANSMISSION_EFFICIENCY


@work.computed(
    "N_B",
    "kW",
    _("Power that the motor draws"),
    r"\dfrac{3 \cdot <pressure_b> \cdot <cylinder_flow_b>}"
    r"{1000 \cdot <efficiency_b> \cdot <motor_efficiency_b> \cdot <transmission_efficiency_b>}",
)
def drawn_power_b(
    pressure_b: float,
    cylinder_flow_b: float,
    efficiency_b: float,
    motor_efficiency_b: float,
    transmission_efficiency_b: float,
) -> float:
    efficiency = efficiency_b * motor_efficiency_b * transmission_efficiency_b
    return TRIPLEX.pistons * pressure_b * cylinder_flow_b / efficiency


@work.choice("φ_B", "", _("Reserve factor for overloads"), note=from_to(lecture.RESERVE))
def reserve_b() -> Between:
    return lecture.RESERVE


@work.computed(_("N_mot,B"), "kW", _("Power of the motor"), r"<reserve_b> \cdot <drawn_power_b>")
def power_b(reserve_b: float, drawn_power_b: float) -> float:
    return reserve_b * drawn_power_b


# Exercises 1 to 5: theoretical flows and delivery coefficients

work.section(
    _("Problem {problem}", problem="1"),
    _("Find the theoretical flow of a single-acting pump. Its scheme is in problem A."),
)
work.given("bore_1", "D_1", "mm", of("1", _("Piston diameter")), fresh=Draw(80, 180, 5))
work.given("stroke_1", "S_1", "mm", of("1", _("Piston stroke")), fresh=lambda bore_1: strokes(bore_1))
work.given("speed_1", "n_1", "rpm", of("1", _("Double strokes a minute")), fresh=Draw(50, 120, 5))


@work.computed(
    _("Q_theor{problem}", problem="1"),
    "l/min",
    _("Theoretical flow"),
    r"\dfrac{π \cdot <bore_1>^2}{4} \cdot \dfrac{<stroke_1> \cdot <speed_1>}{60}",
)
def flow_1(bore_1: float, stroke_1: float, speed_1: float) -> float:
    return piston_pumps.theoretical_flow(bore_1, stroke_1, speed_1, pistons=1, chambers=1)


work.section(
    _("Problem {problem}", problem="2"),
    _("Find the theoretical flow of a single-acting pump with three plungers. They work as in problem B."),
)
work.given("bore_2", "D_2", "mm", of("2", _("Piston diameter")), fresh=Draw(30, 70, 5))
work.given("stroke_2", "S_2", "mm", of("2", _("Piston stroke")), fresh=lambda bore_2: strokes(bore_2))
work.given("speed_2", "n_2", "rpm", of("2", _("Double strokes a minute")), fresh=Draw(200, 400, 10))


@work.computed(
    _("Q_theor{problem}", problem="2"),
    "l/min",
    _("Theoretical flow"),
    r"3 \cdot \dfrac{π \cdot <bore_2>^2}{4} \cdot \dfrac{<stroke_2> \cdot <speed_2>}{60}",
)
def flow_2(bore_2: float, stroke_2: float, speed_2: float) -> float:
    return piston_pumps.theoretical_flow(bore_2, stroke_2, speed_2, pistons=3, chambers=3)


work.section(
    _("Problem {problem}", problem="3"), _("Find the theoretical flow of a double-acting pump with two pistons.")
)
work.given("bore_3", "D_3", "mm", of("3", _("Piston diameter")), fresh=Draw(70, 150, 5))
work.given("rod_diameter_3", "d_3", "mm", of("3", _("Rod diameter")), fresh=lambda bore_3: rods(bore_3))
work.given("stroke_3", "S_3", "mm", of("3", _("Piston stroke")), fresh=lambda bore_3: strokes(bore_3))
work.given("speed_3", "n_3", "rpm", of("3", _("Double strokes a minute")), fresh=Draw(60, 120, 5))
work.show(figures.duplex_pump)


@work.computed(
    _("Q_theor{problem}", problem="3"),
    "l/min",
    _("Theoretical flow"),
    r"2 \cdot \dfrac{π \cdot (2 \cdot <bore_3>^2 - <rod_diameter_3>^2)}{4}"
    r" \cdot \dfrac{<stroke_3> \cdot <speed_3>}{60}",
)
def flow_3(bore_3: float, stroke_3: float, speed_3: float, rod_diameter_3: float) -> float:
    return piston_pumps.theoretical_flow(bore_3, stroke_3, speed_3, pistons=2, chambers=4, rod_diameter=rod_diameter_3)


work.section(
    _("Problem {problem}", problem="4"), _("Find the delivery coefficient of a single-acting pump with three plungers.")
)
work.given("bore_4", "D_4", "mm", of("4", _("Piston diameter")), fresh=Draw(35, 70, 5))
work.given("stroke_4", "S_4", "mm", of("4", _("Piston stroke")), fresh=lambda bore_4: strokes(bore_4))
work.given("speed_4", "n_4", "rpm", of("4", _("Double strokes a minute")), fresh=Draw(125, 300, 25))
work.given("flow_4", "Q_4", "l/min", of("4", _("Actual flow of the pump")), fresh=flows_4)


@work.computed(
    _("Q_theor{problem}", problem="4"),
    "l/min",
    _("Theoretical flow"),
    r"3 \cdot \dfrac{π \cdot <bore_4>^2}{4} \cdot \dfrac{<stroke_4> \cdot <speed_4>}{60}",
)
def theoretical_flow_4(bore_4: float, stroke_4: float, speed_4: float) -> float:
    return piston_pumps.theoretical_flow(bore_4, stroke_4, speed_4, pistons=3, chambers=3)


@work.computed("η_4", "", _("Delivery coefficient"), r"\dfrac{<flow_4>}{<theoretical_flow_4>}")
def coefficient_4(flow_4: float, theoretical_flow_4: float) -> float:
    return piston_pumps.delivery_coefficient(flow_4, theoretical_flow_4)


work.section(
    _("Problem {problem}", problem="5"), _("Find the delivery coefficient of a double-acting pump with two pistons.")
)
work.given("bore_5", "D_5", "mm", of("5", _("Piston diameter")), fresh=Draw(105, 170, 5))
work.given("rod_diameter_5", "d_5", "mm", of("5", _("Rod diameter")), fresh=lambda bore_5: rods(bore_5))
work.given("stroke_5", "S_5", "mm", of("5", _("Piston stroke")), fresh=lambda bore_5: strokes(bore_5))
work.given("speed_5", "n_5", "rpm", of("5", _("Double strokes a minute")), fresh=Draw(55, 100, 5))
work.given("flow_5", "Q_5", "l/min", of("5", _("Actual flow of the pump")), fresh=flows_5)


@work.computed(
    _("Q_theor{problem}", problem="5"),
    "l/min",
    _("Theoretical flow"),
    r"2 \cdot \dfrac{π \cdot (2 \cdot <bore_5>^2 - <rod_diameter_5>^2)}{4}"
    r" \cdot \dfrac{<stroke_5> \cdot <speed_5>}{60}",
)
def theoretical_flow_5(bore_5: float, stroke_5: float, speed_5: float, rod_diameter_5: float) -> float:
    return piston_pumps.theoretical_flow(bore_5, stroke_5, speed_5, pistons=2, chambers=4, rod_diameter=rod_diameter_5)


@work.computed("η_5", "", _("Delivery coefficient"), r"\dfrac{<flow_5>}{<theoretical_flow_5>}")
def coefficient_5(flow_5: float, theoretical_flow_5: float) -> float:
    return piston_pumps.delivery_coefficient(flow_5, theoretical_flow_5)


# Exercise 6: the power of a motor

work.section(_("Problem {problem}", problem="6"), _("Find the power of the motor that a piston pump needs."))
work.given("head_6", "H_6", "m", of("6", _("Pump head")), fresh=Draw(500, 1500, 50))
work.given("flow_6", "Q_6", "l/s", of("6", _("Actual flow of the pump")), fresh=Draw(15, 50, 1))
work.given(
    "hydraulic_efficiency_6",
    _("η_hyd"),
    "",
    of("6", _("Hydraulic efficiency")),
    within=FRACTION,
    fresh=Draw(0.82, 0.94, 0.01),
)
work.given(
    "mechanical_efficiency_6",
    _("η_mech"),
    "",
    of("6", _("Mechanical efficiency")),
    within=FRACTION,
    fresh=Draw(0.84, 0.92, 0.01),
)
work.given(
    "transmission_efficiency_6",
    _("η_tr"),
    "",
    of("6", _("Efficiency of the transmission")),
    within=FRACTION,
    fresh=(0.92, 0.98),
)
work.given("reserve_6", "φ", "", of("6", _("Reserve factor for overloads")), within=(1, 2), fresh=(1.05, 1.1, 1.15))
work.given("g_6", "g_6", "m/s2", of("6", _("Acceleration of gravity")), default=9.8)
work.given("density", "ρ", "kg/m3", _("Density of water"), default=1000, assumed=True)
work.given("g", "g", "m/s2", _("Acceleration of gravity"), default=9.81, assumed=True)


@work.computed(
    "N_6",
    "kW",
    _("Power at the pump's shaft"),
    r"\dfrac{<flow_6> \cdot <density> \cdot <g_6> \cdot <head_6>}"
    r"{1000 \cdot <hydraulic_efficiency_6> \cdot <mechanical_efficiency_6>}",
)
def shaft_power_6(
    flow_6: float,
    head_6: float,
    hydraulic_efficiency_6: float,
    mechanical_efficiency_6: float,
    density: float,
    g_6: float,
) -> float:
    return hydraulics.shaft_power(flow_6, head_6, hydraulic_efficiency_6 * mechanical_efficiency_6, density, g_6)


@work.computed(
    _("N_mot"), "kW", _("Power of the motor"), r"<reserve_6> \cdot \dfrac{<shaft_power_6>}{<transmission_efficiency_6>}"
)
def power_6(shaft_power_6: float, reserve_6: float, transmission_efficiency_6: float) -> float:
    return piston_pumps.drive_power(shaft_power_6, reserve_6, transmission_efficiency_6)
