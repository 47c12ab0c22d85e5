"""Moodle's offline grading worksheet. Grades are spliced in, since Moodle takes any other change for an edit."""

import codecs
import hashlib
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta
from decimal import ROUND_DOWN, ROUND_HALF_UP, Decimal
from pathlib import Path

from grader.reading.parsing.folding import fold
from grader.reading.spreadsheets.detect import checked_text
from hydrograde.enrolment.roster.headings import field_of
from hydrograde.handing_in.task_on_record import TEAM_SUBMISSIONS
from hydrograde.moodle.by_files.dates import find_date
from hydrograde.moodle.matching import Participant
from hydrograde.runtime.files import disk_fault
from variants.messages import InputError, Text, _

HEADINGS = {
    "identifier": ("Identifier", "Идентификатор", "Ідентифікатор"),
    "grade": ("Grade", "Оценка", "Оцінка"),
    "maximum": ("Maximum grade", "Максимальная оценка", "Максимальна оцінка"),
    "changeable": ("Grade can be changed", "Оценка может быть изменена", "Оцінка може бути змінена"),
    "record_book": ("ID number", "Индивидуальный номер", "Індивідуальний номер"),
    "scale": ("Scale", "Шкала"),
    "status": ("Status", "Статус", "Стан", "Состояние"),
}
FIELDS = {fold(heading): field for field, headings in HEADINGS.items() for heading in headings}
NO = {fold(word) for word in ("No", "Нет", "Ні")}
# The packs of other languages word these differently from version to version.
MODIFIED = re.compile(r"(modif|измен|змін)[^(]{0,100}+\(.{1,100}\)", re.IGNORECASE)
OF_THE_GRADE = re.compile(r"grade|оцен|оцін", re.IGNORECASE)
DRAFT = re.compile(r"draft|черновик|чернетк|про[еє]кт", re.IGNORECASE)
COMMENTS = re.compile(r"comment|комм?ент|отзыв|відгук", re.IGNORECASE)
HUNDREDTH = Decimal("0.01")
MARKS = {codecs.BOM_UTF8: "latin-1", codecs.BOM_UTF16_LE: "utf-16-le", codecs.BOM_UTF16_BE: "utf-16-be", b"": "latin-1"}


@dataclass(frozen=True)
class Row:
    """`number` counts from 1 at the header. `maximum` is as Moodle wrote it. Times are on the teacher's clock."""

    number: int
    participant: Participant
    maximum: str
    locked: bool
    present_grade: float | None = None
    draft: bool = False
    extension: datetime | None = None
    submitted: datetime | None = None
    graded: datetime | None = None

    def points(self, score: float) -> float:
        return scaled(score, float(self.maximum.replace(",", ".")))

    def grade(self, score: float) -> str:
        """A grade as text, with the worksheet's own decimal separator."""
        return f"{self.points(score):.2f}".replace(".", "," if "," in self.maximum else ".")


def scaled(score: float, maximum: float) -> float:
    """To two places, and never above the maximum, which Moodle would skip."""
    exact, most = Decimal(str(score)) * Decimal(str(maximum)) / 100, Decimal(str(maximum))
    return float(min(exact.quantize(HUNDREDTH, ROUND_HALF_UP), most.quantize(HUNDREDTH, ROUND_DOWN)))


class Worksheet:
    def __init__(self, path: Path) -> None:
        self._path = path
        try:
            data = path.read_bytes()
            text = checked_text(data)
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
        # A column of groups before the status is only a field of the user's profile.
        if self._columns.get("status", len(header)) < self._columns["grade"] - 1 and any(
            field_of(heading) == "group" for heading in header[self._columns["status"] : self._columns["grade"]]
        ):
            raise InputError(_("{file}: {cause}", file=str(path), cause=TEAM_SUBMISSIONS))
        if len(dated := [column for column, heading in enumerate(header) if MODIFIED.search(heading)]) > 1:
            dated.sort(key=lambda column: bool(OF_THE_GRADE.search(header[column])))
            self._columns |= {"submitted": dated[0], "graded": dated[-1]}
        # Moodle exports comments without their links and pictures, and would import them so.
        last = max(self._columns[name] for name in self._columns.keys() & {*HEADINGS, "graded"})
        self._comments = [n for n, heading in enumerate(header) if n > last and COMMENTS.search(heading)]
        self.has_times, self.has_status = "submitted" in self._columns, "status" in self._columns
        self.has_workflow = self._columns.get("changeable", 0) > self._columns["maximum"] + 1
        self.fingerprint = hashlib.sha256(data).hexdigest()
        self.rows = [self._row(number, values, len(header)) for number, values in enumerate(records, 2) if any(values)]

    def filled(self, scores: Mapping[int, float], site_ahead: timedelta = timedelta()) -> bytes:
        """The same bytes, but for the grades, their dates and the comments. `scores` are out of 100, by participant.

        Moodle skips a row whose grade has changed since its date. It reads that in English alone and on the site's
        clock, so the same moment is written that way. A later one would overwrite what the teacher has set since.
        """
        mark, text = self._mark, self._raw
        records = list(self._records(text))
        edits = [
            (fields[column - 1].end(1), fields[column].end(1), "")
            for fields in records
            for column in self._comments
            if column < len(fields)
        ]
        for row in (row for row in self.rows if row.participant.id in scores and not row.locked):
            fields = records[row.number - 1]
            changes = {self._columns["grade"]: row.grade(scores[row.participant.id])}
            if row.graded and (site_ahead or not fields[self._columns["graded"]][1].isascii()):
                changes[self._columns["graded"]] = f"{row.graded + site_ahead:%Y-%m-%d %H:%M}"
            for column, value in sorted(changes.items()):
                field = fields[column]
                quoted = self._delimiter in value or field[1].startswith('"')
                edits.append((field.start(), field.end(1), f'"{value}"' if quoted else value))
        pieces, done = [], 0
        for start, end, value in sorted(edits):
            pieces += [text[done:start], value]
            done = end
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
        status, grade = cell.get("status", ""), cell["grade"].replace(",", ".")
        if grade.strip("-") and not re.fullmatch(r"[0-9]{1,9}(\.[0-9]+)?", grade):
            raise self._error(number, _("“{text}” is not a grade. Download the worksheet again", text=cell["grade"]))
        return Row(
            number,
            participant,
            cell["maximum"],
            locked=fold(cell.get("changeable", "")) in NO,
            present_grade=float(grade) if grade.strip("-") else None,
            draft=bool(DRAFT.match(status)),
            extension=find_date(status),
            submitted=self._date(number, cell.get("submitted", "")),
            graded=self._date(number, cell.get("graded", "")),
        )

    def _date(self, row: int, text: str) -> datetime | None:
        if not (moment := find_date(text)) and text.strip("-– "):
            raise self._error(row, _("“{text}” is not a date of Moodle's. Download the worksheet again", text=text))
        return moment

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
