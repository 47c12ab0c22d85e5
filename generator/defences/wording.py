"""A question in the reader's language. Symbols stand between dollar signs."""

from dataclasses import dataclass

from generator.feedback.verdicts import step_name
from generator.formulas.notation import symbol_of, terms, with_unit
from generator.formulas.one_line import in_a_line
from solutions.model.assignment import Task
from solutions.model.steps import Quantity
from solutions.model.units import si_unit
from solutions.records.tickets import Question, QuestionKind
from templates.language import Language
from variants.messages import _

DIRECTION_WORDS = {"up": _("it goes up"), "down": _("it goes down"), "same": _("it stays the same")}
WHY_THE_SAME = _("That given cancels out, or acts only through a choice, which stays.")
KIND_WORDS = {
    QuestionKind.COMPUTE: _("Compute"),
    QuestionKind.PREDICT: _("Predict"),
    QuestionKind.EXPLAIN: _("Explain"),
}


@dataclass(frozen=True)
class Worded:
    """`why` is the working, the chain of causes, or the usual misconception."""

    question: Question
    kind: str
    lines: list[str]
    answer: str
    why: str
    unit: str = ""
    unit_key: str = ""


def worded(question: Question, task: Task, say: Language) -> Worded:
    word = {QuestionKind.COMPUTE: _compute, QuestionKind.PREDICT: _predict, QuestionKind.EXPLAIN: _explain}
    return word[question.kind](question, task, say)


def _compute(question: Question, task: Task, say: Language) -> Worded:
    method, ((changed, value),) = task.method, question.changed.items()
    step = method.steps[question.step]
    quantities, symbol, formula = terms(method, step.ways[0]), symbol_of(step, say), step.ways[0].formula
    own = "; ".join(_equation(method.quantity(key), each, say) for key, each in question.values.items())
    units = {each: method.formula_unit(step, each.unit) for each in (*quantities.values(), step)}
    special = "; ".join(
        f"{symbol_of(each, say)},\xa0{say(unit.label)}"
        for each, unit in units.items()
        if unit.key and (unit != each.unit or unit != si_unit(unit))
    )
    in_symbols = in_a_line(formula, lambda name: symbol_of(quantities[name], say), say)
    wanted = symbol + (f",\xa0{say(step.unit.label)}," if step.unit.key else "")
    lines = [
        f"{_named(task, question.step, say)}: {symbol} = {in_symbols}",
        say(_("In your work, {values}.", values=own)),
        say(_("Units in this formula: {units}.", units=special)) if special else "",
        say(
            _(
                "Find {result} again with {change} instead, and the other values as they are.",
                result=wanted,
                change=_equation(method.quantity(changed), value, say),
            )
        ),
    ]

    def number(name: str) -> str:
        quantity = quantities[name]
        return say.number(
            units[quantity].from_si(quantity.unit.to_si({**question.values, changed: value}[quantity.key])), 6
        )

    answer = _equation(step, float(question.answer), say)
    result = f"{say.number(units[step].from_si(step.unit.to_si(float(question.answer))))}\xa0{say(units[step].label)}"
    why = f"{symbol} = {in_a_line(formula, number, say)} = {result}".strip()
    return Worded(
        question,
        say(KIND_WORDS[question.kind]),
        list(filter(None, lines)),
        answer,
        why,
        say(step.unit.label),
        step.unit.key,
    )


def _predict(question: Question, task: Task, say: Language) -> Worded:
    ((key, value),) = question.changed.items()
    given = task.method.givens[key]
    name = f"{say(given.label)} {symbol_of(given, say)}".strip()
    change = _(
        "One given of your task changes: “{given}”, from {before} to {after}. The other givens and your choices stay.",
        given=name,
        before=_amount(given, task.given[key], say),
        after=_amount(given, value, say),
    )
    ask = _(
        "If you work the task again, does this result go up, go down or stay the same? {result}.",
        result=_result(task, question.step, say),
    )
    moves = "; ".join(
        f"{_result(task, step, say)}: {'+' * (share > 0)}{say.number(100 * share, 2)}\xa0%"
        for step, share in question.moves.items()
        if share
    )
    fixed = [
        _("{result} stays too.", result=_named(task, step, say))
        for step, share in question.moves.items()
        if not share and step != question.step
    ]
    why = moves if question.answer != "same" else say(WHY_THE_SAME)
    return Worded(
        question,
        say(KIND_WORDS[question.kind]),
        [" ".join(map(say, (change, *fixed))), say(ask)],
        say(DIRECTION_WORDS[str(question.answer)]),
        why,
    )


def _explain(question: Question, task: Task, say: Language) -> Worded:
    """An author's bank may have become shorter since the ticket was drawn."""
    bank = task.assignment.questions
    asked = bank[int(question.answer) % len(bank)]
    why = _("The usual misconception: {text}", text=asked.misconception)
    return Worded(question, say(KIND_WORDS[question.kind]), [say(asked.question)], say(asked.answer), say(why))


def _named(task: Task, key: str, say: Language) -> str:
    name = step_name(task.method, task.method.steps[key], say)
    return say(_("Step {number}, “{step}”", number=task.method.numbers[key], step=name))


def _result(task: Task, key: str, say: Language) -> str:
    return f"{_named(task, key, say)} {symbol_of(task.method.steps[key], say)}".strip()


def _amount(quantity: Quantity, value: float, say: Language) -> str:
    return with_unit(say.number(value, 6), quantity.unit, say)


def _equation(quantity: Quantity, value: float, say: Language) -> str:
    return f"{symbol_of(quantity, say)}\xa0=\xa0{_amount(quantity, value, say)}"
