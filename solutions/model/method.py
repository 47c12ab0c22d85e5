"""Declares a manual's method as a graph of steps. A function's parameters name what it depends on.

In a table, a parameter that names a row gets that row's cell in the same column. `<row>_row` gets the whole row,
`earlier` gets the cells to the left in the function's own row, and `column` the column's number, from 1.
`given` gets all the givens as a named tuple. `uses` feeds a parameter from a key with another name.
"""

import inspect
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache, partial
from types import FunctionType
from typing import Any, NamedTuple, Protocol, TypeVar

from solutions.model.kinds import CHOICE, COMPUTED, CONCLUSION, READING, Kind
from solutions.model.slips import Slip
from solutions.model.steps import (
    YES_NO,
    Drawing,
    Figure,
    Given,
    Helper,
    Mistake,
    Place,
    Quantity,
    Rule,
    Section,
    Step,
    Table,
    Way,
    Written,
)
from solutions.model.units import UNITS, Unit, si_unit
from solutions.model.values import Words
from variants.loading import DataSet, Loader
from variants.messages import _

F = TypeVar("F", bound=Callable[..., Any])
Uses = Mapping[str, str]
Fresh = Iterable[float] | Callable[..., Iterable[float]]


class Declares(Protocol):
    """A decorator that leaves the function as it is, so that other steps can call it."""

    def __call__(self, function: F, /) -> F: ...


class Origin(NamedTuple):
    """The `task` that a cut method is part of, from the givens and datasets. `keys` name its stated steps."""

    task: Callable[[Mapping[str, Any], Mapping[str, DataSet]], Any]
    keys: Mapping[str, str]


class StepDeclarations:
    """The four kinds of step. Keyword arguments are the fields of `Step`, with `key`, `formula`, `uses` and `slips`."""

    def computed(self, symbol: Words, unit: str, label: Words, formula: str, **details: Any) -> Declares:
        """The function returns the value."""
        return self._step(COMPUTED, symbol, unit, label, formula=formula, **details)

    def choice(self, symbol: Words, unit: str, label: Words, **details: Any) -> Declares:
        """The function returns `Between` or `OneOf`."""
        return self._step(CHOICE, symbol, unit, label, **details)

    def reading(self, symbol: Words, unit: str, label: Words, place: Place, **details: Any) -> Declares:
        """The function returns the value on the curves that it is given."""
        return self._step(READING, symbol, unit, label, place=place, **details)

    def conclusion(self, label: Words, options: Mapping[str, Words] = YES_NO, **details: Any) -> Declares:
        """The function returns a bool, an option, or a tuple of options that are all right."""
        return self._step(CONCLUSION, "", "", label, options=options, **details)

    def _step(self, kind: Kind, symbol: Words, unit: str, label: Words, key: str = "", **details: Any) -> Declares:
        def declare(function: F) -> F:
            fields = {"kind": kind, "symbol": symbol, "unit": UNITS[unit], "label": label}
            self._add(function, key or function.__name__, **fields, **details)
            return function

        return declare

    def _add(self, function: Callable[..., Any], key: str, **fields: Any) -> None:
        raise NotImplementedError


