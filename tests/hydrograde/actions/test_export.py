import csv
import io
import subprocess
import zipfile
from pathlib import Path

import pytest
from openpyxl import load_workbook
from pypdf import PdfReader

import hydrograde
from hydrograde.course.scales import ExportSettings
from hydrograde.moodle.matching import Participant, match
from hydrograde.moodle.worksheet import Worksheet
from tests.helpers import SOFFICE, needs_libreoffice, pdf_text
from variants.students import Student

ENGLISH = (
    'Identifier,"Full name","Email address",Status,Grade,"Maximum Grade","Grade can be changed","Feedback comments"'
)
RUSSIAN = (
    'Идентификатор,"Полное имя","Индивидуальный номер",Статус,Оценка,"Максимальная оценка",'
    '"Оценка может быть изменена","Отзыв в виде комментария"'
)
UKRAINIAN = (
    'Ідентифікатор,"Повне ім\'я користувача","Індивідуальний номер",Статус,Оцінка,"Максимальна оцінка",'
    '"Оцінка може бути змінена",Коментар'
)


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
        ("2", 73.9, "D"),
        ("3", None, None),
    ]
    assert Path("course/export/marks.csv").read_bytes().startswith(b"\xef\xbb\xbfStudent;Group;")
    assert [row[3:] for row in table()] == [["90", "A", "late"], ["73,9", "D", "manual"], ["", "", "not handed in"]]
    assert [cell.value for cell in load_workbook("course/export/marks.xlsx").active[3]][3:] == [73.9, "D", "manual"]

    semester.set('separator = ";"', 'separator = ","')
    semester.set('scale = "100"', 'scale = "five-point"')
    semester.set("4 = 74", "4 = 70")
    semester.run("export")
    assert table(delimiter=",")[1][3:5] == ["73.9", "4"]


def test_a_work_awaiting_review_has_a_sign_until_it_is_accepted(semester):
    semester.grade(semester.work("A", "a.xlsx"), "--student", "Sample B")
    assert "Sample B (G1): the grade is filled in, but" in semester.run("export", "--moodle", worksheet("Sample B"))
    assert table()[1][5] == "needs review"
    semester.run("accept", "Sample B", "piston-speed")
    semester.run("export")
    assert table()[1][5] == ""


@pytest.mark.parametrize(
    ("scale", "grades"),
    [("100", "0 59 60 60 90 90"), ("five-point", "2 2 2 3 4 5"), ("ects", "F FX FX E B A")],
)
def test_a_threshold_is_the_least_score_of_its_grade(scale, grades):
    assert [ExportSettings(scale).grade(score) for score in (0, 58.5, 59.9, 60, 89.9, 90)] == grades.split()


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


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1251", "utf-16"])
@pytest.mark.parametrize("end", ["\n", "\r\n"])
@pytest.mark.parametrize(
    ("header", "who", "maximum", "yes", "no", "grade"),
    [
        (ENGLISH, "Participant ", "15.00", "Yes", "No", "12.86"),
        (RUSSIAN, "Участник", '"15,00"', "Да", "Нет", '"12,86"'),
        (UKRAINIAN, "Учасник", '"15,00"', "Так", "Ні", '"12,86"'),
    ],
)
def test_only_the_grades_of_a_worksheet_change(tmp_path, encoding, end, header, who, maximum, yes, no, grade):
    def sheet(first):
        rows = [
            f'{who}7,"Образец Один",123456,,{first},{maximum},{yes},"<p>Да, ""так""\n\r\nвсё…</p> "',
            f"{who}8,Образец Два,,,3,{maximum},{no},",
            "",
            f'"{who}9",Образец Три,,,4,{maximum},{yes},',
        ]
        return end.join([header, *rows]).encode(encoding)

    (tmp_path / "sheet.csv").write_bytes(sheet(""))
    read = Worksheet(tmp_path / "sheet.csv")
    assert read.filled({7: 85.7, 8: 100}) == sheet(grade)
    assert read.rows[0].participant.name == "Образец Один"
    assert read.rows[0].participant.id_number == ("" if header == ENGLISH else "123456")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "not a grading worksheet"),
        (b"PK\x03\x04\x00\x00\x01\xff", "not a grading worksheet"),
        (b"name,group\nSample A,G1", "not a grading worksheet"),
        (b"Identifier,Grade,Scale\n", "graded on a scale"),
        (f"{ENGLISH}\nParticipant 1,A".encode(), "row 2: it has more or fewer"),
        (f'{ENGLISH}\nParticipant 1,"A'.encode(), "row 2: a quotation mark"),
        (f"{ENGLISH}\nNobody,A,,,,10,Yes,".encode(), "row 2: “Nobody”"),
        (f"{ENGLISH}\nParticipant 1,A,,,,0.00,Yes,".encode(), "row 2: the maximum grade"),
    ],
)
def test_a_bad_worksheet_is_named_with_its_cause(cli, content, cause):
    Path("sheet.csv").write_bytes(content)
    message = cli("export", "--course", "course", "--moodle", "sheet.csv", status=2)
    assert "sheet.csv" in message
    assert cause in message


