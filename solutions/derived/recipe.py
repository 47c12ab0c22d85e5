"""What a derived assignment is, as it is kept in a course's folder."""

import json
from dataclasses import asdict, dataclass, field
from typing import Literal

from pydantic import TypeAdapter

from solutions.model.guidance import Guidance


@dataclass(frozen=True)
class Portion:
    """`parts` are sections' numbers and steps' keys. With none, the whole assignment is taken."""

    assignment: str
    edition: int
    parts: tuple[str, ...] = ()

    def __str__(self) -> str:
        return self.assignment + f":{','.join(self.parts)}" * bool(self.parts)


@dataclass(frozen=True)
class Recipe:
    """`labels`, `notes` and `points` are by the key of a step or a row. An empty text leaves the source's."""

    key: str
    portions: tuple[Portion, ...]
    title: str = ""
    statement: str = ""
    guidance: Guidance | None = None
    labels: dict[str, str] = field(default_factory=dict)
    notes: dict[str, str] = field(default_factory=dict)
    points: dict[str, float] = field(default_factory=dict)
    written: tuple[dict[str, str], ...] = ()
    earlier: "Recipe | None" = None
    """The edition before this one."""
    format: Literal[1] = 1

    @property
    def sources(self) -> set[str]:
        return {each.assignment for each in self.portions} | (self.earlier.sources if self.earlier else set())

    def to_json(self) -> bytes:
        return json.dumps(asdict(self), ensure_ascii=False, indent=1).encode()


def recipe_from_json(data: bytes) -> Recipe:
    return TypeAdapter(Recipe).validate_json(data)
