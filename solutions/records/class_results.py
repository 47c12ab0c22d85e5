"""How a class did in one assignment: what the grader counts and the generator prints."""

from collections.abc import Sequence
from dataclasses import dataclass

from solutions.model.assignment import Assignment
from solutions.model.steps import Step
from solutions.model.values import Words
from variants.messages import Text

# When to suspect the task itself. The report quotes these.
CLASS_SAMPLE = 10
CLASS_SHARE = 0.6
VARIANT_SAMPLE = 3
VARIANT_SHARE = 0.75
CHANCE = 0.001


@dataclass(frozen=True)
class StepResults:
    """Counts of students. A table's row is one step, and is as good as its worst cell."""

    number: int
    section: Words
    step: Step
    correct: int
    carried: int
    wrong: int
    missing: int

    @property
    def students(self) -> int:
        return self.correct + self.carried + self.wrong + self.missing


@dataclass(frozen=True)
class CommonMistake:
    hint: Text
    students: int
    steps: tuple[int, ...]


@dataclass(frozen=True)
class Suspect:
    """A step that too many get wrong: in one variant, or in the whole class if `variant` is empty."""

    step: StepResults
    variant: str
    wrong: int
    answered: int


@dataclass(frozen=True)
class ClassResults:
    """`numbered_as_sheets` is false where the variants' sheets number their steps differently."""

    assignment: Assignment
    issued: int
    scores: Sequence[float]
    steps: Sequence[StepResults] = ()
    mistakes: Sequence[CommonMistake] = ()
    suspects: Sequence[Suspect] = ()
    numbered_as_sheets: bool = True
