"""How the first edition differed. Its steps weighed 1, but for these; a row's weight is its whole table's."""

from solutions.model.editions import EarlierMethod

WEIGHTS = {"swept_volume": 2, "speed": 4, "head": 2, "shaft_power": 4}


def differences(earlier: EarlierMethod) -> None:
    earlier.steps_alone(WEIGHTS)
    earlier.forget("rounded_area")
