"""Other accepted ways to a step. Those with a note or a formula are printed on the sheet."""

from solutions.assignments.pump_selection import method
from solutions.assignments.pump_selection.pumps import Pumps, suitable_pumps
from solutions.figures.charts import Chart
from solutions.model.choices import OneOf
from solutions.model.method import Method
from solutions.physics import centrifugal_pumps, hydraulics
from variants.messages import _


def loss_at_a_rounded_flow(
    flow: float, friction: float, length: float, inlet: float, local_losses: float, g: float
) -> float:
    """The manual's example puts the flow into this formula with two digits, as 0.013 m³/s."""
    return hydraulics.pipe_head_loss(float(f"{flow:.2g}"), friction, length, inlet, local_losses, g)


def declare(work: Method) -> None:
    @work.also("pump")
    def within_a_reading(pumps: Pumps, design_flow: float, design_head: float, field_chart: Chart) -> OneOf:
        return suitable_pumps(pumps, design_flow, design_head, field_chart.x.minor, field_chart.axes["head"].minor)

    @work.also("vapour_pressure")
    def as_the_manual_misprints_it(water: method.Water, temperature: float) -> float:
        return method.interpolated(water, "printed_vapour_pressure", temperature)

    work.also("head_loss", uses={"flow": "design_flow"})(loss_at_a_rounded_flow)
    work.also("reduced_head_loss", uses={"flow": "reduced_flow"})(loss_at_a_rounded_flow)

    @work.also("shortfall", _("Also accepted: as a share of the reduced flow."), r"\dfrac{<lost_flow>}{<reduced_flow>}")
    def of_the_reduced_flow(lost_flow: float, reduced_flow: float) -> float:
        return method.shortfall(lost_flow, reduced_flow)

    @work.also("reduced_rated_power", _("Also accepted: $N_rated$ times the cube of the ratio of speeds."))
    def power_by_similarity(rated_power: float, reduced_speed: float, rated_speed: float) -> float:
        return centrifugal_pumps.power_at_speed(rated_power, speed=rated_speed, new_speed=reduced_speed)

    @work.also("duty")
    def by_the_numbers(surplus: float, head_limit: float, shortfall: float, flow_limit: float) -> str:
        """On a limit, as in the manual's example, either speed is right."""
        passes = method.head_within_limit(surplus, head_limit), method.flow_within_limit(shortfall, flow_limit)
        return method.duty(*("yes" if each else "no" for each in passes))
