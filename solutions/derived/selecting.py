"""Which steps the numbers of sections and the keys of steps stand for."""

from collections.abc import Collection

from solutions.model.assignment import Assignment
from solutions.model.method import Method
from solutions.model.steps import Section, Step
from solutions.model.values import Words
from variants.messages import InputError, _


def fullest(assignment: Assignment) -> Method:
    """Where variants differ in their sections, the numbers are those of the sheet that has the most."""
    return max(assignment.methods, key=lambda method: len(method.sections))


def require_known(assignment: Assignment, parts: Collection[str]) -> None:
    count = len(fullest(assignment).sections)
    lines = dict.fromkeys(step.line for method in assignment.methods for step in method.steps.values())
    known = {*lines, *(key for method in assignment.methods for key in method.steps), *map(str, range(1, count + 1))}
    if unknown := tuple(each for each in parts if each not in known):
        raise InputError(
            _(
                "{assignment} has no section or step {parts}. Its sections go from 1 to {count}. Its steps: {steps}.",
                assignment=assignment.key,
                parts=unknown,
                count=count,
                steps=tuple(lines),
            )
        )


def chosen_lines(assignment: Assignment, method: Method, parts: Collection[str]) -> set[str]:
    cells = {*parts} - {*method.rows}  # A cell of one row may have the key of another row.
    lines = {step.line for step in method.steps.values() if not parts or step.key in cells or step.line in parts}
    numbered = fullest(assignment).sections
    for number in (int(each) - 1 for each in parts if each.isdecimal()):
        own = _counterpart(numbered, number, method)
        lines |= {step.line for step in own.steps} if own else {step.line for step in numbered[number].steps}
    return lines & {step.line for step in method.steps.values()}


def outline(assignment: Assignment) -> list[tuple[Words, list[tuple[Step, float]]]]:
    """Each section's title, and each of its lines with its points, as the fullest sheet has them."""
    method = fullest(assignment)
    return [
        (
            section.title,
            [
                (step, round(method.weight(step) * len(method.rows.get(step.row, [step])), 2))
                for step in section.steps
                if step.column < 2
            ],
        )
        for section in method.sections
    ]


def parts_for(assignment: Assignment, lines: Collection[str]) -> tuple[str, ...]:
    """Whole sections go by their numbers, so that other variants' steps in them come too."""
    sections = [[step.line for step in each.steps] for each in fullest(assignment).sections]
    if all({*own} <= {*lines} for own in sections):
        return ()
    parts = ([str(number)] if {*own} <= {*lines} else own for number, own in enumerate(sections, 1))
    return tuple(dict.fromkeys(part for each in parts for part in each if part in lines or part.isdecimal()))


def _counterpart(numbered: list[Section], number: int, method: Method) -> Section | None:
    """The section of the same name, or else one with a name of its own in the same place."""
    names = [each.name for each in numbered]
    named = (each for each in method.sections if each.name == names[number])
    if len(method.sections) == len(numbered):
        return method.sections[number]
    return next(named, None) or next((it for it in method.sections[number : number + 1] if it.name not in names), None)
