"""Comments, sending back, voiding and withdrawing, and marks that are never stale."""

import shutil
from datetime import date, datetime
from pathlib import Path

import pytest
from openpyxl import load_workbook

import hydrograde
from hydrograde.cli import run
from tests.helpers import fill, pdf_text, task_for, worked

KEY = "piston-speed"
ONE_SLIP = 77


def work_of(semester, who):
    (found,) = [each for each in semester.run("export", "--json") if each["student"].endswith(who)]
    return found["score"], found["state"]


def texts_of(path):
    return " ".join(str(cell) for sheet in load_workbook(path) for row in sheet.values for cell in row)


def test_a_correction_is_as_late_as_the_first_attempt(semester):
    semester.run("deadline", KEY, "2026-10-01")
    semester.grade(semester.work("A", "a.xlsx", head=50.0), "--sent", "2026-10-02 12:00")
    semester.run("comment", "Sample A", KEY, "=Redo this", "--step", "head", "--send-back")
    assert work_of(semester, "A") == (69.3, "sent_back")
    (feedback,) = Path("course/results/feedback").rglob("*.pdf")
    assert "=Redo this" in pdf_text(feedback.read_bytes())
    semester.run("comment", "Sample A", KEY, "--undo")
    assert work_of(semester, "A") == (69.3, "graded")
    semester.run("comment", "Sample A", KEY, "Redo this", "--send-back")
    semester.grade(semester.work("A", "again.xlsx"), "--sent", "2026-10-20")
    assert work_of(semester, "A") == (90, "graded")


def test_the_feedback_and_the_gradebook_ask_for_a_correction_until_it_comes(semester):
    def asked():
        feedback = [pdf_text(each.read_bytes()) for each in Path("course/results/feedback").glob("*.pdf")]
        return {"to be corrected" in text for text in (*feedback, texts_of("course/results/gradebook.xlsx"))}

    semester.run("grade", semester.work("A", "a.xlsx", head=50.0))
    semester.run("comment", "Sample A", KEY, "See step 2")
    assert asked() == {False}
    semester.run("comment", "Sample A", KEY, "Redo this", "--send-back")
    assert asked() == {True}
    semester.run("grade", semester.work("A", "worse.xlsx", head=40.0, useful_power=1.0))
    assert asked() == {False}
    semester.run("void", "Sample A", KEY, "--why", "Not their own")
    assert asked() == {True}


def statuses():
    return [row[4:6] for row in list(load_workbook("course/results/gradebook.xlsx")["Summary"].values)[1:]]


def test_the_results_folder_follows_a_work_through_its_life(semester):
    def feedback(name):
        return pdf_text(Path(f"course/results/feedback/G1 Sample A - {name}.pdf").read_bytes())

    semester.run("grade", semester.work("A", "a.xlsx", head=50.0))
    semester.run("override", "Sample A", KEY, "--score", 50, "--why", "oral")
    semester.run("comment", "Sample A", KEY, "Redo this", "--send-back")
    assert statuses() == [(50, "sent back")]
    semester.run("grade", semester.work("A", "again.xlsx"))
    assert statuses()[1][1] == "needs review" and "a person will look" in feedback(f"{KEY} (2)")
    semester.run("override", "Sample A", KEY, "--clear", "--why", "Redone")
    assert statuses() == [(ONE_SLIP, "graded"), (100, "graded")]
    assert "will look" not in feedback(f"{KEY} (2)") and "not count" not in feedback(f"{KEY} (2)")
    assert "Score: 77 out of 100 (does not count)" in feedback(KEY)
    scores = load_workbook("course/results/gradebook.xlsx")[KEY]["C"][2:]
    assert [(cell.value, bool(cell.font.strike)) for cell in scores] == [(ONE_SLIP, True), (100, False)]


def test_a_correction_with_no_time_is_not_called_on_time_if_the_first_attempt_was_late(semester, capsys):
    semester.run("deadline", KEY, "2026-10-01")
    semester.grade(semester.work("A", "a.xlsx", head=50.0), "--sent", "2026-10-02 12:00")
    semester.run("comment", "Sample A", KEY, "Redo this", "--send-back")
    run(["grade", semester.work("A", "again.xlsx"), semester.work("B", "b.xlsx"), "--course", "course"])
    assert "count as on time: 1." in " ".join(capsys.readouterr().err.split())
    assert semester.marks() == {"A": 90, "B": 100, "C": None}


def test_taking_a_sending_back_away_tells_what_the_correction_loses(semester):
    semester.run("deadline", KEY, "2026-10-01")
    semester.grade(semester.work("A", "a.xlsx", head=50.0), "--sent", "2026-10-02 12:00")
    semester.run("comment", "Sample A", KEY, "Redo this", "--send-back")
    semester.grade(semester.work("A", "again.xlsx"), "--sent", "2026-10-03 12:00")
    said = " ".join(semester.run("comment", "Sample A", KEY, "--undo").split())
    assert "no longer sent back. Sample A: 90 → 80" in said


