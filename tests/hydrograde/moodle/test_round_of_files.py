"""The round by Moodle's zip and worksheet."""

import csv
import io
import shutil
import zipfile
from datetime import datetime
from pathlib import Path

import pytest

import hydrograde
from hydrograde.moodle.by_files.dates import find_date
from tests.helpers import SHARED, pdf_text

pytestmark = pytest.mark.slow


HEADERS = {
    "en": "Identifier|Full name|Status|Grade|Maximum Grade|Grade can be changed|Last modified (submission)"
    "|Last modified (grade)",
    "ru": "Идентификатор|Полное имя|Статус|Оценка|Максимальная оценка|Оценка может быть изменена"
    "|Последнее изменение (ответ)|Последнее изменение (оценка)",
    "uk": "Ідентифікатор|Повне ім'я|Статус|Оцінка|Максимальна оцінка|Оцінка може бути змінена"
    "|Остання зміна (роботи)|Остання зміна (оцінки)",
}
DATES = {
    "en": "Wednesday, 2 December 2020, {}:14 AM",
    "ru": "среда, 2 декабря 2020, {:02}:14",
    "uk": "середа 2 грудня 2020 {:02}:14 AM",
}
SENT = DATES["en"].format(9)


def row(who, status="Submitted for grading", grade="", submitted=SENT, graded="-"):
    return [f"Participant {ord(who)}", f"{who} Sample", status, grade, "10.00", "Yes", submitted, graded]


def export(semester, *rows, language="en"):
    with Path("sheet.csv").open("w", encoding="utf-8-sig", newline="") as file:
        csv.writer(file).writerows([HEADERS[language].split("|"), *rows])
    return semester.run("export", "--moodle", "sheet.csv")


def returned():
    text = Path("course/export/moodle-grades.csv").read_text(encoding="utf-8-sig")
    return list(csv.reader(io.StringIO(text)))[1:]


def grades():
    return [each[3] for each in returned()]


def hand_in(semester, hour=9, **works):
    with zipfile.ZipFile("moodle.zip", "w") as archive:
        for who, path in works.items():
            folder = who if len(who) > 1 else f"{who} Sample"
            entry = zipfile.ZipInfo(
                f"{folder}_{ord(who[0])}_assignsubmission_file/work.xlsx", (2020, 12, 2, hour, 14, 0)
            )
            archive.writestr(entry, Path(path).read_bytes())
    return semester.grade("moodle.zip")


@pytest.mark.parametrize(
    ("text", "moment"),
    [
        ("Monday, 21 December 2026, 12:05 AM", (2026, 12, 21, 0, 5)),
        ("Monday, December 21, 2026, 12:05 PM", (2026, 12, 21, 12, 5)),
        ("пятница, 1 мая 2026, 20:14", (2026, 5, 1, 20, 14)),
        ("Ответы для оценки - Отсрочка до: вторник, 3 марта 2026, 08:00", (2026, 3, 3, 8, 0)),
        ("пʼятниця 6 листопада 2026 20:14 PM", (2026, 11, 6, 20, 14)),
        ("субота, 4 липня 2026, 8:14 ПП", (2026, 7, 4, 20, 14)),
    ],
)
def test_moodles_dates_are_read(text, moment):
    assert find_date(text) == datetime(*moment)


@pytest.mark.parametrize("language", ["ru", "uk"])
def test_a_translated_date_is_written_as_the_same_moment_that_moodle_can_read(semester, language):
    """A later one would let the upload overwrite a grade that the teacher has set since the download."""
    hand_in(semester, A=semester.work("A", "a.xlsx"))
    at = DATES[language].format
    export(semester, row("A", submitted=at(9), graded=at(8)), row("B", submitted="-", graded=at(8)), language=language)
    assert [(each[3], each[7]) for each in returned()] == [("10.00", "2020-12-02 08:14"), ("", at(8))]


def test_the_second_upload_changes_our_grades_and_keeps_the_teachers(semester):
    hand_in(semester, A=semester.work("A", "a.xlsx", head=1.5), B=semester.work("B", "b.xlsx", head=1.5))
    export(semester, row("A"), row("B"))
    assert grades() == ["7.70", "7.70"]
    hand_in(semester, 10, A=semester.work("A", "a.xlsx"), B=semester.work("B", "b.xlsx"))
    later = {"submitted": DATES["en"].format(10), "graded": DATES["en"].format(11)}
    said = export(semester, row("A", grade="7.70", **later), row("B", grade="9.00", **later))
    assert grades() == ["10.00", "9.00"]
    assert "Sample B (G1): the grade 9 was set in Moodle, and stays" in said


def test_the_worksheet_that_served_for_the_handouts_is_called_stale(semester):
    before = row("A", "No submission", submitted="-")
    assert "Download the worksheet again" not in export(semester, before)
    hand_in(semester, A=semester.work("A", "a.xlsx"))
    assert "Download the worksheet again" in export(semester, before)
    assert "Download the worksheet again" not in export(semester, row("A"))


