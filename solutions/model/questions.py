"""A question of understanding, for the defence."""

from dataclasses import dataclass

from solutions.model.values import Words


@dataclass(frozen=True)
class Explain:
    """`step` is the key of the step or the row that it bears on. `answer` and `misconception` are for the lecturer."""

    step: str
    question: Words
    answer: Words
    misconception: Words
