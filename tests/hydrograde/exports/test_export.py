import csv
import io
import subprocess
import zipfile
from pathlib import Path

import pytest
from openpyxl import load_workbook
from pypdf import PdfReader

import hydrograde
from hydrograde.course.settings.scales import ExportSettings
from tests.helpers import SOFFICE, needs_libreoffice, pdf_text
from tests.hydrograde.moodle.test_worksheet import ENGLISH


def worksheet(*names):
    rows = [f"Participant {number},{name},,,,10.00,Yes," for number, name in enumerate(names, 11)]
    Path("sheet.csv").write_text("\n".join([ENGLISH, *rows]), encoding="utf-8")
    return "sheet.csv"


def table(name="marks.csv", delimiter=";"):
    text = Path("course/export", name).read_text(encoding="utf-8-sig")
    return list(csv.reader(io.StringIO(text), delimiter=delimiter))[1:]


def unzipped(name):
    with zipfile.ZipFile(Path("course/export", name)) as archive:
        return {each: archive.read(each) for each in archive.namelist()}


def test_the_table_has_scores_grades_and_signs(semester):
    semester.deadline("2020-01-01")
    semester.grade(semester.work("A", "a.xlsx"), "--sent", "2020-01-02 10:00")
    semester.run("override", "Sample B", "piston-speed", "--score", "73,9", "--why", "On paper")
    marks = hydrograde.export(course="course", scale="ects")
    assert [(each["variant"], each["score"], each["grade"]) for each in marks] == [
        ("1", 90, "A"),
        ("2", 73.9, "C"),
        ("3", None, None),
    ]
    assert Path("course/export/marks.csv").read_bytes().startswith(b"\xef\xbb\xbfStudent;Group;")
    assert [row[3:] for row in table()] == [["90", "A", "late"], ["73,9", "C", "manual"], ["", "", "not handed in"]]
    assert [cell.value for cell in load_workbook("course/export/marks.xlsx").active[3]][3:] == [73.9, "C", "manual"]

    semester.set('separator = ";"', 'separator = ","')
    semester.set('scale = "100"', 'scale = "five-point"')
    semester.set("4 = 74", "4 = 70")
    semester.run("export")
    assert table(delimiter=",")[1][3:5] == ["73.9", "4"]


def test_a_work_awaiting_review_has_a_sign_until_it_is_accepted(semester):
    semester.grade(semester.work("A", "a.xlsx"), "--student", "Sample B")
    assert "Sample B (G1): no grade goes to Moodle" in semester.run("export", "--moodle", worksheet("Sample B"))
    assert table("moodle-grades.csv", ",")[0][4] == ""
    assert table()[1][5] == "needs review"
    semester.run("accept", "Sample B", "piston-speed")
    semester.run("export")
    assert table()[1][5] == ""


@pytest.mark.parametrize(
    ("scale", "grades"),
    [("100", "0 59 60 60 90 90"), ("five-point", "2 2 3 3 5 5"), ("ects", "F FX E E A A")],
)
def test_one_rounding_serves_all_scales(scale, grades):
    assert [ExportSettings(scale).grade(score) for score in (0, 58.5, 59.5, 60, 89.9, 90)] == grades.split()


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('scale = "100"', 'scale = "twelve"'),
        ('separator = ";"', "separator = 1"),
        ("B = 82", "B = 95"),
        ("FX = 35", "G = 35"),
        ("3 = 60", '3 = "sixty"'),
    ],
)
def test_a_wrong_setting_is_named_with_its_line(semester, old, new):
    semester.set(old, new)
    line = Path("course/course.toml").read_text(encoding="utf-8").split("\n").index(new) + 1
    assert f"course.toml, line {line}:" in semester.run("export", status=2)


