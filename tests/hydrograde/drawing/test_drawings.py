"""Drawings in a course."""

import io
import pickle
import sqlite3
import zipfile
from contextlib import closing
from pathlib import Path

import pytest
from PIL import Image
from pypdf import PdfReader

from grader.drawing.expected import OwnCurves
from hydrograde.course.actors import Actor
from hydrograde.handing_in.grading_process import Work, grade_file
from hydrograde.handing_in.online import hand_in
from hydrograde.handing_in.receiving import save_hand_in
from hydrograde.setup.opening import open_course
from hydrograde.store.tables import drawing_verdicts
from hydrograde.store.tables.drawings import drawings
from tests.drawn import ALL, EVERY_CHARTS, KEY, found, photo_of, saved, solution, workbook_of

ALL_BUT_ONE = EVERY_CHARTS - {"total_loss"}


class Class:
    """Two sample students with one variant, and 14 points for the drawing: one for each curve."""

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
    (early,) = course.grade("IMG.jpg", photo_of(course.anna, slipped, EVERY_CHARTS))
    assert early["student"] == "Anna Sample" and "network" not in found(early)
    assert course.marks()[0][0] is None and len(course.run("status", "--json")["missing"]) == 2
    course.points(0, before=14)
    (book,) = course.grade("a.xlsx", workbook_of(course.anna, slipped))
    assert found(book) == EVERY_CHARTS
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
        course.grade("a.jpg", photo_of(course.anna, worked, only=ALL_BUT_ONE))
    (listed,) = course.run("drawings", "--json")
    assert listed["doubtful"] and course.marks()[0] == (99, True)
    for decision, standing in (
        ("accept", (100, False)),
        ("keep", (99, False)),
        ("undo", (99, True)),
        ("refuse", (86, False)),
    ):
        course.run("drawing", listed["number"], decision)
        assert course.marks()[0] == standing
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


@pytest.mark.slow
def test_a_pile_from_the_scanner(course):
    worked = solution("7")
    scans = [photo_of(course.borys, worked, only=ALL_BUT_ONE, scan=True), photo_of(course.anna, worked, scan=True)]
    first, last = (Image.open(io.BytesIO(each)) for each in scans)
    first.save(pile := io.BytesIO(), "PDF", save_all=True, append_images=[*[Image.new("L", (9, 9), 255)] * 12, last])
    borys, anna = course.grade("pile.pdf", pile.getvalue())
    assert [(each["student"], found(each)) for each in (borys, anna)] == [
        ("Borys Example", ALL_BUT_ONE),
        ("Anna Sample", ALL),
    ]
    assert "Page 14" in anna["message"] and not course.run("status", "--json")["rejected"]


def test_a_late_drawing_loses_only_its_own_points_and_survives_a_lost_record(course):
    worked = solution("7")
    course.run("deadline", KEY, "2026-03-01T12:00")
    course.grade("a.xlsx", workbook_of(course.anna, worked), "--sent", "2026-03-01T10:00")
    course.grade("a.jpg", photo_of(course.anna, worked, EVERY_CHARTS), "--sent", "2026-03-06T10:00")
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


@pytest.fixture
def searches(monkeypatch):
    """For each search of a drawing for its curves, whether the record was locked meanwhile."""
    locked, judged = [], OwnCurves.judged

    def watched(*arguments):
        with closing(sqlite3.connect("course/course.sqlite", timeout=0)) as db:
            try:
                db.execute("BEGIN IMMEDIATE")
                locked.append(False)
            except sqlite3.OperationalError:
                locked.append(True)
        return judged(*arguments)

    monkeypatch.setattr(OwnCurves, "judged", watched)
    monkeypatch.setattr(drawing_verdicts, "SECONDS_AHEAD", 3600)
    return locked


def curves_found():
    with open_course(Path("course")) as opened:
        return drawings(opened, KEY, 1)[0].sketch.found


def test_each_new_table_is_tried_once_and_outside_the_lock(course, searches):
    slipped = solution("7", piezometric_head=9.0)
    for name, data, count, is_found in (
        ("a.jpg", photo_of(course.anna, slipped, only=ALL_BUT_ONE), 1, False),
        ("1.xlsx", workbook_of(course.anna, solution("7")), 2, False),
        ("2.xlsx", workbook_of(course.anna, slipped), 3, True),
        ("3.xlsx", workbook_of(course.anna, solution("7", piezometric_head=5.0)), 4, True),
    ):
        course.grade(name, data)
        assert (searches, "network" in curves_found()) == ([False] * count, is_found), name
    course.run("void", "Anna Sample", KEY, "--attempt", 2, "--why", "sample")
    assert "network" not in curves_found()


def test_the_server_records_what_its_marking_process_judged(course, searches):
    worked = solution("7")
    for name, data in ("a.jpg", photo_of(course.anna, worked)), ("a.xlsx", workbook_of(course.anna, worked)):
        with open_course(Path("course"), serving=True) as opened:
            stored, _repeated = hand_in(opened, Actor(1), KEY, name, data)
            marked = pickle.dumps(grade_file(Work(opened.folder, name, opened.folder / stored.path, stored.claim)))
            searches.clear()
            save_hand_in(opened, stored, *pickle.loads(marked))
        assert (searches, curves_found()) == ([], ALL)


def test_what_there_was_no_time_to_try_ahead_is_judged_when_recorded(course, searches, monkeypatch):
    monkeypatch.setattr(drawing_verdicts, "SECONDS_AHEAD", -1)
    course.grade("a.jpg", photo_of(course.anna, solution("7")))
    assert (searches, curves_found()) == ([True], ALL)
