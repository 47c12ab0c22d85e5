"""How the first edition differed. Its steps weighed 1, but for these; a row's weight is its whole table's."""

from dataclasses import replace

from solutions.model.editions import EarlierMethod
from variants.messages import _

WEIGHTS = {"reynolds_1": 2, "reynolds_2": 2, "reynolds_3": 2, "flow_a": 2, "flow_a2": 2, "flow_a3": 0.5}


def differences(earlier: EarlierMethod) -> None:
    earlier.drawings.clear()
    earlier.steps_alone(WEIGHTS)
    earlier.drop("power_change_a1", "power_change_a2", "power_change_a3", "least_power")
    earlier.givens = {key: replace(given, printed=True) for key, given in earlier.givens.items()}
    earlier.assumptions[2] = _(
        "The throttle is fully open until it is used for control. Its $d_0$ and $μ$ are not needed in any step."
    )
