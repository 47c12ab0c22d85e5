"""The fittings of the manual's example. Where a course sets another sum for a pipe, they keep their shares of it."""

from functools import partial
from typing import NamedTuple

from solutions.model.method import Method
from variants.messages import Text, _


class Fitting(NamedTuple):
    name: Text
    pipe: int
    number: int
    loss: float


FITTINGS = {
    "foot_valve_loss": Fitting(_("foot valve with a strainer"), 1, 1, 3.7),
    "bend_loss": Fitting(_("elbow"), 1, 2, 0.6),
    "gate_loss": Fitting(_("open gate valve"), 2, 1, 0.5),
    "check_loss": Fitting(_("non-return valve"), 2, 1, 10.5),
    "tee_loss": Fitting(_("tee"), 2, 1, 4.5),
}


def loss_of(fitting: Fitting, total: float) -> float:
    return (
        total * fitting.loss / sum(each.number * each.loss for each in FITTINGS.values() if each.pipe == fitting.pipe)
    )


def declare(work: Method) -> None:
    for letter, (key, fitting) in zip("abcde", FITTINGS.items(), strict=True):
        total = "suction_losses" if fitting.pipe == 1 else "delivery_losses"
        work.helper(key, uses={"total": total}, symbol=f"ξ_{letter}")(partial(loss_of, fitting))
