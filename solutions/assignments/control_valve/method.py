"""The manual's method for one line: its data, then the network (`network.py`), then the valve (`valve.py`)."""

from functools import cache

from solutions.assignments.control_valve import drawing, figures, network, ranges, valve
from solutions.assignments.control_valve.lines import CONES, FITTINGS, Line
from solutions.model.method import Declares, Method
from solutions.model.steps import Draw
from solutions.physics.hydraulics import pressure_head
from variants.messages import _


@cache
def method_for(line: Line) -> Method:
    work = Method(
        statement=[
            line.purpose,
            _(
                "Work out the line without the valve, find the flows that the valve must control and its pressure "
                "drops, choose the valve and its place, and check how well it controls."
            ),
        ]
    )
    _given_data(work, line)
    work.figure()(lambda given: drawing.draw(line, given))
    work.figure()(lambda: figures.local_losses(line))
    work.section(
        _("Static head"),
        _(
            "The speeds at both ends of the line are negligible. Pressures are gauge pressures; an open tank has none. "
            "A level is that of a tank's free surface, or of the pipe where it joins a main."
        ),
    )
    _static_head(work, line)
    network.declare(work, line)
    valve.declare(work, line)
    return work


def _given_data(work: Method, line: Line) -> None:
    cones = [CONES[part] for part in line.cones]
    bores = {bore for cone in cones for bore in (cone.wide, cone.narrow)}
    work.given("line", "", "", _("Scheme"), among=(line.number,), fresh=(line.number,))
    work.given(
        "start_level",
        "Z_0",
        "m",
        _("Level at the start"),
        within=(-100, 1000),
        fresh=ranges.around("start_level", 0.25, 0.1),
    )
    work.given("end_level", "Z_3", "m", _("Level at the end"), within=(-100, 1000), fresh=ranges.end_levels)
    if line.start.kind in ("main", "vessel"):
        work.given(
            "start_pressure",
            "P_0",
            "kPa",
            _("Pressure at the start"),
            within=(-100, 10000),
            fresh=ranges.pressures("start_pressure"),
        )
    if line.end.kind == "suction":
        work.given(
            "outlet_pressure",
            "P_3",
            "kPa",
            _("Pressure at the end"),
            within=(-100, 10000),
            fresh=ranges.pressures("outlet_pressure"),
        )
    if line.pumped:
        work.given("pump_flow", _("Q_pump"), "l/min", _("Delivery of the pump"), fresh=ranges.pump_flows)
        work.given("pump_head", _("H_pump"), "m", _("Head of the pump"), fresh=ranges.pump_heads(work, line))
        work.given("nozzle_bore", _("d_pump"), "mm", _("Bore of the pump's nozzle"), fresh=ranges.bores("nozzle_bore"))
    for section in line.sections:
        work.given(
            f"length_{section}",
            f"l_{section}",
            "m",
            _("Length of section {section}", section=section),
            fresh=ranges.around(f"length_{section}", 0.3, 1),
        )
        work.given(
            f"bore_{section}",
            f"d_{section}",
            "mm",
            _("Bore of section {section}", section=section),
            fresh=ranges.bores(f"bore_{section}"),
        )
    if "neck_bore" in bores:
        work.given("neck_bore", _("d_cone"), "mm", _("Other bore of a cone"), fresh=ranges.bores("neck_bore"))
    work.given("cone_angle", "θ", "deg", _("Full angle of the cones"), within=(1, 180), fresh=(30, 40, 45, 50, 60))
    work.given("control_range", "r", "%", _("Control range"), within=(1, 90), fresh=Draw(10, 20, 1))
    work.given("roughness", "Δ", "mm", _("Equivalent roughness"), default=0.075)
    work.given("density", "ρ", "kg/m3", _("Density of the liquid"), default=1000)
    work.given("viscosity", "ν", "m2/s", _("Kinematic viscosity"), default=1.01e-6)
    work.given("g", "g", "m/s2", _("Acceleration of gravity"), default=9.81, assumed=True)
    if any(cone.kind == "diffuser" for cone in cones):
        work.given("shock_factor", "k", "", _("Shock factor of a diffuser"), default=1.12)
    for part in dict.fromkeys(part for section in line.sections for part in line.fittings(section)):
        fitting = FITTINGS[part]
        label = _("Local loss: {part}", part=fitting.name)
        work.given(f"{part}_loss", fitting.symbol, "", label, default=fitting.loss, assumed=True, within=(0, 1000))
    work.assume(
        _("Paper stock and chemical additives count as water. The flow is turbulent throughout."),
        _("A local loss counts on the section for which the table lists it. The valve's own loss is left out of it."),
        _("The valve is chosen from the curves on this sheet. Reducers beside it are neglected."),
    )


def _static_head(work: Method, line: Line) -> None:  # (7)
    def declare(formula: str) -> Declares:
        return work.computed(_("H_st"), "m", _("Static head"), formula, key="static_head", signed=True, floor=0.01)

    def levels(start_level: float, end_level: float) -> float:
        return end_level - start_level

    def from_pressure(start_level: float, end_level: float, start_pressure: float, density: float, g: float) -> float:
        return levels(start_level, end_level) - pressure_head(start_pressure, density, g)

    def into_pressure(start_level: float, end_level: float, outlet_pressure: float, density: float, g: float) -> float:
        return levels(start_level, end_level) + pressure_head(outlet_pressure, density, g)

    if "start_pressure" in work.givens:
        declare(r"<end_level> - <start_level> - \dfrac{<start_pressure>}{<density> \cdot <g>}")(from_pressure)
    elif "outlet_pressure" in work.givens:
        declare(r"<end_level> - <start_level> + \dfrac{<outlet_pressure>}{<density> \cdot <g>}")(into_pressure)
    else:
        declare("<end_level> - <start_level>")(levels)
    if work.givens.keys() & {"start_pressure", "outlet_pressure"}:
        work.mistake("static_head", _("The pressure seems to be left out."), name="pressure_left_out")(levels)
