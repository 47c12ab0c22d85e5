"""Moodle's offline grading worksheet. Grades are spliced in, since Moodle takes any other change for an edit."""

import codecs
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal
from pathlib import Path

from grader.parsing.folding import fold
from grader.spreadsheets.encoding import decode
from hydrograde.moodle.matching import Participant
from hydrograde.roster.headings import field_of
from hydrograde.runtime.files import disk_fault
from variants.messages import InputError, Text, _

HEADINGS = {
    "identifier": ("Identifier", "Идентификатор", "Ідентифікатор"),
    "grade": ("Grade", "Оценка", "Оцінка"),
    "maximum": ("Maximum grade", "Максимальная оценка", "Максимальна оцінка"),
    "changeable": ("Grade can be changed", "Оценка может быть изменена", "Оцінка може бути змінена"),
    "record_book": ("ID number", "Индивидуальный номер", "Індивідуальний номер"),
    "scale": ("Scale", "Шкала"),
}
FIELDS = {fold(heading): field for field, headings in HEADINGS.items() for heading in headings}
NO = {fold(word) for word in ("No", "Нет", "Ні")}
MARKS = {codecs.BOM_UTF8: "latin-1", codecs.BOM_UTF16_LE: "utf-16-le", codecs.BOM_UTF16_BE: "utf-16-be", b"": "latin-1"}


@dataclass(frozen=True)
class Row:
    """`number` counts from 1 at the header. `maximum` is as Moodle wrote it."""

    number: int
    participant: Participant
    maximum: str
    locked: bool

    def grade(self, score: float) -> str:
        """With the worksheet's own decimal mark, and never above the maximum, which Moodle would skip."""
        maximum = Decimal(self.maximum.replace(",", "."))
        points = min(maximum, (Decimal(str(score)) * maximum / 100).quantize(Decimal("0.01"), ROUND_HALF_UP))
        return str(points).replace(".", "," if "," in self.maximum else ".")


class Worksheet:
    def __init__(self, path: Path) -> None:
        self._path = path
        try:
            data = path.read_bytes()
            text = decode(data)
        except OSError as error:
            raise InputError(disk_fault(error, path)) from error
        except InputError as error:
            raise self._not_a_worksheet() from error
        # Latin-1 maps bytes to characters one to one, so any encoding that extends ASCII comes back intact.
        self._mark = next(mark for mark in MARKS if data.startswith(mark))
        self._raw = data[len(self._mark) :].decode(MARKS[self._mark])
        if "\0" in self._raw:
            raise self._not_a_worksheet()
        self._delimiter = max(",;\t", key=text.partition("\n")[0].count)
        records = ([_value(field) for field in fields] for fields in self._records(text))
        header = next(records, [])
        self._columns: dict[str, int] = {}
        for column, heading in enumerate(header):
            self._columns.setdefault(FIELDS.get(fold(heading)) or field_of(heading) or "", column)
        if {"identifier", "scale"} <= self._columns.keys():
            cause = _("the assignment is graded on a scale. In Moodle, set its grade type to points")
            raise self._error(1, cause)
        if not {"identifier", "grade", "maximum"} <= self._columns.keys():
            raise self._not_a_worksheet()
        self.rows = [self._row(number, values, len(header)) for number, values in enumerate(records, 2) if any(values)]

    def filled(self, scores: Mapping[int, float]) -> bytes:
        """The same bytes, but for the grades. `scores` are out of 100, by participant."""
        mark, text = self._mark, self._raw
        records, pieces, done = list(self._records(text)), [], 0
        for row in self.rows:
            if row.participant.id in scores and not row.locked:
                field, grade = records[row.number - 1][self._columns["grade"]], row.grade(scores[row.participant.id])
                quoted = self._delimiter in grade or field[1].startswith('"')
                pieces += [text[done : field.start()], f'"{grade}"' if quoted else grade]
                done = field.end(1)
        return mark + "".join([*pieces, text[done:]]).encode(MARKS[mark])

    def _records(self, text: str) -> Iterator[list[re.Match[str]]]:
        """Each field with its place in the text, which the csv module does not give."""
        pattern = re.compile(rf'("(?:[^"]|"")*+"|(?!")[^{self._delimiter}\r\n]*)({self._delimiter}|\r\n?|\n|\Z)')
        fields: list[re.Match[str]] = []
        position, number = 0, 1
        while position < len(text) or fields:
            if not (field := pattern.match(text, position)):
                raise self._error(number, _("a quotation mark is out of place. Download the worksheet again"))
            fields.append(field)
            position = field.end()
            if field[2] != self._delimiter:
                yield fields
                fields, number = [], number + 1

    def _row(self, number: int, values: list[str], width: int) -> Row:
        if len(values) != width:
            raise self._error(number, _("it has more or fewer values than the header. Download the worksheet again"))
        cell = {field: values[column] for field, column in self._columns.items()}
        if not (identifier := re.fullmatch(r"\D*(\d{1,18})", cell["identifier"])):
            raise self._error(number, _("“{text}” is not a participant's identifier", text=cell["identifier"]))
        if not re.fullmatch(r"(?=.*[1-9])[0-9]{1,9}([.,][0-9]{1,9})?", cell["maximum"]):
            raise self._error(number, _("the maximum grade, “{text}”, is not a positive number", text=cell["maximum"]))
        # The heading of the name varies with the version. It follows the identifier, unless marking is anonymous.
        after = self._columns["identifier"] + 1
        name = cell.get("full_name", values[after] if after + 1 < self._columns["grade"] else "")
        name = "" if "@" in name and "full_name" not in cell else name
        email = cell.get("email") or next((each for each in values[: self._columns["grade"]] if "@" in each), "")
        participant = Participant(int(identifier[1]), name, email, cell.get("record_book", ""))
        return Row(number, participant, cell["maximum"], fold(cell.get("changeable", "")) in NO)

    def _error(self, row: int, cause: Text) -> InputError:
        return InputError(_("{file}, row {row}: {cause}.", file=str(self._path), row=row, cause=cause))

    def _not_a_worksheet(self) -> InputError:
        return InputError(
            _(
                "{file} is not a grading worksheet of Moodle: a CSV file with the columns Identifier, Grade and "
                "Maximum grade. Download it from the assignment's submissions page, in English, Russian or Ukrainian.",
                file=str(self._path),
            )
        )


def _value(field: re.Match[str]) -> str:
    return " ".join((field[1][1:-1].replace('""', '"') if field[1].startswith('"') else field[1]).split())
