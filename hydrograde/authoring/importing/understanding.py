"""From a model workbook to a model, with the doubts that its lecturer should see."""

import base64
import io
import re
import zipfile
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any, NamedTuple

from PIL import Image, ImageOps

from grader.drawing.pictures import opened
from grader.reading.spreadsheets import Book, read_book
from hydrograde.authoring.importing import limits
from hydrograde.authoring.importing.grid import DOWN, Grid, agree, moved, shown
from hydrograde.authoring.importing.iterations import goal_seeks, ladders
from hydrograde.authoring.importing.labels import Labels
from hydrograde.authoring.importing.lines import Lines
from hydrograde.authoring.importing.reference_tables import reference_tables
from hydrograde.authoring.importing.variants import Variants, find_variants
from solutions.imported.calculating import Calculator
from solutions.imported.cell_values import Values, is_number
from solutions.imported.lookups import LOOKUPS
from solutions.imported.model import Line, Model
from solutions.imported.trees import Place, Tree, areas_in, calls, kind, outcomes, subtrees
from variants.messages import InputError, Text, _

MOST_MAIN_ANSWERS, MOST_OPTIONS, SHORTEST_STATEMENT = 4, 30, 60
ABOUT_THE_WORKBOOK = re.compile(
    r"goal seek|\b(?:cells?|sheet|row)\b|ячей|комірк|клітин|подбор параметра|підбір параметра|на листе|на аркуші",
    re.IGNORECASE,
)
SAVE_AS_XLSX = _("We read formulas from xlsx, xlsm and ods files. Open this one, choose “Save as”, and pick xlsx.")


class Doubt(NamedTuple):
    cell: str
    text: Text


@dataclass(frozen=True)
class Understood:
    """It has no `model` if no step was found."""

    model: Model | None
    doubts: Sequence[Doubt]


def understand(data: bytes, key: str, source: str) -> Understood:
    book = read_book(data)
    if book.format not in ("xlsx", "ods"):
        raise InputError(SAVE_AS_XLSX)
    return understand_book(book, key, source, _picture(data))


def understand_book(book: Book, key: str, source: str, picture: str = "") -> Understood:
    grid = Grid(book)
    model = _Reading(grid).model(key, source)
    if model is None and not grid.doubts:
        first = min(grid.formulas or grid.stored, default=(0, 1, 1))
        grid.doubts[first] = _(
            "No step was found. A step is a cell with a formula, and with a name or a symbol beside or above it."
        )
    doubts = [Doubt(grid.name(place), text) for place, text in sorted(grid.doubts.items())]
    return Understood(model and replace(model, picture=picture), doubts)


