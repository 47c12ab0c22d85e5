"""What each step or row is worth, out of the 80 points for method, and the main answers, which share the rest."""

from solutions.model.method import Method

POINTS = {
    "swept_volume": 13,
    "speed": 15,
    "pressure_head": 12,
    "head": 13,
    "shaft_power": 15,
    "power": 12,
}


def declare(work: Method) -> None:
    work.award(POINTS, main_answers=("speed", "power"))
