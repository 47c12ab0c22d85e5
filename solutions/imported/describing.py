"""What the sheet says of one step: its formula, its cases, and words for what no formula tells."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from solutions.imported.calculating import Calculator
from solutions.imported.cell_values import is_number
from solutions.imported.lookups import LOOKUPS
from solutions.imported.model import Line, Model
from solutions.imported.trees import (
    Area,
    Place,
    Tree,
    areas_in,
    calls,
    cells_in,
    children,
    kind,
    outcomes,
    references,
    rewritten,
    subtrees,
)
from solutions.imported.typesetting import Typesetter
from solutions.model.values import Words, as_text
from variants.messages import Text, _

LARGEST_FOLDED, MOST_WRITTEN_OUT = 150, 12
TRIAL = ("term", "x")
BLANK = _("Where there is no answer, put a dash.")


@dataclass(frozen=True)
class Branch:
    """`result` and `condition` are mathtext, and `words` stand for a result that is no number."""

    term: str
    result: str
    words: str = ""
    condition: str = ""
    test: Tree = True


@dataclass
class Description:
    """`parts` are the terms that have no cell of their own, by key. `equations` are solved for a root."""

    formula: str = ""
    branches: list[Branch] = field(default_factory=list)
    equations: list[str] = field(default_factory=list)
    notes: list[Text] = field(default_factory=list)
    parts: dict[str, tuple[str, Tree]] = field(default_factory=dict)
    may_be_drawn: bool = False


class Describer:
    """`shown` are the cells that the student is given or asked for. All others are folded into what uses them."""

    def __init__(
        self, model: Model, calculator: Calculator, shown: Mapping[Place, Line], symbols: Mapping[Place, str]
    ) -> None:
        self._model, self._cells, self._shown, self._symbols = model, calculator.cells, shown, symbols
        self._calculator = calculator
        self._ladders = {place: ladder for ladder in model.ladders for row in ladder for place in row}
        self._count, self._said, self._line = 0, Description(), model.lines[0]
        self._set = Typesetter(self._named)

    def describe(self, line: Line) -> Description:
        self._said, self._line = Description(), line
        tree = self._cells[line.place]
        if kind(tree) == "root":
            self._said.equations.append(f"{self._set(self.folded(tree[1]))} = 0")
            self._said.notes.append(_("Find it by trial."))
            return self._said
        tree, rounding = _without_rounding(self.folded(tree) if line.texts else _without_blanks(self.folded(tree)))
        if words := self._in_words(_without_scale(tree) if self._looks_up(tree) else tree, f"<{line.key}>"):
            self._said.notes.append(words)
        elif kind(tree) == "IF":
            self._said.branches[:0] = list(self._branches(line.key, tree))
        elif line.texts:
            self._said.branches.append(Branch(line.key, "", line.texts[0], self._set(tree), tree))
        else:
            self._said.formula = self._set(tree)
        self._said.notes += [*self._in_other_columns(line), *rounding, *[BLANK] * line.may_be_blank]
        return self._said

    def _in_other_columns(self, line: Line) -> Iterator[Text]:
        """A row prints its first formula alone, so it must say what takes the place of that one's terms."""
        row = [each for each in self._shown.values() if line.row and each.row == line.row]
        trees = (self.folded(self._cells[each.place]) for each in row if line is row[0])
        told = set()
        for terms in zip(*(_terms_of(tree) for tree in trees), strict=False):
            lines = [self._shown.get(each[1:]) if kind(each) else None for each in terms]
            goes_by_column = all(
                it and it.table and it.heading == own.heading for it, own in zip(lines, row, strict=True)
            )
            is_plain = all(it or is_number(term) for it, term in zip(lines, terms, strict=True))
            if is_plain and len({*terms}) > 1 and terms not in told and not goes_by_column:
                told.add(terms)
                first, *others = (self._called(it.place) if it else term for it, term in zip(lines, terms, strict=True))
                yield _(
                    "In the next columns, take these in place of {first}: {others}.", first=first, others=(*others,)
                )

    def folded(self, tree: Tree) -> Tree:
        """With its helpers written in, as far as it stays short. Sums of a few cells are written out."""
        room = LARGEST_FOLDED

        def fold(part: Tree) -> Tree | None:
            nonlocal room
            if kind(part) == "cell" and (place := part[1:]) not in self._shown and place not in self._ladders:
                inner = self._cells.get(place, 0.0)
                room -= sum(1 for _each in subtrees(inner)) * bool(kind(inner))
                return rewritten(inner, fold) if not kind(inner) or (room > 0 and kind(inner) != "root") else None
            if kind(part) in ("SUM", "MIN", "MAX", "AVERAGE", "PRODUCT", "SUMSQ") and (terms := self._terms(part)):
                return _written_out(part[0], [rewritten(each, fold) for each in terms])
            return None

        return rewritten(tree, fold)

    def _terms(self, call: Tree) -> list[Tree]:
        terms = []
        for each in children(call):
            places = [place for place in Area(*each[1:]).places if place in self._cells] if kind(each) == "area" else []
            if self._row_in(places):
                return []
            numeric = (place for place in places if not isinstance(self._cells[place], str))
            terms += [("cell", *place) for place in numeric] if kind(each) == "area" else [each]
        return terms if len(terms) <= MOST_WRITTEN_OUT else []

    def _row_in(self, places: Sequence[Place]) -> Line | None:
        rows = {self._shown[place].row if place in self._shown else "" for place in places}
        return self._shown[places[0]] if len(rows) == 1 and "" not in rows else None

    def _named(self, tree: Tree) -> str | None:
        if kind(tree) == "cell" and tree[1:] in self._shown:
            return f"<{self._shown[tree[1:]].key}>"
        if kind(tree) == "term":
            return str(tree[1])
        if (
            kind(tree) == "SUM"
            and tree[2:] == ()
            and (row := self._row_in([p for a in areas_in(tree) for p in a.places]))
        ):
            return f"Σ <{row.key}>"
        if kind(tree) == "area" and (row := self._row_in(Area(*tree[1:]).places)):
            return f"<{row.key}>"
        if kind(tree) not in ("IF", "CHOOSE", "cell", "area") and not self._looks_up(tree):
            return None
        if key := next((key for key, (_symbol, part) in self._said.parts.items() if part == tree), ""):
            return f"<{key}>"
        self._count += 1
        key, symbol = f"part__{self._count}", f"u_{len(self._said.parts) + 1}"
        self._said.parts[key] = symbol, tree
        if words := self._in_words(tree, f"<{key}>"):
            subject = f"${symbol}$"
            self._said.notes.append(_("{subject}: {cause}", subject=subject, cause=words))
        else:
            self._said.branches += self._branches(key, tree)
        return f"<{key}>"

    def _branches(self, term: str, tree: Tree) -> Iterator[Branch]:
        while True:
            test, result, rest = tree[1:] if kind(tree) == "IF" else (True, tree, None)
            condition = "" if test is True else self._set(test)
            if isinstance(result, str):
                yield Branch(term, "", as_text(result) or "—", condition, test)
            else:
                yield Branch(term, self._set(result), "", condition, test)
            if test is True:
                return
            tree = rest

    def _looks_up(self, tree: Tree) -> bool:
        """A lookup itself, or the whole of an interpolation that is written by hand."""
        tree = _without_scale(tree)
        if kind(tree) in LOOKUPS or kind(tree) == "CHOOSE":
            return True
        counts = [
            sum(kind(each) in ("INDEX", "VLOOKUP", "HLOOKUP", "OFFSET") for each in subtrees(part))
            for part in children(tree)
        ]
        one_key = len({*cells_in(tree)}) == 1 and {"-", "/"} <= calls(tree)
        return kind(tree) in ("+", "/") and sum(counts) >= 3 and max(counts) < sum(counts) and one_key

    def _in_words(self, tree: Tree, term: str) -> Text | None:
        """For what is read from a table, or found by iterations."""
        keys = tuple(map(self._called, self._inputs(tree))) or ("$x$",)
        if ladder := next((self._ladders[each] for each in cells_in(tree) if each in self._ladders), None):
            if any(each not in self._ladders for each in cells_in(tree)):
                return None
            self._said.equations += self._equation(ladder, tree, term)
            self._said.may_be_drawn = any(calls(self._cells.get(each)) & {*LOOKUPS} for each in ladder[-2])
            if self._said.may_be_drawn:
                return _("Find it by successive approximation, or from a chart.")
            return _("Find it by successive approximation.")
        if kind(tree) == "CHOOSE" and not any(map(kind, tree[2:])):
            return _(
                "By the number {keys}, one of: {values}.",
                keys=keys,
                values=tuple(as_text(each) if isinstance(each, str) else each for each in tree[2:]),
            )
        if kind(tree) == "IF" and (title := self._table_of_branches()):
            return _("From the table “{table}”, by {keys}.", table=title, keys=keys)
        if kind(tree) in ("cell", "area") and self._named_plainly(tree) is None:
            return _("Work it out from {keys}.", keys=keys)
        if not self._looks_up(tree):
            return None
        table: tuple[Words, ...]
        table, used = self._table_title([place for area in areas_in(tree) for place in area.places]), calls(tree)
        if column := self._column_read(_without_scale(tree)):
            table = (_("{subject}: {cause}", subject=table, cause=column),)
        if used & {"FORECAST", "TREND"} or kind(_without_scale(tree)) in ("+", "/"):
            return _("By linear interpolation in the table “{table}”, at {keys}.", table=table, keys=keys)
        return _lookup_words(tree, table, keys)

    def _called(self, place: Place) -> str:
        line = self._shown[place]
        return f"“{as_text(line.label)}”" if line.texts and not line.symbol else f"${self._symbols[place]}$"

    def _named_plainly(self, tree: Tree) -> Line | None:
        return self._shown.get(tree[1:]) if kind(tree) == "cell" else self._row_in(Area(*tree[1:]).places)

    def _inputs(self, tree: Tree) -> list[Place]:
        """What a lookup goes by, or what a long helper is made of."""
        start = cells_in(tree) or references(tree) * (not calls(tree) & {*LOOKUPS})
        hidden = [each for each in start if each in self._cells and each not in self._shown]
        return [
            each for each in dict.fromkeys((*start, *self._calculator.plan(hidden, self._shown))) if each in self._shown
        ]

    def _table_of_branches(self) -> str:
        branches = list(outcomes(self._cells[self._line.place]))
        places = [each[1:] for each in branches if kind(each) == "cell" and each[1:] not in self._shown]
        titles = (each.title for each in self._model.references if all(map(each.area.holds, places)))
        return as_text(next(titles, "")) if len(places) == len(branches) else ""

    def _table_title(self, places: Sequence[Place]) -> tuple[str, ...]:
        titles = [each.title for each in self._model.references if any(map(each.area.holds, places))]
        titles += [self._shown[each].label for each in places if each in self._shown]
        return tuple(map(as_text, dict.fromkeys(titles)))[:3]

    def _column_read(self, tree: Tree) -> str:
        """The heading of what a lookup gives, where its table has more than one thing to give."""
        match tree:
            case ("VLOOKUP", _, ("area", *corners), float(number), *_):
                places = [row[int(number) - 1] for row in Area(*corners).rows if 0 < number <= len(row)]
            case ("HLOOKUP", _, ("area", *corners), float(number), *_):
                places = [*Area(*corners).rows[max(int(number) - 1, 0) :], []][0]
            case ("INDEX", ("area", *corners), _) | ("LOOKUP" | "XLOOKUP", _, _, ("area", *corners), *_):
                places = Area(*corners).places
            case _:
                return ""
        values = [self._cells[each] for each in places if each in self._cells][-3:]
        for table in (each for each in self._model.references if places and each.area.holds(places[0])):
            lines = table.rows if places[0][1] == places[-1][1] else list(zip(*table.rows, strict=True))
            heads = (line[0] for line in lines if len(lines) > 2 and all(each in line for each in values))
            return as_text(str(next(heads, "")))
        return ""

    def _equation(self, ladder: Sequence[Sequence[Place]], tree: Tree, term: str) -> list[str]:
        """A bisection tests the sign of a residual. In any other ladder, a round gives back what it started with."""
        reached = {*self._calculator.plan(cells_in(tree), self._shown)}
        before, last = ([each for each in row if each in reached] for row in ladder[-3:-1])
        tests = (
            each for place in last for each in subtrees(self._cells[place]) if kind(each) in ("<", ">", "<=", ">=")
        )
        if tested := [each[1][1:] for each in tests if each[2] == 0 and kind(each[1]) == "cell"]:
            sides, result = [self._by_the_trial(self._cells[tested[0]]), 0.0], self._by_the_trial(tree)
        else:
            needed = {need for place in last for need in self._calculator.needs(place)}
            if len(fed := [each for each in before if each in needed and not self._counts(each)]) != 1:
                return []
            column = ladder[-3].index(fed[0])
            sides = [TRIAL, self._by_the_trial(("cell", *ladder[-2][column]), last)]
            result = self._by_the_trial(tree, [each for each in ladder[-1] if each != ladder[-1][column]])
        if result == TRIAL:
            sides = [rewritten(each, lambda part: ("term", term) if part == TRIAL else None) for each in sides]
        return [" = ".join(map(self._set, sides)), *[f"{term} = {self._set(result)}"] * (result != TRIAL)]

    def _by_the_trial(self, tree: Tree, own: Sequence[Place] = ()) -> Tree:
        """With one round's `own` cells written in, and x for what comes from the round before."""

        def change(part: Tree) -> Tree | None:
            if kind(part) == "cell" and part[1:] in own:
                return rewritten(self._cells[part[1:]], change)
            is_a_trial = kind(part) in ("cell", "AVERAGE") or (
                kind(part) == "/" and part[2] == 2 and kind(part[1]) == "+"
            )
            return TRIAL if is_a_trial and {*references(part)} <= self._ladders.keys() else None

        return self.folded(rewritten(tree, change))

    def _counts(self, place: Place) -> bool:
        return kind(tree := self._cells[place]) == "+" and tree[2] == 1


