import shutil
from pathlib import Path

import pytest

from tests.helpers import fill, pdf_text


def test_the_same_file_twice_is_one_attempt(semester):
    semester.grade(semester.work("A", "a.xlsx"))
    shutil.copy("a.xlsx", "again.xlsx")
    (result,) = semester.grade("again.xlsx")
    assert (result["score"], result["message"]) == (100, "")
    assert len(list(Path("course/submissions").iterdir())) == 1


def test_best_or_last_is_a_setting_that_takes_effect_at_once(semester):
    semester.grade(semester.work("A", "first.xlsx"), "--sent", "2026-10-01")
    semester.grade(semester.work("A", "second.xlsx", head=55.5), "--sent", "2026-10-02")
    assert semester.marks() == {"A": 100, "B": None, "C": None}
    semester.set('attempts = "best"', 'attempts = "last"')
    change = {"student": "Sample A", "group": "G1", "assignment": "piston-speed", "before": 100, "after": 77}
    assert semester.run("regrade", "--dry-run", "--json") == [change]
    assert semester.run("regrade", "--json") == [change]
    assert (semester.marks()["A"], semester.run("regrade", "--json")) == (77, [])


def test_lateness_costs_by_the_day_and_a_moved_deadline_undoes_it(semester):
    semester.deadline("2026-10-01")
    semester.grade(semester.work("A", "a.xlsx"), "--sent", "2026-10-01 23:50")
    (late,) = semester.grade(semester.work("B", "b.xlsx"), "--sent", "2026-10-03 00:10")
    assert (late["score"], semester.marks()) == (80, {"A": 100, "B": 80, "C": None})
    assert "20 %" in late["message"]
    semester.set("deadline = 2026-10-01", "deadline = 2026-10-05 12:00:00")
    assert [(each["student"], each["after"]) for each in semester.run("regrade", "--json")] == [("Sample B", 100)]


def test_a_step_dropped_for_the_whole_class(semester):
    semester.grade(semester.work("A", "a.xlsx", head=55.5))
    semester.set(
        "[assignments.piston-speed.assumptions]",
        "[assignments.piston-speed.weights]\nhead = 0\n[assignments.piston-speed.assumptions]",
    )
    assert [(each["before"], each["after"]) for each in semester.run("regrade", "--json")] == [(77, 100)]


def test_manual_marks_keep_their_reasons_and_survive_regrades(semester):
    semester.grade(semester.work("A", "a.xlsx", head=55.5), semester.work("B", "b.xlsx"))
    semester.run("override", "sample a", "piston-speed", "--step", "head", "--score", "50", "--why", "Right on paper")
    semester.run("override", "B G1", "piston-speed", "--score", "60,5", "--why", "<Not> defended")
    semester.run("override", "Sample C", "piston-speed", "--score", "75", "--why", "Handed in on paper")
    semester.set("tolerance = 1.0", "tolerance = 2.0")
    assert semester.run("regrade", "--json") == []
    assert semester.marks() == {"A": 83.5, "B": 60.5, "C": 75}
    text = pdf_text(Path("course/results/feedback/G1 Sample B - piston-speed.pdf").read_bytes())
    assert "Score: 60.5" in text
    assert "<Not> defended" in text
    semester.run("override", "Sample B", "piston-speed", "--clear", "--why", "Defended")
    assert semester.marks()["B"] == 100


@pytest.mark.parametrize(
    ("arguments", "told"),
    [
        ("Sample piston-speed --score 5", "#1 Sample A"),
        ("Nobody piston-speed --score 5", "no student"),
        ("#1 pump-network --score 5", "not been issued"),
        ("#1 piston-speed --score 105", "0 to 100"),
        ("#1 piston-speed --score many", "0 to 100"),
        ("#1 piston-speed --score 5 --step heed", "head"),
        ("#1 piston-speed", "--score or --clear"),
    ],
)
def test_a_bad_override_is_told(semester, arguments, told):
    assert told in semester.run("override", *arguments.split(), "--why", "x", status=2)


