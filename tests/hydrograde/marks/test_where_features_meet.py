"""What the random semesters do not reach: real files, a second group's tasks, and what the command line says."""

import os
import shutil
import time
import zipfile
from pathlib import Path

import pytest
import time_machine
from openpyxl import load_workbook

import hydrograde
from hydrograde.handing_in import folder_arrivals
from hydrograde.store.tables import printouts
from tests.helpers import pdf_text, rows_of

KEY = "piston-speed"


def feedback(who):
    return " ".join(pdf_text(path.read_bytes()) for path in Path("course/results/feedback").glob(f"*Sample {who}*"))


def issue_to(semester, row, *options):
    Path("more.csv").write_text(f"name,group,variant\n{row}", encoding="utf-8")
    (semester.handouts[row[7]],) = semester.run("issue", KEY, "more.csv", *options, "--json")
    return semester.handouts[row[7]]


@pytest.mark.parametrize(
    "words",
    [
        ("deadline", KEY, "2026-10-01"),
        ("deadline", KEY, "--student", "Sample B", "--clear"),
        ("override", "Sample A", KEY, "--score", 50, "--why", "Oral"),
        ("override", "Sample A", KEY, "--step", "head", "--clear", "--why", "Oral"),
        ("comment", "Sample A", KEY, "Redo", "--send-back"),
        ("accept", "Sample A", KEY),
        ("release", KEY),
        ("student", "edit", "Sample A", "--group", "G7"),
        ("student", "confirm", "Sample A", "Sample B"),
    ],
    ids=lambda words: " ".join(map(str, words)),
)
def test_an_act_that_is_done_again_says_so_and_enters_no_history(semester, words):
    semester.grade(semester.work("A", "a.xlsx"))
    semester.run(*words)
    history = semester.run("history", "--json")
    assert "Nothing had to be changed." in semester.run(*words)
    assert semester.run("history", "--json") == history


def test_python_tells_of_a_moved_mark_and_the_next_command_of_an_edit_by_hand(semester, capsys):
    semester.grade(semester.work("A", "a.xlsx"), "--sent", "2026-10-03 12:00")
    with pytest.warns(hydrograde.MarksMoved) as caught:
        hydrograde.override("Sample A", KEY, score=50, why="Oral", step="head", course="course")
    assert [(each["student"], each["before"], each["after"]) for each in caught[0].message.changes] == [
        ("Sample A", 100, 93.5)
    ]
    semester.run("override", "Sample A", KEY, "--step", "head", "--clear", "--why", "A slip")
    semester.deadline("2026-10-01")
    assert "Sample A: 100 → 80" in semester.run("students")
    assert "→" not in semester.run("students") and "Score: 80" in feedback("A")


def test_a_step_that_loses_its_points_by_hand_is_not_called_correct(semester):
    path = semester.work("A", "a.xlsx")
    semester.grade(path)
    semester.run("override", "Sample A", KEY, "--step", "head", "--score", 0, "--why", "Guessed")
    step = semester.grade(path)[0]["steps"]["head"]
    assert (step["verdict"], step["message"]) == ("wrong", "The instructor gave this step 0 % of its points.")


def test_a_second_group_moves_no_mark_and_gets_no_task_that_was_released(semester):
    semester.run("deadline", KEY, "2026-10-01")
    semester.grade(semester.work("A", "a.xlsx"), "--sent", "2026-10-03 12:00")
    semester.run("release", KEY)
    assert issue_to(semester, "Sample D,G3,", "--deadline", "2999-01-01")["variant"] not in ("1", "2", "3")
    named = issue_to(semester, "Sample E,G3,1")
    assert named["variant"].startswith("F-") and issue_to(semester, "Sample E,G3,1")["variant"] == named["variant"]
    semester.grade(semester.work("D", "d.xlsx"), "--sent", "2026-12-01")
    assert (semester.marks()["A"], semester.marks()["D"]) == (80, 100)
    assert "Expected values" in feedback("A") and "Expected values" not in feedback("D")


