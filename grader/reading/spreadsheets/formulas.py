"""Calculates the formulas that an xlsx file stores no result for, as files written by scripts do."""

import math
from contextlib import suppress
from dataclasses import dataclass
from importlib.util import find_spec

from grader.processes.pool import Failure, run_jobs
from grader.reading.spreadsheets import limits
from grader.reading.spreadsheets.model import Book, Cell
from grader.reading.spreadsheets.number_formats import NumberFormat

Place = tuple[str, int, int]
# Other errors may be the engine's and not the student's: an unknown function, a link, text with a decimal comma.
ERRORS = {"Div": "#DIV/0!", "Na": "#N/A", "Num": "#NUM!"}


@dataclass(frozen=True)
class Pending:
    """The cells to calculate, by sheet, row and column, with what is needed to interpret their numbers."""

    formats: dict[Place, NumberFormat]
    from_1904: bool


def calculate(data: bytes, book: Book, pending: Pending) -> Book:
    """Calculate the pending cells. Those that cannot be calculated stay as they are."""
    if not pending.formats or find_spec("formualizer") is None:
        return book
    job = data, list(pending.formats)
    # A formula can ask for any amount of time and memory.
    [(_job, results)] = run_jobs(
        _evaluate, [job], workers=1, timeout=limits.FORMULA_SECONDS, memory=limits.FORMULA_MEMORY
    )
    if isinstance(results, Failure):
        return book
    sheets = {sheet.name: sheet.cells for sheet in book.sheets}
    for place, value in results.items():
        cells, position = sheets[place[0]], place[1:]
        formula = cells[position].formula
        if isinstance(value, bool):
            cells[position] = Cell(value, "bool", formula=formula)
        elif isinstance(value, int | float) and math.isfinite(value):
            cells[position] = pending.formats[place].cell(float(value), formula, pending.from_1904)
        elif isinstance(value, str) and value.strip():
            cells[position] = Cell(value, "text", formula=formula)
        elif isinstance(value, str):
            del cells[position]
        elif isinstance(value, dict) and value.get("kind") in ERRORS:
            cells[position] = Cell(ERRORS[value["kind"]], "error", formula=formula)
    return book


def _evaluate(job: tuple[bytes, list[Place]]) -> dict[Place, object]:
    import formualizer

    data, places = job
    workbook = formualizer.Workbook.from_bytes(data)
    workbook.set_temporal_egress("serial")
    results = {}
    # Cell by cell, since one formula that the engine refuses would stop a calculation of the whole.
    for place in places:
        with suppress(Exception):
            results[place] = workbook.evaluate_cell(*place)
    return results
