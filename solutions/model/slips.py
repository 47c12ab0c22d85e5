"""Slips that change one input of a step's own formula, for a step's `slips=`."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from solutions.model.steps import Mistake, Rule
from solutions.physics.hydraulics import circle_area
from variants.messages import Text, _


@dataclass(frozen=True)
class Slip:
    """`changes` gives, for each parameter that the slip touches, what the student put in its place."""

    key: str
    hint: Text
    changes: Mapping[str, Callable[[Any], Any]]

    def on(self, *names: str) -> "Slip":
        """The same slip, for a step whose parameters have these names in place of those in `changes`."""
        return Slip(self.key, self.hint, dict(zip(names, self.changes.values(), strict=True)))

    def of(self, rule: Rule) -> Mistake:
        def slipped(**arguments: Any) -> Any:
            return rule.function(**arguments | {name: change(arguments[name]) for name, change in self.changes.items()})

        return Mistake(self.key, self.hint, Rule(slipped, rule.sources))


def radius_for(*diameters: str) -> Slip:
    hint = _("The radius seems to stand where the formula takes the diameter.")
    return Slip("radius_for_diameter", hint, dict.fromkeys(diameters, lambda diameter: diameter / 2))


def forgotten_efficiency(*efficiencies: str) -> Slip:
    hint = _("An efficiency seems to be left out.")
    return Slip("efficiency_forgotten", hint, dict.fromkeys(efficiencies, lambda _: 1.0))


def rounded_areas(*diameters: str) -> list[Slip]:
    """People round an area in m² to a few digits, or to a few places."""
    hint = _("An area seems to be rounded too roughly. Keep three significant digits of it.")

    def rounding(form: str) -> Callable[[float], float]:
        return lambda diameter: math.sqrt(float(format(circle_area(diameter), form)) / circle_area(1))

    return [Slip("rounded_area", hint, dict.fromkeys(diameters, rounding(form))) for form in (".2g", ".3f", ".1g")]


FORGOTTEN_G = Slip("g_forgotten", _("The acceleration of gravity seems to be left out."), {"g": lambda _: 1.0})
LOCAL_LOSSES_LEFT_OUT = Slip(
    "local_losses_left_out", _("The local losses seem to be left out."), {"local_losses": lambda _: 0}
)