def test_solutions_open_in_the_feedback_when_the_deadline_passes(semester):
    semester.run("deadline", KEY, "2098-01-01")
    semester.run("grade", semester.work("A", "a.xlsx", head=50.0))
    semester.run("release", KEY)
    assert "Expected values" not in feedback("A")
    with time_machine.travel("2098-01-03"):
        semester.run("status")
        assert "Expected values" in feedback("A")
        assert [each["status"] for each in semester.grade(semester.work("A", "copy.xlsx"))] == ["review"]
        assert "Sample A: 77 → 100" in semester.run("accept", "Sample A", KEY)


def test_an_extension_after_the_solutions_offers_a_fresh_task_of_the_same_problem(semester):
    semester.grade(semester.work("A", "a.xlsx", head=50.0))
    semester.run("release", KEY)
    assert "a fresh task" in semester.run("deadline", KEY, "2999-01-01", "--student", "Sample A")
    (fresh,) = semester.run("reissue", "Sample A", KEY, "--json")
    assert fresh["variant"].startswith("F-") and fresh["variant"] in pdf_text(Path(fresh["sheet"]).read_bytes())
    assert fresh["variant"] in pdf_text(Path(f"course/handouts/{KEY}.pdf").read_bytes())
    assert (
        semester.marks()["A"],
        semester.run("regrade", "--json"),
        semester.run("status", "--json")["review"],
    ) == (
        77,
        [],
        [],
    )


def test_a_running_watch_is_a_clock_but_not_for_what_was_there_before(semester, monkeypatch):
    monkeypatch.setattr(folder_arrivals, "STILL_SECONDS", 0)
    monkeypatch.setattr("hydrograde.handing_in.watch_folder.LOOK_SECONDS", 0)
    semester.run("deadline", KEY, "2026-12-01")
    semester.work("A", "shared/a.xlsx")
    looks = hydrograde.watch("shared", course="course", feedback=False)
    with time_machine.travel("2026-12-03 12:00") as clock:
        next(looks)
        semester.work("B", "shared/b.xlsx")
        next(looks)
        clock.shift(3600)  # The computer sleeps.
        semester.work("C", "shared/c.xlsx")
        next(looks)
    assert semester.marks() == {"A": 100, "B": 80, "C": 100}


def test_a_file_that_changes_back_is_a_new_attempt_and_a_moved_folder_is_none(semester):
    semester.set('attempts = "best"', 'attempts = "last"')
    right = Path(semester.work("A", "right.xlsx")).read_bytes()
    draft = Path(semester.work("A", "in/a.xlsx", head=50.0)).read_bytes()
    for data in (right, draft, right, right):
        Path("in/a.xlsx").write_bytes(data)
        semester.grade("in")
    semester.grade(shutil.copytree("in", "moved"))
    assert (semester.marks()["A"], len(rows_of("course/course.sqlite", "SELECT 1 FROM submissions"))) == (100, 3)
    assert len(os.listdir("course/submissions")) == 2  # noqa: PTH208


def test_an_earlier_zip_gets_its_time_from_the_worksheet_of_the_later(semester):
    semester.run("deadline", KEY, "2026-10-01")
    for day, slips in ((3, {}), (5, {"head": 50.0})):
        with zipfile.ZipFile(f"{day}.zip", "w") as archive:
            entry = zipfile.ZipInfo("Sample A_4_assignsubmission_file/a.xlsx", (2026, 10, day, 12, 0, 0))
            archive.writestr(entry, Path(semester.work("A", "a.xlsx", **slips)).read_bytes())
        semester.grade(f"{day}.zip")
    assert [each["final"] for each in semester.run("export", "--json")][:1] == [False]
    Path("sheet.csv").write_text(
        "Identifier,Full name,Status,Grade,Maximum Grade,Last modified (submission),Last modified (grade)\n"
        'Participant 4,Sample A,Submitted for grading,,100.00,"Monday, 5 October 2026, 12:00 PM",-\n',
        encoding="utf-8",
    )
    assert "Sample A: 100 → 80" in semester.run("export", "--moodle", "sheet.csv")
    assert "80.00" in Path("course/export/moodle-grades.csv").read_text(encoding="utf-8")


