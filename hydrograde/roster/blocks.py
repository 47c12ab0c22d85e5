"""A block is a run of lines with one arrangement of columns. A sheet may have several, stacked or side by side."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from hydrograde.roster.lines import Line
from hydrograde.roster.wording import is_caption, is_name_word
from variants.messages import Text


@dataclass(frozen=True)
class Block:
    """`names` are the columns that make up a name, and are none in a table of something else. `details` are those of
    the other fields. `group` is named above the block, and `panel` counts the blocks to its left.
    """

    lines: Sequence[Line]
    names: Sequence[int]
    details: dict[str, int] = field(default_factory=dict)
    headings: dict[int, str] = field(default_factory=dict)
    header_row: int = 0
    group: str = ""
    panel: int = 0
    notes: Sequence[Text] = ()


def holds_name_parts(lines: Sequence[Line], column: int, most_words: int = 1) -> bool:
    """Whether a column is mostly of single names: surnames, first names or patronymics."""
    texts = [line.texts[column] for line in lines if column in line.texts and len(line.texts) > 1]
    parts = [
        text
        for text in texts
        if len(text) > 1 and len(words := text.split()) <= most_words and all(map(is_name_word, words))
    ]
    return 2 * sum(not is_caption(text) for text in parts) > len(texts)


def split_name(lines: Sequence[Line], first: int, taken: Sequence[int] = ()) -> list[int]:
    """The columns of a name that starts in `first` and goes on under no heading."""
    columns = [first]
    if holds_name_parts([line for line in lines if first + 1 in line.texts], first):
        for column in (first + 1, first + 2):
            if column in taken or not holds_name_parts(lines, column, 2):
                break
            columns.append(column)
    return columns
