"""An imported assignment through a semester."""

from pathlib import Path

import pytest

import hydrograde
from hydrograde.authoring.verifying import filled
from tests.helpers import pdf_text
from tests.hydrograde.authoring.importing.models import RECTANGLES, TANK, model, rows


@pytest.fixture
def run(cli):
    Path("roster.csv").write_text("name,variant\nSample A,1\nSample B,2", encoding="utf-8")
    Path("names.csv").write_text("name\nSample A\nSample B\nSample C", encoding="utf-8")
    return lambda *words, course="course", **how: cli(*words, "--course", course, **how)


def marked(run, handout, **answers):
    Path("work.xlsx").write_bytes(filled(Path(handout["workbook"]), answers))
    (result,) = run("grade", "work.xlsx", "--json")
    return result


def test_errors_carry_and_the_model_may_be_lost(run):
    run("import", path := model(RECTANGLES | {"A7": "Price", "B7": "P", "C7": "=C5*20", "D7": "£"}))
    path.unlink()
    first, _second = run("issue", "model", "roster.csv", "--json")
    steps = marked(run, first, step_s=14, step_c="5000 mm", step_p=280)["steps"]
    assert [each["verdict"] for each in steps.values()] == ["wrong", "correct", "carried"]
    assert marked(run, first, step_s=12, step_c=5, step_p=240)["score"] == 100


def test_a_class_keeps_its_edition_unless_the_change_is_a_correction(run):
    run("import", model(RECTANGLES))
    first, second = run("issue", "model", "roster.csv", "--json")
    assert "keeps the assignment" in run("import", model(RECTANGLES | {"C5": "=C2*C3/2"}))
    assert marked(run, first, step_s=12, step_c=5)["score"] == 100
    run("init", "--from", "course", course="next")
    assert run("issue", "model", "roster.csv", "--json", course="next")[0]["variant"] == "1"
    assert run("key", "model", "--out", "keys", course="next") and "= 6" in pdf_text(min(Path("keys").iterdir()))

    run("import", "model.xlsx", "--for-the-class")
    assert [each["score"] for each in run("export", "--json")] == [100, None]
    assert "a·b2" in pdf_text(Path(second["sheet"]).read_bytes()).replace(" ", "").replace("⋅", "·")
    assert marked(run, second, step_s=30, step_c=13)["score"] == 100
    assert marked(run, second, step_s=60, step_c=13)["score"] == 100  # As their first sheet had it.
    run("init", "--from", "course", course="later")
    later = run("issue", "model", "roster.csv", "--json", course="later")[1]
    Path("work.xlsx").write_bytes(filled(Path(later["workbook"]), {"step_s": 60}))
    assert run("grade", "work.xlsx", "--json", course="later")[0]["steps"]["step_s"]["verdict"] == "wrong"


def test_fresh_data_a_defence_and_a_backup(run):
    run("import", TANK)
    issued = run("issue", "tank", "names.csv", "--fresh", "--json")
    assert len({each["variant"] for each in issued}) == 3
    tickets = run("defence", "tank", "--json")
    assert {each["kind"] for ticket in tickets for each in ticket["questions"]} == {"compute", "predict"}
    run("backup", "all.zip")
    run("restore", "all.zip", course="restored")
    assert len(run("export", "--json", course="restored")) == 3


def test_its_table_of_variants_can_be_edited(run, cli):
    run("import", TANK)
    cli("table", "tank", "--load", "course", "--out", "table.xlsx")
    first, _second = run("issue", "tank", "roster.csv", "--table", "table.xlsx", "--json")
    assert first["given"]["d"] == 1.4


def test_labels_stay_text(run):
    label = "<b>$x$ __import__('os') {0} & \\frac{"
    run("import", model(RECTANGLES | {"A5": label, "D5": "$/m²"}))
    first, _second = run("issue", "model", "roster.csv", "--json")
    assert label in pdf_text(Path(first["sheet"]).read_bytes())
    assert marked(run, first, step_s=12, step_c=5)["score"] == 100


def test_a_table_says_what_changes_from_column_to_column(run):
    table = {"A8": "Share", "C8": 0.5, "D8": 0.8, "E8": 1.5, "A9": "Part, m²"}
    run("import", model(RECTANGLES | table | {f"{column}9": f"={column}8*$C$5" for column in "CDE"}))
    assert "in place of" in pdf_text(Path(run("issue", "model", "roster.csv", "--json")[0]["sheet"]).read_bytes())


def test_a_dash_is_the_answer_where_there_is_none_but_an_empty_work_earns_nothing(run):
    run("import", model(RECTANGLES | {"A7": "Excess", "B7": "e", "C7": '=IF(C5>20,C5-20,"—")'}))
    first, second = run("issue", "model", "roster.csv", "--json")
    assert marked(run, first, step_s=12, step_c=5, step_e="—")["score"] == 100
    assert marked(run, second, step_s=60, step_c=13, step_e="—")["steps"]["step_e"]["verdict"] != "correct"


def test_one_variant_for_all_is_told(run):
    run("import", model(rows(("Mass m, kg", 4), ("Weight G, N", "=B1*9.81"))))
    with pytest.warns(UserWarning, match="same data"):
        hydrograde.issue("model", "names.csv", course="course")


def test_another_problem_in_a_file_of_the_same_name_replaces_nothing(run):
    keys = [
        run("import", model(cells), "--json")["assignment"]
        for cells in (RECTANGLES, rows(("Mass m, kg", 4), ("Weight G, N", "=B1*9.81")), RECTANGLES)
    ]
    assert keys == ["model", "model-2", "model"]
    assert sum("imported" in each["event"] for each in run("history", "--json")) == 2
