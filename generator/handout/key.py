"""The worked key: a full solution, as a lecturer would write it."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from reportlab.lib.units import mm
from reportlab.platypus import CondPageBreak, Flowable

from generator.feedback.verdicts import value_text
from generator.formulas.notation import in_numbers, in_symbols, math_number, math_symbol, symbol_of, terms
from generator.formulas.printed import case_in_symbols
from generator.pdf import blocks
from generator.pdf.document import (
    CELL,
    CENTRED,
    NOTE,
    SHADED_HEADER,
    SUBHEADING,
    WIDTH,
    bullets,
    heading,
    masthead,
    paragraph,
    running_line,
    table,
)
from generator.pdf.fonts import RULE
from generator.pdf.formulas import Formula
from generator.pdf.pages import build
from generator.writeups.model_answers import model_answer
from solutions.figures.charts import pictures
from solutions.model.choices import Between
from solutions.model.guidance import Guidance
from solutions.model.solver import Solution, solve
from solutions.model.steps import Step, Table, Way
from solutions.model.units import Unit
from solutions.model.values import Value
from solutions.records.identity import Identity
from templates.language import Language
from variants.messages import _

COLUMNS = (8 * mm, 44 * mm, WIDTH - 52 * mm)


def worked_key(solution: Solution, identity: Identity, say: Language) -> bytes:
    if solution.task.assignment.guidance is not Guidance.FORMULAS:  # The lecturer sees every step.
        solution = solve(solution.task.whole)
    task, method = solution.task, solution.task.method
    story = masthead(say(_("Worked solution, for the instructor")), task, identity, say)
    story += blocks.opening(task, pictures(method.figures, solution), say)
    if notes := [*method.assumptions, *solution.notes()]:
        story += [*heading(say(_("Assumptions and notes"))), *bullets(map(say, notes))]
    for section in method.sections:
        story += [*heading(say(section.title)), *(paragraph(say(text)) for text in section.texts)]
        for item in section.items:
            if isinstance(item, Step):
                story.append(_line(item, solution, say))
            elif isinstance(item, Table):
                story += _table(item, solution, say)
    for part in method.written.values():
        story += [
            *heading(say(part.title)),
            paragraph(say(part.holds), SUBHEADING),
            paragraph(model_answer(task, part, solution, say)),
        ]
    story += blocks.chart_pages(pictures((each for each in method.all_figures if each.worked), solution), say)
    return build(story, footer=running_line(task, identity, say), title=say(task.assignment.title), say=say)


def _table(grid: Table, solution: Solution, say: Language) -> Iterator[Flowable]:
    """One column is worked in full, and then the whole table is given."""
    column = len(grid.headings) - 1
    yield CondPageBreak(30 * mm)
    yield paragraph(
        say(_("{title}: column {column} in full", title=grid.title, column=grid.headings[column])), SUBHEADING
    )
    yield from (_line(steps[column], solution, say) for steps in grid.rows)
    rows = [["", *(paragraph(say(each), CENTRED) for each in grid.headings)]]
    for steps in grid.rows:
        name = ", ".join(filter(None, (symbol_of(steps[0], say) or say(steps[0].label), say(steps[0].unit.label))))
        rows.append([paragraph(name, CELL), *(_text(step, solution(step.key), say) for step in steps)])
    widths = [32 * mm, *[(WIDTH - 32 * mm) / len(grid.headings)] * len(grid.headings)]
    styles = (
        SHADED_HEADER,
        ("ALIGN", (1, 0), (-1, -1), "CENTER"),
        ("GRID", (0, 0), (-1, -1), 0.3, RULE),
    )
    yield table(rows, widths, *styles, spaceBefore=5, spaceAfter=4, repeatRows=1)


def _line(step: Step, solution: Solution, say: Language) -> Flowable:
    working = list(_working(step, step.ways[0], solution(step.key), solution, say))
    for way in (way for way in step.ways[1:] if way.note or way.formula):
        with suppress(ArithmeticError):
            inputs = _by_other_ways(way, solution)
            value = step.kind.reference(way.rule.apply(inputs))
            working += [paragraph(say(way.note), NOTE), *_working(step, way, value, inputs, say)]
    return table([[str(solution.task.method.numbers[step.key]), paragraph(say(step.label), CELL), working]], COLUMNS)


def _by_other_ways(way: Way, solution: Solution) -> Solution:
    """The second way to a step goes on from the second way to its inputs, where they have one."""
    steps, changed = solution.task.method.steps, {}
    for step in (steps[key] for key in way.rule.needs if key in steps):
        if other := next((each for each in step.ways[1:] if each.note), None):
            changed[step.key] = step.kind.reference(other.rule.apply(solution))
    return Solution(solution.task, {key: solution(key) for key in steps} | changed)


def _working(step: Step, way: Way, value: Value | None, solution: Solution, say: Language) -> Iterator[Flowable]:
    method = solution.task.method
    for term in dict.fromkeys(case.term for case in way.cases):
        cases = (case for case in way.cases if case.term == term)
        for case in islice(
            (each for each in cases if not each.applies or each.applies.apply(solution)), 1 if term else None
        ):
            if term == step.key and case.result.formula:
                way, case = case.result, replace(case, result=replace(case.result, formula=""))
            yield Formula(case_in_symbols(method, case, say), 9)
    is_whole = all(isinstance(solution(each.key), float) for each in terms(method, way).values())
    if step.kind.calculated and way.formula and is_whole and isinstance(value, float):
        units = dict.fromkeys((method.formula_unit(step, step.unit), step.unit))
        result = " = ".join(_with_unit(unit.from_si(value), unit, say) for unit in units)
        symbols = f"{math_symbol(say(step.symbol))} = {in_symbols(method, way, say)}"
        numbers = f"{in_numbers(method, step, way, solution, say)} = {result}"
        whole = Formula(f"{symbols} = {numbers}", 9)
        yield from (
            [whole]
            if whole.natural_width < COLUMNS[2] - 6
            else [Formula(f"{symbols} =", 9), Formula(f"= {numbers}", 9)]
        )
        return
    answer = blocks.with_unit(_text(step, value, say), step.unit, say)
    yield paragraph(" = ".join(filter(None, (symbol_of(step, say), answer))), CELL)
    if way is step.ways[0] and (remark := _remark(step, way, solution, say)):
        yield paragraph(remark, NOTE)


def _remark(step: Step, way: Way, solution: Solution, say: Language) -> str:
    """Where a value with no formula comes from, and what else earns the mark."""
    result = way.rule.apply(solution)
    offer = None if result is None else step.kind.offer(result)
    if offer is None:
        return say(step.kind.key_note or step.note)
    if isinstance(offer, Between):
        low, high = (_text(step, limit if limit > 1e-8 else 0.0, say) for limit in (offer.low, offer.high))
        return say(_("Allowed: from {low} to {high}.", low=low, high=high))
    others = "; ".join(_text(step, each, say) for each in offer.allowed if each != solution(step.key))
    first = [_("This is the first that passes the later checks.")] * bool(step.until)
    return " ".join(map(say, (*first, _("Also right: {others}.", others=others)))) if others else ""


def _text(step: Step, value: Value | None, say: Language) -> str:
    return "–" if value is None else value_text(step, step.shown(value), say, digits=4)


def _with_unit(value: float, unit: Unit, say: Language) -> str:
    label = say(unit.label).replace("%", r"\%").replace("/", "{/}").replace("·", "{·}")
    return math_number(value, say) + (rf"\ \mathrm{{{label}}}" if label else "")