def test_moodle_gets_grades_feedback_and_handouts(semester):
    semester.grade(semester.work("A", "a.xlsx"))
    said = semester.run("export", "--moodle", worksheet("A_Sample", "B Sample", "Sample Guest"))
    assert [row[4] for row in table("moodle-grades.csv", ",")] == ["10.00", "", ""]
    for text in (said, Path("course/export/moodle-notes.txt").read_text(encoding="utf-8")):
        assert "participant 13 Sample Guest matches no student" in text
        assert "Sample C (G2) matches no participant" in text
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
    assert [row[4] for row in table("moodle-grades.csv", ",")][:2] == ["10.00", ""]
    assert not any("came under the name" in pdf_text(each) for each in unzipped("moodle-feedback.zip").values())


def test_a_worksheet_needs_its_assignment_once_there_are_two(semester, cli):
    cli("issue", "piston-duty", "roster.csv", "--course", "course")
    assert "piston-speed, piston-duty" in semester.run("export", "--moodle", worksheet("Sample A"), status=2)
    assert len(semester.run("export", "--moodle", "sheet.csv", "--assignment", "piston-duty", "--json")) == 6
    assert {Path(name).stem for name in unzipped("moodle-handouts.zip")} == {"piston-duty"}
    assert "five-point" in semester.run("export", "--scale", "12", status=2)


STUDENTS = {
    1: Student("Sample Ivan Petrovych", record_book="200001", email="one@example.org"),
    2: Student("Sample Ivan Olehovych", record_book="02"),
    3: Student("Specimen Olha", record_book="03", email="three@example.org"),
}
NAMESAKES = [Participant(7, "Ivan Sample"), Participant(8, "Ivan Sample")]


@pytest.mark.parametrize(
    ("participants", "sent", "found"),
    [
        (NAMESAKES, [], {}),
        (NAMESAKES[:1], [], {}),
        (NAMESAKES, [(7, 2), (8, 1)], {7: 2, 8: 1}),
        (NAMESAKES, [(7, 1), (8, 1)], {}),
        ([Participant(7, "Ivan Sample", "ONE@example.org"), NAMESAKES[1]], [], {7: 1}),
        ([Participant(7, "", id_number="200001"), Participant(8, "", id_number="03")], [], {7: 1}),
        ([Participant(7, "Ivan Sample", id_number="02")], [], {7: 2}),
        ([Participant(7, "Olha Specimen", "olha@example.com")], [], {7: 3}),
        ([Participant(7, "Olha Specimen", "another@example.org")], [], {}),
        ([Participant(7, "Specimen")], [], {}),
        ([Participant(7, "Ольга Зразок")], [(7, 3)], {7: 3}),
        ([Participant(7, "Some Guest"), Participant(8, "Olha Specimen")], [(7, 3)], {8: 3}),
    ],
)
def test_matching_never_guesses(participants, sent, found):
    assert match(participants, STUDENTS, sent) == found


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
