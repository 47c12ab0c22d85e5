"""A written part's model answer, with one student's numbers."""

import re
from collections.abc import Callable
from typing import Any

from generator.feedback.verdicts import value_text
from generator.formulas.notation import with_unit
from solutions.model.assignment import Task
from solutions.model.steps import NO_VALUE, VALUE, Written
from solutions.model.values import as_text
from solutions.physics.dead_ends import DEAD_ENDS
from templates.language import Language


def model_answer(task: Task, part: Written, value_of: Callable[[str], Any], say: Language) -> str:
    """`task` is whole, and `value_of` gives its values in SI."""
    method = task.method

    def shown(found: re.Match[str]) -> str:
        key = part.prefix + found[1]
        if not (quantity := method.steps.get(key) or method.givens.get(key)):
            return found[0]
        try:
            value = value_of(key)
        except DEAD_ENDS:
            value = None
        if value is None:
            return NO_VALUE
        if key in method.givens:
            text = method.givens[key].written(task.given[key], say)
        else:
            text = value_text(
                method.steps[key], value if isinstance(value, str) else float(quantity.shown(value)), say, 3
            )
        return as_text(with_unit(text, quantity.unit, say))

    return VALUE.sub(shown, say(part.answer))