class _Reading:
    def __init__(self, grid: Grid) -> None:
        self._grid, self._labels = grid, Labels(grid)
        self._table = find_variants(grid, self._labels)
        self._variants = self._table or Variants({"1": {}})

    def model(self, key: str, source: str) -> Model | None:
        grid, variants = self._grid, self._variants
        givens, lines = set(variants.givens), Lines(grid, self._labels, variants.along)
        climbed = [] if variants.along else list(ladders(grid))
        unasked = variants.machinery | givens | {place for ladder in climbed for row in ladder for place in row}
        roots = goal_seeks(grid, self._labels, givens, unasked)
        unasked |= {tree[1][1:] for tree in roots.values()}
        cells = grid.cells | roots | {place: grid.values[place] for place in givens}
        grid.calculator = Calculator(cells)
        data = [line for place in sorted(givens) if (line := lines.given(place, "given"))]
        steps = lines.steps({*grid.order, *roots} - unasked - self._feeding(givens))
        if not steps:
            return None
        needed = grid.calculator.plan((line.place for line in steps), givens)
        if givens and givens.isdisjoint(needed):  # So that was no table of variants.
            self._table, self._variants, grid.calculator = None, Variants({"1": {}}), Calculator(grid.cells)
            return self.model(key, source)
        formulas = [place for place in needed if kind(cells[place]) and place not in roots]
        tables = reference_tables(grid, formulas, givens)
        typed = [
            each for each in sorted(needed) if not kind(cells[each]) and each not in givens and grid.is_value(each)
        ]
        loose = [each for each in typed if each not in unasked and not any(table.area.holds(each) for table in tables)]
        data += [line for place in loose if (line := lines.given(place, "constant"))]
        solved = self._solved(needed, steps)
        if not solved or not (steps := list(self._with_values(steps, solved))):
            return None
        data = list(self._with_values(data, solved))
        if self._table is None:
            data = [replace(line, role="given") if _may_vary(line) else line for line in data]
        self._tell_of(data)
        title, statement = self._texts({line.place for line in (*data, *steps)})
        return Model(
            key,
            title or source.rpartition(".")[0],
            source,
            tuple((place, cells[place]) for place in dict.fromkeys(chain(needed, *grid.calculator.loops.values()))),
            (*data, *self._with_points(steps, cells, solved)),
            {
                name: {line.key: _as_given(values[line.place]) for line in data if line.role == "given"}
                for name, values in solved.items()
            },
            variants.by_record_book and len(solved) == 100,
            statement,
            references=tuple(tables),
            ladders=tuple(climbed),
        )

    def _feeding(self, givens: Collection[Place]) -> set[Place]:
        """Formulas within the table of variants itself."""
        return (
            {each for place in givens for each in Calculator(self._grid.cells).plan([place])}
            if len(givens) < 99
            else set()
        )

    def _solved(self, needed: Sequence[Place], steps: list[Line]) -> dict[str, Values]:
        """Every variant's values. A step that fails in all is dropped, and so is a variant in which one fails."""
        grid, variants = self._grid, self._variants
        limits.require_within(grid.work(needed) * len(variants.rows), limits.WORK)
        solved = {name: grid.calculator.run(needed, Values(row)) for name, row in variants.rows.items()}
        for name in solved if variants.along else ():
            self._compare_with_its_row(solved[name], variants.stored[name])
        failing = {
            line.name for line in steps if all(isinstance(each[line.place], Exception) for each in solved.values())
        }
        for line in (line for line in steps if line.name in failing):
            if (cause := self._cause(line.place, next(iter(solved.values())))) is not None:
                grid.doubts.setdefault(cause, _("The formula gives an error, so nothing that needs it is asked."))
        steps[:] = [line for line in steps if line.name not in failing]
        left_out: dict[Place, list[str]] = {}
        for name, values in solved.items():
            for cause in [each for line in steps if (each := self._cause(line.place, values))][:1]:
                left_out.setdefault(cause, []).append(name)
        for cause, names in left_out.items():
            grid.doubts[cause] = _(
                "The formula gives an error in these variants, which are left out: {variants}.", variants=tuple(names)
            )
        return {
            name: values for name, values in solved.items() if not any(name in names for names in left_out.values())
        }

    def _compare_with_its_row(self, values: Values, distance: int) -> None:
        grid, along = self._grid, self._variants.along or DOWN
        for place in (each for each in values if each in grid.formulas and grid.is_dragged(each, along)):
            if not agree(values[place], stored := grid.stored.get(theirs := moved(place, along, distance), "")):
                grid.doubts[theirs] = _(
                    "This variant has {stored} here, but the first variant's formula gives {ours}. We use the formula.",
                    stored=shown(stored),
                    ours=shown(values[place]),
                )
                return

    def _cause(self, place: Place, values: Values) -> Place | None:
        """The first error behind a cell that has one."""
        if not isinstance(values[place], Exception):
            return None
        return next(each for each in self._grid.calculator.plan([place]) if isinstance(values.get(each), Exception))

    def _with_values(self, lines: Sequence[Line], solved: Mapping[str, Values]) -> Iterator[Line]:
        for line in lines:
            cells = [each.place for each in lines if each.name == line.name]
            seen = [
                _as_asked(values[place]) if line.role == "step" else _as_given(values[place])
                for values in solved.values()
                for place in cells
            ]
            results = list(outcomes(self._grid.calculator.cells[line.place]))
            numbers = [float(each) for each in seen if is_number(each)]
            if numbers:
                blank = len(numbers) < len(seen) or (
                    line.role == "step" and any(isinstance(each, str) for each in results)
                )
                yield replace(line, least=min(numbers), most=max(numbers), may_be_blank=blank)
                continue
            is_a_test = any(isinstance(values[line.place], bool) for values in solved.values())
            texts = (
                ("yes", "no") if is_a_test else (*self._options(results, seen), *seen) if line.role == "step" else seen
            )
            texts = tuple(dict.fromkeys(each for each in texts if each.strip(" -–—") or line.role != "step"))
            if texts:
                yield replace(
                    line, texts=texts, unit="", known_unit="", may_be_blank=not {*seen} <= {*texts} or "" in results
                )

    def _options(self, results: Sequence[Tree], seen: Sequence[Any]) -> list[str]:
        """All that a conclusion may say: its formula's texts, and the others in the column that it looks up."""
        found, cells = [each for each in results if isinstance(each, str)], self._grid.cells
        found += [text for each in results if kind(each) == "cell" and isinstance(text := cells.get(each[1:]), str)]
        for area in (area for each in results for area in areas_in(each)):
            for vector in (*zip(*area.rows, strict=True), *area.rows):
                texts = [text for place in vector if isinstance(text := cells.get(place), str)]
                found += (
                    texts
                    if len(texts) == len(vector) <= MOST_OPTIONS
                    and {*seen} - {*found} <= {*texts}
                    and {*seen} & {*texts}
                    else []
                )
        return found

    def _with_points(
        self, steps: Sequence[Line], cells: Mapping[Place, Tree], solved: Mapping[str, Values]
    ) -> Iterator[Line]:
        """More for more work. The main answers are the results at which the solution ends."""
        numeric, variants = [line for line in steps if line.asked and not line.texts], len(solved)
        used = {
            need
            for line in numeric
            for need in self._grid.calculator.plan([line.place], {*(each.place for each in numeric)})
            if need != line.place
        }
        loops = self._grid.calculator.loops
        within = {place for loop in loops.values() for place in loop}
        varied = [line for line in numeric if line.least != line.most or variants == 1]
        single = [line for line in varied if not line.may_be_blank and line.place not in within]
        ends = [line for line in single if line.place not in used or line.place in loops]
        main = [line for line in ends if not line.row][-MOST_MAIN_ANSWERS:]
        main = main or [line for line in single if not line.row][-1:]
        for line in steps:
            tree = cells[next(each.place for each in steps if each.name == line.name)]
            work = (
                3
                if calls(tree) & {*LOOKUPS}
                else sum(
                    bool(calls((kind(each),))) for each in subtrees(tree) if kind(each) not in ("cell", "area", "")
                )
            )
            points = 4.0 if kind(tree) == "root" else 1.0 if line.texts else 1 + min(work, 12) // 2 / 2
            # A conclusion that never changes can be guessed.
            points *= not (line.texts and variants > 1 and len({each[line.place] for each in solved.values()}) == 1)
            yield replace(line, points=points * (1.5 if line.row else 1), main=line in (main or ends[-1:]))

    def _tell_of(self, data: Sequence[Line]) -> None:
        for line in data:
            if line.offered_choice:
                low, high = line.offered_choice
                self._grid.doubts[line.place] = _(
                    "A range from {low} to {high} stands beside this value. Everyone is given the value, unless you "
                    "make it the student's choice.",
                    low=low,
                    high=high,
                )
        if self._table is None:
            first = next((line.place for line in data if line.place not in self._grid.doubts), min(self._grid.formulas))
            self._grid.doubts.setdefault(
                first,
                _("No table of variants was found. Give ranges for the givens, or everyone will have the same data."),
            )

    def _texts(self, used: Collection[Place]) -> tuple[str, str]:
        """The title and the statement stand above the data. A text among or below the steps may tell an answer."""
        grid, above = self._grid, list[str]()
        for number, sheet in enumerate(grid.book.sheets):
            top = min((row for at, row, _column in used if at == number), default=0 if number else 30)
            texts = sorted(at for at, _text in sheet.texts if at[0] < top and not sheet.hidden)
            above += [
                words
                for at in texts
                if (words := grid.words((number, *at)))
                and (len(words) >= SHORTEST_STATEMENT or not above)
                and at[1] < 5
            ][: 20 if above else None]
            above = above[:1] + [each for each in above[1:] if len(each) >= SHORTEST_STATEMENT]
        title = above.pop(0) if above and len(above[0]) < 150 else ""
        return title, "\n".join(map(_for_students, above))[:5000]


