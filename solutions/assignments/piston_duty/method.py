"""The lecture's control problem 1, in its order."""

from solutions.assignments import piston_lecture as lecture
from solutions.assignments.piston_duty import figures, fresh_ranges
from solutions.assignments.piston_lecture import from_to
from solutions.model.choices import Between
from solutions.model.method import Method
from solutions.model.steps import Draw
from solutions.physics import hydraulics, piston_pumps
from solutions.physics.dead_ends import NoSolution
from solutions.physics.piston_pumps import PUMP_TYPES, PumpType
from variants.messages import _

work = Method(
    statement=[
        _(
            "Tell the type of a piston pump from its numbers of pistons and working chambers. Find its actual flow, "
            "its head and the power of its motor, and write down its technical characteristic."
        )
    ],
    formula_units=["kW", "rpm"],
)


work.given("pistons", "i", "", _("Number of pistons"), among=(1, 2, 3), fresh=(2, 3))
work.given(
    "chambers",
    "z",
    "",
    _("Number of working chambers"),
    among=(1, 2, 3, 4),
    fresh=lambda pistons: (3,) if pistons == 3 else (4,),
)
work.given(
    "speed",
    "n",
    "rpm",
    _("Double strokes a minute"),
    fresh=lambda pistons: Draw(90, 150, 5) if pistons == 3 else Draw(50, 95, 5),
)
work.given("stroke", "S", "m", _("Piston stroke"), fresh=lambda bore: Draw(1.2 * bore, 2 * bore, 0.01))
work.given("bore", "D", "m", _("Cylinder bore"), fresh=Draw(0.1, 0.2, 0.01))
work.given("pressure", _("p_del"), "MPa", _("Delivery pressure"), fresh=fresh_ranges.pressures_for)
work.given("rod_diameter", "d", "m", _("Rod diameter"), fresh=lambda bore: Draw(0.3 * bore, 0.5 * bore, 0.005))
work.given("density", "ρ", "kg/m3", _("Density of water"), default=1000, assumed=True)
work.given("g", "g", "m/s2", _("Acceleration of gravity"), default=9.81, assumed=True)
work.assume(
    _("The pump moves water. It draws at atmospheric pressure, and the delivery pressure is a gauge pressure."),
    _("The problem gives no efficiencies. Choose them within the lecture's ranges, which stand beside each step."),
)


@work.helper()
def pump(pistons: float, chambers: float) -> PumpType:
    for each in PUMP_TYPES:
        if (each.pistons, each.chambers) == (pistons, chambers):
            return each
    raise NoSolution


work.show(figures.cylinders)
work.show(figures.scheme, worked=True)


work.section(
    _("The pump's type"),
    _("Each piston works in a cylinder of one of the two kinds that are drawn above. Find which kind yours are."),
)


@work.conclusion(_("Type of pump"), {each.key: each.name for each in PUMP_TYPES})
def pump_type(pump: PumpType) -> str:
    return pump.key


work.section(
    _("Flow and head"),
    _(
        "In one double stroke, a chamber sweeps $F$·$S$, where $F$ is the piston's area. One that the rod passes "
        "through "
        "sweeps ($F$ − $f$)·$S$, where $f$ is the rod's area."
    ),
)


@work.computed(
    _("Q_theor"),
    "l/s",
    _("Theoretical flow"),
    r"\dfrac{π}{4} \cdot \left(<chambers> \cdot <bore>^2 - (<chambers> - <pistons>) \cdot <rod_diameter>^2\right)"
    r" \cdot \dfrac{<stroke> \cdot <speed>}{60}",
    formula_hidden=True,
    note=_("Put together the formula for your type of pump."),
)
def theoretical_flow(
    bore: float, stroke: float, speed: float, pistons: float, chambers: float, rod_diameter: float
) -> float:
    return piston_pumps.theoretical_flow(bore, stroke, speed, pistons, chambers, rod_diameter)


@work.choice(
    _("η_vol"), "", _("Delivery coefficient (volumetric efficiency)"), note=from_to(lecture.VOLUMETRIC_EFFICIENCY)
)
def volumetric_efficiency() -> Between:
    return lecture.VOLUMETRIC_EFFICIENCY


@work.computed("Q", "l/s", _("Actual flow of the pump"), r"<volumetric_efficiency> \cdot <theoretical_flow>")
def flow(volumetric_efficiency: float, theoretical_flow: float) -> float:
    return volumetric_efficiency * theoretical_flow


@work.computed("H", "m", _("Pump head"), r"\dfrac{<pressure>}{<density> \cdot <g>}")
def head(pressure: float, density: float, g: float) -> float:
    return hydraulics.pressure_head(pressure, density, g)


work.section(
    _("Power of the motor"),
    _(
        "The lecture has two ways, and either earns the mark. The first takes the actual flow, and for $η$ the product "
        "of the hydraulic efficiency (0.8 to 0.94) and the mechanical one (0.84 to 0.95). The second takes the "
        "theoretical flow, and for $η$ the overall efficiency."
    ),
    _(
        "Physics pairs them the other way, and that earns the mark too: the actual flow goes with the overall "
        "efficiency, which includes leakage, and the theoretical flow with the product."
    ),
)


@work.choice("η", "", _("Efficiency of the pump"), note=from_to(lecture.PUMP_EFFICIENCY))
def efficiency() -> Between:
    return lecture.PUMP_EFFICIENCY


@work.computed(
    "N",
    "kW",
    _("Power at the pump's shaft"),
    r"\dfrac{<flow> \cdot <density> \cdot <g> \cdot <head>}{1000 \cdot <efficiency>}",
)
def shaft_power(flow: float, head: float, efficiency: float, density: float, g: float) -> float:
    return hydraulics.shaft_power(flow, head, efficiency, density, g)


@work.choice(
    _("η_tr"),
    "",
    _("Efficiency of the transmission"),
    note=_("{range} V-belts have the lowest, and a chain the highest.", range=from_to(lecture.TRANSMISSION_EFFICIENCY)),
)
def transmission_efficiency() -> Between:
    return lecture.TRANSMISSION_EFFICIENCY


@work.choice(
    "φ",
    "",
    _("Reserve factor for overloads"),
    note=_("{range} Large pumps need less than small ones.", range=from_to(lecture.RESERVE)),
)
def reserve() -> Between:
    return lecture.RESERVE


@work.computed(
    _("N_mot"), "kW", _("Power of the motor"), r"<reserve> \cdot \dfrac{<shaft_power>}{<transmission_efficiency>}"
)
def power(shaft_power: float, reserve: float, transmission_efficiency: float) -> float:
    return piston_pumps.drive_power(shaft_power, reserve, transmission_efficiency)


work.section(
    _("Technical characteristic"),
    _("The type, sizes, speed and pressure stand above. Complete the characteristic, in the units shown."),
)


@work.computed(_("Q_rated"), "m3/h", _("Rated flow of the pump"), "<flow>")
def rated_flow(flow: float) -> float:
    return flow


@work.computed(_("H_rated"), "m", _("Rated head of the pump"), "<head>")
def rated_head(head: float) -> float:
    return head


@work.computed(_("N_rated"), "kW", _("Rated power of the drive"), "<power>")
def rated_power(power: float) -> float:
    return power
