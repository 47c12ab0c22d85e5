"""A course with one of everything, as the first release stored it. said.json is what that release said about it."""

import json
import shutil
from pathlib import Path

import pytest
from openpyxl import load_workbook

import hydrograde
from hydrograde.access.links import by_link
from hydrograde.course.actors import INSTRUCTOR, Actor
from hydrograde.setup.opening import open_course
from hydrograde.works.one_work import view_work
from hydrograde.works.own_work import own_work
from solutions.records.task_code import decode
from tests.helpers import ROOT, rows_of

SAMPLE = ROOT / "tests/data/formats/course-1-full"
SAID = json.loads((SAMPLE / "said.json").read_text(encoding="utf-8"))
# That release did not say so of the one work that was accepted.
ACCEPTED = " The instructor has looked at this work."


@pytest.fixture(autouse=True)
def course(cli):
    return shutil.copytree(SAMPLE / "course", Path("course"))


def as_said(now, then):
    """Later releases may add fields. Another computer's arithmetic may differ in the last digits."""
    if isinstance(then, dict):
        return {key: as_said(now.get(key), value) for key, value in then.items()}
    if isinstance(then, list):
        return [as_said(*pair) for pair in zip(now, then, strict=True)]
    if isinstance(then, float) and now == pytest.approx(then, rel=1e-9):
        return then
    return now.replace("\\", "/").removesuffix(ACCEPTED) if isinstance(now, str) else now


def test_every_row_is_kept(course):
    hydrograde.status(course=course)
    old = SAMPLE / "course" / "course.sqlite"
    for (table,) in rows_of(old, "SELECT name FROM sqlite_schema WHERE type = 'table'"):
        columns = ", ".join(name for (name,) in rows_of(old, f"SELECT name FROM pragma_table_info('{table}')"))
        # A result of an own assignment gains its outline, and every result's steps get a column of their own.
        rest = "json_remove(result, '$.outline', '$.identity', '$.marks', '$.flawless')"
        now, then = (
            rows_of(record, f"SELECT {columns.replace('result', f'{rest}, {steps}')} FROM {table} ORDER BY rowid")
            for record, steps in (
                (course / "course.sqlite", "coalesce(steps, iif(result IS NULL, NULL, '{}'))"),
                (old, "json_extract(result, '$.marks')"),
            )
        )
        assert now == then != [], table


def test_marks_and_the_queue_are_as_they_were(course):
    for name, ask in (("export", hydrograde.export), ("status", hydrograde.status), ("regrade", hydrograde.regrade)):
        assert as_said(ask(course=course, lang="en"), SAID[name]) == SAID[name]
    assert as_said(hydrograde.export(course=course, lang="en"), SAID["export"]) == SAID["export"]


def test_stored_results_give_the_same_gradebook_with_no_marking(cli, course):
    cli("release", "fan-selection", "--undo", "--course", course, "--lang", "en")
    book = load_workbook(course / "results/gradebook.xlsx")
    assert book.sheetnames == list(SAID["gradebook"])
    rows = {sheet.title: [list(row) for row in sheet.values] for sheet in book}
    assert str(rows).count(ACCEPTED) == 1
    # That release went on saying that an accepted work needs review.
    (accepted,) = (row for row in rows["Summary"] if ACCEPTED in str(row))
    assert accepted[5] == "graded"
    accepted[5] = "needs review"
    assert as_said(rows, SAID["gradebook"]) == SAID["gradebook"]


def test_every_file_gets_the_same_verdicts_and_everyone_keeps_their_task(course):
    codes = {path: task_code_in(path) for path in course.glob("handouts/piston-speed/*.xlsx")}
    for key, issued in SAID["issue"].items():
        rows = [f"{each['student']},{each['group']}" for each in issued]
        Path("roster.csv").write_text("\n".join(["name,group", *rows]), encoding="utf-8")
        again = hydrograde.issue(key, "roster.csv", course=course, lang="uk")
        issued = [{field: value for field, value in each.items() if field != "note"} for each in issued]
        assert as_said(again, issued) == issued
    assert (
        {path: decode(task_code_in(path)) for path in codes}
        == {path: decode(code) for path, code in codes.items()}
        != {}
    )
    results = hydrograde.grade(shutil.copytree(course / "submissions", "again"), course=course, lang="en")
    (accepted,) = (each for each in results if ACCEPTED in each["message"])
    assert accepted["status"] == "graded"
    accepted["status"] = "review"
    assert results[0]["evidence"].pop(0) == "The workbook was issued to Зразок Другий, but came from Sample Third."
    results[6]["message"] = results[6]["message"].replace(
        "needs its assignment and variant named, or its student", "can be marked with --assignment and --variant"
    )
    assert as_said(results, SAID["grade"]) == SAID["grade"]


def task_code_in(path):
    return load_workbook(path)["hydrograde"]["A1"].value


def test_links_checks_overrides_and_the_release_hold(course):
    with open_course(course) as opened:
        people = [by_link(opened, each).actor for each in (SAID["links"]["instructor"], *SAID["links"]["students"])]
        assert people == [INSTRUCTOR, *map(Actor, range(1, 5))]
        network = own_work(opened, Actor(3), "pump-network")
        wrong = [
            [key for key, mark in each.result.step_results.items() if mark.verdict == "wrong"]
            for each in network.checks
        ]
        assert (wrong, network.work.checks_left, network.work.withheld) == ([["power_a"], ["head_b"]], 3, False)
        assert [own_work(opened, Actor(3), key).reveals() for key in ("fan-selection", "siphon")] == [True, False]
        manual = [
            (each.step, each.score, each.reason)
            for student, key in ((2, "piston-speed"), (3, "fan-selection"))
            for each in view_work(opened, INSTRUCTOR, student, key).work.facts.manual
        ]
        assert manual == [("head", 50, "Є на папері"), ("", 61.5, "Defended <in part>")]


def test_its_own_assignment_is_held_to_the_file_as_it_was_found(course):
    hydrograde.status(course=course)
    file = course / "assignments/siphon.py"
    file.write_text(file.read_text(encoding="utf-8").replace('"Q", "l/s"', '"Q", "m3/h"'), encoding="utf-8")
    assert hydrograde.regrade(course=course) == []
    (waiting,) = hydrograde.status(course=course, assignment="siphon")["review"]
    assert "flow" in waiting["message"]


@pytest.mark.parametrize(
    ("old", "new"), [("drop / 3", "drop / 2"), ("def flow(", "def discharge("), ("weight=0.3", "weight=3")]
)
def test_a_file_that_was_changed_before_the_upgrade_is_not_taken_for_the_original(course, old, new):
    def siphon():
        assert hydrograde.regrade(course=course) == []
        return next(
            (each["score"], each["review"])
            for each in hydrograde.export(course=course)
            if each["assignment"] == "siphon"
        )

    file = course / "assignments/siphon.py"
    original = file.read_text(encoding="utf-8")
    file.write_text(original.replace(old, new), encoding="utf-8")
    assert siphon() == (78.3, True)
    file.write_text(original, encoding="utf-8")
    assert siphon() == (78.3, False)
