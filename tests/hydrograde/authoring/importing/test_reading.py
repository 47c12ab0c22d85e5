"""What is understood of a workbook."""

import json
import math

import pytest

import hydrograde
from grader.reading.spreadsheets import read_book
from hydrograde.authoring.importing.grid import Grid
from hydrograde.authoring.importing.wording import read_label
from tests.helpers import SHARED, needs_libreoffice, through_libreoffice
from tests.hydrograde.authoring.importing.models import RECTANGLES, TANK, model, rows
from variants.loading import EXAMPLE_MODEL


@pytest.fixture
def read(cli):
    """Gives the import's JSON, with `solved`: a variant's givens and answers by their cells."""

    def run(path):
        found = cli("import", path, "--course", "course", "--key", "own", "--json")
        cells = {each["key"]: each["cell"].partition("!")[2] for each in (*found["givens"], *found["steps"])}

        def solved(variant):
            (it,) = cli("solve", "own", variant, "--load", "course", "--json")
            return {cells[key]: value for key, value in (it["given"] | it["values"]).items() if key in cells}

        return found | {"solved": solved}

    return run


@pytest.mark.parametrize("language", ["en", "ru", "uk"])
def test_the_example_gives_torricellis_answers(read, language):
    found = read(EXAMPLE_MODEL[language])
    assert (len(found["variants"]), len(found["givens"]), len(found["steps"]), found["doubts"]) == (12, 5, 9, [])
    flow = 0.82 * math.pi * 0.045**2 / 4 * math.sqrt(2 * 9.81 * 2.6)
    solved = found["solved"]("2")
    assert (solved["C17"], solved["C18"]) == pytest.approx((1000 * flow, 1.79 - 0.48 * 0.9))
    assert solved["C23"] == pytest.approx(2 * (math.pi * 2.1**2 / 4 * 2.6) / flow / 60)


@needs_libreoffice
@pytest.mark.slow
@pytest.mark.parametrize("form", ["ods", "xlsm:Calc MS Excel 2007 VBA XML"])
def test_other_formats_give_the_same(read, form, tmp_path):
    other, plain = read(through_libreoffice(TANK, form, tmp_path)), read(TANK)
    assert {**other, "solved": 0} == {**plain, "solved": 0}


@needs_libreoffice
@pytest.mark.slow
def test_our_functions_agree_with_libreoffice(tmp_path):
    formulas = [
        "-A1^2",
        "2^-A1",
        "A1%+1",
        "LOG(A3)",
        "LOG(A3,2)",
        "LN(A2)",
        "EXP(A1)",
        "ATAN2(A1,A2)",
        "DEGREES(ACOS(1/A2))",
        "MOD(-A3,A2)",
        "INT(-A1)",
        "ROUND(A1,0)",
        "ROUND(-A1,0)",
        "ROUNDUP(A3,-1)",
        "ROUNDDOWN(A1*1.11,1)",
        "CEILING(A3,5)",
        "FLOOR(A3,5)",
        "MROUND(A3,5)",
        "SUMSQ(A1:A3)",
        "STDEV(A1:A3)",
        "MEDIAN(A1:A3)",
        "GEOMEAN(A1:A3)",
        "SUMPRODUCT(A1:A3,B1:B3)",
        "VLOOKUP(5,A1:B3,2)",
        "LARGE(A1:A3,2)",
        "LOOKUP(3,A1:A3,B1:B3)",
        "INDEX(B1:B3,MATCH(4,A1:A3,0))",
        'COUNTIF(A1:A3,"<"&A3)',
        'SUMIF(A1:A3,">3",B1:B3)',
        "FACT(A2)",
        "FORECAST(3,B1:B3,A1:A3)",
        "SLOPE(B1:B3,A1:A3)",
        "SUM(OFFSET(A1,1,1,2,1))",
        "CHOOSE(A1,7,8,9)",
        "IFERROR(1/0,A1)",
        "EVEN(A1)",
        'IF(AND(A1<A2,NOT(A3=1)),"a","b")',
        "RIGHT(A3,1)+LEFT(A3,1)",
        "MID(A3*100,2,2)",
        "NPV(0.1,B1:B3)",
        "IRR(B1:B3)",
        "PMT(0.05,A2,A3)",
        "PV(0.05,A2,A3,1,1)",
        "FV(0.05,A2,A3)",
        'TEXT(A3,"0000")',
        "(-8*A2/4)^(1/3)",
    ]
    cells = rows((2.5, -30), (4, 14), (17, 25)) | {f"D{row}": f"={each}" for row, each in enumerate(formulas, 1)}
    calculated = through_libreoffice(model(cells, tmp_path / "all.xlsx"), "ods", tmp_path)
    grid = Grid(read_book(calculated.read_bytes()))
    assert (grid.doubts, len(grid.order)) == ({}, len(formulas))
    assert not [place for place in grid.order if isinstance(grid.stored[place], Exception)]


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("Опір водоводу S, с²/м⁵", ("Опір водоводу", "S", "с²/м⁵")),
        ("A (m2)", ("", "A", "m2")),
        ("Swept volume [L]", ("Swept volume", "", "L")),
        ("Mass of acid (g)", ("Mass of acid", "", "g")),
        ("Length, L", ("Length", "L", None)),
        ("tв - температура", ("температура", "tв", None)),
        ("Q2. Capital cost", ("Capital cost", "", None)),
    ],
)
def test_a_label_is_taken_apart(text, parts):
    label = read_label(text)
    assert (label.name, label.symbol, label.unit) == parts


