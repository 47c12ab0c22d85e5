"""How the second edition differed. It printed one formula for every type of pump."""

from solutions.model.editions import EarlierMethod


def differences(earlier: EarlierMethod) -> None:
    earlier.written.clear()
    earlier.said("theoretical_flow")
    earlier.revise("theoretical_flow", formula_hidden=False, note="")