class Method(StepDeclarations):
    """`formula_units` are the units in which the manual's formulas take and yield values, where these are not SI.

    Sections are `numbered`, unless their titles have numbers of their own.
    """

    def __init__(self, statement: Sequence[Words], formula_units: Sequence[str] = (), *, numbered: bool = True) -> None:
        self.statement = tuple(statement)
        self.formula_units = tuple(formula_units)
        self._numbered, self.shows_formulas = numbered, True
        self.origins: list[Origin] = []
        self.givens: dict[str, Given] = {}
        self.datasets: dict[str, Callable[[Mapping[str, float], Loader], DataSet]] = {}
        self.helpers: dict[str, Helper] = {}
        self.constructions: dict[str, tuple[Any, ...]] = {}
        self.steps: dict[str, Step] = {}
        self.rows: dict[str, list[Step]] = {}
        self.figures: list[Figure] = []
        self.drawings: dict[str, Drawing] = {}
        self.written: dict[str, Written] = {}
        self.sections: list[Section] = []
        self.assumptions: list[Words] = []
        self.remarks: list[Rule] = []
        self.audits: list[Rule] = []
        self.conditions: list[Rule] = []
        self.points: dict[str, float] = {}
        self.main_answers: tuple[str, ...] = ()
        self._uses: dict[str, Uses] = {}
        self._reached: dict[Rule, tuple[str, ...]] = {}
        self._behind: dict[Rule, list[Step]] = {}

    def given(
        self,
        key: str,
        symbol: Words,
        unit: str,
        label: Words,
        *,
        fresh: Fresh | None = None,
        uses: Uses | None = None,
        **details: Any,
    ) -> None:
        """A printed value. Other keyword arguments are the fields of `Given`.

        `fresh` is its range in fresh variants: a `Draw`, a tuple, or a function that returns either. The function's
        parameters name other givens, and get them in their own units. `drawn` gets a function that gives any of them
        by its key, and `printed` the row of a printed variant with this method.
        """
        if fresh is not None:
            details["fresh"] = self._rule(fresh, uses) if callable(fresh) else Rule(partial(tuple, fresh), {})
        self.givens[self._unused(key)] = Given(key=key, symbol=symbol, unit=UNITS[unit], label=label, **details)

    def assume(self, *texts: Words) -> None:
        """What we had to settle because the manual does not. It is printed on the sheet."""
        self.assumptions += texts

    def dataset(self, function: F) -> F:
        """Picks a catalogue's rows, from the givens as printed and a `Loader`. Steps get them as named tuples in SI."""
        self.datasets[self._unused(function.__name__)] = function
        return function

    def construction(self, key: str, options: Sequence[Any]) -> None:
        """Ways to draw a curve. The reference takes the first, and a reading's band spans them all."""
        self.constructions[self._unused(key)] = tuple(options)

    def helper(self, key: str = "", *, uses: Uses | None = None, symbol: Words = "", unit: str = "") -> Declares:
        """Something that steps share. It needs a symbol and a unit only to stand in a formula."""

        def declare(function: F) -> F:
            name = self._unused(key or function.__name__)
            self._uses[name] = uses or {}
            plain = self._rule(function, uses)
            rule = Rule(lru_cache(maxsize=128)(function), plain.sources, plain.in_order)
            self.helpers[name] = Helper(key=name, symbol=symbol, unit=UNITS[unit], label="", rule=rule)
            return function

        return declare

    def section(self, title: Words, *texts: Words) -> None:
        numbered = _("{number}. {title}", number=len(self.sections) + 1, title=title)
        self.sections.append(Section(numbered if self._numbered else title, texts, name=title))

    def table(self, title: Words, headings: Sequence[Words], *, weight: float = 1, repeats: str = "") -> "TableRows":
        table = Table(title, tuple(headings), weight, repeats=repeats)
        self.sections[-1].items.append(table)
        return TableRows(self, table)

    def figure(self, *, worked: bool = False, uses: Uses | None = None) -> Declares:
        """The function returns a `Scheme`, `Chart` or `DataTable`, or a list of them."""

        def declare(function: F) -> F:
            figure = Figure(self._rule(function, uses), worked)
            if self.sections:
                self.sections[-1].items.append(figure)
            else:
                self.figures.append(figure)
            return function

        return declare

    def show(self, function: Callable[..., Any], *, worked: bool = False) -> None:
        """Puts here a figure whose function stands in another module."""
        self.figure(worked=worked)(function)

    def draws(self, key: str, label: Words, place: Place, curve: str | Callable[..., Any], **span: str) -> None:
        """A curve to draw: a helper's key, or a function that returns it. Keyword arguments are as in `Drawing`."""
        rule = Rule(lambda curve: curve, {"curve": curve}) if isinstance(curve, str) else self._rule(curve)
        self.drawings[key] = Drawing(key, label, place, rule, **span, after=next(reversed(self.steps), ""))

    def writes(
        self, key: str, title: Words, question: Words, *, scheme: Callable[..., Any] | None = None, **details: Any
    ) -> None:
        """A part of the write-up. `scheme` returns a model `Scheme`. Keyword arguments are the fields of `Written`."""
        rule = self._rule(scheme) if scheme else None
        self.written[key] = Written(key=key, title=title, question=question, scheme=rule, **details)

    def also(self, key: str, note: Words = "", formula: str = "", *, uses: Uses | None = None) -> Declares:
        """Another accepted way to a step or a row. One with no note and no formula is accepted but not printed."""

        def declare(function: F) -> F:
            for step in self._line(key):
                rule = self._rule(function, {**self._uses[key], **(uses or {})}, step.row, step.column)
                step.ways.append(Way(rule, formula, note))
            return function

        return declare

    def mistake(self, key: str, hint: Words, *, name: str = "", uses: Uses | None = None) -> Declares:
        """A known slip in a step, a row or a helper. A slip in a helper costs only the first step that shows it."""

        def declare(function: F) -> F:
            merged = {**self._uses[key], **(uses or {})}
            if key in self.helpers:
                self.helpers[key].mistakes.append(
                    Mistake(name or function.__name__, hint, self._rule(function, merged))
                )
                return function
            for step in self._line(key):
                rule = self._rule(function, merged, step.row, step.column)
                step.mistakes.append(Mistake(name or function.__name__, hint, rule))
            return function

        return declare

    def slips(self, key: str, *slips: Slip) -> None:
        """Known slips that change one input of the formula of a step or a row."""
        for step in self._line(key):
            step.mistakes.extend(slip.of(step.ways[0].rule) for slip in slips)

    def tolerate(self, *keys: str, **limits: Any) -> None:
        """What steps or rows tolerate. `Step` describes the fields."""
        if unknown := limits.keys() - {"floor", "signed", "at_most", "ratings", "share"}:
            raise ValueError(f"{unknown.pop()} is no tolerance")
        for key in keys:
            self._revise(key, **limits)

    def award(self, points: Mapping[str, float] | None = None, *, main_answers: Sequence[str]) -> None:
        """Marks by method and accuracy. `points` are the weights of steps and rows, in place of their own."""
        lines = {step.line for step in self.steps.values()}
        if unknown := ((points or {}).keys() - lines) | (set(main_answers) - self.steps.keys()):
            raise ValueError(f"{unknown.pop()} is no step")
        self.points, self.main_answers = dict(points or {}), tuple(main_answers)

    @property
    def awards_accuracy(self) -> bool:
        """Whether the rules of credit are those for method and accuracy, or the first release's for steps alone."""
        return bool(self.main_answers)

    @property
    def own_units(self) -> bool:
        return all(step.own_units for step in self.steps.values())

    def cells(self, key: str) -> list[str]:
        """The keys of a row that is named `<row>_row`, whether it is asked or stated; or else the one key."""
        row = key.removesuffix("_row")
        stated = [name for name, given in self.givens.items() if row and given.row == row]
        return [step.key for step in self.rows.get(row, ())] or stated or [key] * bool(key)

    @property
    def printed_givens(self) -> dict[str, Given]:
        return {key: given for key, given in self.givens.items() if given.printed}

    def remark(self, function: F) -> F:
        """A note for the student's sheet, from the givens alone. The function returns a Text or None."""
        self.remarks.append(self._rule(function))
        return function

    def audit(self, function: F) -> F:
        """What is wrong with a variant, from its solved values. The function returns a Text or None."""
        self.audits.append(self._rule(function))
        return function

    def condition(self, function: F) -> F:
        """What must hold of a variant that we draw, or change for a question. The function returns a bool."""
        self.conditions.append(self._rule(function))
        return function

    def formula_unit(self, step: Step, unit: Unit) -> Unit:
        """The unit in which a step's formula takes or yields a value of this unit's dimension."""
        if step.own_units:
            return unit
        chosen = (UNITS[key] for key in (*step.formula_units, *self.formula_units))
        return next((each for each in chosen if each.dimension == unit.dimension), si_unit(unit))

    def quantity(self, key: str) -> Quantity:
        return self.steps.get(key) or self.givens.get(key) or self.helpers[key]

    def reached(self, rule: Rule) -> tuple[str, ...]:
        """Every key that a rule reads, directly or through helpers, the helpers included."""
        if rule not in self._reached:
            self._reached[rule] = tuple(dict.fromkeys(self._walk(rule)))
        return self._reached[rule]

    def steps_behind(self, rule: Rule) -> list[Step]:
        if rule not in self._behind:
            self._behind[rule] = [self.steps[key] for key in self.reached(rule) if key in self.steps]
        return self._behind[rule]

    @cached_property
    def rounded_givens(self) -> dict[str, Given]:
        """The stated ones. They have four digits, and a student may go on with three."""
        return {key: given for key, given in self.givens.items() if given.stated and not given.words}

    @cached_property
    def prerequisites(self) -> dict[str, tuple[Step, ...]]:
        """For each step, the steps that any of its ways or known slips takes."""
        return {
            key: tuple(dict.fromkeys(each for rule in step.rules for each in self.steps_behind(rule)))
            for key, step in self.steps.items()
        }

    @property
    def all_figures(self) -> list[Figure]:
        return [
            *self.figures,
            *(item for section in self.sections for item in section.items if isinstance(item, Figure)),
        ]

    @cached_property
    def tables(self) -> dict[str, Table]:
        """The table that each cell belongs to."""
        tables = [item for section in self.sections for item in section.items if isinstance(item, Table)]
        return {step.key: table for table in tables for row in table.rows for step in row}

    @cached_property
    def numbers(self) -> dict[str, int]:
        """Each step's number as printed. The cells of a row share one."""
        lines = list(dict.fromkeys(step.line for step in self.steps.values()))
        return {key: lines.index(step.line) + 1 for key, step in self.steps.items()}

    def weight(self, step: Step) -> float:
        if step.line in self.points:
            return self.points[step.line] / len(self._line(step.line))
        table = self.tables.get(step.key)
        return table.weight / sum(map(len, table.rows)) if table else step.weight

    def take_the_steps_of_its_sections(self) -> None:
        """For a method whose steps were made as objects, and not declared."""
        self.steps = {step.key: step for section in self.sections for step in section.steps}
        self._relink()

    def _line(self, key: str) -> list[Step]:
        return self.rows.get(key) or [self.steps[key]]

    def _revise(self, key: str, **fields: Any) -> None:
        if "unit" in fields:
            fields["unit"] = UNITS[fields["unit"]]
        self.steps |= {step.key: replace(step, **fields) for step in self._line(key)}
        self._relink()

    def _relink(self) -> None:
        """After steps were replaced, removed or moved: the sections give the order, and `steps` the present objects."""
        steps, self.steps, self.rows = self.steps, {}, {}
        for section in self.sections:
            items, section.items = section.items, []
            for item in items:
                if isinstance(item, Table):
                    item.rows = [[steps[cell.key] for cell in row] for row in item.rows if row[0].key in steps]
                    self.rows |= {row[0].row: row for row in item.rows}
                    self.steps |= {cell.key: cell for row in item.rows for cell in row}
                    section.items += [item] if item.rows else []
                elif isinstance(item, Figure):
                    section.items.append(item)
                elif item.key in steps:
                    self.steps[item.key] = steps[item.key]
                    section.items.append(steps[item.key])
        self._reached, self._behind = {}, {}
        for derived in ("tables", "numbers", "prerequisites", "rounded_givens"):
            vars(self).pop(derived, None)

    def _add(self, function: Callable[..., Any], key: str, **fields: Any) -> None:
        self.sections[-1].items.append(self._register(function, key, **fields))

    def _register(
        self,
        function: Callable[..., Any],
        key: str,
        *,
        formula: str = "",
        uses: Uses | None = None,
        slips: Sequence[Slip] = (),
        **fields: Any,
    ) -> Step:
        rule = self._rule(function, uses, fields.get("row", ""), fields.get("column", 0))
        self._uses[fields.get("row") or key] = uses or {}
        mistakes = [slip.of(rule) for slip in slips]
        self.steps[key] = Step(key=self._unused(key), ways=[Way(rule, formula)], mistakes=mistakes, **fields)
        return self.steps[key]

    def _rule(self, function: Callable[..., Any], uses: Uses | None = None, row: str = "", column: int = 0) -> Rule:
        sources: dict[str, str | tuple[str, ...]] = {}
        in_order, uses = _positional(function), uses or {}
        for name in in_order or inspect.signature(function).parameters:
            key = uses.get(name, name)
            if key == "column" and column:
                function = partial(function, column=column)
            elif key == "earlier" and column:
                sources[name] = tuple(step.key for step in self.rows[row][: column - 1])
            elif key in self.rows and column:
                sources[name] = self.rows[key][column - 1].key
            elif key.endswith("_row") and key.removesuffix("_row") in self.rows:
                sources[name] = tuple(step.key for step in self.rows[key.removesuffix("_row")])
            else:
                sources[name] = key
        keys = [key for key in sources.values() if isinstance(key, str)]
        return Rule(function, sources, tuple(keys) if keys and len(keys) == len(in_order) else None)

    def _walk(self, rule: Rule) -> Iterator[str]:
        for key in rule.needs:
            yield key
            if key in self.helpers:
                yield from self.reached(self.helpers[key].rule)

    def _unused(self, key: str) -> str:
        for known in (self.givens, self.datasets, self.helpers, self.constructions, self.steps):
            if key in known:
                raise ValueError(f"{key} is declared twice")
        return key


class TableRows(StepDeclarations):
    """Declares a table's rows. A cell's key is `<row>_<column>`, unless `cells` names them."""

    def __init__(self, method: Method, table: Table) -> None:
        self._method = method
        self._table = table

    def _add(self, function: Callable[..., Any], key: str, cells: Sequence[str] = (), **fields: Any) -> None:
        row: list[Step] = []
        place = fields.get("place")
        self._method.rows[key] = row
        for column in range(1, len(self._table.headings) + 1):
            cell = cells[column - 1] if cells else f"{key}_{column}"
            if place and place.at in self._method.rows:
                fields["place"] = replace(place, at=self._method.rows[place.at][column - 1].key)
            row.append(self._method._register(function, cell, row=key, column=column, **fields))
        self._table.rows.append(row)


def _positional(function: Callable[..., Any]) -> tuple[str, ...]:
    """A plain function's parameters, read off its code: an assignment has thousands, and `signature` is slow."""
    if isinstance(function, FunctionType) and not vars(function) and not (code := function.__code__).co_kwonlyargcount:
        return code.co_varnames[: code.co_argcount]
    return ()
