"""Write-ups in a course: how they come, what a person sees of them, and what they earn."""

import io
import zipfile
from contextlib import closing
from pathlib import Path

import docx
import numpy as np
import pytest
from pypdf import PdfReader

import hydrograde
from benchmarks.writeups import LONG, sketch
from hydrograde.course.actors import INSTRUCTOR
from hydrograde.demo.photo import Conditions, photo, printed_page
from hydrograde.setup.opening import open_course
from hydrograde.writeups import marking
from solutions.records.writeups import blocks_of
from templates.language import Language
from tests.drawn import photo_of, saved, solution
from tests.helpers import SOFFICE, pdf_text, through_libreoffice
from tests.hydrograde.mail.server import Inbox
from tests.hydrograde.moodle.test_round_of_files import export, row
from tests.hydrograde.writeups.conftest import KEY

SAY = Language("en")
needs_libreoffice = pytest.mark.skipif(not SOFFICE, reason="LibreOffice is not installed")


def screen(student, part):
    with open_course(Path("course")) as opened:
        found = marking.screen(opened, INSTRUCTOR, student, KEY, str(part), SAY)
    return [each.text if not each.kind else "picture" for each in found.pieces], " ".join(map(SAY, found.notes)), found


@pytest.mark.parametrize("key", [each["assignment"] for each in hydrograde.assignments()])
def test_the_word_file_has_each_question_and_no_answer(cli, key):
    solved = cli("solve", key, "--json")[3]
    path = cli("sheet", key, solved["variant"], "--out", "out", "--json")["writeup"]
    assert bool(path) == bool(solved["written"]) == (key not in ("piston-speed", "piston-sizing", "piston-drills"))
    if path:
        text = " ".join(docx.Document(path).element.body.xpath("//w:t/text()"))
        assert all(each["question"][:30] in text for each in solved["written"])
        given = {f"{each:.4g}" for each in solved["given"].values() if not isinstance(each, str)}
        answers = {f"{each:.4g}" for each in solved["values"].values() if not isinstance(each, str)} - given
        assert not {each for each in answers if len(each) > 4} & set(text.split())


def test_it_may_come_before_the_workbook_and_earns_only_what_a_person_gives(course):
    (told,) = course.grade("anything.docx", course.note("B", {2: LONG, 3: sketch()}))
    assert (told["student"], told["assignment"], told["status"], told["score"]) == ("Sample B", KEY, "graded", None)
    assert "These parts are empty: Table of results" in told["message"] and course.marks() == [None] * 3
    assert "No workbook has come" in screen(2, 2)[1]
    course.assess("B", 2, 100)
    course.grade("b.xlsx", course.book("B"))
    assert course.marks() == [None, 85, None]
    assert "85 → 87.5" in course.assess("B", 3, 50, "--comment", "Label the axes")
    assert "Label the axes" in pdf_text(next(Path("course/results/feedback").iterdir()).read_bytes())
    assert [screen(2, part)[0] for part in (1, 2, 3, 4)] == [[], [LONG], ["picture"], []]
    assert "untouched" in screen(2, 4)[1]


def test_the_model_answer_has_this_students_numbers(course, cli):
    course.grade("a.xlsx", course.book("A"))
    values = cli("solve", KEY, "01", "--json")[0]["values"]
    assert f"{values['pump_head']:.3g}" in screen(1, 2)[2].model and values["pump"] in screen(1, 2)[2].model


def test_an_untouched_file_hands_nothing_in_and_ends_no_sending_back(course):
    course.grade("a.xlsx", course.book("A"))
    course.run("comment", "Sample A", KEY, "Write it", "--send-back", "--for", "writeup")
    assert "Nothing is written" in course.grade("blank.docx", course.note("A", {}))[0]["message"]
    assert course.run("export", "--json")[0]["state"] == "sent_back"
    course.grade("a.docx", course.note("A", {2: LONG}))
    assert course.run("export", "--json")[0]["state"] == "graded"


