"""The parts that a method is made of. `method.py` declares them and editions revise them; the rest only reads."""

import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from solutions.model.kinds import Kind
from solutions.model.units import Unit
from solutions.model.values import Value, Words
from variants.messages import _

NO_VALUE = "—"
VALUE = re.compile(r"<(\w+)>")
YES_NO: Mapping[str, Words] = {"yes": _("yes"), "no": _("no")}


class Lookup(dict[str, Any]):
    """A mapping that one helper can hand to another. Helpers are cached, so their arguments need a hash."""

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(tuple(self))


@dataclass(frozen=True)
class Draw:
    """What a given may be in a fresh variant: the multiples of `step` from `low` to `high`, in the given's own unit.

    >>> list(Draw(0.25, 0.5, 0.1))
    [0.3, 0.4, 0.5]
    """

    low: float
    high: float
    step: float

    def __iter__(self) -> Iterator[float]:
        first, last = math.ceil(self.low / self.step - 1e-6), math.floor(self.high / self.step + 1e-6)
        return (round(float(count * self.step), 9) for count in range(first, last + 1))


@dataclass(frozen=True, eq=False)
class Rule:
    """A pure function, and for each of its parameters the key (or row of keys) that feeds it."""

    function: Callable[..., Any]
    sources: Mapping[str, str | tuple[str, ...]]
    in_order: tuple[str, ...] | None = None
    """The keys, if the function can take their values by position. Marking a work makes a thousand calls."""

    def apply(self, value_of: Callable[[str], Any]) -> Any:
        if self.in_order is not None:
            return self.function(*map(value_of, self.in_order))
        return self.function(
            **{
                name: value_of(source) if isinstance(source, str) else tuple(map(value_of, source))
                for name, source in self.sources.items()
            }
        )

    @property
    def needs(self) -> list[str]:
        return [key for source in self.sources.values() for key in ((source,) if isinstance(source, str) else source)]


@dataclass(frozen=True, eq=False)
class Way:
    """One accepted way to a step's value. `formula` is mathtext in which `<name>` stands for a parameter."""

    rule: Rule
    formula: str = ""
    note: Words = ""
    cases: "tuple[Case, ...]" = ()


@dataclass(frozen=True, eq=False)
class Case:
    """What the quantity with the key `term` is where a condition holds: a formula, or else `words`.

    With no term, its formula is a whole equation. The ways are for printing alone, and `applies` gives a bool.
    """

    term: str
    result: Way
    words: Words = ""
    condition: Way | None = None
    applies: Rule | None = None


@dataclass(frozen=True, eq=False)
class Mistake:
    """A known slip: the rule that reproduces it, and a hint that gives no value away."""

    key: str
    hint: Words
    rule: Rule


@dataclass(frozen=True)
class Place:
    """Where a reading is taken: a chart (a helper's key), its axis, and the key of the point's other coordinate."""

    chart: str
    axis: str
    at: str = ""


@dataclass(frozen=True, eq=False, kw_only=True)
class Quantity:
    """A symbol is plain text with an optional subscript after an underscore: `η_A1`."""

    key: str
    symbol: Words
    unit: Unit
    label: Words

    def shown(self, value: Value) -> Value:
        """An SI value as users see it."""
        return value if isinstance(value, str) else self.unit.from_si(value)

    def computable(self, value: Value) -> Value:
        """A value as users give it, in SI."""
        return value if isinstance(value, str) else self.unit.to_si(value)


@dataclass(frozen=True, eq=False, kw_only=True)
class Given(Quantity):
    """A printed value. One with a `default` is the same in every variant; `assumed` says the manual does not give it.

    It must be positive, unless `within` gives other limits or `among` lists its values, both in its own unit.
    One without a default has a rule, `fresh`, for the values that it may take in a fresh variant.
    One that stands in the manual's table of variants, but that no step needs, is not `printed`.
    """

    default: float | None = None
    assumed: bool = False
    within: tuple[float, float] | None = None
    among: tuple[float, ...] = ()
    fresh: Rule | None = None
    printed: bool = True
    names: tuple[str, ...] = ()
    """For a given that is a word: what its values 1, 2 and so on stand for."""

    stated: bool = False
    """It is the reference's answer to a step that is not asked. It may be a name, whose label is in `words`."""
    steady: bool = False
    """It is stated, or a stated one follows from it, so it cannot change alone."""
    words: Mapping[Any, Words] | None = None
    row: str = ""
    part: int = 0
    """The number of its part, in a bundle."""

    @property
    def is_drawn(self) -> bool:
        """Whether a table of variants has it."""
        return self.default is None and not self.stated

    def computable(self, value: Value) -> Any:
        return None if value == NO_VALUE else super().computable(value)

    def named(self, value: Value) -> Value:
        return self.names[int(value) - 1] if self.names else value

    def worded(self, value: Value, say: Any) -> Value:
        named = self.named(value)
        return say((self.words or {}).get(named, named)) if isinstance(named, str) else named

    def written(self, value: Value, say: Any) -> str:
        return worded if isinstance(worded := self.worded(value, say), str) else str(say.number(worded, 6))


