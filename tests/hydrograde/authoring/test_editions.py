"""An issued task is marked and printed the same way for ever, whatever becomes of its assignment."""

import shutil
from pathlib import Path

import pytest

from tests.helpers import fill, pdf_text

SECOND = Path(__file__).parents[2] / "data" / "two_editions.py"
# The same assignment as its author first wrote it.
FIRST = r"""
from math import pi, sqrt
import hydrograde as hg

work = hg.Method(["A tank drains through an orifice. Find the flow."])
work.given("head", "H", "m", "Head over the orifice", fresh=hg.Draw(1, 9, 0.1))
work.given("bore", "d", "mm", "Bore of the orifice", fresh=hg.Draw(20, 90, 1))
work.section("The jet")
work.helper("velocity", symbol="v", unit="m/s")(lambda head: sqrt(19.62 * head))
work.computed("F", "cm2", "Area of the orifice", r"\dfrac{π \cdot <bore>^2}{4}", key="area")(
    lambda bore: pi * bore**2 / 4
)
work.computed("Q", "l/s", "Flow", r"0.62 \cdot <area> \cdot <velocity>", key="flow", weight=2)(
    lambda area, velocity: 0.62 * area * velocity
)
work.computed("t", "s", "Time to pass a cubic metre", r"\dfrac{1}{<flow>}", key="time")(lambda flow: 1 / flow)
VARIANTS = {"1": {"head": 5, "bore": 50}, "2": {"head": 2, "bore": 80}}
ASSIGNMENT = hg.Assignment("orifice", "An orifice", "the lectures", work, lambda: VARIANTS, main_answers=("flow",))
"""
# By hand, for variant 1: v = √98.1, F = π·25/4 cm², Q = 0.62·F·v.
IN_FIRST = {"area": 19.63, "flow": 12.06, "time": 82.9}
IN_SECOND = {"velocity": 9.90, "flow": 43.4, "time": 82.9}
FILE = Path("course/assignments/orifice.py")
COURSE = ("--course", "course")


def issue(cli, *rows, course="course"):
    Path("roster.csv").write_text("\n".join(["name,variant", *rows]), encoding="utf-8")
    return cli("issue", "orifice", "roster.csv", "--course", course, "--json")


def hand_in(cli, handout, answers, name="work.xlsx", course="course"):
    Path(name).write_bytes(fill(Path(handout["workbook"]).read_bytes(), answers))
    return cli("grade", name, "--course", course, "--json")[0]


def marks(cli):
    return [(each["score"], each["review"]) for each in cli("export", *COURSE, "--json")]


def rewrite(old, new):
    assert old in FIRST
    FILE.write_text(FIRST.replace(old, new), encoding="utf-8")


@pytest.fixture
def class_of_two(cli):
    """Both hold edition 1. A has handed in with the time wrong, which is 1 of 4 points."""
    FILE.parent.mkdir(parents=True)
    FILE.write_text(FIRST, encoding="utf-8")
    first, second = issue(cli, "Sample A,1", "Sample B,1")
    assert hand_in(cli, first, IN_FIRST | {"time": 50}, "a.xlsx")["score"] == 75
    return first, second


def test_a_class_keeps_its_edition_when_a_second_comes(cli, class_of_two):
    first, second = class_of_two
    sheet = pdf_text(Path(first["sheet"]).read_bytes())
    shutil.copy(SECOND, FILE)
    assert cli("regrade", *COURSE, "--json") == []
    assert cli("check", "a.xlsx", "--load", FILE, "--json")["score"] == 75
    *_, late = issue(cli, "Sample A,", "Sample B,", "Sample C,1")
    assert pdf_text(Path(first["sheet"]).read_bytes()) == sheet
    for handout, name in ((second, "b.xlsx"), (late, "c.xlsx")):
        result = hand_in(cli, handout, IN_FIRST, name)
        assert (result["status"], result["score"], list(result["steps"])) == ("graded", 100, list(IN_FIRST))
    cli("release", "orifice", *COURSE)
    cli("report", *COURSE)
    key = pdf_text(Path(cli("key", "orifice", *COURSE, "--out", "keys", "--json")[0]).read_bytes())
    assert "Area of the orifice" in key and "Ideal velocity" not in key
    assert marks(cli) == [(75, False), (100, False), (100, False)]


@pytest.mark.parametrize(
    ("settings", "answers", "without_the_time"),
    [
        ("", IN_SECOND, 80),
        ("edition = 1", IN_FIRST, 75),
        ("edition = 1\n[assignments.orifice]\nedition = 2", IN_SECOND, 80),
    ],
)
def test_a_new_class_gets_the_newest_unless_the_settings_say_otherwise(cli, settings, answers, without_the_time):
    FILE.parent.mkdir(parents=True)
    shutil.copy(SECOND, FILE)
    Path("course/course.toml").write_text(settings, encoding="utf-8")
    (handout,) = issue(cli, "Sample A,1")
    result = hand_in(cli, handout, answers | {"time": None})
    assert (result["status"], result["score"], list(result["steps"])) == ("graded", without_the_time, list(answers))