def test_a_late_write_up_loses_only_its_own_points_and_a_late_change_nothing_earned(course):
    course.run("deadline", KEY, "2026-03-01T12:00")
    course.grade("a.xlsx", course.book("A"), "--sent", "2026-03-01T10:00")
    course.grade("1.docx", course.note("A", {2: LONG}), "--sent", "2026-03-01T10:00")
    course.grade("2.docx", course.note("A", {2: LONG, 3: "Slower is better"}), "--sent", "2026-03-06T10:00")
    course.assess("A", 2, 100), course.assess("A", 3, 100)
    assert course.marks()[0] == 80 + 5 + 2.5
    assert "came late, which cost 2.5" in " ".join(
        pdf_text(min(Path("course/results/feedback").iterdir()).read_bytes()).split()
    )
    course.grade("3.docx", course.note("A", {2: f"{LONG}, I think"}), "--sent", "2026-03-06T11:00")
    assert "newer version" in screen(1, 2)[1] and screen(1, 3)[0] == ["Slower is better"]
    course.assess("A", 2, 100)
    assert course.marks()[0] == 87.5


def test_one_in_moodles_zip_takes_its_time_from_the_worksheet(course):
    course.run("deadline", KEY, "2020-11-30"), course.grade("a.xlsx", course.book("A"))
    with zipfile.ZipFile("moodle.zip", "w") as archive:
        entry = zipfile.ZipInfo("A Sample_65_assignsubmission_file/a.docx", (2020, 12, 2, 9, 14, 0))
        archive.writestr(entry, course.note("A", {2: LONG}))
    course.run("grade", "moodle.zip"), course.assess("A", 2, 100)
    export(course, row("A"))
    assert course.marks()[0] == 80 + 5 * 0.8


def test_a_ticket_with_no_work_behind_it_shows_no_value(course):
    course.grade("a.xlsx", course.book("A")), course.run("defence", KEY, "--out", "out")
    slips, key = (pdf_text(Path(f"out/{KEY}-{name}.pdf").read_bytes()) for name in ("tickets", "key"))
    assert (slips.count("In your work"), key.count("In your work")) == (1, 3)


def test_a_copied_text_and_a_classmates_file_are_pointed_out(course):
    course.grade("a.docx", course.note("A", {2: f"At 42 m3/h: {LONG}"}))
    course.grade("b.docx", course.note("B", {2: f"At 44 m3/h: {LONG.upper()}!"}))
    course.grade("c.docx", course.note("C", {2: " ".join(reversed(LONG.split()))}))
    assert ["Sample B" in screen(1, 2)[1], "Sample C" in screen(1, 2)[1], "nearly" in screen(3, 2)[1]] == [1, 0, 0]
    course.grade("sketch.png", sketch(), "--student", "Sample B", "--assignment", KEY)
    assert "Sample B" in screen(1, 2)[1]
    with zipfile.ZipFile("moodle.zip", "w") as archive:
        archive.writestr("Sample C_7_assignsubmission_file/c.docx", course.note("A", {4: "Mine"}))
    course.run("grade", "moodle.zip")
    assert "issued to another student" in screen(3, 4)[1] and screen(1, 4)[0] == []


def test_a_table_keeps_its_empty_cells_and_its_printed_labels_are_no_sign_of_copying(course):
    def fill(document):
        for number, line in enumerate(document.tables[-1].rows[1:]):
            line.cells[2].text = f"{number} 10"
            line.cells[2].paragraphs[0].add_run("5").font.superscript = True

    for who in "AB":
        course.grade(f"{who}.docx", course.note(who, {}, fill))
    (text,), notes, _screen = screen(1, 1)
    assert blocks_of(text)[0][:2] == [["", "At the rated speed", "At the reduced speed"], ["Speed, rpm", "", "0 10^5"]]
    assert "nearly" not in notes and "Speed, rpm" in pdf_text(hydrograde.dossier(KEY, course="course")[0].read_bytes())


def test_a_file_of_ones_own_making_is_shown_whole(course):
    document = docx.Document()
    document.add_paragraph(LONG)
    document.save(data := io.BytesIO())
    (lost,) = course.grade("note.docx", data.getvalue())
    assert lost["status"] != "graded" and "nothing tells which task" in lost["message"]
    course.grade("note.docx", data.getvalue(), "--student", "Sample A")
    assert screen(1, 3)[0] == [LONG] and "heading was not found" in screen(1, 3)[1]


@pytest.mark.slow
@needs_libreoffice
@pytest.mark.parametrize("form", ["docx", "odt", "pdf", "photo"])
def test_it_finds_its_student_whatever_it_has_been_through(course, tmp_path, form):
    path = Path(saved("source/note.docx", course.note("C", {2: LONG, 4: sketch()})))
    data = through_libreoffice(path, form.replace("photo", "pdf"), tmp_path / "saved").read_bytes()
    if form == "photo":
        data = photo(printed_page(data, 2), [], Conditions(pixels=2400), np.random.default_rng(0))
    (told,) = course.grade("IMG_1", data)
    assert (told["student"], told["status"]) == ("Sample C", "graded")
    assert screen(3, 2)[0] == ([LONG] if form in ("docx", "odt") else ["picture"] * len(screen(3, 2)[0])) != []
    assert form == "photo" or "picture" in screen(3, 4)[0]


