"""Which formulas a sheet prints, and what it must say of their units."""

import cmath
from functools import lru_cache

from generator.formulas.notation import PLACEHOLDER, in_symbols, math_symbol, symbol_of, terms
from generator.formulas.one_line import in_a_line
from generator.formulas.values import evaluate
from solutions.model.method import Method
from solutions.model.steps import Case, Quantity, Step, Way
from templates.language import Language
from variants.messages import _

IF, OTHERWISE = _("if"), _("otherwise")


@lru_cache(maxsize=64)
def formula_units_text(method: Method, say: Language) -> str:
    units = dict.fromkeys(
        say(method.formula_unit(step, quantity.unit).label)
        for step in method.steps.values()
        for way in step.ways
        if way.formula and not (step.formula_units or step.own_units)
        for quantity in (*terms(method, way).values(), step)
    )
    return ", ".join(filter(None, units))


def is_printed(method: Method, step: Step, way: Way, say: Language) -> bool:
    """A formula that only repeats its symbol, as Q² does, says nothing."""
    if not way.formula or step.formula_hidden:
        return False
    quantities = terms(method, way)
    return in_a_line(way.formula, lambda name: say(quantities[name].symbol), say) != say(step.symbol)


def case_in_symbols(method: Method, case: Case, say: Language) -> str:
    """In mathtext. A result that is a word is left to stand before it."""
    result = in_symbols(method, case.result, say)
    result = f"{math_symbol(say(method.quantity(case.term).symbol))} = {result}" if case.term and result else result
    if case.condition is None:
        return result
    condition = in_symbols(method, case.condition, say)
    word = say(IF if condition else OTHERWISE).replace(" ", r"\ ")
    return r",\quad ".join(filter(None, (result, rf"\mathrm{{{word}}}\ {condition}")))


def as_lines(method: Method, step: Step, say: Language) -> list[str]:
    """All that the sheet says of how a step is found, as text."""

    def line(way: Way | None, term: str = "") -> str:
        text = in_a_line(way.formula, lambda name: symbol_of(method.quantity(name), say), say) if way else ""
        return f"{symbol_of(method.quantity(term), say)} = {text}" if term and text else text

    lines = [line(step.ways[0], step.key)]
    for case in step.ways[0].cases:
        when = (
            f", {say(IF)} {line(case.condition)}" if line(case.condition) else f", {say(OTHERWISE)}" * bool(case.term)
        )
        lines.append((say(case.words) or line(case.result, case.term)) + when)
    return list(filter(None, (*lines, say(step.note))))


def units_to_mind(method: Method, step: Step, say: Language) -> list[str]:
    """Where a formula takes or gives a value in another unit than the sheet does, or than other formulas do."""
    if step.own_units or not method.shows_formulas:
        return []
    ways = [way for way in step.ways if way.formula and (step.formula_units or _needs_converting(method, step, way))]
    quantities = [each for way in ways for each in (*terms(method, way).values(), step)]
    units = [(each, unit) for each in quantities if (unit := method.formula_unit(step, each.unit)).key]
    listed = [(each, unit) for each, unit in units if step.formula_units or unit != each.unit]
    return list(dict.fromkeys(f"{symbol_of(each, say)},\xa0{say(unit.label)}" for each, unit in listed))


@lru_cache(maxsize=4096)
def _needs_converting(method: Method, step: Step, way: Way) -> bool:
    """Whether values put in as the sheet prints them give a wrong answer. Per cent have a rule of their own."""

    def scale(quantity: Quantity) -> float:
        return quantity.unit.factor / method.formula_unit(step, quantity.unit).factor if quantity.unit.key != "%" else 1

    quantities = terms(method, way)
    trial = {name: 1 + 1 / place for place, name in enumerate(quantities, 2)}
    try:
        converted = evaluate(way.formula, **{name: trial[name] * scale(each) for name, each in quantities.items()})
        as_printed = evaluate(way.formula, **trial)
    except (ArithmeticError, ValueError, SyntaxError, NameError, TypeError):  # An author's own notation.
        return True
    return not cmath.isclose(as_printed * scale(step), converted) and not PLACEHOLDER.fullmatch(way.formula)