def test_a_comment_needs_no_mark_but_sending_back_needs_a_work(semester):
    semester.run("comment", "Sample A", KEY, "Come and see me")
    assert "nothing to send back" in semester.run("comment", "Sample A", KEY, "Redo", "--send-back", status=2)
    assert work_of(semester, "A") == (None, "missing")
    last = semester.run("history", "Sample A", "--json")[-1]
    assert (last["actor"], last["event"]) == ("instructor", "The instructor's comment: Come and see me")


def test_an_attempt_after_a_manual_mark_goes_to_review(semester):
    semester.grade(semester.work("A", "a.xlsx", head=50.0))
    semester.run("override", "Sample A", KEY, "--score", 50, "--why", "Redo this")
    (result,) = semester.grade(semester.work("A", "again.xlsx"))
    assert "a person will look" in result["message"] and work_of(semester, "A") == (50, "review")
    semester.run("override", "Sample A", KEY, "--clear", "--why", "Redone")
    assert work_of(semester, "A") == (100, "graded")


def test_a_void_attempt_is_kept_and_can_count_again(semester):
    semester.grade(semester.work("A", "a.xlsx", head=50.0))
    semester.grade(semester.work("A", "b.xlsx"))
    assert "needs a reason" in semester.run("void", "Sample A", KEY, status=2)
    semester.run("void", "Sample A", KEY, "--why", "Not hers")
    semester.run("regrade")
    assert work_of(semester, "A") == (ONE_SLIP, "graded")
    semester.run("void", "Sample A", KEY, "--why", "Nor this", "--attempt", 1)
    assert work_of(semester, "A") == (None, "missing")
    semester.run("void", "Sample A", KEY, "--attempt", 2, "--undo")
    assert work_of(semester, "A") == (100, "graded")


def test_withdrawing_from_all_and_back_leaves_one_who_was_let_off(semester):
    semester.grade(semester.work("A", "a.xlsx"))
    semester.run("withdraw", KEY, "--student", "Sample B")
    semester.run("withdraw", KEY)
    assert semester.run("status", "--json")["missing"] == [] and semester.marks() == {}
    semester.run("withdraw", KEY, "--undo")
    assert semester.marks() == {"A": 100, "C": None}
    semester.run("withdraw", KEY, "--student", "Sample B", "--undo")
    assert semester.marks() == {"A": 100, "B": None, "C": None}


def test_a_blank_workbook_displaces_no_filled_one(semester):
    semester.set('attempts = "best"', 'attempts = "last"')
    semester.grade(semester.work("A", "a.xlsx"), "--sent", "2026-10-01")
    semester.grade(shutil.copy(semester.handouts["A"]["workbook"], "blank.xlsx"), "--sent", "2026-10-02")
    assert semester.marks()["A"] == 100


def test_a_value_that_became_a_date_goes_to_review(semester):
    path = Path(semester.work("A", "a.xlsx"))
    path.write_bytes(fill(path.read_bytes(), {"head": date(2026, 5, 12)}))
    (result,) = semester.grade(path)
    assert result["status"] == "review" and "made dates" in result["message"]


def test_after_a_change_of_weights_everything_says_that_a_regrade_is_due(semester):
    semester.grade(semester.work("A", "a.xlsx", head=50.0))
    with Path("course/course.toml").open("a", encoding="utf-8") as settings:
        settings.write("\n[assignments.piston-speed.weights]\nhead = 0\n")

    def told():
        semester.run("export")
        files = [texts_of("course/export/marks.xlsx"), texts_of("course/results/gradebook.xlsx")]
        return ["regrade is due" in text for text in (*files, semester.run("status"))]

    assert told() == [True] * 3
    semester.run("regrade")
    assert told() == [False] * 3 and semester.marks()["A"] == 100


def test_a_regrade_that_needs_review_puts_the_work_back_in_the_queue(semester):
    semester.set("tolerance = 1.0", "tolerance = 20.0")
    first_steps = zip(worked(task_for(KEY, "1")).items(), (1.06, 1.07, 1.05, 1.13), strict=False)
    semester.grade(semester.work("A", "a.xlsx", **{key: value * factor for (key, value), factor in first_steps}))
    semester.run("accept", "Sample A", KEY)
    assert work_of(semester, "A")[1] == "graded"
    semester.set("tolerance = 20.0", "tolerance = 1.0")
    semester.run("regrade")
    assert work_of(semester, "A")[1] == "review"


def test_what_the_instructor_may_not_expect_is_said(semester):
    with pytest.warns(UserWarning, match="in the future"):
        hydrograde.grade(semester.work("A", "a.xlsx"), course="course", sent=datetime(2999, 1, 1))
    semester.run("deadline", KEY, "2020-01-01", "--group", "G2")
    assert "keep their own deadlines: G2" in semester.run("deadline", KEY, "2998-01-01")
    semester.set("tolerance = 1.0", "tolerance = 2.0")
    with pytest.warns(UserWarning, match="regrade is due"):
        hydrograde.release(KEY, course="course", now=True)
    assert "may be copied" in semester.run("comment", "Sample A", KEY, "Redo", "--send-back")
    assert [each["student"] for each in semester.run("status", "--json")["sent_back"]] == ["Sample A"]
    semester.run("override", "Sample A", KEY, "--score", 90, "--why", "Oral")
    assert "manual mark still stands" in semester.run("void", "Sample A", KEY, "--why", "Not hers")
