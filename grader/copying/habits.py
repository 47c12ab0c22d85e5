"""A work's free choices and formulas, each with the chance that an independent student has the same."""

import re
import zlib
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import suppress

from solutions.model.assignment import Task
from solutions.model.choices import Between
from solutions.model.solver import Solution
from solutions.model.steps import Step
from solutions.physics.dead_ends import DEAD_ENDS
from solutions.records.results import Habit
from solutions.records.step_results import StepResult

LEAST_CHANCE, TABLE_OF_CHOICES, ODD_FORMULA = 0.001, 0.05, 0.02
USUAL_FUNCTION = re.compile(
    r"PI|SQRT|POWER|PRODUCT|SUM(SQ)?|A?(SIN|COS|TAN)|RADIANS|ABS|LN|LOG(10)?|EXP|MAX|MIN|AVERAGE|IF(ERROR)?|AND|OR"
    r"|M?ROUND(UP|DOWN)?|INT|(CEILING|FLOOR|FORECAST)[.A-Z]*|TREND|SLOPE|INTERCEPT|INDEX|MATCH|[HVX]?LOOKUP"
)
FUNCTION = re.compile(r"([A-Z][A-Z0-9.]*)\(")
NUMBER = r"(?<![\w.])\d+\.?\d*(?:E[+-]?\d+)?"
IDLE_OPERATION = re.compile(rf"[*/^]1(?![\d.E/^])|[+*-]0(?![\d.])|\*({NUMBER})/\1(?![\d.])|EXP\(LN\(|LN\(EXP\(")
CELL = re.compile(r"(?<![\w.])[A-Z_][\w.!]*(?![\w.(])")
FEWEST_CELLS = 2


def habits_of(task: Task, step_results: Mapping[str, StepResult], formulas: Mapping[str, str]) -> tuple[Habit, ...]:
    """A table's row is one habit, since its cells are filled in alike."""
    return (*_choices(task, step_results), *(_formulas(task, step_results, formulas) if formulas else ()))


def _formulas(task: Task, step_results: Mapping[str, StepResult], formulas: Mapping[str, str]) -> Iterable[Habit]:
    lines: dict[str, Habit] = {}
    data = {
        _digits(value)
        for value in (*task.given.values(), *(step_result.taken for step_result in step_results.values()))
        if isinstance(value, int | float)
    }
    steps = task.method.steps
    layout = _digest(" ".join((*task.method.givens, *steps)))
    for key, formula in formulas.items():
        if key in step_results and steps[key].line not in lines and (habit := _formula(key, formula, data)):
            lines[steps[key].line] = habit._replace(layout=_digest(f"{layout} {key} {step_results[key].entry.cell}"))
    return lines.values()


def _choices(task: Task, step_results: Mapping[str, StepResult]) -> Iterator[Habit]:
    steps = task.method.steps
    taken = {key: step_result.taken for key, step_result in step_results.items() if step_result.taken is not None}
    own, rows = Solution(task, {key: steps[key].computable(value) for key, value in taken.items()}), set[str]()
    for key, value in taken.items():
        step = steps[key]
        if step.kind.free and isinstance(value, float) and step.line not in rows and step.options is None:
            with suppress(*DEAD_ENDS, TypeError):
                if (chance := _chance(step, value, step.ways[0].rule.apply(own))) < 1:
                    cells = task.method.rows.get(step.row, [step])
                    token = " ".join(f"{taken.get(cell.key, 0):.6g}" for cell in cells)
                    rows.add(step.line)
                    yield Habit(key, token, max(chance, TABLE_OF_CHOICES if step.row else LEAST_CHANCE))


def _chance(step: Step, value: float, offer: object) -> float:
    """One in as many values as the range has that are as round. Its ends, middle and default are anyone's."""
    if not isinstance(offer, Between) or not offer.allows(step.unit.to_si(value)):
        return 1
    low, high, default = (step.unit.from_si(each) for each in (offer.low, offer.high, offer.default))
    if any(
        float(f"{each:.{digits}g}") == value
        for each in (low, high, default, (low + high) / 2)
        for digits in (2, 3, 4, 12)
    ):
        return 1
    grains = (size * 10.0**power for power in range(6, -9, -1) for size in (5, 1))
    grain = next((each for each in grains if abs(value / each - round(value / each)) < 1e-6 and each <= abs(value)), 0)
    return float(f"{min(grain / (high - low), 1):.2g}")


def _formula(key: str, formula: str, data: Collection[str]) -> Habit | None:
    """Most formulas are as anyone would write them. One is odd if it has a rare function, or does something idle.

    A plain formula's shape is the cells that it uses. Their order, and `data` typed in their place, are only style.
    """
    text = re.sub(r"[\s$]|_XLFN\.|\[\.|\]", "", formula.upper()).lstrip("=+")
    if not all(map(USUAL_FUNCTION.fullmatch, FUNCTION.findall(text))) or IDLE_OPERATION.search(text):
        return Habit(key, _digest(text), ODD_FORMULA, _digest(text))
    cells = sorted(set(CELL.findall(text)))
    if len(cells) < FEWEST_CELLS or any(_digits(float(each)) in data for each in re.findall(NUMBER, text)):
        return None
    return Habit(key, _digest(text), 1, _digest(" ".join(cells)))


def _digits(value: float) -> str:
    """The same in any decimal unit."""
    return f"{abs(value):.2e}"[:4]


def _digest(text: str) -> str:
    return f"{zlib.crc32(text.encode(errors='replace')):08x}"
