"""How the first edition differed. Its steps weighed 1, but for these; a row's weight is its whole table's."""

from solutions.assignments.fan_selection import figures, method
from solutions.assignments.fan_selection.fans import Fans
from solutions.figures.charts import DataTable
from solutions.model.editions import EarlierMethod
from variants.messages import _

WEIGHTS = {
    "standard_flow": 2,
    "standard_pressure": 2,
    "angular_speed": 0.2,
    "specific_speed": 2,
    "fan_type": 0.5,
    "fan": 1.5,
    "fan_pressure": 1.5,
    "best_efficiency": 0.3,
    "efficiency_ratio": 0.3,
    "efficient": 0.3,
    "surplus_is_small": 0.3,
    "power": 2.5,
    "installed_power": 0.2,
    "power_suffices": 0.2,
    "fan_angular_speed": 0.5,
    "final_specific_speed": 1.5,
    "final_type": 0.3,
}


def differences(earlier: EarlierMethod) -> None:
    earlier.drawings.clear()
    earlier.steps_alone(WEIGHTS)
    earlier.showed(types_of_fan, for_=method.types_of_fan)
    earlier.showed(fans_on_offer, for_=figures.fans_table)


def types_of_fan() -> DataTable:
    return figures.types_table(method.TYPES)


def fans_on_offer(fans: Fans) -> DataTable:
    types = [method.TYPE_NAMES.get(fan.blades, fan.blades) for fan in fans.values()]
    return figures.with_column(figures.fans_table(fans), 2, _("Type of fan"), types)
