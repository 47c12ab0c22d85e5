"""How an input reaches each parser, and what the parser promises of its result."""

import math
import warnings
import zlib
from base64 import urlsafe_b64encode
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import timedelta
from pathlib import Path
from typing import Any
from unittest.mock import patch

from benchmarks.fuzz import seeds
from benchmarks.fuzz.mutations import as_file
from benchmarks.fuzz.restoring import archives, restore_backup
from grader.reading.parsing.cells import Unreadable, other_reading, read_number, read_option, shown
from grader.reading.parsing.folding import name_words
from grader.reading.spreadsheets import Cell, address, formulas, read_book
from hydrograde.enrolment.roster.reading import read_roster
from hydrograde.moodle.by_files.worksheet import Worksheet
from solutions.model.units import UNITS
from solutions.records.task_code import decode, decode_mended, encode
from variants.messages import InputError

OPTIONS = {"yes": (), "no": (), "ЦНС 300-360": ("CNS 300",), "1-25": (), "12-5": ()}
ONE_UNIT_OF_EACH_KIND = list({unit.dimension: unit for unit in UNITS.values()}.values())


@dataclass(frozen=True)
class Target:
    """`parse` takes the input and a folder for its files."""

    seeds: Callable[[], Iterable[bytes]]
    parse: Callable[[bytes, Path], None]

    def run(self, data: bytes, scratch: Path) -> None:
        try:
            self.parse(data, scratch)
        except InputError as refusal:
            str(refusal).encode()  # It must be fit to print.


def spreadsheet(data: bytes, _scratch: Path) -> None:
    with patch.object(formulas, "run_jobs", _calculated):
        book = read_book(as_file(data))
    for sheet in book.sheets:
        for (row, column), cell in sheet.cells.items():
            assert row > 0 and column > 0, "a cell outside the sheet"
            f"{sheet.name}!{address(row, column)} {shown(cell)}".encode()


def number(data: bytes, _scratch: Path) -> None:
    text = data.decode(errors="ignore")
    cells = [Cell(text, "text")]
    with suppress(ValueError):
        cells.append(Cell(float(text), "number", percent=text.endswith(" ")))
    for cell in cells:
        for unit in ONE_UNIT_OF_EACH_KIND if len(text) < 1000 else ONE_UNIT_OF_EACH_KIND[:1]:
            for read in (read_number, other_reading):
                with suppress(Unreadable):
                    value = read(cell, unit, lenient=len(data) % 4 > 0)
                    assert value is None or math.isfinite(value), "not a finite number"
        with suppress(Unreadable):
            read_option(cell, OPTIONS)
    name_words(text)


def roster(data: bytes, scratch: Path) -> None:
    (path := scratch / "roster").write_bytes(as_file(data))
    with patch.object(formulas, "run_jobs", _calculated):
        found = read_roster(path)
    for each in found.students:
        assert each.name.strip().encode(), "a student with no name"
    for text in (*found.notes, *(row.reason for row in found.skipped)):
        str(InputError(text)).encode()


def task_code(data: bytes, _scratch: Path) -> None:
    """An input that starts like a code is a cell's text. Any other is the JSON of a code, and gets a true checksum."""
    if data.startswith(b"HG"):
        text = data.decode(errors="ignore")
    else:
        body = urlsafe_b64encode(zlib.compress(data, 1)).rstrip(b"=")
        text = f"HG2.{body.decode()}.{zlib.crc32(body):08x}"
    if identity := decode(text) or (decode_mended(text) if data.startswith(b"HG") else None):
        again = decode(encode(identity))
        assert again and again.is_the_task(identity) and again.marking == identity.marking, "it cannot be stored"
        assert all(len(row) == len(each.header) for each in identity.datasets.values() for row in each.rows), "ragged"
        assert all(map(math.isfinite, (*identity.given.values(), identity.marking.tolerance))), "not a finite number"


def worksheet(data: bytes, scratch: Path) -> None:
    (path := scratch / "worksheet").write_bytes(data)
    before = Worksheet(path)
    path.write_bytes(before.filled({row.participant.id: 50 for row in before.rows}, timedelta(hours=len(data) % 2)))
    try:
        after = Worksheet(path)
    except InputError as error:
        raise AssertionError("the filled worksheet cannot be read") from error
    expected = [(row.participant.id, row.present_grade if row.locked else row.points(50)) for row in before.rows]
    assert [(row.participant.id, row.present_grade) for row in after.rows] == expected, "a grade is out of place"


def _calculated(_function: object, jobs: list[Any], **_limits: object) -> Iterator[tuple[Any, dict[Any, object]]]:
    """The formula engine is not ours, and starting its process would take all the time."""
    results = (1.5, True, "a", " ", {"kind": "Div"}, math.inf)
    return ((job, {place: results[sum(place[1:]) % len(results)] for place in job[1]}) for job in jobs)


warnings.filterwarnings("ignore", "Duplicate name")
TARGETS = {
    "xlsx": Target(seeds.xlsx, spreadsheet),
    "ods": Target(seeds.ods, spreadsheet),
    "numbers": Target(seeds.numbers, number),
    "roster": Target(seeds.rosters, roster),
    "task-code": Target(seeds.task_codes, task_code),
    "worksheet": Target(seeds.worksheets, worksheet),
    "backup": Target(archives, restore_backup),
}
