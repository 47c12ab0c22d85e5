"""Makes an assignment of a model."""

import base64
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations, groupby
from typing import Any

import numpy as np

from solutions.figures.charts import Axis, Chart, DataTable, Heading, Illustration, Line as ChartLine, Panel
from solutions.imported.calculating import Calculator, compiled, outcome
from solutions.imported.cell_values import Values, is_number
from solutions.imported.describing import Branch, Describer
from solutions.imported.lookups import LOOKUPS
from solutions.imported.model import Line, Model, Reference
from solutions.imported.symbols import symbols_of
from solutions.imported.trees import Place, Tree, areas_in, calls, cells_in, kind, references, subtrees
from solutions.model import steps
from solutions.model.assignment import Assignment, SourceFile
from solutions.model.choices import Between
from solutions.model.kinds import CHOICE, COMPUTED, CONCLUSION, READING
from solutions.model.method import Method
from solutions.model.own_written import declare_own
from solutions.model.steps import YES_NO, Case, Draw, Figure, Given, Helper, Rule, Step, Table, Way
from solutions.model.units import UNITS, Unit
from solutions.model.values import as_text
from solutions.physics.curves import Curve
from solutions.physics.dead_ends import NoSolution
from variants.messages import _, sentences

BOUNDARY = 0.01
"""Within this share of a boundary, either branch is right."""
DRAWN_TOLERANCE = 3.0
"""In per cent, for the crossing of curves that a student may draw through a table's points."""
ROWS_ON_A_PAGE = 30
ANY_NUMBER = (-1e300, 1e300)
DASH = "—"


def assignment_from(model: Model, file: SourceFile | None = None) -> Assignment:
    earlier, model = assignment_from(model.earlier, file) if model.earlier else None, model.edited()
    method = _Builder(model).method
    declare_own(method, model.written)
    if model.corrected:
        _accept_as_printed(method, assignment_from(model.corrected).methods[0])
    givens = [line for line in model.lines if line.key in method.givens and method.givens[line.key].default is None]

    def number(line: Line, value: float | str) -> float:
        return line.texts.index(str(value)) + 1.0 if line.texts else float(value)

    variants = {
        name: {line.key: number(line, row.get(line.key, line.least)) for line in givens}
        for name, row in model.variants.items()
    }
    return Assignment(
        key=model.key,
        title=as_text(model.title),
        manual=_("the lecturer's own solution"),
        method=method,
        load_variants=lambda: variants,
        by_record_book=model.by_record_book,
        main_answers=tuple(key for key in method.main_answers if not method.steps[key].may_be_blank),
        earlier=earlier,
        always_fresh=len(variants) == 1 and any(line.fresh for line in givens),
        file=file,
    )


def _accept_as_printed(method: Method, printed: Method) -> None:
    """A student who follows a sheet that was wrong loses nothing by it."""
    constants = {key: it.computable(it.default) for key, it in printed.givens.items() if it.default is not None}
    place = {key: number for number, key in enumerate(method.steps)}
    for key in printed.steps.keys() & method.steps.keys():
        for way in printed.steps[key].ways:
            sources = {name: name for name in way.rule.sources if name not in constants and name not in printed.helpers}
            if all(name in method.givens or place.get(name, len(place)) < place[key] for name in sources):
                fixed = {name: constants.get(name) for name in way.rule.sources.keys() - sources.keys()}
                method.steps[key].ways.append(Way(Rule(partial(way.rule.function, **fixed), sources)))


def unit_of(line: Line) -> Unit:
    """One that we do not know is never converted."""
    if line.known_unit in UNITS and (line.known_unit or not line.unit):
        return replace(UNITS[line.known_unit], label=as_text(line.unit))
    return Unit(line.unit, f"own {line.unit}", 1, as_text(line.unit))