def _terms_of(tree: Tree) -> list[Tree]:
    """Its cells and numbers. What it takes from a reference table is told in words."""
    if kind(tree) == "IF" and not any(map(kind, outcomes(tree))):
        return _terms_of(tree[1])
    return [each for part in children(tree) for each in _terms_of(part)] if children(tree) else [tree]


def _written_out(name: str, terms: list[Tree]) -> Tree:
    if name in ("MIN", "MAX"):
        return (name, *terms)
    total, *others = [("^", each, 2.0) for each in terms] if name == "SUMSQ" else terms
    for each in others:
        total = ("*" if name == "PRODUCT" else "+", total, each)
    return ("/", total, float(len(terms))) if name == "AVERAGE" else total


def _without_blanks(tree: Tree) -> Tree:
    """A guard that only puts a dash where the formula gives an error."""
    if kind(tree) == "IFERROR" and isinstance(tree[2], str):
        return _without_blanks(tree[1])
    return tree[2] if kind(tree) == "IF" and kind(tree[1]) == "ISNUMBER" and isinstance(tree[3], str) else tree


def _without_scale(tree: Tree) -> Tree:
    """A table's values are often a power of ten apart from the step's."""
    if kind(tree) in ("*", "/") and not cells_in(tree[2]) and not areas_in(tree[2]) and calls(tree[1]) & {*LOOKUPS}:
        scale = tree[2][1] if kind(tree[2]) == "^" else tree[2]
        return tree[1] if is_number(scale) and f"{scale:e}".startswith("1.000000") else tree
    return tree


