"""Tickets on paper, results, and what they do to a mark."""

import shutil
from pathlib import Path

import pytest
from openpyxl import load_workbook

from tests.helpers import ROOT, fill, pdf_text, task_for, worked

KEY = "piston-speed"
pytestmark = pytest.mark.filterwarnings("ignore:.*no marked workbook")


@pytest.fixture
def marked_class(semester):
    semester.grade(semester.work("A", "in/a.xlsx"), semester.work("B", "in/b.xlsx", head=1.5))
    return semester


def tickets(semester, key=KEY):
    return {each["student"][-1]: each for each in semester.run("defence", key, "--out", "out", "--json")}


def exported(semester):
    return {each["student"][-1]: (each["state"], each["defence"]) for each in semester.run("export", "--json")}


def test_slips_hold_no_answer_and_the_key_names_weak_steps(marked_class):
    drawn = tickets(marked_class)
    assert list(drawn) == ["A", "B", "C"] and drawn == tickets(marked_class)
    assert drawn["B"]["weak_steps"] and not drawn["A"]["weak_steps"]
    slips, key = (pdf_text(Path(f"out/{KEY}-{name}.pdf").read_bytes()) for name in ("tickets", "key"))
    assert key.count("The usual misconception") == 3 and key.count("Weak steps") == 1
    assert "misconception" not in slips and slips.index("Sample A") < slips.index("Sample B")
    for each in drawn.values():
        opening = each["questions"][2]["answer"][:15]
        assert opening in key and opening not in slips


def test_a_result_can_be_retaken_and_taken_back(marked_class):
    first = tickets(marked_class)
    marked_class.run("defended", "Sample A", KEY, "--score", "40")
    second = tickets(marked_class)
    assert second["B"] == first["B"] and second["A"]["ticket"] == 2
    assert not [each for each in second["A"]["questions"] if each in first["A"]["questions"]]
    marked_class.run("defended", "Sample A", KEY, "--score", "90")
    assert exported(marked_class)["A"] == ("defended", 90) and marked_class.marks()["A"] == 100
    marked_class.run("defended", "Sample A", KEY, "--undo")
    assert exported(marked_class)["A"] == ("defended", 40)
    marked_class.run("defended", "Sample A", KEY, "--undo")
    assert exported(marked_class)["A"] == ("graded", None) and tickets(marked_class) == first
    assert "No defence is on record" in marked_class.run("defended", "Sample A", KEY, "--undo", status=2)
    for score in ("101", "nan", "-1"):
        assert "100" in marked_class.run("defended", "Sample A", KEY, f"--score={score}", status=2)


def test_a_share_of_the_mark_takes_effect_at_once_and_reaches_the_statement(marked_class):
    marked_class.run("defended", "Sample A", KEY, "--score", "50")
    marked_class.set(f"[assignments.{KEY}]\n", f"[assignments.{KEY}]\ndefence_points = 20\n")
    assert marked_class.marks() == {"A": 90, "B": 61.6, "C": None}
    marked_class.run("export", "--statement", "--out", "out")
    rows = list(load_workbook("out/statement.xlsx")["G1"].iter_rows(values_only=True))
    heading = next(row for row in rows if any(str(cell).startswith("Defence: ") for cell in row))
    column = next(place for place, cell in enumerate(heading) if str(cell).startswith("Defence: "))
    assert next(row for row in rows if "Sample A" in row)[column - 1 : column + 2] == (90, 50, 90)


def test_a_ticket_drawn_before_the_work_came_gives_way_to_one_on_the_work(semester):
    before = tickets(semester)["B"]
    semester.grade(semester.work("B", "in/b.xlsx", head=1.5))
    after = tickets(semester)["B"]
    assert after["ticket"] == 1 and after["weak_steps"] and not before["weak_steps"]


def test_an_authors_assignment_needs_nothing_more(semester):
    Path("course/assignments").mkdir(exist_ok=True)
    shutil.copy(ROOT / "tests" / "data" / "two_editions.py", "course/assignments/orifice.py")
    Path("roster.csv").write_text("name\nSample A\nSample B", encoding="utf-8")
    semester.run("issue", "orifice", "roster.csv", "--json")
    for each in tickets(semester, "orifice").values():
        assert [question["kind"] for question in each["questions"]] == ["compute", "predict"]


ODD_CHOICES = {"volumetric_efficiency": 0.873, "efficiency": 0.827, "transmission_efficiency": 0.941, "reserve": 1.123}


@pytest.mark.parametrize("shared", ["choices", "formulas", "nothing"])
def test_a_workbook_that_was_passed_on_is_a_sign_that_costs_nothing(semester, shared):
    def with_idle_formulas(workbook):
        for name in [name for name in workbook.defined_names if name.startswith("ans_")]:
            sheet, address = next(workbook.defined_names[name].destinations)
            cell = workbook[sheet][address.replace("$", "")]
            if isinstance(cell.value, float):
                workbook[sheet].cell(cell.row, 12).value, cell.value = cell.value, f"=EXP(LN(L{cell.row}))"

    Path("in").mkdir()
    for number, each in enumerate(semester.run("issue", "piston-duty", "roster.csv", "--json")):
        passed_on = shared if number < 2 else ""
        answers = worked(task_for("piston-duty", each["variant"]), **ODD_CHOICES if passed_on == "choices" else {})
        edit = with_idle_formulas if passed_on == "formulas" else None
        Path(f"in/{number}.xlsx").write_bytes(fill(Path(each["workbook"]).read_bytes(), answers, edit))
    results = semester.grade("in")
    assert [each["score"] for each in results] == [100] * 3
    first, second, third = (" ".join(each["evidence"]) for each in results)
    assert not third
    if shared == "nothing":
        assert not first and not second
    else:
        assert f"Unusual {shared} that Sample B" in first and f"Unusual {shared} that Sample A" in second
        assert tickets(semester, "piston-duty")["A"]["weak_steps"]


def test_the_slip_itself_is_asked_before_the_steps_that_carry_it(semester, monkeypatch):
    """The secret is fixed, since some draws leave the step with no usable change, and another is then asked."""
    monkeypatch.setattr("hydrograde.defences.tickets.course_secret", lambda _course: "sample")
    semester.grade(*(semester.work(who, f"in/{who}.xlsx", head=1.5) for who in "ABC"))
    assert [each["questions"][0]["step"] for each in tickets(semester).values()] == ["head"] * 3
