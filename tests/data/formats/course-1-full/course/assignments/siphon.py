"""A siphon: an instructor's own assignment. Copy it into a course's folder `assignments`, and change it."""

from math import pi, sqrt

import hydrograde as hg

work = hg.Method(
    ["A siphon drains a pond over a dam. Find its flow, and check that the water does not boil at the crest."]
)
work.given("drop", "H", "m", "Difference of levels", fresh=hg.Draw(2, 6, 0.1))
work.given("crest", "z", "m", "Height of the crest above the pond", fresh=hg.Draw(2, 6, 0.1))
work.given("length", "l", "m", "Length of the pipe", fresh=hg.Draw(20, 60, 1))
work.given("bore", "d", "mm", "Bore of the pipe", fresh=(100, 125, 150, 200))
work.given("temperature", "t", "C", "Temperature of the water", within=(10, 60), fresh=hg.Draw(20, 55, 1))
work.given("losses", "Σζ", "", "Local losses, with the exit", default=6.5, assumed=True)
work.given("g", "g", "m/s2", "Acceleration of gravity", default=9.81)
work.assume("A third of all the losses comes before the crest. The air's pressure is 10.3 m of water.")
work.section("The flow")


@work.choice("λ", "", "Friction factor", note="From 0.02 to 0.03.", weight=0.3)
def friction() -> hg.Between:
    return hg.Between(0.02, 0.03, default=0.025)


@work.computed(
    "v", "m/s", "Velocity", r"\sqrt{\dfrac{2 \cdot <g> \cdot <drop>}{<friction> \cdot <length>/<bore> + <losses>}}"
)
def velocity(drop: float, friction: float, length: float, bore: float, losses: float, g: float) -> float:
    return sqrt(2 * g * drop / (friction * length / bore + losses))


@work.mistake("velocity", "The local losses seem to be left out.")
def no_local_losses(drop: float, friction: float, length: float, bore: float, g: float) -> float:
    return velocity(drop, friction, length, bore, 0, g)


@work.computed("Q", "l/s", "Flow", r"<velocity> \cdot \dfrac{π \cdot <bore>^2}{4}")
def flow(velocity: float, bore: float) -> float:
    return velocity * pi * bore**2 / 4


work.section("The crest", "The water boils if the absolute head $h$ falls to the vapour's head $h_v$.")
VAPOUR = hg.through((10, 20, 30, 40, 50, 60), (0.125, 0.239, 0.433, 0.752, 1.26, 2.03))
AXES = hg.Axis.fitting("t", "t", "C", 60, 60), (hg.Panel(hg.Axis.fitting("head", "h_v", "m", 2.1, 60)),)
CHART = hg.Chart("Head of water's vapour", *AXES, lines=(hg.Line("head", VAPOUR),), page="half")
work.helper("chart")(lambda: CHART)
work.figure()(lambda: CHART)


@work.computed(
    "h", "m", "Absolute head at the crest", r"10.3 - <crest> - \dfrac{<drop>}{3} - \dfrac{<velocity>^2}{2 \cdot <g>}"
)
def crest_head(crest: float, drop: float, velocity: float, g: float) -> float:
    return 10.3 - crest - drop / 3 - velocity**2 / (2 * g)


@work.reading("h_v", "m", "Head of the vapour", hg.Place("chart", "head", at="temperature"))
def vapour_head(temperature: float) -> float:
    return VAPOUR(temperature)


@work.conclusion("Does the siphon work?", check=True, weight=0.3)
def works(crest_head: float, vapour_head: float) -> bool:
    return crest_head > vapour_head


KEYS = ("drop", "crest", "length", "bore", "temperature")
ROWS = ((3, 4, 30, 150, 35), (4.5, 3, 45, 200, 50), (5, 7.5, 25, 100, 55))
VARIANTS = {str(number): dict(zip(KEYS, row, strict=True)) for number, row in enumerate(ROWS, 1)}
ASSIGNMENT = hg.Assignment("siphon", "A siphon", "the lectures", work, lambda: VARIANTS, main_answers=("flow",))
