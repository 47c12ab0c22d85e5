"""What a student drew on one chart, and what became of each curve that it should show."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from variants.messages import Text, _

if TYPE_CHECKING:  # They bring numpy, which the process that reads a workbook does without.
    from solutions.records.identity import Identity
    from solutions.records.page_code import PageCode

Stroke = tuple[tuple[float, float], ...]

BLANK = _("The page is blank.")
NO_CHART = _(
    "This is not a chart's page, since it has no corner codes. A drawing goes on the chart at the end of the task "
    "sheet, and answers go in the spreadsheet itself (.xlsx)."
)


class CurveVerdict(StrEnum):
    """The best is first."""

    FOUND = "found"
    UNCLEAR = "unclear"
    NOT_FOUND = "not_found"


class Source(StrEnum):
    PHOTO = "photo"
    POINTS = "points"
    WORKBOOK = "workbook"


class Decision(StrEnum):
    """A person's. `KEPT` leaves the machine's verdicts as they are."""

    ACCEPTED = "accepted"
    KEPT = "kept"
    REFUSED = "refused"


class CurveResult(NamedTuple):
    """`expected` is where the student's own table puts the curve, in SI."""

    verdict: CurveVerdict
    expected: Stroke = ()


@dataclass(frozen=True)
class Sketch:
    """`place` counts the sketches of one file from 1, and `page` is that of a scan with several.

    As read, a photo has its `code`, the `corners` that were seen, and a `picture` of the whole page, and `strokes` are
    in the units that the student used. Once its task is known, `chart` is the chart's key, the picture is that chart
    laid flat, and strokes are in SI. One with a `problem` has no chart, and its picture is only a small copy.
    """

    place: int
    source: Source
    page: int = 0
    code: "PageCode | None" = None
    corners: tuple[int, ...] = ()
    picture: bytes | Path = b""
    strokes: tuple[Stroke, ...] = ()
    problem: Text | None = None
    identity: "Identity | None" = None
    chart: str = ""
    curves: Mapping[str, CurveResult] = field(default_factory=dict)
    decision: Decision | None = None
    writeup: "PageCode | None" = None
    """The code of a write-up, on a page that is no chart."""

    @property
    def is_another_page(self) -> bool:
        """A blank back or a page of text."""
        return self.problem in (BLANK, NO_CHART)

    @property
    def picture_bytes(self) -> bytes:
        return self.picture.read_bytes() if isinstance(self.picture, Path) else self.picture

    @property
    def found(self) -> set[str]:
        return {key for key, curve in self.curves.items() if curve.verdict is CurveVerdict.FOUND}


def best_results(tries: Iterable[Mapping[str, CurveResult]]) -> dict[str, CurveResult]:
    """For each curve its best result, and of equals the first."""
    order, best = list(CurveVerdict), dict[str, CurveResult]()
    for curves in tries:
        for key, curve in curves.items():
            best[key] = min(best.get(key, curve), curve, key=lambda each: order.index(each.verdict))
    return best
