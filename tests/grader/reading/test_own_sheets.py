from pathlib import Path

import pytest
from openpyxl import Workbook

from solutions.assignments import KEYS, built_in
from templates.language import Language
from tests.helpers import submission, task_for, worked

BY_SYMBOLS = [
    ["Контрольна робота 2", "Зразок Перший"],
    ["D", 130, "мм"],
    ["V =", 0.003318, "м3"],
    ["n, об/хв", None, 229.4],
    ["h2 = 41 м"],
    ["Н", "=", "65,9"],
    ["N", "=1000*9.81*0.67/60*65.9/0.82", "Вт"],
    ["Nдв (кВт)", 9.27],
]
IN_COLUMNS = [["V, л", "n, rpm", "h_2, m", "H, m", "N, kW", "N_mot, kW"], [3.318, 229.4, 41, 65.9, 8.8, 9.27]]


def save(rows, name="own.xlsx"):
    book = Workbook()
    book.active.title = "Work"
    for row in rows:
        book.active.append(row)
    book.save(name)
    return name


def check(cli, rows, assignment="piston-speed", variant="16"):
    return cli("check", save(rows), "--assignment", assignment, "--variant", variant, "--json")


@pytest.mark.parametrize(("rows", "cell"), [(BY_SYMBOLS, "Work!C4"), (IN_COLUMNS, "Work!B2")])
def test_answers_are_found_beside_their_symbols_in_any_unit(cli, rows, cell):
    result = check(cli, rows)
    assert (result["status"], result["score"], result["steps"]["speed"]["cell"]) == ("review", 100, cell)
    assert cell in result["message"]


@pytest.mark.parametrize("style", ["label", "symbol", "both"])
@pytest.mark.parametrize("key", KEYS)
def test_a_sheet_in_the_manuals_order_is_read_whole(cli, key, style):
    task, say = task_for(key, list(built_in(key).variants)[5]), Language("uk")
    answers, method, rows = worked(task), task.method, {}
    for name, quantity in (*method.givens.items(), *method.steps.items()):
        label, symbol, unit = say(quantity.label).replace("$", ""), say(quantity.symbol), say(quantity.unit.label)
        start = {"label": [f"{label}, {unit}"], "symbol": [symbol or label], "both": [label, symbol, unit]}[style]
        rows.setdefault(getattr(quantity, "row", "") or name, start).append({**task.given, **answers}[name])
    result = check(cli, rows.values(), key, task.variant)
    assert {name: step["verdict"] for name, step in result["steps"].items()} == dict.fromkeys(method.steps, "correct")


def test_a_course_knows_the_task_by_the_students_name(cli):
    Path("roster.csv").write_text("name,variant\nЗразок Перший,16\nЗразок Другий,17", encoding="utf-8")
    cli("issue", "piston-speed", "roster.csv", "--course", "course")
    for name in ("unnamed.xlsx", "зразок_перший.xlsx"):
        (result,) = cli(
            "grade", save(BY_SYMBOLS if name == "unnamed.xlsx" else IN_COLUMNS, name), "--course", "course", "--json"
        )
        assert (result["student"], result["variant"], result["status"], result["score"]) == (
            "Зразок Перший",
            "16",
            "review",
            100,
        )
    assert cli("regrade", "--course", "course", "--json") == []


def test_our_workbook_with_every_code_deleted_is_marked_by_the_options(cli):
    task = task_for("pump-network", "6")

    def delete_codes(book):
        for cell in (
            cell for sheet in book for row in sheet.iter_rows() for cell in row if str(cell.value).startswith("HG")
        ):
            cell.value = None

    Path("work.xlsx").write_bytes(submission(task, worked(task), delete_codes))
    assert cli("check", "work.xlsx", "--json")["status"] == "rejected"
    result = cli("check", "work.xlsx", "--assignment", "pump-network", "--variant", "6", "--json")
    assert (result["status"], result["score"]) == ("review", 100)


def test_a_sheet_with_no_answers_is_rejected(cli):
    assert check(cli, [["Shopping"], ["milk", 2]])["status"] == "rejected"
