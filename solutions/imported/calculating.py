"""Calculates cells from their trees, in the order of their needs."""

from collections.abc import Callable, Collection, Container, Iterable, Mapping, Sequence
from typing import Any

from solutions.imported.cell_values import Block, Values, is_number, number, order, single, spread, whole
from solutions.imported.functions import ARITHMETIC, FUNCTIONS
from solutions.imported.lookups import COMPARISONS
from solutions.imported.roots import root_near
from solutions.imported.trees import Area, Place, Tree, kind, references
from solutions.physics.dead_ends import DEAD_ENDS

Compiled = Callable[[Values], Any]
# A function that gets the wrong number or kind of arguments gives an error, as in a spreadsheet.
ERRORS = (*DEAD_ENDS, TypeError, AttributeError)
TESTS: dict[str, Callable[[Any], bool]] = {
    "ISNUMBER": is_number,
    "ISTEXT": lambda value: isinstance(value, str),
    "ISERROR": lambda value: isinstance(value, Exception),
}
KNOWN = {*ARITHMETIC, *COMPARISONS, *FUNCTIONS, *TESTS, "IF", "IFERROR", "CHOOSE"}


def compiled(tree: Tree) -> Compiled:
    name = kind(tree)
    if not name:
        return lambda _values: tree
    if name == "cell":
        place = tree[1:]
        return lambda values: values.read(place)
    if name == "area":
        area = Area(*tree[1:])
        return lambda values: Block(values, area)
    parts = list(map(compiled, tree[1:]))
    if name in ARITHMETIC:
        return _arithmetic(ARITHMETIC[name], *parts)
    if name in COMPARISONS:
        return _comparison(COMPARISONS[name], *parts)
    if name in TESTS:
        return lambda values: TESTS[name](outcome(parts[0], values))
    if name == "IF":
        return lambda values: parts[1 if number(parts[0](values)) else 2](values)
    if name == "IFERROR":
        return lambda values: parts[1](values) if isinstance(it := outcome(parts[0], values), Exception) else it
    if name == "CHOOSE":
        return lambda values: parts[1:][range(whole(parts[0](values)))[-1]](values)
    function = FUNCTIONS[name]
    return lambda values: function(*[part(values) for part in parts])


def outcome(formula: Compiled, values: Values) -> Any:
    """One value, or the error."""
    try:
        value = single(formula(values))
        return number(value) if is_number(value) else value
    except ERRORS as error:
        return error


def _arithmetic(operation: Callable[[float, float], float], left: Compiled, right: Compiled) -> Compiled:
    def calculate(values: Values) -> Any:
        first, second = left(values), right(values)
        if type(first) is float and type(second) is float:
            return operation(first, second)
        return _pairwise(lambda one, other: operation(number(one), number(other)), first, second)

    return calculate


def _comparison(signs: tuple[int, ...], left: Compiled, right: Compiled) -> Compiled:
    def compare(values: Values) -> Any:
        lean = values.lean * (sum(signs) != 0)
        return _pairwise(
            lambda one, other: order(one + lean * abs(one) if is_number(one) else one, other) in signs,
            left(values),
            right(values),
        )

    return compare


def _pairwise(operation: Callable[[Any, Any], Any], first: Any, second: Any) -> Any:
    first, second = spread(first), spread(second)
    if len(first) == len(second) == 1:
        return operation(first[0], second[0])
    size = max(len(first), len(second))
    return [operation(*pair) for pair in zip(*(each * (size // len(each)) for each in (first, second)), strict=True)]


class Calculator:
    """A cell that holds ("root", residual, start) has the value that makes that residual zero."""

    def __init__(self, cells: Mapping[Place, Tree]) -> None:
        self.cells = cells
        self._compiled: dict[Place, Compiled] = {}
        self._needs: dict[Place, list[Place]] = {}
        self.circular: set[Place] = set()
        self.loops = {place: self._loop(place) for place, tree in cells.items() if kind(tree) == "root"}

    def needs(self, place: Place) -> list[Place]:
        if place not in self._needs:
            self._needs[place] = [each for each in dict.fromkeys(references(self.cells[place])) if each in self.cells]
        return self._needs[place]

    def plan(self, targets: Iterable[Place], known: Container[Place] = ()) -> list[Place]:
        """All that the targets need, each after its own needs. A `known` cell is listed, and not looked into."""
        done: dict[Place, None] = {}
        for target in (each for each in targets if each not in done):
            path = {target: iter(self.needs(target))}
            while path:
                place = next(reversed(path))
                if (need := next((each for each in path[place] if each not in done), None)) is None:
                    done[path.popitem()[0]] = None
                elif need in path:
                    self.circular.add(need)
                else:
                    path[need] = iter(() if need in known else self.needs(need))
        return list(done)

    def run(self, plan: Iterable[Place], values: Values) -> Values:
        """Adds the cells that the values lack."""
        for place in plan:
            if place not in values:
                values[place] = self.value(place, values)
        return values

    def value(self, place: Place, values: Values) -> Any:
        if not kind(tree := self.cells[place]):
            return tree
        if place not in self._compiled:
            self._compiled[place] = self._root(place) if kind(tree) == "root" else compiled(tree)
        return 0.0 if (value := outcome(self._compiled[place], values)) is None else value

    def after(self, sources: Collection[Place], plan: Sequence[Place]) -> list[Place]:
        """The cells of a plan that depend on the sources."""
        reached = set(sources)
        for place in plan:
            reached.update([place] * (not reached.isdisjoint(self.needs(place))))
        return [place for place in plan if place in reached and place not in sources]

    def _loop(self, unknown: Place) -> list[Place]:
        """The cells from a root to its residual. The root then needs what they need from outside."""
        self._needs[unknown] = []
        loop = self.after([unknown], self.plan([self.cells[unknown][1][1:]]))
        outside = (each for place in loop for each in self.needs(place) if each != unknown and each not in loop)
        self._needs[unknown] = list(dict.fromkeys(outside))
        return loop

    def _root(self, unknown: Place) -> Compiled:
        def solve(values: Values) -> float:
            trial = Values({each: values.get(each) for each in self.needs(unknown)})

            def residual(value: float) -> Any:
                trial[unknown] = value
                for place in self.loops[unknown]:
                    trial[place] = self.value(place, trial)
                return trial[self.loops[unknown][-1]]

            return root_near(residual, self.cells[unknown][2])

        return solve