def test_a_row_for_each_variant(read):
    table = [(number, number + 2, 10, f"=B{number + 1}*C{number + 1}") for number in range(1, 5)]
    found = read(model(rows(("Вариант", "U, В", "I, А", "Мощность P, Вт"), *table)))
    assert (found["variants"], found["solved"]("3")) == (["1", "2", "3", "4"], {"B2": 5, "C2": 10, "D2": 50})


def test_a_goal_seek_is_solved_for_each_variant(read):
    seek = {"A8": "Side", "B8": "x", "C8": 3.46410162, "D8": "m", "A9": "Residual", "C9": "=C8^2-C5"}
    found = read(model(RECTANGLES | seek))
    assert found["solved"]("2")["C8"] == pytest.approx(math.sqrt(60))
    assert "S!C9" not in [each["cell"] for each in found["steps"]]


def test_names_after_the_values_and_units_in_formats(read):
    cells = rows((4, "кг", "m - масса"), (3, "м/с", "v - скорость"), ("=A1*A2^2/2", None, "E - энергия", None, "=A3/9"))
    found = read(model(cells, formats={"A3": '0.0" Дж"'}))
    assert [(each["cell"], each["symbol"], each["unit"]) for each in found["steps"]] == [("S!A3", "E", "Дж")]


@pytest.mark.parametrize(
    ("formula", "cause"),
    [("=MYMACRO(C5)", "macro"), ("=RAND()*C5", "each time"), ("=[1]Data!A1*C5", "another file"), ("=C9+1", "own")],
)
def test_a_doubt_names_its_cell_and_nothing_after_it_is_asked(read, formula, cause):
    found = read(model(RECTANGLES | {"A8": "Odd", "C8": formula, "A9": "Next", "C9": "=C8*2"}))
    (doubt,) = found["doubts"]
    assert doubt["cell"] in ("S!C8", "S!C9") and cause in doubt["text"]
    assert [each["cell"] for each in found["steps"]] == ["S!C5", "S!C6"]


def test_a_stale_result_is_a_doubt():
    book = read_book(TANK.read_bytes())
    cells = book.sheets[0].cells
    cells[22, 3] = cells[22, 3]._replace(value=99.0)
    assert (0, 22, 3) in Grid(book).doubts and (0, 23, 3) not in Grid(book).cells


def test_what_cannot_be_read_is_refused_with_advice(cli):
    assert "import" in cli("verify", TANK, status=2)
    large = model({f"A{row}": f"=SUM(B1:B9000)+{row}" for row in range(1, 200)} | {"B1": 1})
    assert "too large" in cli("import", large, "--course", "course", status=2)
    assert not hydrograde.import_model(model({"A1": "Words alone"}), course="course")["saved"]


@pytest.mark.parametrize("path", sorted((SHARED / "models").glob("*.json")), ids=lambda path: path.stem)
def test_the_samples(read, path):
    right, found = json.loads(path.read_text(encoding="utf-8")), read(path.with_suffix(".xlsx"))
    assert {each["cell"] for each in found["givens"]} == {*right["givens"]}
    assert {each["cell"] for each in found["steps"]} == {*right["steps"]}
    for variant, values in right["variants"].items():
        solved = found["solved"](variant)
        numbers = {cell: it for cell, it in values.items() if not isinstance(it, str | None) and cell in right["steps"]}
        assert {cell: solved[cell.partition("!")[2]] for cell in numbers} == pytest.approx(numbers, rel=1e-4)
