"""A question of understanding, for the defence."""

from collections.abc import Callable
from dataclasses import dataclass

from solutions.model.values import Words


@dataclass(frozen=True)
class Explain:
    """`step` is the key of the step or the row that it bears on. `answer` and `misconception` are for the lecturer.

    One that suits only some variants has `when`, whose parameters name the values that it decides by.
    """

    step: str
    question: Words
    answer: Words
    misconception: Words
    when: Callable[..., bool] | None = None
