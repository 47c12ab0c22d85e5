import base64
import inspect
import io
import json
import re
import time
import zlib
from dataclasses import dataclass, replace
from itertools import count

import pytest
from hypothesis import given, settings, strategies as st
from openpyxl import Workbook

from generator.xlsx.cells import put, saved
from grader.reading.locating import identities
from grader.reading.spreadsheets import read_book
from solutions.model.guidance import Guidance
from solutions.records import task_code
from solutions.records.identity import Identity
from solutions.records.letterhead import Letterhead
from solutions.records.outline import Outline, StepOutline
from solutions.records.scoring import Marking
from solutions.records.task_code import decode, decode_mended, encode
from tests.helpers import identity_for, task_for
from variants.loading import DataSet
from variants.messages import InputError
from variants.students import Student

IDENTITY = identity_for(task_for("pump-network", "3"), "uk", "Зразок «1»", marking=Marking(2, weights={"flow": 0}))
seeded = settings(derandomize=True, max_examples=100, deadline=None, database=None)
WORDS = st.text(max_size=8)
NUMBERS = st.floats(allow_nan=False, allow_infinity=False)


def every_field(kind, /, **strategies):
    """A field that is added to the class must be added here, and so to its codec."""
    assert strategies.keys() == inspect.signature(kind).parameters.keys()
    return st.builds(kind, **strategies)


def by_key(values):
    return st.dictionaries(WORDS, values, max_size=2)


IDENTITIES = every_field(
    Identity,
    assignment=WORDS,
    variant=WORDS,
    given=by_key(NUMBERS),
    datasets=by_key(
        st.builds(DataSet, st.tuples(WORDS, WORDS), st.lists(st.tuples(NUMBERS, WORDS), max_size=2).map(tuple))
    ),
    marking=every_field(
        Marking,
        tolerance=NUMBERS,
        reading_divisions=NUMBERS,
        carried_credit=NUMBERS,
        tolerances=by_key(NUMBERS),
        weights=by_key(NUMBERS),
        accuracy_points=NUMBERS,
    ),
    student=st.builds(Student, WORDS, WORDS),
    language=WORDS,
    course=WORDS,
    student_id=st.integers(0, 10**9),
    edition=st.integers(1, 9),
    guidance=st.sampled_from(Guidance),
    head=st.just(Letterhead()),
    file=st.none(),  # It is the course's, and no part of the code.
    outline=st.none()
    | every_field(
        Outline,
        givens=by_key(WORDS),
        steps=by_key(every_field(StepOutline, kind=WORDS, unit=WORDS, weight=NUMBERS, row=WORDS)),
        answers=by_key(NUMBERS | WORDS),
        main_answers=st.lists(WORDS, max_size=2).map(tuple),
    ),
)


def code_of(fields):
    """The format, written out again."""
    text = json.dumps(fields, ensure_ascii=False, separators=(",", ":"))
    body = base64.urlsafe_b64encode(zlib.compress(text.encode(errors="backslashreplace"), 9)).decode().rstrip("=")
    return f"HG1.{body}.{zlib.crc32(body.encode()):08x}"


def fields_of(code):
    return json.loads(zlib.decompress(base64.urlsafe_b64decode(code.split(".")[1] + "==")))


@seeded
@given(IDENTITIES)
def test_it_comes_back_whole_but_for_the_answers(identity):
    assert decode(encode(identity)) == replace(
        identity, outline=identity.outline and replace(identity.outline, answers={})
    )


def test_line_breaks_do_no_harm():
    code = encode(IDENTITY)
    assert decode(f" {code[:40]}\n{code[40:]}") == IDENTITY


def test_it_tells_no_more_of_a_student_than_the_sheet_does():
    identity = replace(IDENTITY, student=Student("Sample", "G-1", "210347", "sample@example.org"))
    assert fields_of(encode(identity))["student"] == {"name": "Sample", "group": "G-1"}