@needs_libreoffice
def test_a_russian_spreadsheet_reads_scores_as_numbers_and_names_as_text(cli, tmp_path):
    Path("roster.csv").write_text('name,group,record_book\n"=1+1 Зразок; Ґ",1-21,007\n', encoding="utf-8")
    cli("issue", "piston-speed", "roster.csv", "--course", "course")
    cli("override", "#1", "piston-speed", "--score", "1.5", "--why", "Sample", "--course", "course")
    cli("export", "--course", "course")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    russian = "--infilter=CSV:59,34,76,1,,1049,false,true"
    command = [SOFFICE, profile, "--headless", russian, "--convert-to", "xlsx", "course/export/marks.csv"]
    subprocess.run(command, check=True, capture_output=True, timeout=180)
    for path in ("marks.xlsx", "course/export/marks.xlsx"):
        cells = load_workbook(path).active[2][:4]
        assert [cell.data_type for cell in cells] == ["s", "s", "s", "n"]
        assert [str(cell.value).lstrip("'") for cell in cells] == ["=1+1 Зразок; Ґ", "1-21", "007", "1.5"]


def test_moodle_gets_grades_feedback_and_handouts(semester):
    semester.grade(semester.work("A", "a.xlsx"))
    said = semester.run("export", "--moodle", worksheet("A_Sample", "B Sample", "Sample Guest"))
    assert [row[4] for row in table("moodle-grades.csv", ",")] == ["10.00", "", ""]
    for text in (said, Path("course/export/moodle-notes.txt").read_text(encoding="utf-8")):
        assert "participant 13 Sample Guest matches no student" in text
        assert "Sample C" not in text
    handouts = unzipped("moodle-handouts.zip")
    folders = "A Sample_11_assignsubmission_file_", "B Sample_12_assignsubmission_file_"
    assert set(handouts) == {f"{folder}/piston-speed.{kind}" for folder in folders for kind in ("pdf", "xlsx")}
    Path("b.xlsx").write_bytes(handouts[f"{folders[1]}/piston-speed.xlsx"])
    assert hydrograde.check("b.xlsx")["student"] == "Sample B"
    ((name, feedback),) = unzipped("moodle-feedback.zip").items()
    assert name == f"{folders[0]}/piston-speed-feedback.pdf"
    assert "Expected values" not in pdf_text(feedback)

    semester.run("release", "piston-speed")
    semester.run("export", "--moodle", "sheet.csv")
    assert "Expected values" in pdf_text(unzipped("moodle-feedback.zip")[name])


def test_feedback_goes_back_to_its_folder_and_a_borrowed_workbook_earns_nothing(semester):
    with zipfile.ZipFile("moodle.zip", "w") as archive:
        archive.write(semester.work("A", "a.xlsx"), "A Sample_11_assignsubmission_file/work.xlsx")
        archive.write(semester.work("C", "c.xlsx"), "B Sample_12_assignsubmission_file/work.xlsx")
    semester.grade("moodle.zip")
    semester.run("export")
    assert list(unzipped("moodle-feedback.zip")) == ["A Sample_11_assignsubmission_file/piston-speed-feedback.pdf"]
    semester.run("export", "--moodle", worksheet("A Sample", "B Sample", "C Sample"))
    assert [row[4] for row in table("moodle-grades.csv", ",")] == ["10.00", "", ""]
    assert not any("came under the name" in pdf_text(each) for each in unzipped("moodle-feedback.zip").values())


def test_a_worksheet_needs_its_assignment_once_there_are_two(semester, cli):
    cli("issue", "piston-duty", "roster.csv", "--course", "course")
    assert "piston-speed, piston-duty" in semester.run("export", "--moodle", worksheet("Sample A"), status=2)
    assert len(semester.run("export", "--moodle", "sheet.csv", "--assignment", "piston-duty", "--json")) == 6
    assert {Path(name).stem for name in unzipped("moodle-handouts.zip")} == {"piston-duty"}
    assert "five-point" in semester.run("export", "--scale", "12", status=2)


def test_the_report_counts_one_attempt_a_student_and_has_its_plots(semester):
    assert "0 of 3 issued" in pdf_text(hydrograde.report(course="course").read_bytes())
    semester.grade(semester.handouts["A"]["workbook"], semester.work("A", "a.xlsx"), semester.work("B", "b.xlsx"))
    semester.run("report", "piston-speed", "--out", "out")
    text = pdf_text(Path("out/report.pdf").read_bytes())
    assert "2 of 3 issued" in text
    assert "lowest 100" in text
    assert "too few works" in text
    assert "Sample" not in text
    assert sum(len(page.images) for page in PdfReader("out/report.pdf").pages) == 2
    assert "has not been issued" in semester.run("report", "pump-network", status=2)
