"""Finds the tables that steps look things up in, with their headings and titles."""

from collections.abc import Collection, Iterable

from hydrograde.authoring.importing.grid import ACROSS, DOWN, Grid, moved
from solutions.imported.cell_values import is_number
from solutions.imported.lookups import LOOKUPS
from solutions.imported.model import Reference
from solutions.imported.trees import Area, Place, areas_in, cells_in, children, kind, subtrees
from variants.messages import _

LONGEST, WIDEST = 200, 16


def reference_tables(grid: Grid, formulas: Iterable[Place], givens: Collection[Place]) -> list[Reference]:
    def is_typed(place: Place) -> bool:
        return place in grid.cells and not kind(grid.cells[place]) and place not in givens

    read: dict[Area, Place] = {}
    for place in formulas:
        for call in (each for each in subtrees(grid.cells[place]) if kind(each) in LOOKUPS):
            areas = (area for part in children(call) for area in areas_in(part))
            read |= {
                area: place
                for area in areas
                if any(map(is_typed, area.places))
                and not any(kind(grid.cells.get(each)) for each in area.places if each not in givens)
            }
        for cell in filter(is_typed, cells_in(grid.cells[place])):
            sides = ([moved(cell, way, gap) for gap in (-1, 1)] for way in (DOWN, ACROSS))
            if all(any(is_typed(each) and is_number(grid.cells[each]) for each in side) for side in sides):
                read[Area(*cell, *cell[1:])] = place
    found: dict[Area, Reference] = {}
    for area, user in read.items():
        if not any(each.holds(area[:3]) and each.holds((area.sheet, area.bottom, area.right)) for each in found):
            whole = _grown(grid, area, {*givens})
            if area.size > 1 or _is_a_grid(grid, whole):
                found[whole] = _table(grid, whole, user)
    return list(found.values())


def _grown(grid: Grid, area: Area, givens: set[Place]) -> Area:
    """As far as typed cells go on, so never into the solution."""

    def is_part(strip: Area) -> bool:
        filled = [place for place in strip.places if place in grid.stored]
        return bool(filled) and not any(place in givens or kind(grid.cells.get(place, ("NA",))) for place in filled)

    while True:
        sheet, top, left, bottom, right = area
        strips = {
            Area(sheet, top - 1, left, top - 1, right): area._replace(top=top - 1),
            Area(sheet, top, left - 1, bottom, left - 1): area._replace(left=left - 1),
            Area(sheet, top, right + 1, bottom, right + 1): area._replace(right=right + 1),
            Area(sheet, bottom + 1, left, bottom + 1, right): area._replace(bottom=bottom + 1),
        }
        if area.size > LONGEST * WIDEST or not (
            larger := next((new for each, new in strips.items() if is_part(each)), None)
        ):
            return area
        area = larger


def _is_a_grid(grid: Grid, area: Area) -> bool:
    """A block of labelled values, which formulas take one by one, is no table."""
    numbers = [[place for place in row if is_number(grid.cells.get(place))] for row in area.rows]
    return sum(len(row) > 2 for row in numbers) > 2 or (sum(len(row) > 3 for row in numbers) > 1)


def _table(grid: Grid, area: Area, user: Place) -> Reference:
    rows = [
        [value if isinstance(value := grid.cells.get(place), float | str) else "" for place in row] for row in area.rows
    ]
    rows, title = [row for row in rows if any(each != "" for each in row)], ""
    while (
        len(rows) > 1
        and len(filled := [each for each in rows[0] if each != ""]) == 1
        and (len(rows[0]) > 1 or (isinstance(rows[1][0], str) and not isinstance(rows[-1][0], str)))
        and isinstance(filled[0], str)
    ):
        title = title or filled[0]
        del rows[0]
    if len(rows) > LONGEST or min(len(rows), len(rows[0])) > WIDEST or len(rows[0]) > LONGEST:
        grid.doubts[user] = _(
            "Its table is too large for the sheet, and only its start is printed. Shorten it, "
            "or give it to the students yourself."
        )
        rows = [row[:WIDEST] for row in rows[:LONGEST]]
    above = next(filter(None, (grid.words((area.sheet, area.top - gap, area.left)) for gap in (1, 2))), "")
    heads = [each for each in rows[0] if isinstance(each, str) and each]
    title = title or (above if len(above) < 100 else "") or " – ".join(heads[:2]) or grid.book.sheets[area.sheet].name
    return Reference(
        title[:100], area, tuple(tuple(each[:100] if isinstance(each, str) else each for each in row) for row in rows)
    )