@pytest.mark.parametrize(
    ("words", "cause"), [((9, 50), "no written part “9”"), ((1, 101), "from 0 to 100"), ((1, "nan"), "number")]
)
def test_a_bad_mark_is_refused(course, words, cause):
    assert cause in course.assess("A", *words, status=2)


def test_a_damaged_file_is_named_and_stops_nothing(course):
    saved("in/cut.docx", course.note("A", {2: LONG})[:-900]), saved("in/whole.docx", course.note("B", {2: LONG}))
    cut, whole = course.run("grade", "in", "--json")
    assert (cut["status"], whole["status"]) == ("rejected", "graded") and "damaged" in cut["message"]


def test_a_backup_a_merge_and_a_regrade_keep_the_marks(course, cli):
    course.grade("a.xlsx", course.book("A")), course.grade("a.docx", course.note("A", {2: LONG}))
    course.assess("A", 2, 100)
    assert course.run("regrade", "--json") == [] and "nearly" not in screen(1, 2)[1]
    course.run("student", "merge", "Sample B", "Sample A")
    assert course.marks() == [85, None]
    course.run("student", "merge", "Sample B", "Sample A", "--undo")
    course.run("backup", "all.zip")
    cli("restore", "all.zip", "--course", "restored")
    assert [each["score"] for each in cli("export", "--course", "restored", "--json")] == [85, None, None]


def test_what_came_and_was_marked_during_a_merge_goes_back_to_its_student(course):
    book, note = course.book("A"), course.note("A", {2: LONG})
    drawn = photo_of(course.handouts["A"], solution("01", KEY))
    course.run("student", "merge", "Sample B", "Sample A")
    course.grade("a.xlsx", book), course.grade("a.docx", note), course.grade("a.jpg", drawn), course.assess("B", 2, 100)
    course.run("student", "merge", "Sample B", "Sample A", "--undo")
    assert course.marks() == [85, None, None] and screen(2, 2)[0] == []
    assert [each["student"] for each in course.run("drawings", "--json")] == ["Sample A"]


def test_letters_carry_the_word_file_and_no_mark_goes_out_before_the_write_up_is_marked(course):
    course.run("student", "edit", "Sample A", "--email", "a@uni.example")
    course.grade("a.xlsx", course.book("A")), course.grade("a.docx", course.note("A", {2: LONG}))
    with closing(Inbox()) as inbox:
        course.set("[mail]", f'[mail]\nhost = "127.0.0.1"\nport = {inbox.port}\nsender = "me@uni.example"')
        course.run("mail", "handouts"), course.run("mail", "feedback")
        ((_address, letter),) = inbox.letters
        assert {Path(each.get_filename()).suffix for each in letter.iter_attachments()} == {".pdf", ".xlsx", ".docx"}
        course.assess("A", 2, 100), course.run("mail", "feedback")
        assert len(inbox.letters) == 2


def test_the_departments_file_has_everything_and_no_link_or_expected_value(course, cli):
    (
        course.grade("a.xlsx", course.book("A")),
        course.grade("a.docx", course.note("A", {2: f"<b>{LONG} $x", 3: sketch()})),
    )
    course.assess("A", 2, 50, "--comment", "Too <short>"), course.run("defended", "Sample A", KEY, "--score", 90)
    first, second, _third = map(Path, hydrograde.dossier(KEY, course="course"))
    text = " ".join(pdf_text(first.read_bytes()).split())
    shown = (
        "Explanatory note",
        "Sample A",
        "Design flow",
        f"<b>{LONG} $x",
        "50 %. Too <short>",
        "Defence: 90",
        "signature",
    )
    assert [each for each in shown if each not in text] == [] and "/s/" not in text and "Sample B" not in text
    assert PdfReader(first).pages[-1].images or PdfReader(first).pages[-2].images
    speed = cli("solve", KEY, "02", "--json")[0]["values"]["reduced_speed"]
    assert f"{speed:.0f}" not in (empty := pdf_text(second.read_bytes())) and "not handed in" in empty