def test_status_shows_who_is_missing_and_what_awaits_review(semester):
    Path("junk.txt").write_text("hello", encoding="utf-8")
    ones = dict.fromkeys(("swept_volume", "speed", "head", "power"), 1)
    Path("b.xlsx").write_bytes(fill(Path(semester.handouts["B"]["workbook"]).read_bytes(), ones))
    semester.grade(semester.work("A", "a.xlsx"), "b.xlsx", "junk.txt")
    status = semester.run("status", "--json")
    assert [[each["student"] for each in status[part]] for part in ("missing", "review", "rejected")] == [
        ["Sample C"],
        ["Sample B"],
        [None],
    ]
    assert "Awaiting review: 1" in semester.run("status")
    semester.run("accept", "Sample B", "piston-speed")
    assert semester.run("status", "--json")["review"] == []


def test_release_rewrites_the_feedback(semester):
    semester.cli("grade", semester.work("A", "a.xlsx", head=55.5), "--course", "course")
    feedback = Path("course/results/feedback/G1 Sample A - piston-speed.pdf")
    shown = []
    for options in ((), ("--undo",)):
        semester.run("release", "piston-speed", *options)
        shown.append("85.1" in pdf_text(feedback.read_bytes()))  # 16 + 63 + 2.7 + 3.4 m
    assert shown == [True, False]


def test_a_file_handed_in_for_another_student_leaves_its_owners_mark_alone(semester):
    (result,) = semester.grade(semester.work("A", "a.xlsx"), "--student", "Sample B")
    assert (result["student"], result["status"]) == ("Sample B", "review")
    assert semester.marks()["A"] is None


def test_a_moved_course_still_works(semester):
    semester.grade(semester.work("A", "a.xlsx", head=55.5))
    semester.work("B", "b.xlsx")
    shutil.move("course", "інша папка")
    semester.cli("grade", "b.xlsx", "--course", "інша папка")
    assert semester.cli("regrade", "--course", "інша папка", "--json") == []
    assert semester.marks("інша папка") == {"A": 77, "B": 100, "C": None}


def test_a_lost_stored_file_keeps_its_mark(semester):
    semester.grade(semester.work("A", "a.xlsx"))
    shutil.rmtree("course/submissions")
    assert (semester.run("regrade", "--json"), semester.marks()["A"]) == ([], 100)


def test_a_new_semester_avoids_earlier_variants(cli):
    Path("roster.csv").write_text("name\n" + "\n".join(f"Sample {number}" for number in range(8)), encoding="utf-8")
    autumn = cli("issue", "piston-speed", "roster.csv", "--course", "autumn", "--json")
    spring = cli("issue", "piston-speed", "roster.csv", "--course", "spring", "--avoid", "autumn", "--json")
    assert all(first["variant"] != second["variant"] for first, second in zip(autumn, spring, strict=True))
    assert len({each["variant"] for each in spring}) == 8


def test_fresh_tasks_differ_between_courses_repeat_within_one_and_check_alone(cli):
    def issue(course):
        return cli("issue", "piston-speed", "roster.csv", "--course", course, "--fresh", "--json")

    Path("roster.csv").write_text("name\nSample A\nSample B", encoding="utf-8")
    first = issue("autumn")
    assert [each["given"] for each in issue("spring")] != [each["given"] for each in first]
    Path("roster.csv").write_text("name\nLate Sample\nSample A\nSample B", encoding="utf-8")
    assert issue("autumn")[1:] == first
    changes = [f"--set={key}={value}" for key, value in first[0]["given"].items()]
    (solved,) = cli("solve", "piston-speed", "1", *changes, "--json")
    Path("work.xlsx").write_bytes(fill(Path(first[0]["workbook"]).read_bytes(), solved["values"]))
    assert cli("check", "work.xlsx", "--json")["score"] == 100


def test_a_sheet_carries_the_students_link_once_the_course_has_an_address(semester):
    semester.set("# address =", "address =")
    issued = semester.run("issue", "piston-speed", "roster.csv", "--json")
    links = {
        pdf_text(Path(each["sheet"]).read_bytes()).split("https://hydro.example.org/s/")[1][:32] for each in issued
    }
    assert len(links) == 3
