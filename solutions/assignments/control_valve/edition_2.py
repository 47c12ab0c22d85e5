"""How the second edition differed. It gave each loss coefficient, and asked for no class and no curves of control."""

from dataclasses import replace

from solutions.assignments.control_valve import figures
from solutions.model.editions import EarlierMethod


def differences(earlier: EarlierMethod) -> None:
    earlier.written.clear()
    earlier.drawings = {"network": earlier.drawings["network"]}
    earlier.drop("flow_kind", *(key for key in earlier.steps if key.endswith("_zeta")))
    earlier.givens = {key: replace(given, printed=True) for key, given in earlier.givens.items()}
    earlier.did_not_show(figures.handbook, figures.blank_control, figures.worked_control)
    earlier.sections[-1].texts = earlier.sections[-1].texts[:1]