def test_each_edition_can_be_solved_and_verified(cli):
    for options, answers in (((), IN_SECOND), (("--edition", 1), IN_FIRST)):
        (solved,) = cli("solve", "orifice", "1", "--load", SECOND, "--json", *options)
        assert solved["values"] == pytest.approx(answers, rel=1e-3)
    assert cli("verify", SECOND, "--json") == {"1": [], "2": []}
    assert "has no edition 3" in cli("solve", "orifice", "--edition", 3, status=2)


def test_a_workbook_of_an_edition_that_is_not_here_is_not_marked_by_another(cli):
    made = cli("sheet", "orifice", "1", "--load", SECOND, "--out", "out", "--json")
    Path("first.py").write_text(FIRST, encoding="utf-8")
    result = cli("check", made["workbook"], "--load", "first.py", "--json")
    assert (result["score"], "has no edition 2" in result["message"]) == (None, True)


CHANGES = [
    (
        "VARIANTS =",
        'work.computed("x", "m", "More", "<head>", key="more")(lambda head: head)\nVARIANTS =',
        "new steps: more",
    ),
    ('work.computed("t"', '# work.computed("t"', "steps that are gone: time"),
    ('"Q", "l/s"', '"Q", "m3/h"', "other units: flow"),
    ('"d", "mm"', '"d", "cm"', "other units: bore"),
    ("weight=2", "weight=5", "other weights: flow"),
    ("velocity: 0.62", "velocity: 0.7", "other answers: flow, time"),
    ('work.section("', 'work.given("depth", "h", "m", "Depth")\nwork.section("', "depth has no value"),
]


@pytest.mark.parametrize(("old", "new", "cause"), CHANGES, ids=[cause for *_, cause in CHANGES])
def test_a_file_that_changes_under_its_tasks_sends_them_to_review_and_takes_no_mark(cli, class_of_two, old, new, cause):
    cli("override", "Sample A", "orifice", "--step", "time", "--score", 50, "--why", "Half right", *COURSE)
    rewrite(old, new)
    (waiting,) = cli("status", *COURSE, "--json")["review"]
    assert (waiting["student"], cause in waiting["message"]) == ("Sample A", True)
    result = hand_in(cli, class_of_two[1], IN_FIRST, "b.xlsx")
    assert (result["status"], result["score"], cause in result["message"]) == ("review", None, True)
    assert cli("regrade", *COURSE, "--json") == []
    cli("grade", "a.xlsx", *COURSE)
    cli("release", "orifice", *COURSE)
    assert marks(cli) == [(87.5, True), (None, True)]

    FILE.write_text(FIRST, encoding="utf-8")
    cli("regrade", *COURSE)
    assert marks(cli) == [(87.5, False), (100, False)]


@pytest.mark.parametrize(("old", "new", "cause"), [CHANGES[0], CHANGES[2]], ids=["a new step", "another unit"])
def test_what_the_workbooks_did_not_ask_cannot_be_accepted_or_issued(cli, class_of_two, old, new, cause):
    rewrite(old, new)
    assert "cannot be accepted" in cli("regrade", *COURSE, "--accept-changes", status=2)
    assert cause in cli("issue", "orifice", "roster.csv", *COURSE, status=2)
    hand_in(cli, class_of_two[1], IN_FIRST)
    assert "no mark to keep" in cli("accept", "Sample B", "orifice", *COURSE, status=2)
    assert marks(cli) == [(75, True), (None, True)]


def test_other_words_are_no_change(cli, class_of_two):
    rewrite("Area of the orifice", "Cross-section")
    assert hand_in(cli, class_of_two[1], IN_FIRST)["status"] == "graded"
    assert marks(cli) == [(75, False), (100, False)]


def test_a_change_is_noticed_with_no_course_too(cli, class_of_two):
    rewrite('"Q", "l/s"', '"Q", "m3/h"')
    result = cli("check", "a.xlsx", "--load", FILE, "--json")
    assert (result["status"], result["score"], "other units: flow" in result["message"]) == ("review", None, True)


def test_the_instructor_keeps_a_mark_or_accepts_the_change(cli, class_of_two):
    cli("accept", "Sample A", "orifice", *COURSE)
    rewrite("weight=2", "weight=8")
    assert marks(cli)[0] == (75, True)
    cli("accept", "Sample A", "orifice", *COURSE)
    assert marks(cli)[0] == (75, False)
    assert [each["after"] for each in cli("regrade", *COURSE, "--accept-changes", "--dry-run", "--json")] == [90]
    assert hand_in(cli, class_of_two[1], IN_FIRST)["status"] == "review"
    cli("regrade", *COURSE, "--accept-changes")
    assert marks(cli) == [(90, False), (100, False)]


def test_the_workbook_holds_none_of_the_answers_that_the_record_keeps(class_of_two):
    from grader.reading.locating import identities
    from grader.reading.spreadsheets import read_book

    (identity,) = identities(read_book(Path(class_of_two[0]["workbook"]).read_bytes()))
    assert (list(identity.outline.steps), identity.outline.answers) == (list(IN_FIRST), {})
