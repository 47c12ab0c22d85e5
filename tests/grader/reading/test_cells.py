"""Numbers, units and options as students type them."""

import math
import time
from contextlib import suppress

import pytest
from hypothesis import given, settings, strategies as st

from grader.reading.parsing.cells import Unreadable, other_reading, read_number, read_option, shown
from grader.reading.parsing.folding import fold
from grader.reading.parsing.unit_spellings import units_spelled
from grader.reading.spreadsheets import Cell
from solutions.model.units import UNITS
from templates.language import LANGUAGES, Language

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=200)
PUMPS = {"cns-300-360": ["ЦНС 300-360"], "air71": ["АИР71B6"], "v5": ["ВЦ №5"], "a": ["1-25"], "b": ["12-5"], "7.5": []}


def text(entry):
    return Cell(entry, "text")


@pytest.mark.parametrize(
    ("entry", "unit", "value"),
    [
        ("4,8", "m", 4.8),
        (" 4.8. ", "m", 4.8),
        (",5", "", 0.5),
        ("−\u00a04,8", "m", -4.8),
        ("1\u202f500,5", "Pa", 1500.5),
        ("1 500 Па", "kPa", 1.5),
        ("1,234,567", "", 1234567),
        ("1.234,5", "", 1234.5),
        ("1,234.5", "", 1234.5),
        ("315,464", "", 315.464),
        ("0,000 348", "", 0.000348),
        ("1,2·10^-3", "", 0.0012),
        ("1,2 х 10⁻³ м³/с", "l/s", 1.2),
        ("1,2*10^(-3)", "", 0.0012),
        ("1,2·10-3", "", 0.0012),
        ("1,2Е-03", "", 0.0012),
        ("10⁵", "", 100000),
        ("≈ 4,8", "m", 4.8),
        ("Q₁ = 4,8 л/c", "l/s", 4.8),
        ("Δh ≈ 48 см", "m", 0.48),
        ("36 м3/год", "l/s", 10),
        ("36 куб. м/час", "l/s", 10),
        ("2 год", "min", 120),
        ("1450 об/хв", "rpm", 1450),
        ("1500 мин⁻¹", "rev/s", 25),
        ("150 1/с", "rad/s", 150),
        ("5 кВт·год", "kWh", 5),
        ("1500 BT", "kW", 1.5),
        ("2 кгс/см²", "kPa", 196.2),
        ("12 м вод. ст.", "m", 12),
        ("20 °С", "C", 20),
        ("43,6 %", "", 0.436),
        ("43,6", "%", 43.6),
        (" ", "m", None),
        ("—", "m", None),
    ],
)
def test_typed_numbers(entry, unit, value):
    assert read_number(text(entry), UNITS[unit]) == value


@pytest.mark.parametrize(
    "entry",
    [
        *("4,8 5,1", "4,8; 5", "4-5", "4,8±0,1", "1/2", "1½", "5²", "100\n200", "12 34", "1,2,3", "1,2·103", "4,8,1"),
        *(
            "Q1 = 4; Q2 = 5",
            "d мм = 100",
            "d, мм = 100",
            "> 5",
            "5 тыс",
            "5 кПа",
            "5 м2",
            "5 %",
            "--5",
            "5e",
            "2·10^0,5",
        ),
        *("nan", "inf", "1e999", "01.05.2025", "01.05", "1-May", "01.май", "12:30", "не знаю", "=A1*2"),
    ],
)
def test_doubtful_text_is_never_a_number(entry):
    with pytest.raises(Unreadable):
        read_number(text(entry), UNITS["m"])


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        (Cell("#DIV/0!", "error"), "error"),
        (Cell("01.05.2025", "date"), "date"),
        (Cell(None, "uncalculated", formula="=A1"), "no stored result"),
        (Cell(True, "bool"), "not a number"),
        (Cell(math.inf, "number"), "not a number"),
        (text("4 5"), "more than one number"),
        (text("4 kW"), "cannot be converted"),
    ],
)
def test_the_cause_is_given(cell, cause):
    with pytest.raises(Unreadable) as caught:
        read_number(cell, UNITS["m"])
    assert cause in caught.value.text.message


def test_per_cent_format():
    cell = Cell(0.436, "number", percent=True)
    assert [read_number(cell, UNITS[unit]) for unit in ("%", "", "m")] == [43.6, 0.436, 0.436]
    assert shown(cell) == "43.6%"