def _as_asked(value: Any) -> Any:
    return ("yes" if value else "no") if isinstance(value, bool) else value


def _as_given(value: Any) -> Any:
    return float(value) if isinstance(value, bool) else value


def _for_students(text: str) -> str:
    """Without the sentences that say how to work the workbook."""
    return " ".join(each for each in re.split(r"(?<=[.!?]) ", text) if not ABOUT_THE_WORKBOOK.search(each))


def _may_vary(line: Line) -> bool:
    return not line.texts and not line.offered_choice and line.least not in (9.81, 9.8, 3.14)


def _picture(data: bytes) -> str:
    with suppress(zipfile.BadZipFile), zipfile.ZipFile(io.BytesIO(data)) as archive:
        pictures = [
            each
            for each in archive.infolist()
            if re.match(r"(xl/media|Pictures)/.*\.(png|jpe?g|gif|bmp)$", each.filename)
        ]
        for each in sorted(pictures, key=lambda each: -each.file_size)[:3]:
            with suppress(InputError):
                return as_picture(archive.read(each)) if each.file_size < 20_000_000 else ""
    return ""


def as_picture(data: bytes) -> str:
    """On white, and no larger than a sheet needs."""
    with opened(data) as image:
        image.thumbnail((limits.PICTURE_SIDE,) * 2)
        upright = ImageOps.exif_transpose(image).convert("RGBA")
        Image.alpha_composite(Image.new("RGBA", upright.size, "white"), upright).convert("RGB").save(
            png := io.BytesIO(), "PNG"
        )
    return base64.b64encode(png.getvalue()).decode()
