"""The lecture's control problem 3, in the order of its worked example."""

from solutions.assignments import piston_lecture as lecture
from solutions.assignments.piston_sizing import figures, fresh_ranges
from solutions.model.method import Method
from solutions.model.steps import Draw
from solutions.physics import hydraulics, piston_pumps
from variants.messages import _

work = Method(
    statement=[
        _(
            "A double-acting piston pump delivers water from a well through a pipe to an open reservoir. Find the "
            "bore of its cylinder and the power of its electric motor."
        )
    ],
    formula_units=["kW", "rpm"],
)

FRACTION = (0.01, 1)


work.given("flow", "Q", "l/s", _("Actual flow of the pump"), fresh=Draw(20, 90, 1))
work.given("geometric_head", _("H_geo"), "m", _("Geometric head"), within=(0, 1000), fresh=Draw(20, 100, 1))
work.given(
    "length",
    "l",
    "m",
    _("Length of the pipeline"),
    fresh=lambda geometric_head: Draw(geometric_head + 5, geometric_head + 80, 5),
)
work.given("pipe_bore", "d", "mm", _("Bore of the pipeline"), fresh=fresh_ranges.pipes_for)
work.given("speed", "n", "rpm", _("Double strokes a minute"), fresh=Draw(60, 150, 5))
work.given("friction", "λ", "", _("Friction factor"), default=0.03)
work.given("local_losses", "Σξ", "", _("Sum of the local loss coefficients"), default=20, within=(0, 1000))
work.given("stroke_ratio", "ψ", "", _("Ratio of stroke to bore"), default=1)
work.given("rod_ratio", "δ", "", _("Ratio of rod diameter to bore"), default=0.15, within=(0.01, 0.9))
work.given("volumetric_efficiency", _("η_vol"), "", _("Volumetric efficiency"), default=0.9, within=FRACTION)
work.given("efficiency", "η", "", _("Overall efficiency of the pump"), default=0.7, within=FRACTION)
work.given("density", "ρ", "kg/m3", _("Density of water"), default=1000, assumed=True)
work.given("g", "g", "m/s2", _("Acceleration of gravity"), default=9.81, assumed=True)
work.assume(
    _("As in the lecture's example, the motor's power is the pump's, with no reserve and no loss in a transmission."),
    lecture.LEAKAGE_INCLUDED,
    _("Do not round the sizes to standard ones."),
)


work.show(figures.schemes)


work.section(_("Sizes of the pump"))


@work.computed(
    "D",
    "mm",
    _("Cylinder bore"),
    r"\sqrt[3]{\dfrac{4 \cdot 60 \cdot <flow>}"
    r"{π \cdot (2 - <rod_ratio>^2) \cdot <stroke_ratio> \cdot <speed> \cdot <volumetric_efficiency>}}",
)
def bore(flow: float, speed: float, stroke_ratio: float, rod_ratio: float, volumetric_efficiency: float) -> float:
    """With its proportions fixed, a pump's flow grows as the cube of its bore."""
    flow_at_unit_bore = piston_pumps.swept_flow(1, stroke_ratio, speed, 1, 2, rod_ratio) * volumetric_efficiency
    return (flow / flow_at_unit_bore) ** (1 / 3)


@work.computed("S", "mm", _("Piston stroke"), r"<stroke_ratio> \cdot <bore>")
def stroke(stroke_ratio: float, bore: float) -> float:
    return stroke_ratio * bore


@work.computed(_("d_rod"), "mm", _("Rod diameter"), r"<rod_ratio> \cdot <bore>")
def rod_diameter(rod_ratio: float, bore: float) -> float:
    return rod_ratio * bore


work.section(_("Head and power"))


@work.computed("v", "m/s", _("Velocity in the pipeline"), r"\dfrac{4 \cdot <flow>}{π \cdot <pipe_bore>^2}")
def velocity(flow: float, pipe_bore: float) -> float:
    return hydraulics.mean_velocity(flow, pipe_bore)


@work.computed(
    _("h_loss"),
    "m",
    _("Head loss"),
    r"\left(<friction> \cdot \dfrac{<length>}{<pipe_bore>} + <local_losses>\right)"
    r" \cdot \dfrac{<velocity>^2}{2 \cdot <g>}",
)
def head_loss(
    velocity: float, friction: float, length: float, pipe_bore: float, local_losses: float, g: float
) -> float:
    flow = velocity * hydraulics.circle_area(pipe_bore)
    return hydraulics.pipe_head_loss(flow, friction, length, pipe_bore, local_losses, g)


@work.computed("H", "m", _("Pump head"), "<geometric_head> + <head_loss>")
def head(geometric_head: float, head_loss: float) -> float:
    return geometric_head + head_loss


@work.computed(
    "N",
    "kW",
    _("Power of the motor"),
    r"\dfrac{<density> \cdot <g> \cdot <flow> \cdot <head>}{1000 \cdot <efficiency>}",
)
def power(flow: float, head: float, efficiency: float, density: float, g: float) -> float:
    return hydraulics.shaft_power(flow, head, efficiency, density, g)
