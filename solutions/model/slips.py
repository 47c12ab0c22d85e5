"""Slips that change one input of a step's own formula, for a step's `slips=`."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from solutions.model.steps import Mistake, Rule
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


FORGOTTEN_G = Slip("g_forgotten", _("The acceleration of gravity seems to be left out."), {"g": lambda _: 1.0})
LOCAL_LOSSES_LEFT_OUT = Slip(
    "local_losses_left_out", _("The local losses seem to be left out."), {"local_losses": lambda _: 0}
)