@seeded
@given(st.data())
def test_damage_is_noticed(data):
    code = encode(IDENTITY)
    place = data.draw(st.integers(4, len(code) - 1))
    other = data.draw(st.sampled_from(["", *"Az0_-"]).filter(lambda each: each != code[place]))
    assert decode(code[:place] + other + code[place + 1 :]) is None
    assert decode(code[:-8] + "00000000") is None


def test_a_newer_format_says_so():
    with pytest.raises(InputError, match="newer"):
        decode("HG4" + encode(IDENTITY)[3:])


def test_a_new_field_of_a_class_changes_no_code(monkeypatch):
    @dataclass(frozen=True)
    class Later(Marking):
        accuracy_points: float = 20

    code = encode(IDENTITY)
    monkeypatch.setattr(task_code, "Marking", Later)
    assert decode(code).marking == Later(2, weights={"flow": 0})
    assert encode(decode(code)) == code


def test_fields_of_a_later_release_are_passed_over():
    fields = fields_of(encode(IDENTITY))
    for part in (fields, fields["marking"], fields["student"]):
        part["later"] = 1
    assert decode(code_of(fields)) == IDENTITY


@pytest.mark.parametrize(
    "field", ["assignment", "given", "datasets", "marking", "student", "student_id", "edition", "outline"]
)
@pytest.mark.parametrize("value", [None, [1], {"name": []}, 10**30])
def test_a_made_up_code_is_no_code(field, value):
    assert decode(code_of(fields_of(encode(IDENTITY)) | {field: value})) is None


@pytest.mark.parametrize(
    "change",
    [
        *({"given": {"flow": number}} for number in (float("nan"), float("inf"), 10**400)),
        {"student": {"name": "\ud800", "group": ""}},
        {"datasets": {"pumps": {"header": ["a", "b"], "rows": [[1]]}}},
        {"datasets": {"pumps": {"header": [1], "rows": []}}},
    ],
)
def test_a_code_that_could_not_be_stored_or_used_is_no_code(change):
    assert decode(code_of(fields_of(encode(IDENTITY)) | change)) is None


@pytest.mark.parametrize("text", ["HG1." * 100_000, "HG1." + "\uaaaa" * 8000 + ".00000000"], ids=["starts", "letters"])
def test_mending_what_is_no_code_takes_no_time(text):
    start = time.process_time()
    assert decode_mended(text) is None
    assert time.process_time() - start < 1


def early_code_with(escape):
    """A code as the first release could write it. The escape follows the deflated data, where it changes no field."""
    fields = fields_of(encode(IDENTITY))
    packed = zlib.compress(json.dumps(fields).encode())
    packed += bytes(-len(packed) % 3) + base64.urlsafe_b64decode(f"A{escape}")
    body = base64.urlsafe_b64encode(packed).decode()
    return f"HG1.{body}.{zlib.crc32(body.encode()):08x}"


@pytest.mark.parametrize("escape", ["_x0041_", "_x0020_", "_x000D_", "_x005f_", "_xAbcD_", "_x002E_"])
def test_an_early_code_that_a_spreadsheet_took_for_an_escape_reads_back_whole(escape):
    book = Workbook()
    book.active["A1"] = early_code_with(escape)
    book.save(data := io.BytesIO())
    read = read_book(data.getvalue())
    assert escape not in read.sheets[0].cells[1, 1].value
    assert identities(read) == [IDENTITY]


def test_no_new_code_holds_such_an_escape(monkeypatch):
    # A true one comes once in 155,000 codes, so a shorter pattern stands for it.
    monkeypatch.setattr(task_code, "CELL_ESCAPE", pattern := re.compile("_x"))
    named = (replace(IDENTITY, student=Student(f"Sample {number}")) for number in count())
    unlucky = next(each for each in named if pattern.search(code_of(task_code._fields(each))))
    assert not pattern.search(encode(unlucky))
    assert decode(encode(unlucky)) == unlucky


@pytest.mark.parametrize("text", ["Sample_x0041_", "_x005F_x0041_", "_x0041_x0042_"])
def test_any_text_that_looks_like_an_escape_stays_as_it_is_in_a_cell(text):
    book = Workbook()
    put(book.active, 1, 1, text)
    assert read_book(saved(book)).sheets[0].cells[1, 1].value == text
