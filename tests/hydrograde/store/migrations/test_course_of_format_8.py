"""A course with works that today's rules would mark otherwise. said.json has the marks that its release gave."""

import json

import pytest

from tests.helpers import ROOT, rows_of

SAMPLE, KEY = ROOT / "tests/data/formats/course-8", "piston-speed"


@pytest.fixture
def run(cli):
    cli("restore", SAMPLE / "backup.zip", "--course", "course")
    return lambda *words, **options: cli(*words, "--course", "course", "--lang", "en", **options)


def work(run, name, key=KEY):
    (found,) = (
        each for each in run("export", "--json") if (each["student"], each["assignment"]) == (f"Sample {name}", key)
    )
    return found["score"], found["state"]


def test_no_mark_moves_and_those_that_would_are_listed_with_both(run):
    said = json.loads((SAMPLE / "said.json").read_text(encoding="utf-8"))
    for _time in ("opened", "marked again"):
        assert [each["score"] for each in run("export", "--json")] == [each["score"] for each in said]
        assert run("regrade", "--json") == []
    listed = {(each["student"][7:], each["assignment"]): each["message"] for each in run("status", "--json")["review"]}
    assert listed.keys() == {("Minute", KEY), ("Blank", KEY), ("Manual", KEY), ("Minute", "piston-duty")}
    assert "gave the mark 90, and today's rules give 100" in listed["Minute", KEY]
    assert "before the solutions were shown" in listed["Minute", "piston-duty"]


def test_the_lecturer_keeps_the_earlier_mark_or_takes_todays(run):
    run("accept", "Blank", KEY)
    assert "Sample Minute: 90 → 100" in run("override", "Minute", KEY, "--clear", "--why", "In time")
    assert (work(run, "Blank"), work(run, "Minute")) == ((0, "graded"), (100, "graded"))
    assert "Sample Minute: 100 → –" in run("void", "Minute", "piston-duty", "--why", "A copy")


def test_sentences_have_become_codes(run):
    run("status")
    stored = str(rows_of("course/course.sqlite", "SELECT result, voided FROM submissions"))
    assert "after the instructor" not in stored and "Moodle" not in stored
    assert (work(run, "Draft"), work(run, "Owing")) == ((None, "missing"), (87, "sent_back"))
    assert "Sample Manual: 55 → 100" in run("override", "Manual", KEY, "--clear", "--why", "Redone")
    assert work(run, "Manual") == (100, "graded")


def test_its_release_still_waits_for_a_later_deadline(run):
    assert "Nothing had to be changed" in run("release", "piston-duty")
    shown = rows_of("course/course.sqlite", "SELECT shown NOT NULL FROM tasks WHERE assignment = 'piston-duty'")
    assert shown == [(1,), (1,), (0,)]
