"""How the second edition differed. Its last step named a type by the specific speed alone, whatever the fan."""

from solutions.assignments.fan_selection import method
from solutions.model.editions import EarlierMethod
from variants.messages import _


def differences(earlier: EarlierMethod) -> None:
    earlier.written.clear()
    earlier.drop("type_confirmed")
    earlier.points |= {"power_suffices": 0.5, "final_specific_speed": 5}
    note = _("If it is not your fan's type, keep the fan.")
    earlier.revise("final_type", label=_("Type of fan for this specific speed"), note=note)
    earlier.worked_by("final_type", by_specific_speed)
    earlier.also("final_type", _("Also accepted: the type that your fan really is."))(method.final_type)


def by_specific_speed(final_specific_speed: float) -> tuple[str, ...]:
    return method.fan_type(final_specific_speed)