def test_the_statement_is_interim_and_leaves_out_what_is_not_yet_due(semester):
    semester.grade(semester.work("A", "a.xlsx", head=50.0))
    semester.run("issue", "piston-duty", "roster.csv", "--deadline", "2999-01-01")
    semester.run("export", "--statement")
    rows = list(load_workbook("course/export/statement.xlsx").active.values)
    assert rows[1][0] == "Interim statement of marks"
    assert next(row for row in rows if "Sample A" in row)[3:6] == (77, "…", 77)


def test_tickets_and_sheets_to_print_follow_the_record(semester):
    semester.grade(semester.work("A", "a.xlsx"))
    semester.run("defence", KEY, "--lang", "ru")
    semester.run("override", "Sample A", KEY, "--score", 41, "--why", "Oral")
    assert "оценка – 41" in pdf_text(Path(f"course/defence/{KEY}-key.pdf").read_bytes()).replace(":", " –")
    semester.run("student", "edit", "Sample B", "--name", "Sample Renamed")
    semester.run("withdraw", KEY, "--student", "Sample C")
    printed = pdf_text(Path(f"course/handouts/{KEY}.pdf").read_bytes())
    assert [name in printed for name in ("Sample A", "Sample B", "Sample Renamed", "Sample C")] == [
        True,
        False,
        True,
        False,
    ]


def test_feedback_is_never_left_stale_or_lost(semester):
    semester.run("grade", semester.work("A", "a.xlsx", head=50.0), semester.work("B", "b.xlsx"))
    semester.grade(semester.work("C", "c.xlsx"), semester.work("A", "again.xlsx"), "--out", "elsewhere")
    assert "(does not count)" in feedback("A") and not feedback("C")
    assert len(load_workbook("course/results/gradebook.xlsx")["Summary"]["A"]) == 5
    shutil.rmtree("course/results")
    semester.run("status")
    assert "Score: 100" in feedback("B") and not feedback("C")


def test_attempts_never_go_by_a_files_date_or_name(semester):
    semester.set('attempts = "best"', 'attempts = "last"')
    semester.grade(semester.work("A", "z.xlsx", head=50.0))
    os.utime(semester.work("A", "a.xlsx"), (time.time() - 7200,) * 2)
    semester.grade("a.xlsx")
    assert semester.marks()["A"] == 100


def test_a_merge_keeps_an_extension_that_was_given_to_the_entry_with_no_task(semester):
    semester.run("deadline", KEY, "2020-01-01")
    Path("double.csv").write_text("name,group\nSample Double,G1", encoding="utf-8")
    semester.run("enrol", "double.csv")
    semester.run("deadline", KEY, "2020-01-09", "--student", "Sample Double")
    semester.grade(semester.work("A", "a.xlsx"), "--sent", "2020-01-03")
    assert "Sample A: 80 → 100" in semester.run("student", "merge", "Sample A", "Sample Double")


def test_a_very_large_class_is_printed_in_volumes_and_a_change_prints_only_its_own(semester, monkeypatch):
    monkeypatch.setattr(printouts, "MOST_IN_ONE", 2)
    monkeypatch.setattr(printouts, "IN_A_VOLUME", 2)

    def volumes():
        paths = sorted(Path("course/handouts").glob("piston-sizing*.pdf"), key=lambda each: each.stem)
        return ["".join(who for who in "ABC" if f"Sample {who}" in pdf_text(it.read_bytes())) for it in paths], paths

    for _again in range(2):
        semester.run("issue", "piston-sizing", "roster.csv")
        assert volumes()[0] == ["AB", "C"]
    written = volumes()[1][1].stat().st_mtime_ns
    semester.run("student", "remove", "Sample A")
    assert (volumes()[0], volumes()[1][1].stat().st_mtime_ns) == (["B", "C"], written)
