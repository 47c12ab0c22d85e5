"""Drawings in a course."""

import io
import zipfile
from pathlib import Path

import pytest
from PIL import Image
from pypdf import PdfReader

from tests.drawn import ALL, KEY, found, photo_of, saved, solution, workbook_of

ONLY_SIX = ALL - {"parabola"}


class Class:
    """Two sample students with one variant, and 14 points for the drawing: two for each curve."""

    def __init__(self, cli):
        self.cli = cli
        saved("roster.csv", b"name,variant\nAnna Sample,7\nBorys Example,7")
        self.anna, self.borys = cli("issue", KEY, "roster.csv", "--course", "course", "--json")
        self.points(14)

    def points(self, points, before="0.0"):
        path = Path("course/course.toml")
        text = path.read_text(encoding="utf-8")
        path.write_text(text.replace(f"drawing_points = {before}", f"drawing_points = {points}"), encoding="utf-8")

    def run(self, *words, **options):
        return self.cli(*words, "--course", "course", **options)

    def grade(self, name, data, *options):
        return self.run("grade", saved(name, data), "--json", *options)

    def marks(self):
        return [(each["score"], each["review"]) for each in self.run("export", "--json")]


@pytest.fixture
def course(cli):
    return Class(cli)


def test_a_photo_may_come_first_and_only_ever_adds(course):
    slipped = solution("7", piezometric_head=9.0)
    (early,) = course.grade("IMG.jpg", photo_of(course.anna, slipped))
    assert early["student"] == "Anna Sample" and "network" not in found(early)
    assert course.marks()[0][0] is None and len(course.run("status", "--json")["missing"]) == 2
    course.points(0, before=14)
    (book,) = course.grade("a.xlsx", workbook_of(course.anna, slipped))
    assert found(book) == ALL
    course.points(14, before=0)
    whole = round(book["score"] * 0.86 + 14, 1)
    assert course.marks()[0] == (whole, False)
    course.grade("blank.jpg", photo_of(course.anna, slipped, only=[]))
    course.grade("junk.jpg", b"\xff\xd8\xff junk", "--student", "Anna Sample")
    assert course.run("regrade", "--json") == [] and course.marks()[0] == (whole, False)
    assert len(course.run("drawings", "--json")) == 2
    assert any(page.images for page in PdfReader(next(Path("course/results/feedback").iterdir())).pages)


def test_a_person_decides_on_the_rest_and_can_undo_it(course):
    worked = solution("7")
    course.grade("a.xlsx", workbook_of(course.anna, worked))
    assert course.marks()[0] == (86, False)
    for _again in range(2):
        course.grade("a.jpg", photo_of(course.anna, worked, only=ONLY_SIX))
    (listed,) = course.run("drawings", "--json")
    assert listed["doubtful"] and course.marks()[0] == (98, True)
    for decision, mark in (
        ("accept", (100, False)),
        ("keep", (98, False)),
        ("undo", (98, True)),
        ("refuse", (86, False)),
    ):
        course.run("drawing", listed["number"], decision)
        assert course.marks()[0] == mark
    course.grade("again.jpg", photo_of(course.anna, worked))
    assert course.marks()[0] == (86, True)
    assert "Drawing № 1 was refused." in [each["event"] for each in course.run("history", "Anna Sample", "--json")]
    assert "no drawing № 9" in course.run("drawing", 9, "accept", status=2)


def test_a_classmates_page_earns_neither_of_them_anything(course):
    worked = solution("7")
    with zipfile.ZipFile("moodle.zip", "w") as archive:
        archive.writestr("Borys Example_7_assignsubmission_file/b.xlsx", workbook_of(course.borys, worked))
        archive.writestr("Borys Example_7_assignsubmission_file/b.jpg", photo_of(course.anna, worked))
    course.grade("a.xlsx", workbook_of(course.anna, worked))
    picture, _book = course.run("grade", "moodle.zip", "--json")
    assert "printed for another student" in picture["message"]
    assert course.marks() == [(86, False), (86, True)]


def test_a_pile_from_the_scanner(course):
    worked = solution("7")
    scans = [photo_of(course.borys, worked, only=ONLY_SIX, scan=True), photo_of(course.anna, worked, scan=True)]
    first, last = (Image.open(io.BytesIO(each)) for each in scans)
    first.save(pile := io.BytesIO(), "PDF", save_all=True, append_images=[*[Image.new("L", (9, 9), 255)] * 12, last])
    borys, anna, rest = course.grade("pile.pdf", pile.getvalue())
    assert [(each["student"], found(each)) for each in (borys, anna)] == [
        ("Borys Example", ONLY_SIX),
        ("Anna Sample", ALL),
    ]
    assert rest["status"] == "rejected" and "pages 2, 3," in rest["message"] and "Page 14" in anna["message"]


def test_a_late_drawing_loses_only_its_own_points_and_survives_a_lost_record(course):
    worked = solution("7")
    course.run("deadline", KEY, "2026-03-01T12:00")
    course.grade("a.xlsx", workbook_of(course.anna, worked), "--sent", "2026-03-01T10:00")
    course.grade("a.jpg", photo_of(course.anna, worked), "--sent", "2026-03-06T10:00")
    assert course.marks()[0] == (93, False)
    Path("course/course.sqlite").unlink()
    course.run("recover")
    course.run("student", "merge", "Borys Example", "Anna Sample")
    assert course.marks() == [(93, False)]


def test_the_shares_must_fit_and_stand_on_the_sheet(course):
    course.points(101, before=14)
    assert "drawing_points takes" in course.run("status", status=2)
    course.points(14, before=101)
    saved("roster.csv", b"name\nThird Sample")
    sheet = course.run("issue", KEY, "roster.csv", "--json")[0]["sheet"]
    assert "drawing earns 14 of" in " ".join(" ".join(page.extract_text() for page in PdfReader(sheet).pages).split())
