"""All that an imported assignment is, as it is kept in a course's folder. Values are in the workbook's own units."""

import json
from dataclasses import asdict, dataclass, field, replace
from typing import Any, Literal

from pydantic import TypeAdapter

from solutions.imported.trees import Area, Place, Tree, from_json


@dataclass(frozen=True)
class Line:
    """A labelled cell. Its `label`, `symbol` and `unit` are as typed, and `known_unit` is our key for that unit.

    The cells of one dragged formula share a `row`, and the rows that stand together share a `table`.
    """

    key: str
    place: Place
    cell: str
    role: Literal["given", "constant", "step"]
    label: str
    symbol: str = ""
    unit: str = ""
    known_unit: str = ""
    section: str = ""
    table: str = ""
    row: str = ""
    heading: str = ""
    texts: tuple[str, ...] = ()
    """The values of a given or a conclusion that is no number."""
    least: float = 1
    most: float = 1
    is_share: bool = False
    may_be_blank: bool = False
    offered_choice: tuple[float, float] | None = None
    """A range that stands beside a constant."""
    asked: bool = True
    points: float = 1
    main: bool = False
    choice: tuple[float, float] | None = None
    fresh: tuple[float, float, float] | None = None
    chart: bool = False

    @property
    def name(self) -> str:
        """The key of its numbered line."""
        return self.row or self.key

    @property
    def is_asked(self) -> bool:
        return self.asked if self.role == "step" else self.choice is not None


@dataclass(frozen=True)
class Reference:
    """A table to look things up in. Its first row heads it."""

    title: str
    area: Area
    rows: tuple[tuple[float | str, ...], ...]


@dataclass(frozen=True)
class Model:
    """`ladders` are the cells of iterations, a row for each round. `picture` is a PNG in Base64.

    `edits` are the lecturer's, by a line's name, and under "" for the model's own fields.
    """

    key: str
    title: str
    source: str
    cells: tuple[tuple[Place, Tree], ...]
    lines: tuple[Line, ...]
    variants: dict[str, dict[str, float | str]]
    by_record_book: bool = False
    statement: str = ""
    picture: str = ""
    references: tuple[Reference, ...] = ()
    ladders: tuple[tuple[tuple[Place, ...], ...], ...] = ()
    written: tuple[dict[str, str], ...] = ()
    edits: dict[str, dict[str, Any]] = field(default_factory=dict)
    earlier: "Model | None" = None
    """The edition before this one."""
    corrected: "Model | None" = None
    """This edition as it was first printed. Its formulas are still accepted."""
    format: Literal[1] = 1

    def edited(self) -> "Model":
        lines = (asdict(line) | self.edits.get(line.name, {}) for line in self.lines)
        return replace(self, **self.edits.get("", {}), lines=LINES.validate_python(lines))

    def to_json(self) -> bytes:
        return json.dumps(asdict(self), ensure_ascii=False).encode()


LINES = TypeAdapter(tuple[Line, ...])


def model_from_json(data: bytes) -> Model:
    def with_trees(model: Model) -> Model:
        cells = tuple((place, from_json(tree)) for place, tree in model.cells)
        earlier, corrected = (each and with_trees(each) for each in (model.earlier, model.corrected))
        return replace(model, cells=cells, earlier=earlier, corrected=corrected)

    return with_trees(TypeAdapter(Model).validate_python(json.loads(data)))