def chart_input(
    line: Line, cells: Mapping[Place, Tree], lines: Mapping[Place, Line]
) -> tuple[Line, list[float]] | None:
    """For a step that is looked up by one number: that number's line, and its values in the table."""
    tree = cells.get(line.place)
    keys = {*cells_in(tree)}
    if line.role != "step" or line.row or line.texts or len(keys) != 1 or not calls(tree) & {*LOOKUPS}:
        return None
    searches = (each for each in subtrees(tree) if kind(each) in ("MATCH", "VLOOKUP", "HLOOKUP", "LOOKUP"))
    search = next((each for each in searches if kind(each[1]) == "cell" and kind(each[2]) == "area"), None)
    if not search or (by := lines.get(keys.pop())) is None or by.texts or not by.asked:
        return None
    if any(kind(cells.get(place)) for area in areas_in(tree) for place in area.places):
        return None
    rows = areas_in(search[2])[0].rows
    along = rows[0] if search[0] == "HLOOKUP" or len(rows) == 1 else [row[0] for row in rows]
    values = sorted({cells[place] for place in along if is_number(cells.get(place))})
    return (by, values) if len(values) > 2 else None


class _Builder:
    def __init__(self, model: Model) -> None:
        self._model, self._cells = model, dict(model.cells)
        self._calculator = Calculator(self._cells)
        self._asked = [line for line in model.lines if line.is_asked]
        kept = {line.place: line for line in model.lines if line.is_asked or line.role != "step"}
        needed = {
            *self._calculator.plan((line.place for line in self._asked), {p for p in kept if kept[p].role != "step"})
        }
        self._shown = {place: line for place, line in kept.items() if place in needed}
        self._units = {place: unit_of(line) for place, line in self._shown.items()}
        self._symbols = symbols_of(list(self._shown.values()), self._rows_used_by_the_cell())
        self._describer = Describer(model, self._calculator, self._shown, self._symbols)
        self.method = Method([as_text(each) for each in model.statement.splitlines() if each.strip()])
        self._charts: list[Figure] = []
        for line in (line for line in self._shown.values() if not line.is_asked):
            self._given(line)
        self._figures()
        self._sections()
        self._keep_the_order_of_givens()
        numeric = [line for line in self._asked if not line.texts and not line.choice]
        main = [line.key for line in numeric if line.main] or [line.key for line in numeric[-1:]]
        self.method.award({line.name: line.points for line in self._asked}, main_answers=main)

    def _rows_used_by_the_cell(self) -> set[str]:
        """Within its own table a cell needs no number, since all of a column go together."""
        return {
            used.row
            for line in self._asked
            for place in cells_in(self._cells[line.place])
            if (used := self._shown.get(place))
            and used.row
            and (used.table, used.heading) != (line.table, line.heading)
        }

    def _quantity(self, line: Line) -> dict[str, Any]:
        heading = line.heading if line.role != "step" or not line.row else ""
        label = as_text(f"{line.label} ({heading})" if heading else line.label)
        return {"key": line.key, "symbol": self._symbols[line.place], "unit": self._units[line.place], "label": label}

    def _given(self, line: Line) -> None:
        values = [row[line.key] for row in self._model.variants.values() if line.key in row]
        details: dict[str, Any] = {"within": ANY_NUMBER if min([line.least, *(line.fresh or ())]) <= 0 else None}
        if line.texts:
            details |= {"among": tuple(range(1, len(line.texts) + 1)), "names": tuple(map(as_text, line.texts))}
        if line.role == "given" or line.fresh:
            fresh = details.get("among") or (Draw(*line.fresh) if line.fresh else sorted(set(values)))
            details["fresh"] = Rule(partial(tuple, fresh), {})
        else:
            details["default"] = 1.0 if line.texts else line.least
        self.method.givens[line.key] = Given(**self._quantity(line), **details)

    def _keep_the_order_of_givens(self) -> None:
        """If one bore is the larger in every printed variant, so it is in a fresh one."""
        rows, givens = list(self._model.variants.values()), self.method.givens
        varied = [key for key, given in givens.items() if given.unit.key and not given.names and key in rows[0]]
        for pair in combinations(varied, 2) if len(rows) > 2 else ():
            for low, high in (pair, pair[::-1]):
                if givens[low].unit == givens[high].unit and all(float(row[low]) < float(row[high]) for row in rows):
                    self.method.conditions.append(Rule(lambda low, high: low < high, {"low": low, "high": high}))

    def _figures(self) -> None:
        read = [line.place for line in self._asked if not self._chart_input(line)]
        needed = self._calculator.plan(read, self._shown)
        pictures: list[Any] = [Illustration(base64.b64decode(self._model.picture))] if self._model.picture else []
        pictures += [it for each in self._model.references if any(map(each.area.holds, needed)) for it in _tables(each)]
        self.method.figures.append(Figure(Rule(lambda: pictures, {})))

    def _sections(self) -> None:
        first = next((line.section for line in self._asked if line.role == "step"), "")
        for title, lines in groupby(self._asked, lambda line: line.section if line.role == "step" else first):
            self.method.section(as_text(title) or _("Solution"))
            items = self.method.sections[-1].items
            for table, group in groupby(lines, lambda line: line.table):
                rows = [list(row) for _name, row in groupby(group, lambda line: line.name)]
                made = [
                    [self._step(line, column if table else 0) for column, line in enumerate(row, 1)] for row in rows
                ]
                headings = tuple(as_text(line.heading) for line in rows[0])
                items += [Table(_("Table"), headings, 1, made)] if table else [row[0] for row in made]
        self.method.sections[-1].items += self._charts
        self.method.take_the_steps_of_its_sections()

    def _step(self, line: Line, column: int) -> Step:
        fields: dict[str, Any] = self._quantity(line) | {"row": line.row, "column": column, "share": line.is_share}
        fields["own_units"] = True
        unit = fields["unit"]
        if line.choice:
            low, high = map(unit.to_si, line.choice)
            offer = Between(low, high, min(max(unit.to_si(line.least), low), high))
            note = _("From {low} to {high}.", low=line.choice[0], high=line.choice[1])
            return Step(**fields, kind=CHOICE, ways=[Way(Rule(lambda: offer, {}))], note=note, signed=low <= 0)
        rule, signed = self._rule(("cell", *line.place), line), line.least <= 0
        fields |= {"may_be_blank": line.may_be_blank, "signed": signed}
        if found := self._chart_input(line):
            return Step(**fields, kind=READING, ways=[Way(rule)], place=self._chart(line, rule, *found))
        said = self._describer.describe(line)
        for key, (symbol, tree) in said.parts.items():
            part = self._rule(None if "term" in calls(tree) else tree)  # What goes by a trial has no one value.
            self.method.helpers[key] = Helper(key=key, symbol=symbol, unit=UNITS[""], label="", rule=part)
        shown = {key: key for key in (*said.parts, *(each.key for each in self._shown.values()))}
        terms = {key: key for key in shown if f"<{key}>" in said.formula}
        in_symbols = partial(Way, Rule(dict, shown))
        cases = [self._case(each, in_symbols) for each in said.branches]
        cases += [Case("", in_symbols(each)) for each in said.equations]
        first = Way(replace(rule, sources={**rule.sources, **terms}), said.formula, cases=tuple(cases))
        fields |= {"ways": [first, *self._other_ways(line, rule)], "note": sentences(said.notes) if said.notes else ""}
        if line.texts:
            options = YES_NO if line.texts == (*YES_NO,) else {each: as_text(each) for each in line.texts}
            return Step(**fields, kind=CONCLUSION, options=options)
        fields["tolerance"] = DRAWN_TOLERANCE * said.may_be_drawn
        # Near zero, a share of the value is no tolerance.
        return Step(**fields, kind=COMPUTED, floor=signed * 2e-4 * max(-line.least, line.most))

    def _case(self, branch: Branch, in_symbols: Callable[[str], Way]) -> Case:
        words, test = YES_NO.get(branch.words, branch.words), "term" in calls(branch.test) or branch.test
        return Case(branch.term, in_symbols(branch.result), words, in_symbols(branch.condition), self._rule(test))

    def _other_ways(self, line: Line, rule: Rule) -> Iterator[Way]:
        """Either side of a boundary that rounding can cross, and a value that was not rounded for show."""
        tree: Tree = self._describer.folded(self._cells[line.place]) if kind(self._cells[line.place]) != "root" else 0.0
        tests = (each for each in subtrees(tree) if kind(each) in ("<", "<=", ">", ">="))
        used = (self._shown.get(place) for each in tests for place in references(each))
        if any(each and each.role == "step" for each in used):
            yield from (Way(self._rule(("cell", *line.place), line, lean)) for lean in (BOUNDARY, -BOUNDARY))
        if kind(tree) == "ROUND" and tree[2:] != (0.0,):
            yield Way(self._rule(tree[1], line))

    def _rule(self, tree: Tree, line: Line | None = None, lean: float = 0) -> Rule:
        """It takes and gives SI, and works in the workbook's units. With no `line`, an error gives None."""
        own = line.place if line and tree == ("cell", *line.place) else None
        starts = [place for place in references(tree) if place in self._cells]
        plan = self._calculator.plan([p for p in starts if p == own or p not in self._shown], self._shown)
        inputs = {self._shown[p].key: p for p in (*starts, *plan) if p in self._shown and p != own}
        constants = {p: self._cells[p] for p in plan if not kind(self._cells[p]) and p not in self._shown}
        formulas = [p for p in plan if p not in constants and (p == own or p not in self._shown)]
        readers, formula = [(key, p, self._reader(p)) for key, p in inputs.items()], compiled(tree)

        def calculate(**given: Any) -> Any:
            values = Values(constants)
            values.lean = lean
            values.update((place, read(given[key])) for key, place, read in readers)
            value = outcome(formula, self._calculator.run(formulas, values))
            return self._answer(line, value) if line else value if isinstance(value, float | bool) else None

        return Rule(calculate, {key: key for key in inputs})

    def _reader(self, place: Place) -> Callable[[Any], Any]:
        line, unit = self._shown[place], self._units[place]
        if line.texts and not line.is_asked:
            return lambda index: line.texts[int(index) - 1]
        if line.texts:
            return lambda text: (
                text == "yes" if line.texts == (*YES_NO,) and kind(self._cells[place]) != "IF" else text or ""
            )
        return lambda value: DASH if value is None else unit.from_si(value)

    def _answer(self, line: Line, value: Any) -> float | str | None:
        value = ("yes" if value else "no") if isinstance(value, bool) else value
        if line.texts and value in line.texts:
            return str(value)
        if is_number(value) and not line.texts:
            return self._units[line.place].to_si(value)
        if isinstance(value, str) and line.may_be_blank:
            return None
        raise NoSolution

    def _chart_input(self, line: Line) -> tuple[Line, list[float]] | None:
        return chart_input(line, self._cells, self._shown) if line.chart else None

    def _chart(self, line: Line, rule: Rule, by: Line, along: Sequence[float]) -> steps.Place:
        xs = np.unique([*along, *np.linspace(along[0], along[-1], 200)]) * self._units[by.place].factor
        points = []
        for x in xs.tolist():
            try:
                points.append((x, float(rule.function(**{by.key: x}))))
            except (NoSolution, TypeError):
                continue
        across, up = np.array(points).T
        x_axis, y_axis = (
            Axis.fitting(
                name, self._symbols[each.place], self._units[each.place], values.max(), count, low=values.min()
            )
            for name, each, values, count in (("x", by, across, 100), ("y", line, up, 120))
        )
        chart = Chart(as_text(line.label), x_axis, (Panel(y_axis),), (ChartLine("y", Curve(across, up)),))
        key, drawn = f"chart__{line.key}", Rule(lambda: chart, {})
        self.method.helpers[key] = Helper(key=key, symbol="", unit=UNITS[""], label="", rule=drawn)
        self._charts.append(Figure(drawn))
        return steps.Place(key, "y", at=by.key)


def _tables(table: Reference) -> Iterator[DataTable]:
    """Its numbers keep all their digits. A wide one is turned on its side, and a long one is parted."""
    rows = [tuple(as_text(each) if isinstance(each, str) else each for each in row) for row in table.rows]
    first, *others = list(zip(*rows, strict=True)) if len(rows[0]) > max(12, len(rows)) else rows
    for start in range(0, max(len(others), 1), ROWS_ON_A_PAGE):
        headings = tuple(Heading(each, digits=10) for each in first)
        yield DataTable(as_text(table.title), headings, tuple(others[start : start + ROWS_ON_A_PAGE]))