@dataclass(frozen=True, eq=False, kw_only=True)
class Helper(Quantity):
    """Something that steps share but students do not enter: a curve, a chart, a catalogue's row."""

    rule: Rule
    mistakes: list[Mistake] = field(default_factory=list)


@dataclass(frozen=True, eq=False, kw_only=True)
class Step(Quantity):
    """One answer. The first of its `ways` is the reference."""

    kind: Kind
    ways: list[Way]
    mistakes: list[Mistake] = field(default_factory=list)
    weight: float = 1.0
    note: Words = ""
    signed: bool = False
    """Whether zero and negative values make sense."""
    at_most: float | None = None
    """The physical limit in SI, above which nothing carries."""
    floor: float = 0.0
    """The least tolerance, in the step's own unit, for values near zero."""
    tolerance: float = 0.0
    """The least tolerance in per cent, for a value that may be found on a hand-drawn chart."""
    ratings: tuple[float, ...] = ()
    """Standard sizes in SI, to which a student may round the value up."""
    share: bool = False
    """It is a ratio that people also give in per cent, though it has no limit of one."""
    may_be_blank: bool = False
    """Where it has no value, saying so is the answer."""
    formula_hidden: bool = False
    """Putting the formula together is the task, so only solutions show it."""
    own_units: bool = False
    """Its formula takes each value as it is printed, and is set from the same tree that calculates it."""
    formula_units: tuple[str, ...] = ()
    """Units that this formula takes and yields, where they differ from the method's."""
    options: Mapping[Any, Words] | str | None = None
    """The values on the drop-down list with their labels, or the key of a helper that gives them."""
    aliases: Callable[[str], Sequence[str]] | str | None = None
    """Gives other ways in which people write an option's name; or the key of a helper that maps names to them."""
    until: tuple[str, ...] = ()
    """For a choice: the reference takes the first allowed option for which these conclusions are all `yes`."""
    check: bool = False
    """For a conclusion: it is one of the manual's checks, so a fresh variant must make it `yes`."""
    place: Place | None = None
    row: str = ""
    column: int = 0

    @property
    def line(self) -> str:
        """The key of its numbered line: its row's, if it is a table's cell."""
        return self.row or self.key

    @property
    def rules(self) -> list[Rule]:
        return [*(way.rule for way in self.ways), *(mistake.rule for mistake in self.mistakes)]

    @property
    def is_share(self) -> bool:
        """Like an efficiency, it is never so small or large that a fraction could be taken for per cent."""
        limited = self.share or self.at_most == 1 or self.unit.key == "%"
        return limited and self.unit.dimension == "ratio" and not self.signed

    @property
    def is_text(self) -> bool:
        """A list with a unit, such as standard bores, holds numbers; any other list holds names."""
        return self.options is not None and not self.unit.key


@dataclass(frozen=True, eq=False)
class Figure:
    """A scheme, chart or table of data for the sheet. One that is `worked` shows answers, and is for keys alone."""

    rule: Rule
    worked: bool = False


@dataclass(frozen=True, eq=False)
class Drawing:
    """A curve that the student must draw. `rule` gives it, or a list of the ways to draw it, against an axis.

    It must reach from the least value above zero of `since` to the greatest of `until`. Each names a step or a row.
    Where the chart depends on a choice, `among` is the helper that maps each option to its chart.
    """

    key: str
    label: Words
    place: Place
    rule: Rule
    since: str = ""
    until: str = ""
    among: str = ""
    after: str = ""
    """The step that it follows, and goes with."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Written:
    """A part of the write-up, which a person marks. Only they see what a good answer `holds`, and the model `answer`.

    In that, `<key>` stands for the student's value. With `rows`, the student gets an empty table to fill in.
    """

    key: str
    title: Words
    question: Words
    holds: Words
    answer: Words
    points: float = 1
    rows: tuple[Words, ...] = ()
    columns: tuple[Words, ...] = ()
    scheme: Rule | None = None
    after: str = ""
    """The step that it follows, and goes with."""
    prefix: str = ""
    """Of the answer's keys, in a bundle."""

    @property
    def needs(self) -> list[str]:
        return [self.prefix + key for key in VALUE.findall(getattr(self.answer, "message", str(self.answer)))]


@dataclass(eq=False)
class Table:
    """Rows of steps under common headings. `weight` is that of the whole table."""

    title: Words
    headings: tuple[Words, ...]
    weight: float
    rows: list[list[Step]] = field(default_factory=list)
    repeats: str = ""
    """A row of an earlier table that heads this one too."""


@dataclass(eq=False)
class Section:
    """A part of the manual. In its texts, symbols stand between dollar signs."""

    title: Words
    texts: tuple[Words, ...]
    items: list[Step | Table | Figure] = field(default_factory=list)
    name: Words = ""
    """Its title without the number."""

    @property
    def steps(self) -> list[Step]:
        rows = (item.rows if isinstance(item, Table) else [[item]] for item in self.items)
        return [step for each in rows for row in each for step in row if isinstance(step, Step)]
