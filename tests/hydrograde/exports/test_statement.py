from pathlib import Path

import pytest
from openpyxl import load_workbook
from pypdf import PdfReader

import hydrograde
from tests.helpers import pdf_text

STATEMENT = Path("course/export/statement.xlsx")


def rows(sheet):
    return [[cell for cell in row if cell is not None] for row in sheet.values]


def test_the_statement_closes_a_semester(semester, cli):
    cli("issue", "piston-duty", "roster.csv", "--course", "course")
    semester.run("student", "edit", "Sample A", "--record-book", "004571")
    for old, new in (('university = ""', 'university = "Sample University"'), ('semester = ""', "semester = 3")):
        semester.set(old, new)
    semester.set("[assignments.piston-duty]\n", "[assignments.piston-duty]\nweight = 3\n")
    for who, key, score in (("A", "speed", 100), ("A", "duty", 46), ("C", "duty", 80)):
        semester.run("override", f"Sample {who}", f"piston-{key}", "--score", score, "--why", "On paper")
    semester.grade(semester.work("A", "a.xlsx"), "--student", "Sample B")
    semester.run("withdraw", "piston-speed", "--student", "Sample C")
    assert "Not final" in semester.run("export", "--statement")

    book = load_workbook(STATEMENT)
    assert book.sheetnames == ["G1", "G2"]
    first, second = map(rows, book)
    titles = {each["assignment"]: each["title"] for each in hydrograde.assignments()}
    assert first[7][3:5] == [titles["piston-speed"], titles["piston-duty"]]
    # (100 + 3 × 46) / 4 = 59.5, which is 60 on every scale.
    assert [1, "Sample A", "004571", 100, 46, 59.5, 60, "3 (satisfactory)", "E"] in first
    assert first[10][-2:] == ["F", "needs review"]
    assert [1, "Sample C", 80, 80, 80, "4 (good)", "C"] in second
    assert all(each in first for each in (["Sample University"], ["Semester:", "3"], ["E", 1], ["A", 0], ["F", 1]))
    assert not any("Not final" in str(row) for row in second)

    pages = [" ".join(page.extract_text().split()) for page in PdfReader(STATEMENT.with_suffix(".pdf")).pages]
    assert ["Sample A 004571 100 46 59.5 60 3 (satisfactory) E" in page for page in pages] == [True, False]
    assert all("Lecturer's signature" in page and "Date" in page for page in pages)


def test_users_text_stays_text_and_every_group_gets_a_legal_sheet(cli):
    groups = ["ГМ/21 [а]", "гм:21 [а]", "x" * 40, "x" * 41, "", "History", "'q'"]
    listed = "".join(
        f"=1+1 <b>Sample{letter} {letter * 3},{group}\n" for letter, group in zip("abcdefg", groups, strict=True)
    )
    Path("roster.csv").write_text(f"name,group\n{listed}", encoding="utf-8")
    cli("issue", "piston-speed", "roster.csv", "--course", "course")
    hydrograde.export(course="course", statement=True, lang="uk")
    book = load_workbook(STATEMENT)
    assert len({name.casefold() for name in book.sheetnames} - {"history"}) == 7
    assert all(len(name) <= 31 and "'" not in name for name in book.sheetnames)
    assert {sheet["B10"].data_type for sheet in book} == {"s"}
    assert "=1+1 <b>Samplea" in pdf_text(STATEMENT.with_suffix(".pdf").read_bytes())


@pytest.mark.parametrize("line", ["weight = -1", 'weight = "much"'])
def test_a_wrong_weight_is_named(semester, line):
    semester.set("[assignments.piston-speed]\n", f"[assignments.piston-speed]\n{line}\n")
    assert "weight takes a number" in semester.run("export", "--statement", status=2)
