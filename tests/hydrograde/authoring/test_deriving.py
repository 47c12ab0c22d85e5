import re
from pathlib import Path

import pytest
from pypdf import PdfReader

import hydrograde
from hydrograde.authoring.verifying import filled
from tests.helpers import pdf_text
from tests.hydrograde.authoring.importing.models import RECTANGLES, TANK, model


@pytest.fixture
def run(cli):
    Path("roster.csv").write_text("name,variant\nSample A,1\nSample B,2\nSample C,3", encoding="utf-8")
    return lambda *words, course="course", **how: cli(*words, "--course", course, **how)


def score(run, cli, handout, key, *options):
    (solved,) = cli("solve", key, handout["variant"], "--load", "course", *options, "--json")
    Path("work.xlsx").write_bytes(filled(Path(handout["workbook"]), solved["values"]))
    return run("grade", "work.xlsx", "--json")[0]["score"]


def test_a_bundle_with_an_imported_part_goes_through_a_semester(run, cli):
    run("import", TANK)
    made = run("derive", "both", "--from", "tank:2", "--from", "piston-speed:power", "--title", "Both", "--json")
    assert made["steps"] == ["p1_step_v2", "p1_step_t", "p1_step_is_that", "p2_power"]
    assert {"p1_step_q", "p2_shaft_power"} <= {*made["givens"]}
    first, *_others = run("issue", "both", "roster.csv", "--json")
    assert score(run, cli, first, "both") == 100 and run("defence", "both", "--json")
    assert PdfReader("course/handouts/both.pdf").pages[0].images
    run("backup", "all.zip")
    run("restore", "all.zip", course="restored")
    run("init", "--from", "restored", course="next")
    assert len(run("issue", "both", "roster.csv", "--fresh", "--json", course="next")) == 3


def test_an_issued_task_keeps_its_steps_whatever_becomes_of_the_recipe_or_its_source(run, cli):
    run("import", model(RECTANGLES))
    run("derive", "part", "--from", "model:step_s")
    first, *_others = run("issue", "part", "roster.csv", "--json")
    run("import", model(RECTANGLES | {"C5": "=C2*C3/2"}))
    run("derive", "part", "--from", "model")
    assert score(run, cli, first, "part", "--edition", "1") == 100
    assert cli("solve", "part", "1", "--load", "course", "--json")[0]["values"] == {"step_s": 6, "step_c": 5}


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (("x", "--from", "piston-speed:9"), "from 1 to 2"),
        (("x", "--from", "piston-speed:"), "at least one"),
        (("x", "--from", "nothing"), "no assignment"),
        (("piston-duty", "--from", "piston-speed"), "is taken"),
        (("../x", "--from", "piston-speed"), "small Latin"),
        (("x", "--from", "piston-speed", "--guidance", "none"), "formulas"),
    ],
)
def test_a_wrong_wish_is_told(run, words, cause):
    assert cause in run("derive", *words, status=2) and not Path("course/assignments").exists()


def test_guidance_is_part_of_the_task(run, cli):
    first, *_others = run("issue", "piston-speed", "roster.csv", "--guidance", "answers", "--json")
    settings = Path("course/course.toml")
    settings.write_text(settings.read_text("utf-8").replace('guidance = "answers"', 'guidance = "steps"'), "utf-8")
    Path("work.xlsx").write_bytes(filled(Path(first["workbook"]), {"speed": 1.0}))
    assert list(run("grade", "work.xlsx", "--json")[0]["steps"]) == list(cli("check", "work.xlsx", "--json")["steps"])
    assert list(cli("check", "work.xlsx", "--json")["steps"]) == ["speed", "power"]
    assert "=" not in pdf_text(next(Path("course/results/feedback").iterdir()).read_bytes())
    run("key", "piston-speed", "--out", "keys")
    assert "Swept" in pdf_text(min(Path("keys").iterdir()).read_bytes()).title()


def test_the_heading_follows_the_settings_and_each_students_deadline(run, cli):
    first, second, _third = run("issue", "piston-speed", "roster.csv", "--deadline", "2090-03-04", "--json")
    score(run, cli, first, "piston-speed")
    settings = Path("course/course.toml")
    settings.write_text(settings.read_text("utf-8").replace('department = ""', 'department = "<Pumps> $"'), "utf-8")
    run("deadline", "piston-speed", "2091-03-04", "--student", "Sample A")
    run("key", "piston-speed", "--out", "keys")
    own = (first["sheet"], next(Path("course/results/feedback").iterdir()), min(Path("keys").iterdir()))
    for text in (pdf_text(Path(each).read_bytes()) for each in own):
        assert all(each in text for each in ("<Pumps> $", "2091", "signature")) and "2090" not in text
    assert "2090" in pdf_text(Path(second["sheet"]).read_bytes())


def test_the_short_print_has_the_method_once_and_each_students_data(run):
    issued = run("issue", "pump-network", "roster.csv", "--short", "--json")
    pages = [page.extract_text() for page in PdfReader("course/handouts/pump-network.pdf").pages]
    assert sum("This joint curve meets" in " ".join(each.split()) for each in pages) == 1
    assert [sum(f"Sample {who}" in each for each in pages) for who in "ABC"] == [4, 4, 4]
    assert "Control by relief valve" in pdf_text(Path(issued[0]["sheet"]).read_bytes())


def shows_solutions(key):
    return ["Expected values" in pdf_text(each.read_bytes()) for each in Path("course/results").rglob(f"*- {key}.pdf")]


def test_a_bundles_solutions_wait_for_its_source_and_its_sources_are_not_issued_again(run, cli):
    run("derive", "both", "--from", "piston-speed:power", "--from", "piston-sizing")
    run("issue", "piston-speed", "roster.csv")
    score(run, cli, run("issue", "both", "roster.csv", "--json")[0], "both")
    with pytest.warns(UserWarning, match="same answers in: piston-speed"):
        hydrograde.release("both", course="course")
    assert shows_solutions("both") == [False]
    run("release", "piston-speed")
    assert shows_solutions("both") == [True]
    assert {each["variant"][:2] for each in run("issue", "piston-sizing", "roster.csv", "--json")} == {"F-"}


def test_parts_that_share_no_step_do_not_wait_for_each_other(run, cli):
    for key, part in (("first", "head"), ("second", "power")):
        run("derive", key, "--from", f"piston-speed:{part}")
        score(run, cli, run("issue", key, "roster.csv", "--json")[0], key)
    run("release", "first")
    assert shows_solutions("first") == [True]


def test_a_class_test_has_no_share_for_a_defence_or_a_write_up(run, cli):
    run("init")
    text = (path := Path("course/course.toml")).read_text(encoding="utf-8")
    path.write_text(re.sub(r"(defence|writeup)_points = 0.0", r"\1_points = 10", text), encoding="utf-8")
    score(run, cli, run("issue", "piston-duty", "roster.csv", "--closes", "2090-01-01", "--json")[0], "piston-duty")
    assert run("export", "--json")[0]["score"] == 100
