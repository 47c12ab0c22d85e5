"""The lecture's control problem 2, in its order."""

from solutions.assignments import piston_lecture as lecture
from solutions.assignments.piston_speed import figures
from solutions.model.method import Method
from solutions.model.steps import Draw
from solutions.physics import hydraulics, piston_pumps
from variants.messages import _

work = Method(
    statement=[
        _(
            "A piston pump lifts water from a vessel at atmospheric pressure into an installation under the pressure "
            "$p_2$. Its suction and delivery pipes have the same bore. Find the pump's speed and the power that its "
            "electric motor draws."
        )
    ],
    formula_units=["kW", "rpm"],
)

PER_CENT = (1, 100)
work.given("bore", "D", "mm", _("Piston diameter"), fresh=Draw(110, 270, 10))
work.given("stroke", "X", "mm", _("Piston stroke"), fresh=lambda bore: Draw(max(bore, 200), min(2 * bore, 400), 10))
work.given("flow", "Q", "dm3/min", _("Actual flow of the pump"), fresh=Draw(300, 800, 10))
work.given("lift", _("h_lift"), "m", _("Height of the lift"), within=(0, 1000), fresh=Draw(10, 30, 1))
work.given("pressure", "p_2", "kgf/cm2", _("Pressure at the outlet"), fresh=Draw(2, 7, 0.1))
work.given("suction_loss", "Δh_1", "m", _("Loss in the suction line"), within=(0, 1000), fresh=Draw(1, 3, 0.1))
work.given("delivery_loss", "Δh_2", "m", _("Loss in the delivery line"), within=(0, 1000), fresh=Draw(2, 4, 0.1))
work.given("volumetric_efficiency", _("η_vol"), "%", _("Volumetric efficiency"), within=PER_CENT, fresh=Draw(75, 95, 1))
work.given(
    "efficiency",
    "η",
    "%",
    _("Overall efficiency of the pump"),
    within=PER_CENT,
    fresh=lambda volumetric_efficiency: Draw(max(65, 0.8 * volumetric_efficiency), 0.95 * volumetric_efficiency, 1),
)
work.given("transmission_efficiency", _("η_tr"), "%", _("Efficiency of the transmission"), default=100, within=PER_CENT)
work.given("motor_efficiency", _("η_em"), "%", _("Efficiency of the electric motor"), default=95, within=PER_CENT)
work.given("density", "ρ", "kg/m3", _("Density of water"), default=1000, assumed=True)
work.given("g", "g", "m/s2", _("Acceleration of gravity"), default=9.81, assumed=True)
work.assume(
    _("The pump is single-acting, with one piston."),
    _("$p_2$ is a gauge pressure, and 1 kgf/cm² is 98 100 Pa. The velocity head at the outlet is neglected."),
    lecture.LEAKAGE_INCLUDED,
)


work.show(figures.schemes)


work.section(_("Speed of the pump"))


@work.computed("V", "l", _("Volume swept in one stroke"), r"\dfrac{π \cdot <bore>^2}{4} \cdot <stroke>")
def swept_volume(bore: float, stroke: float) -> float:
    return piston_pumps.displacement(bore, stroke)


@work.computed(
    "n", "rpm", _("Double strokes a minute"), r"\dfrac{60 \cdot <flow>}{<swept_volume> \cdot <volumetric_efficiency>}"
)
def speed(flow: float, swept_volume: float, volumetric_efficiency: float) -> float:
    return flow / (swept_volume * volumetric_efficiency)


work.section(_("Head and power"))


@work.computed("h_2", "m", _("Outlet pressure as a head"), r"\dfrac{<pressure>}{<density> \cdot <g>}")
def pressure_head(pressure: float, density: float, g: float) -> float:
    return hydraulics.pressure_head(pressure, density, g)


@work.computed("H", "m", _("Pump head"), "<lift> + <pressure_head> + <suction_loss> + <delivery_loss>")
def head(lift: float, pressure_head: float, suction_loss: float, delivery_loss: float) -> float:
    return lift + pressure_head + suction_loss + delivery_loss


@work.computed(
    "N",
    "kW",
    _("Power at the pump's shaft"),
    r"\dfrac{<density> \cdot <g> \cdot <flow> \cdot <head>}{1000 \cdot <efficiency>}",
)
def shaft_power(flow: float, head: float, efficiency: float, density: float, g: float) -> float:
    return hydraulics.shaft_power(flow, head, efficiency, density, g)


@work.computed(
    _("N_mot"),
    "kW",
    _("Power that the motor draws"),
    r"\dfrac{<shaft_power>}{<transmission_efficiency> \cdot <motor_efficiency>}",
)
def power(shaft_power: float, transmission_efficiency: float, motor_efficiency: float) -> float:
    return shaft_power / (transmission_efficiency * motor_efficiency)
