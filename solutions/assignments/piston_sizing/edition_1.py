"""How the first edition differed. Its steps weighed 1, but for these; a row's weight is its whole table's."""

from solutions.model.editions import EarlierMethod

WEIGHTS = {"bore": 5, "stroke": 0.25, "rod_diameter": 0.5, "velocity": 3, "head_loss": 3, "power": 3}


def differences(earlier: EarlierMethod) -> None:
    earlier.steps_alone(WEIGHTS)
    earlier.forget("rounded_area")
    earlier.tolerate("power", ratings=())
