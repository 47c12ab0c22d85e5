"""A write-up as it was read from a file."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import groupby
from typing import TYPE_CHECKING

if TYPE_CHECKING:  # It brings numpy, which the process that reads a workbook does without.
    from solutions.records.identity import Identity

PICTURE, PAGE, UNSHOWN, END = "\ue000", "\ue001", "\ue002", "\ue003"
"""They mark, within a text, a picture by its name in the file, a page by its number, and what only Word can show."""
MARK = re.compile(f"([{PICTURE}{PAGE}{UNSHOWN}])([^{END}]*){END}")
UNSORTED = ""
BETWEEN_CELLS = " ¦ "


def words_of(text: str) -> str:
    return MARK.sub("", text).strip()


def blocks_of(text: str) -> list[str | list[list[str]]]:
    """A text's paragraphs and tables, in their order."""
    runs = groupby(text.splitlines(), lambda line: BETWEEN_CELLS.strip() in line)
    return [
        [[cell.strip() for cell in row.split(BETWEEN_CELLS.strip())] for row in lines]
        if is_a_table
        else "\n".join(lines)
        for is_a_table, lines in runs
    ]


@dataclass(frozen=True)
class Manuscript:
    """One student's share of a file. `parts` are texts by the part's key; what fits none is UNSORTED."""

    identity: "Identity"
    parts: Mapping[str, str] = field(default_factory=dict)
    is_anothers: bool = False
    """The file was issued to another student."""

    @property
    def is_blank(self) -> bool:
        return not any(self.parts.values())

    def on(self, part: str) -> str:
        """A part whose heading was not found may be anywhere in the rest."""
        return self.parts.get(part, self.parts.get(UNSORTED, ""))
