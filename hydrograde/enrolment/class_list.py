"""A class list as it was read. Each filled row under its header is a student or is skipped, with the reason."""

from collections.abc import Sequence
from dataclasses import dataclass

from variants.messages import Text
from variants.students import Student


@dataclass(frozen=True)
class ListedStudent:
    """`row` counts from 1, as the file's program shows it. `sheet` is empty unless the list has several.

    `note` says what was assumed in reading the row, where the instructor should know.
    """

    row: int
    student: Student
    sheet: str = ""
    note: Text | None = None


@dataclass(frozen=True)
class SkippedRow:
    """`text` is what the row says, cut to a name's length."""

    row: int
    text: str
    reason: Text
    sheet: str = ""


@dataclass(frozen=True)
class ClassList:
    """`notes` are about the whole list, such as a column or a sheet that was left out."""

    listed: Sequence[ListedStudent]
    skipped: Sequence[SkippedRow] = ()
    notes: Sequence[Text] = ()

    @property
    def students(self) -> list[Student]:
        return [each.student for each in self.listed]
