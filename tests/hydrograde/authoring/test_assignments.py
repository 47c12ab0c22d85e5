import re
import shutil
from pathlib import Path

import pytest

import hydrograde
from hydrograde.setup.opening import open_course
from tests.helpers import fill, pdf_text

SIPHON = Path(__file__).parents[3] / "examples" / "siphon.py"
# By hand, for λ = 0.02: v = √(2·9.81·3/(4 + 6.5)), and 35 °C gives 0.573 m in steam tables.
BY_HAND = {"friction": 0.02, "velocity": 2.37, "flow": 41.9, "crest_head": 5.01, "vapour_head": 0.57, "works": "yes"}


def course_with_the_siphon(count):
    Path("course/assignments").mkdir(parents=True)
    shutil.copy(SIPHON, "course/assignments")
    Path("roster.csv").write_text(
        "name,variant\nSample 0,1\n" + "\n".join(f"Sample {n}," for n in range(1, count)), encoding="utf-8"
    )


def test_the_example_goes_the_whole_round(cli):
    course_with_the_siphon(3)
    first, drawn, _ = cli("issue", "siphon", "roster.csv", "--course", "course", "--fresh", "--json")
    assert "Head of water's vapour" in pdf_text(Path(first["sheet"]).read_bytes())
    assert drawn["variant"].startswith("F-")
    blank = Path(first["workbook"]).read_bytes()
    Path("right.xlsx").write_bytes(fill(blank, BY_HAND))
    Path("slip.xlsx").write_bytes(fill(blank, BY_HAND | {"velocity": 3.84, "flow": 67.9, "crest_head": 4.55}))
    right, slip = cli("grade", "right.xlsx", "slip.xlsx", "--course", "course", "--json")
    assert (right["score"], slip["steps"]["flow"]["verdict"]) == (100, "carried")
    assert slip["steps"]["velocity"]["mistake"] == "The local losses seem to be left out."
    assert len(cli("key", "siphon", "--course", "course", "--out", "keys", "--json")) == 3
    assert cli("check", "right.xlsx", "--json")["status"] == "rejected"
    assert cli("check", "right.xlsx", "--load", SIPHON, "--json")["score"] == 100


def test_two_courses_in_one_process_keep_their_own_assignments(cli):
    course_with_the_siphon(2)
    (first, _second) = hydrograde.issue("siphon", "roster.csv", course="course")
    with pytest.raises(hydrograde.InputError, match="There is no assignment"):
        hydrograde.issue("siphon", "roster.csv", course="other")
    assert "siphon" not in [each["assignment"] for each in hydrograde.assignments()]

    # The other course gives the same key to an assignment with another velocity.
    text = SIPHON.read_text(encoding="utf-8")
    changed, count = re.subn(r"(?s)(def velocity\(.*?return )", r"\g<1>2 * ", text, count=1)
    Path("other/assignments").mkdir(parents=True)
    Path("other/assignments/siphon.py").write_text(changed, encoding="utf-8")
    (theirs, _second) = hydrograde.issue("siphon", "roster.csv", course="other")
    for handout, name in ((first, "ours.xlsx"), (theirs, "theirs.xlsx")):
        Path(name).write_bytes(fill(Path(handout["workbook"]).read_bytes(), BY_HAND))
    with open_course(Path("course")), open_course(Path("other")):
        graded = [
            hydrograde.grade(name, course=course)[0]
            for name, course in (("ours.xlsx", "course"), ("theirs.xlsx", "other"))
        ]
    assert (count, *(each["steps"]["velocity"]["verdict"] for each in graded)) == (1, "correct", "wrong")
    assert hydrograde.regrade(course="course") == []


@pytest.mark.slow
def test_worker_processes_know_it_too(cli):
    course_with_the_siphon(90)
    assert len(cli("issue", "siphon", "roster.csv", "--course", "course", "--json")) == 90
    results = cli("grade", *Path("course/handouts/siphon").glob("*.xlsx"), "--course", "course", "--json")
    assert [(each["status"], each["score"]) for each in results] == [("graded", 0)] * 90


def test_the_example_verifies(cli):
    assert cli("verify", SIPHON, "--json") == {"1": [], "2": [], "3": []}


@pytest.mark.parametrize(
    ("old", "new", "told"),
    [
        ("bore**2 / 4", "bore**2 / 2", "The formula of flow gives"),
        ("work.figure()(lambda: CHART)", "", "does not print the chart"),
        ("work.figure()(lambda: CHART)", "work.figure()(lambda flow: CHART)", "depends on these answers: flow"),
        ('"m", 2.1, 60', '"m", 0.5, 60', "off its chart"),
        ('"m", 2.1, 60', '"m", 2.1, 300', "too fine"),
        ('"Length of the pipe"', '"Length 管"', "does not print these as they are declared: length"),
        (
            "hg.Between(0.02, 0.03, default=0.025)",
            "hg.Between(0.02, 0.03, default=0.04)",
            "should score 100 does not: friction",
        ),
        (
            "hg.Between(0.02, 0.03, default=0.025)",
            "hg.Between(0.02004, 0.03, default=0.02004)",
            "three digits loses these steps: friction",
        ),
        ("(5, 7.5, 25", "(5, 17.5, 25", "no solution"),
        ("return VAPOUR(temperature)", "return VAPOUR(temperature).x", "AttributeError"),
    ],
)
def test_verify_finds_a_fault(old, new, told, tmp_path):
    import hydrograde

    (tmp_path / "own.py").write_text(SIPHON.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")
    assert told in str(hydrograde.verify(tmp_path / "own.py"))


@pytest.mark.parametrize(
    ("old", "new", "told"),
    [
        ("from math import pi, sqrt", "from math import", "line 3: SyntaxError"),
        ('"H", "m"', '"H", "metres"', "KeyError: 'metres'"),
        ("def flow(velocity: float, bore", "def flow(velocity: float, diameter", "flow needs diameter"),
        ('"siphon"', '"pump-network"', "is taken"),
        ("ASSIGNMENT =", "MINE =", "must set ASSIGNMENT"),
    ],
)
def test_a_file_that_does_not_load_is_told_with_its_cause(cli, old, new, told):
    Path("own.py").write_text(SIPHON.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")
    assert told in cli("verify", "own.py", status=2)
