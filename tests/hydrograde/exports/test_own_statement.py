"""Scales, points, and marks that were given elsewhere."""

from pathlib import Path

import pytest
from openpyxl import load_workbook


@pytest.fixture
def marked(semester):
    semester.grade(semester.work("A", "a.xlsx"))
    semester.run("override", "Sample B", "piston-speed", "--score", "50", "--why", "On paper")
    return semester


def rows(semester):
    semester.run("export", "--statement")
    sheet = load_workbook("course/export/statement.xlsx")["G1"]
    return [[cell.value for cell in sheet[row]][3:-1] for row in (10, 11)]


def test_points_and_an_exam_join_the_total(marked):
    marked.set("[assignments.piston-speed]\n", "[assignments.piston-speed]\npoints = 15\n")
    Path("exam.csv").write_text("№;ПІБ;Бал\n1;Sample A;20,5\n2;Sample B;35", encoding="utf-8")
    marked.run("column", "Exam", "exam.csv", "--points", "35")
    assert rows(marked) == [[15, 20.5, 71, 71, "3 (satisfactory)", "D"], [7.5, 35, 85, 85, "4 (good)", "B"]]
    assert [each["points"] for each in marked.run("export", "--json")] == [15, 7.5, None]
    marked.run("column", "Exam", "--remove")
    assert rows(marked)[1][:2] == [7.5, 50]


def test_a_bad_row_is_named_and_nothing_is_entered(marked):
    Path("exam.csv").write_text("Sample A,20\nNobody Here,3\nSample B,99", encoding="utf-8")
    told = marked.run("column", "Exam", "exam.csv", "--points", "40", status=2)
    assert "Row 2" in told and "Row 3" in told and rows(marked)[0][1] == "…"


def test_the_lecturers_scales(marked):
    marked.set('first_scale = "five-point"', 'first_scale = "pass-fail"')
    marked.set('second_scale = "ects"', 'second_scale = "own"\nown_scale = "fine 50; poor 0"')
    assert [row[-2:] for row in rows(marked)] == [["pass", "fine"], ["fail", "fine"]]
    assert [each["grade"] for each in marked.run("export", "--scale", "ten-point", "--json")] == ["10", "5", None]