def _without_rounding(tree: Tree) -> tuple[Tree, list[Text]]:
    ways = {
        ("ROUND", "MROUND"): _("Round to the nearest {step}."),
        ("ROUNDUP", "CEILING"): _("Round up to a multiple of {step}."),
        ("ROUNDDOWN", "TRUNC", "INT", "FLOOR"): _("Round down to a multiple of {step}."),
    }
    for names, words in ways.items():
        if kind(tree) in names and all(map(is_number, tree[2:])):
            by_digits = tree[0].startswith(("ROUND", "TRUNC"))
            step = (10.0 ** -max(-30, min(tree[2], 30)) if by_digits else tree[2]) if tree[2:] else 1.0
            return tree[1], [Text(words.message, (("step", step),))]
    return tree, []


def _lookup_words(tree: Tree, table: tuple[Words, ...], keys: tuple[str, ...]) -> Text:
    modes = set()
    for each in subtrees(tree):
        match each:
            case ("+", ("MATCH", _, _) | ("MATCH", _, _, 1.0), 1.0) | ("COUNTIF", _, ("&", "<=", _)):
                modes.add("above")
            case ("COUNTIF" | "MINIFS", *_) | ("MATCH", _, _, ("NEG", 1.0) | -1.0):
                modes.add("next")
            case ("XLOOKUP", _, _, _, _, 1.0):
                modes.add("next")
            case ("VLOOKUP" | "HLOOKUP", _, _, _) | ("VLOOKUP" | "HLOOKUP", _, _, _, True | 1.0) | ("LOOKUP", *_):
                modes.add("last")
            case ("MATCH", _, _) | ("MATCH", _, _, 1.0) | ("XLOOKUP", _, _, _, _, -1.0):
                modes.add("last")
    if "above" in modes:
        return _("From the table “{table}”: the first entry that is more than {keys}.", table=table, keys=keys)
    if "next" in modes:
        return _("From the table “{table}”: the first entry that is not less than {keys}.", table=table, keys=keys)
    if modes:
        return _("From the table “{table}”: the last entry that is not more than {keys}.", table=table, keys=keys)
    return _("From the table “{table}”, by {keys}.", table=table, keys=keys)
