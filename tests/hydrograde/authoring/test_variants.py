from pathlib import Path

import pytest
from openpyxl import load_workbook

import hydrograde
from hydrograde.authoring.variant_tables import with_table
from solutions.assignments import KEYS, built_in
from tests.helpers import fill


def edited(cli, assignment, edit):
    cli("table", assignment, "--out", "table.xlsx", "--lang", "uk")
    book = load_workbook("table.xlsx")
    edit(book.active)
    book.save("table.xlsx")
    return "table.xlsx"


@pytest.mark.parametrize("key", KEYS)
def test_an_export_reads_back(cli, key):
    cli("table", key, "--out", "table.xlsx")
    assert with_table(built_in(key), Path("table.xlsx")).variants == built_in(key).variants


def test_issuing_from_an_edited_and_extended_table(cli):
    def edit(sheet):
        sheet.delete_rows(5, 29)
        for column, value in enumerate(["A7", 100, 200, "300,5", 10, 2, 1, 1, 90, 80], 1):
            sheet.cell(5, column, value)

    Path("roster.csv").write_text("name,variant\nSample A,A7\nSample B,", encoding="utf-8")
    table = edited(cli, "piston-speed", edit)
    first, second = cli("issue", "piston-speed", "roster.csv", "--course", "course", "--table", table, "--json")
    assert (first["variant"], first["given"]["flow"], second["variant"]) == ("A7", 300.5, "1")
    (solved,) = cli("solve", "piston-speed", "A7", "--table", table, "--json")
    assert solved["values"]["head"] == pytest.approx(10 + 20 + 1 + 1)
    Path("work.xlsx").write_bytes(fill(Path(first["workbook"]).read_bytes(), solved["values"]))
    assert cli("grade", "work.xlsx", "--course", "course", "--json")[0]["score"] == 100


def test_every_bad_row_is_named_and_nothing_is_issued(cli):
    def edit(sheet):
        sheet["C5"], sheet["I6"], sheet["A8"] = -40, 500, "1"

    Path("roster.csv").write_text("name\nSample A", encoding="utf-8")
    told = cli(
        "issue",
        "pump-network",
        "roster.csv",
        "--course",
        "course",
        "--table",
        edited(cli, "pump-network", edit),
        status=2,
    )
    for part in ("table.xlsx", "Row 5: bore_1 cannot be", "Row 6: ", "no solution", "Row 8: variant 1 stands twice"):
        assert part in told
    assert not Path("course").exists()


@pytest.mark.parametrize(
    ("cell", "value", "told"), [("B4", 99, "no scheme"), ("C4", "high", "Cell C4"), ("C4", None, "Cell C4")]
)
def test_a_bad_line_of_a_valve_table(cli, cell, value, told):
    assert told in cli(
        "solve",
        "control-valve",
        "--table",
        edited(cli, "control-valve", lambda sheet: sheet.__setitem__(cell, value)),
        status=2,
    )


def test_a_table_as_it_is_typed_and_saved(cli):
    def edit(sheet):
        sheet.delete_rows(6, 40)
        sheet["A4"], sheet["A5"], sheet["B3"], sheet["G3"] = "1.0", "2,0", "bore\u00a0[mm]", "Suction loss (m)"
        sheet.parent.create_sheet("Notes", 0)["A1"] = "Variant"

    ours = built_in("piston-speed")
    own = with_table(ours, Path(edited(cli, "piston-speed", edit)))
    assert own.variants == {variant: ours.variants[variant] for variant in "12"}
    assert cli("solve", "piston-speed", "2.0", "--table", "table.xlsx", "--json")[0]["variant"] == "2"


def test_an_unknown_column_is_named_and_every_bad_row_is_told(cli):
    hydrograde.table("piston-speed", out="own.xlsx")
    sheet = (book := load_workbook("own.xlsx")).active
    top = next(row[0].row for row in sheet.iter_rows() if row[0].value == "variant")
    first = next(row[0].row for row in sheet.iter_rows(top) if str(row[0].value) == "1")
    heading, _value = (sheet.cell(row, 30, value) for row, value in ((top, "densty"), (first, 900)))
    sheet.cell(first, 2).value, sheet.cell(first + 2, 3).value, sheet.cell(first + 3, 2).value = "wide", "long", -1
    book.save("own.xlsx")
    assert "not known: densty" in cli("solve", "piston-speed", "--table", "own.xlsx", status=2)
    heading.value = "# densty"
    book.save("own.xlsx")
    told = cli("solve", "piston-speed", "--table", "own.xlsx", status=2)
    assert f"B{first}" in told and f"C{first + 2}" in told and f"Row {first + 3}" in told
