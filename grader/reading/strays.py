"""Finds answers that were typed beside their cells, which are empty."""

import re
from collections.abc import Iterator, Mapping, Sequence

from grader.reading.locating import Located, Spot
from grader.reading.parsing.cells import shown
from solutions.model.method import Method
from solutions.records.workbook_layout import END_MARK
from variants.messages import _, first_few

# The unit and the symbol stand to the left, and a student may have typed over them.
LEFT, RIGHT = 2, 12
NUMBER = re.compile(r"[=≈~]? ?[-−+]?\d[\d.,\s]*(?:[eE][-+]?\d+)?")


def with_strays(located: Located, method: Method) -> Located:
    """A person looks at such a work. A lone value beside a lone answer's cell is marked meanwhile."""
    if not (strays := _find_strays(method, located.spots)):
        return located
    lone = {key: found for key, found in strays.items() if len(found) == 1 and not method.steps[key].row}
    cells = dict.fromkeys(f"{method.numbers[key]} – {spot}" for key, found in strays.items() for spot in found)
    doubt = _(
        "Some answer cells are empty, but something is typed beside them. Answers belong in the tinted cells. Steps "
        "and those cells: {cells}.",
        cells=first_few(list(cells)),
    )
    return Located(located.spots | lone, (*located.doubts, doubt))


def _find_strays(method: Method, spots: Mapping[str, Sequence[Spot]]) -> dict[str, list[Spot]]:
    """For each step with an empty cell, the cells near it that hold something of the student's."""
    empty = {key: found[0] for key, found in spots.items() if not any(spot.cell for spot in found)}
    if not empty:
        return {}
    taken = {spot.place for found in spots.values() for spot in found}
    rows = {(sheet, row) for sheet, row, _column in taken}
    strays = {
        key: [each for each in _near(spot, method.steps[key].line, rows) if each.place not in taken]
        for key, spot in empty.items()
    }
    return {key: found for key, found in strays.items() if found}


def _near(spot: Spot, key: str, answer_rows: set[tuple[str, int]]) -> Iterator[Spot]:
    sheet, row, column = spot
    left = [Spot(sheet, row, column - step) for step in range(1, LEFT + 1)]
    yield from (each for each in left if _is_number(each))
    for each in (Spot(sheet, row, column + step) for step in range(1, RIGHT + 1)):
        if each.cell and shown(each.cell).strip() not in (key, END_MARK):
            yield each
    # In a heading's row, or an inserted one.
    if (sheet.name, row + 1) not in answer_rows:
        yield from filter(_is_number, [Spot(sheet, row + 1, column)])


def _is_number(spot: Spot) -> bool:
    return bool(spot.cell and (spot.cell.kind != "text" or NUMBER.fullmatch(shown(spot.cell).strip())))
