"""A test assignment in its second edition, which adds `velocity`, drops `area` and gives `flow` in other units."""

from math import pi, sqrt

import hydrograde as hg

work = hg.Method(["A tank drains through an orifice. Find the flow."])
work.given("head", "H", "m", "Head over the orifice", fresh=hg.Draw(1, 9, 0.1))
work.given("bore", "d", "mm", "Bore of the orifice", fresh=hg.Draw(20, 90, 1))
work.section("The jet")


@work.computed("v", "m/s", "Ideal velocity", r"\sqrt{19.62 \cdot <head>}")
def velocity(head: float) -> float:
    return sqrt(19.62 * head)


@work.helper(symbol="F", unit="m2")
def area(bore: float) -> float:
    return pi * bore**2 / 4


@work.computed("Q", "m3/h", "Flow", r"0.62 \cdot <area> \cdot <velocity>", weight=3)
def flow(area: float, velocity: float) -> float:
    return 0.62 * area * velocity


@work.computed("t", "s", "Time to pass a cubic metre", r"\dfrac{1}{<flow>}")
def time(flow: float) -> float:
    return 1 / flow


def first_edition(earlier: hg.EarlierMethod) -> None:
    with earlier.after("velocity"):
        earlier.computed("F", "cm2", "Area of the orifice", r"\dfrac{π \cdot <bore>^2}{4}")(area)
    earlier.drop("velocity")
    earlier.revise("flow", unit="l/s", weight=2)


VARIANTS = {"1": {"head": 5, "bore": 50}, "2": {"head": 2, "bore": 80}}
ASSIGNMENT = hg.Assignment(
    "orifice",
    "An orifice",
    "the lectures",
    work,
    lambda: VARIANTS,
    main_answers=("flow",),
    earlier_editions=[first_edition],
)
