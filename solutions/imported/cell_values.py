"""Values as a spreadsheet has them: numbers, texts, truth values, blanks, errors and blocks of cells."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from solutions.imported.trees import Area, Place
from solutions.physics.dead_ends import NoSolution


class Values(dict[Place, Any]):
    """A cell that has an error holds it. With a `lean`, the left side of each inequality is off by that share."""

    lean = 0.0

    def read(self, place: Place) -> Any:
        if isinstance(value := self.get(place), Exception):
            raise NoSolution
        return value


@dataclass(frozen=True)
class Block:
    values: Values
    area: Area

    @property
    def flat(self) -> list[Any]:
        return list(map(self.values.read, self.area.places))

    @property
    def shape(self) -> tuple[int, int]:
        return self.area.bottom - self.area.top + 1, self.area.right - self.area.left + 1

    def part(self, down: int, across: int, height: int = 1, width: int = 1) -> "Block":
        """Raises NoSolution if it is not within this block."""
        sheet, top, left = self.area.sheet, self.area.top + down, self.area.left + across
        area = Area(sheet, top, left, top + height - 1, left + width - 1)
        if min(down, across, height - 1, width - 1) < 0 or not self.area.holds((sheet, area.bottom, area.right)):
            raise NoSolution
        return Block(self.values, area)


def is_number(value: object) -> bool:
    return isinstance(value, float | int) and not isinstance(value, bool)


def single(value: Any) -> Any:
    if isinstance(value, Block) and value.area.size == 1:
        return value.values.read(value.area[:3])
    if isinstance(value, Block | list):
        raise NoSolution
    return value


def number(value: Any) -> float:
    if type(value) is not float:
        value = single(value)
        value = float(value.replace(",", ".")) if isinstance(value, str) else float(value or 0)
    if not math.isfinite(value):
        raise NoSolution
    return value


def whole(value: Any) -> int:
    return math.trunc(round(number(value), 9))


def text(value: Any) -> str:
    value = single(value)
    return f"{value:.15g}" if is_number(value) else str(value).upper() if isinstance(value, bool) else value or ""


def spread(value: Any) -> list[Any]:
    return value.flat if isinstance(value, Block) else value if isinstance(value, list) else [value]


def numbers(arguments: Iterable[Any]) -> Iterator[float]:
    """Texts and blanks are passed over."""
    return (float(each) for argument in arguments for each in spread(argument) if is_number(each))


def order(first: Any, second: Any) -> int:
    """Numbers come before texts, whose case does not count. The last bits of a number do not count either."""
    first, second = (
        ("" if isinstance(other, str) else 0.0) if each is None else each
        for each, other in ((first, second), (second, first))
    )
    if isinstance(first, str) and isinstance(second, str):
        return (first.casefold() > second.casefold()) - (first.casefold() < second.casefold())
    if isinstance(first, str) or isinstance(second, str):
        return 1 if isinstance(first, str) else -1
    return 0 if math.isclose(first, second, rel_tol=1e-11) else 1 if first > second else -1
