"""What each step or row is worth, out of the 80 points for method, and the main answers, which share the rest."""

from solutions.model.method import Method

POINTS = {
    "bore": 15,
    "stroke": 5,
    "rod_diameter": 5,
    "velocity": 14,
    "head_loss": 15,
    "head": 11,
    "power": 15,
}


def declare(work: Method) -> None:
    work.award(POINTS, main_answers=("bore", "power"))
