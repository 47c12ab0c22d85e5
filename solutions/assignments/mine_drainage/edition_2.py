"""How the second edition differed. It gave points for two checks that every allowed pump passes."""

from solutions.model.editions import EarlierMethod


def differences(earlier: EarlierMethod) -> None:
    earlier.points |= {"stable": 0.5, "economical": 0.5, "shutoff_head": 1.5, "working_efficiency": 1.5}
