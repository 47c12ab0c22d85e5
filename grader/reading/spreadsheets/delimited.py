"""CSV and its kin. Every value stays text, so leading zeros and decimal commas reach their readers as typed."""

import csv
import re
from io import StringIO

from grader.reading.spreadsheets import limits
from grader.reading.spreadsheets.model import Book, Cell, Sheet
from variants.messages import InputError, _

DECLARATION = re.compile(r'"?sep=([^"\r\n])"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
QUOTED = re.compile(r'(?:^|(?<=[,;\t\r\n]))"[^"]*(?:""[^"]*)*"')
ERROR = re.compile(r"#[^\W\d][\w/]*[!?]|#N/A|#Н/Д|(?:Err|Ошибка|Помилка):\d+")
SAMPLE_CHARACTERS = 100_000


def read_delimited(text: str) -> Book:
    declared = DECLARATION.match(text)
    delimiter = declared[1] if declared else _delimiter(text[:SAMPLE_CHARACTERS])
    text = text[declared.end() :] if declared else text
    # The csv module lets an unclosed quote swallow the rest of the file. Then it swallows this last line too.
    rows = csv.reader(StringIO(text + "\n\0", newline=""), delimiter=delimiter, skipinitialspace=delimiter != " ")
    cells: dict[tuple[int, int], Cell] = {}
    widths: dict[int, int] = {}
    row = 0
    try:
        for row, values in enumerate(rows, 1):
            if values == ["\0"]:
                return Book("csv", (Sheet("CSV", cells, widths=widths),))
            for column, value in enumerate(values, 1):
                if value.strip():
                    cells[row, column] = Cell(value, "error" if ERROR.fullmatch(value.strip()) else "text")
                    widths[row] = len(values)
                    limits.check_cells(len(cells))
    except csv.Error:
        row += 1
    raise InputError(
        _("Row {row} has a quotation mark that is never closed, or a value that is far too long.", row=row)
    )


def _delimiter(sample: str) -> str:
    """The one that most lines have outside quotes. A comma may be a decimal mark, so it must win clearly."""
    lines = QUOTED.sub("", sample).splitlines()
    commas = {line.count(",") for line in lines if line.strip()}
    if len(commas) == 1 and min(commas) > 0 and not {";", "\t"} & set(lines[0]):
        return ","
    weights = {"\t": 1.0, ";": 1.0, ",": 0.8}
    # Tabs at the ends of lines are more often stray than empty columns.
    return max(weights, key=lambda mark: weights[mark] * sum(mark in line.strip() for line in lines))