def test_the_date_is_on_the_sites_clock_for_a_teacher_west_of_it(semester):
    hand_in(semester, 11, A=semester.work("A", "a.xlsx"), B=semester.work("B", "b.xlsx"))
    export(semester, row("A", graded=DATES["en"].format(7)), row("B"))
    assert [each[7] for each in returned()] == ["2020-12-02 09:14", "-"]


def test_times_extensions_and_drafts_come_from_the_worksheet(semester):
    semester.deadline("2020-12-01")
    hand_in(semester, **{who: semester.work(who, f"{who}.xlsx") for who in "ABC"})
    extended = "Submitted for grading - Extension granted until: Saturday, 5 December 2020, 8:15 PM"
    said = export(semester, row("A"), row("B", extended), row("C", "Draft (not submitted)"))
    assert grades() == ["9.00", "10.00", ""]
    assert "Sample C (G2): the work is a draft" in said
    assert semester.marks() == {"A": 90, "B": 100, "C": None}
    export(semester, row("A"), row("B"), row("C"))
    assert semester.marks() == {"A": 90, "B": 90, "C": 90}


@pytest.mark.parametrize("sender", ["B", "Unknown Person"])
def test_a_classmates_workbook_goes_to_review(semester, sender):
    (result,) = hand_in(semester, **{sender: semester.work("A", "a.xlsx")})
    assert result["status"] == "review"
    export(semester, row("A", "No submission", submitted="-"), row("B"))
    assert grades() == ["", ""]
    if sender == "B":
        assert semester.marks()["A"] is None


@pytest.mark.parametrize("has_a_mark", [False, True])
def test_a_student_whose_file_was_rejected_gets_word_of_it(semester, has_a_mark):
    if has_a_mark:
        hand_in(semester, 8, A=semester.work("A", "a.xlsx"))
    Path("broken.xlsx").write_bytes(b"not a workbook")
    hand_in(semester, A="broken.xlsx")
    export(semester, row("A"))
    with zipfile.ZipFile("course/export/moodle-feedback.zip") as archive:
        (name,) = archive.namelist()
        text = " ".join(pdf_text(archive.read(name)).split())
    assert name.startswith("A Sample_65_")
    assert "no task code" in text
    assert ("Score: 100" in text, "was not marked" in text) == (has_a_mark, not has_a_mark)


def test_word_of_a_rejected_file_needs_no_worksheet(semester):
    Path("broken.xlsx").write_bytes(b"not a workbook")
    hand_in(semester, A="broken.xlsx", B=semester.work("B", "b.xlsx"))
    semester.run("export")
    with zipfile.ZipFile("course/export/moodle-feedback.zip") as archive:
        assert sorted(name[0] for name in archive.namelist()) == ["A", "B"]


def test_a_teams_folder_is_refused(semester):
    (result,) = hand_in(semester, G1=semester.work("A", "a.xlsx"))
    assert result["status"] == "rejected"
    assert "in groups" in result["message"]


@pytest.fixture
def real(cli):
    """The course, zips and worksheets of a real Moodle 4.3."""
    if not (folder := SHARED / "moodle").is_dir():
        pytest.skip("the reference material is absent")
    Path("course").mkdir()
    for each in (folder / "course").iterdir():
        shutil.copyfile(each, Path("course", each.name))

    def round_trip(submissions, worksheet, **options):
        hydrograde.grade(folder / f"submissions-{submissions}.zip", course="course", feedback=False)
        return cli(
            "export", "--course", "course", "--moodle", folder / f"worksheet-{worksheet}.csv", "--lang", "en", **options
        )

    return round_trip


@pytest.mark.parametrize(
    ("submissions", "worksheet", "words"),
    [
        ("en", "en-1-after-submissions", "3 of 3"),
        ("ru", "ru-1-after-submissions", "3 of 3"),
        ("ru", "ru-2-graded", "3 of 3"),
        ("flat", "en-1-after-submissions", "3 of 3"),
        ("blind", "en-blind", "3 of 3"),
        ("en", "en-group", "2 of 2"),
        ("drafts", "en-drafts", "0 of 3"),
        ("en", "en-0-before-handouts", "Download the worksheet again"),
        ("en", "en-workflow", "marking workflow"),
        ("en", "en-extension", "26"),
    ],
)
def test_the_files_of_a_real_site(real, submissions, worksheet, words):
    said = real(submissions, worksheet)
    assert words in said
    assert "matches no" not in said


def test_a_real_russian_worksheet_comes_back_with_dates_that_moodle_reads(real):
    real("ru", "ru-1-after-submissions")
    assert [each[4] for each in returned()] == ["15,00", "14,49", "8,64"]
    assert all(datetime.fromisoformat(each[8]).date().isoformat() == "2026-12-21" for each in returned())


def test_a_real_teams_worksheet_is_refused(real):
    assert "in groups" in real("team", "en-team", status=2)
