"""How much of a method its students are shown."""

from dataclasses import replace
from enum import StrEnum
from functools import lru_cache

from solutions.model.editions import EarlierMethod
from solutions.model.method import Method
from solutions.model.steps import Table
from variants.messages import _

CHOICES_SHARE = 0.1
"""The most that choices earn, where only they and the main answers are asked."""


class Guidance(StrEnum):
    FORMULAS = "formulas"
    STEPS = "steps"
    ANSWERS = "answers"


GUIDANCE_WORDS = {
    Guidance.FORMULAS: _("every step, with its formula"),
    Guidance.STEPS: _("the steps, without formulas"),
    Guidance.ANSWERS: _("only the choices and the main answers"),
}


@lru_cache(maxsize=256)
def guided_method(whole: Method, guidance: Guidance) -> Method:
    """The conditions of choices and conclusions stay, since they are the question."""
    method = EarlierMethod(whole)
    method.shows_formulas = False
    method.steps = {key: replace(step, formula_hidden=step.kind.calculated) for key, step in method.steps.items()}
    if guidance is Guidance.ANSWERS:
        _ask_for_answers_alone(method)
    method.close_up()
    return method


def _ask_for_answers_alone(method: EarlierMethod) -> None:
    main = {method.steps[key].line for key in method.main_answers} or {[*method.steps.values()][-1].line}
    choices = dict.fromkeys((step.line for step in method.steps.values() if step.kind.free), 0.0)
    for step in (step for step in method.steps.values() if step.line in choices):
        choices[step.line] += method.weight(step) / sum(map(method.weight, method.steps.values()))
    scale = min(1, CHOICES_SHARE / (sum(choices.values()) or 1))
    points = {line: scale * share for line, share in choices.items()}
    method.points = points | dict.fromkeys(main, (1 - sum(points.values())) / len(main))
    method.drop(*{step.line for step in method.steps.values()} - method.points.keys())
    for section in method.sections:
        section.texts = section.texts if section.title == section.name else ()  # There they are the problem itself.
        for table in (item for item in section.items if isinstance(item, Table)):
            table.repeats *= table.repeats in method.rows