def test_the_thousands_reading():
    assert other_reading(text("315,464"), UNITS[""]) == 315464
    assert other_reading(text("p = −1,234 Па"), UNITS["kPa"]) == -1.234
    for entry in ("0,123", "0.123", "1234,567", "1,23", "1,234e3", "x", "1 234,567"):
        assert other_reading(text(entry), UNITS[""]) is None
    for cell in (text("37.969"), Cell(37.969, "number")):
        assert (other_reading(cell, UNITS[""]), other_reading(cell, UNITS[""], lenient=False)) == (37969, None)


@pytest.mark.parametrize("unit", [unit for unit in UNITS.values() if unit.key], ids=lambda unit: unit.key)
def test_every_unit_is_read_as_we_print_it(unit):
    for spelling in (unit.key, *(Language(code)(unit.label) for code in LANGUAGES)):
        assert read_number(text(f"2,5 {spelling}"), unit) == 2.5
        assert [other for other in units_spelled(spelling) if other.dimension == unit.dimension] == [unit]


@seeded
@given(
    st.integers(-(10**9), 10**9),
    st.text("0123456789", min_size=1, max_size=6),
    st.sampled_from(",."),
    st.sampled_from(["", " ", "\u00a0", "\u202f"]),
    st.sampled_from(["", "≈ ", "Q = ", "=", "v2="]),
    st.sampled_from([("", 1), ("E-03", 1e-3), ("·10^2", 100), (" × 10⁻²", 0.01)]),
    st.sampled_from([("", 1), (" л/с", 1), ("m3/s", 1000), (" м³/год", 1 / 3.6), (" л/хв", 1 / 60)]),
)
def test_any_way_of_writing_a_number(whole, fraction, mark, space, lead, power, unit):
    entry = lead + f"{whole:_}".replace("_", space).replace("-", "−") + mark + fraction + power[0] + unit[0]
    expected = float(f"{whole}.{fraction}") * power[1] * unit[1]
    assert read_number(text(entry), UNITS["l/s"]) == pytest.approx(expected, rel=1e-10, abs=0)


@seeded
@given(
    st.floats(0, 1e6), st.floats(0, 1e6), st.sampled_from([" ", "; ", ", ", "\n", "/", " - ", " или ", " м ", "..."])
)
def test_two_numbers_are_never_one(first, second, between):
    with pytest.raises(Unreadable):
        read_number(text(f"{first:.2f}{between}{second:.2f}"), UNITS["m"])


@seeded
@given(st.text("0123456789 ,.-−eE^·*()=≈%мс/²⁻\n", max_size=12) | st.text(max_size=12), st.sampled_from(list(UNITS)))
def test_any_text_gives_a_finite_number_or_a_cause(entry, unit):
    with suppress(Unreadable):
        assert math.isfinite(read_number(text(entry), UNITS[unit]) or 0)


@pytest.mark.parametrize(
    ("cell", "key"),
    [
        (text("цнс300х360"), "cns-300-360"),
        (text("ЦHC 300 – 360"), "cns-300-360"),
        (text("АИР 71В6"), "air71"),
        (text("вц-5"), "v5"),
        (text("12÷5"), "b"),
        (text("7,50"), "7.5"),
        (Cell(7.5, "number"), "7.5"),
        (text("75"), "75"),
        (text("-7,5"), "-7,5"),
        (text(" другой "), "другой"),
        (text("да"), "да"),
        (text("-"), None),
    ],
)
def test_options(cell, key):
    assert read_option(cell, PUMPS) == key


def test_yes_and_no():
    options = {"yes": [], "no": ["не будет"]}
    for cell in (*map(text, ("ДА", "Так.", "yes", "ИСТИНА")), Cell(True, "bool")):
        assert read_option(cell, options) == "yes"
    for cell in (*map(text, ("нет", "Нi", "No", "Не будет")), Cell(False, "bool")):
        assert read_option(cell, options) == "no"


def test_options_that_fold_alike_need_their_exact_spelling():
    options = {"a": ["К 20-30"], "b": ["К 20/30"]}
    assert read_option(text("К 20/30"), options) == "b"
    with pytest.raises(Unreadable):
        read_option(text("к20х30"), options)


def test_fold_keeps_values_apart():
    assert len({fold(entry) for entry in ("1.5", "15", "1-5", "150", "1.05", "-15")}) == 6


def test_a_long_run_of_accents_takes_no_time():
    start = time.process_time()
    with pytest.raises(Unreadable):
        read_number(Cell("1" + "\u0301\u0316" * 50_000, "text"), UNITS["m"])
    assert time.process_time() - start < 2
