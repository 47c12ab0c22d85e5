"""Other accepted ways to a step. Those with a note or a formula are printed on the sheet."""

from solutions.model.method import Method
from solutions.physics import hydraulics, piston_pumps
from variants.messages import _


def declare(work: Method) -> None:
    @work.also(
        "shaft_power",
        _("Or from the theoretical flow."),
        r"\dfrac{<pressure> \cdot <theoretical_flow>}{1000 \cdot <efficiency>}",
    )
    def by_theoretical_flow(pressure: float, theoretical_flow: float, efficiency: float) -> float:
        return piston_pumps.power_from_pressure(pressure, theoretical_flow, efficiency)

    # The lecture writes the useful power both as p·Q and as ρ·g·Q·H. They part only after a wrong head.
    @work.also("shaft_power")
    def by_theoretical_flow_and_head(
        theoretical_flow: float, head: float, efficiency: float, density: float, g: float
    ) -> float:
        return hydraulics.shaft_power(theoretical_flow, head, efficiency, density, g)

    @work.also("shaft_power")
    def by_actual_flow_and_pressure(pressure: float, flow: float, efficiency: float) -> float:
        return piston_pumps.power_from_pressure(pressure, flow, efficiency)
