"""How the second edition differed. It let a pump be slowed though its rated speed would do."""

from solutions.assignments.pump_selection import method
from solutions.model.editions import EarlierMethod
from variants.messages import _


def differences(earlier: EarlierMethod) -> None:
    earlier.written.clear()
    earlier.points |= {"pump_type": 1, "power_suffices": 0.5, "specific_speed": 5, "power": 5}
    earlier.said(
        "duty",
        _(
            "The rated speed will do if the surplus of head is within its limit, and the reduced speed if the "
            "shortfall of flow is within its own. If both will do, either is right."
        ),
    )
    earlier.worked_by("duty", either_that_will_do)
    earlier.also("duty", _("If both will do, the rated speed is better: it gives the whole flow."))(method.duty)


def either_that_will_do(head_within_limit: str, flow_within_limit: str) -> tuple[str, ...]:
    passes = {"reduced": flow_within_limit, "rated": head_within_limit}
    return tuple(key for key, answer in passes.items() if answer == "yes") or ("neither",)
