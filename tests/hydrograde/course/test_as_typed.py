"""Dates and numbers, as people write them."""

import math
from datetime import datetime

import pytest

import hydrograde
from hydrograde.cli.terminal import Terminal
from hydrograde.course.numbers import parse_number
from hydrograde.course.times import END_OF_DAY, parse_moment
from variants.messages import InputError

DAY = [
    "05.12.2026",
    "5.12.26",
    "05.12.2026 г.",
    "2026.12.05",
    "2026/12/5",
    "5 декабря 2026 года",
    "до 5 грудня 2026 р.",
]
DAY += ["5 Dec 2026", "December 5th, 2026", "Saturday, 5 December 2026", "05-Dec-26", "05.12.2026 24:00"]
TIME = ["05.12.2026 18:00", "05.12.2026, 18.00", "18:00 05.12.2026", "5 грудня 2026 о 18:00", "Dec 5, 2026 6 PM"]
TIME += ["2026-12-05 18:00", "2026-12-05T18:00:00", "05.12.2026\u00a018:00"]


def test_dates():
    assert {parse_moment(each, END_OF_DAY) for each in DAY} == {datetime(2026, 12, 5, 23, 59, 59, 999_000)}
    assert {parse_moment(each) for each in TIME} == {datetime(2026, 12, 5, 18)}
    assert parse_moment("25/12/2026") == parse_moment("12/25/2026") == datetime(2026, 12, 25)


@pytest.mark.parametrize("text", ["05/12/2026", "31.02.2026", "05.12", "5 smarch 2026", "05.12.2026 25:00", ""])
def test_a_doubtful_date_is_refused(text):
    with pytest.raises(InputError, match="either way round" if "/" in text else "is not a date"):
        parse_moment(text)


def test_numbers():
    typed = ["85,5", " 85.5 ", "85,5%", "85,5 / 100", "85,5 из 100", "85,5 балів", "85.5 points", "８５,５"]
    assert set(map(parse_number, typed)) == {85.5}
    assert all(math.isnan(parse_number(each)) for each in ("", "4/5", "4 из 5", "80-85", "1,2,3", "nan", "five"))


def test_the_settings_file_takes_them_without_quotes(semester):
    semester.set("late_penalty = 10.0", "late_penalty = 2,5 %  # a comment")
    semester.deadline("05.12.2026 18:00")
    assert semester.grade(semester.work("A", "a.xlsx"), "--sent", "6.12.26 19:00")[0]["score"] == 95
    semester.run("deadline", "piston-speed", "6 декабря 2026 18:00")
    assert semester.marks()["A"] == 97.5


@pytest.mark.parametrize(("answer", "status", "mark"), [("90", 0, 90), ("5", 0, 5), ("", 2, None), (None, 0, 5)])
def test_a_terminal_asks_about_a_five_before_it_is_saved(semester, monkeypatch, answer, status, mark):
    asked = []
    monkeypatch.setattr(Terminal, "ask", lambda _self, question: asked.append(question) or answer)
    semester.run("override", "Sample A", "piston-speed", "--score", "5", "--why", "sample", status=status)
    semester.run("defended", "Sample A", "piston-speed", "--score", "5", status=status)
    assert len(asked) == 2 and "five-point scale" in asked[0]
    assert {hydrograde.export(course="course")[0][field] for field in ("score", "defence")} == {mark}
