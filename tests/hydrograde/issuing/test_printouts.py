"""A PDF to print holds what its name says, and each student has their own leaves."""

from pathlib import Path

import pytest
from pypdfium2 import PdfDocument

import hydrograde
from hydrograde.issuing import issue as issuing
from tests.helpers import pdf_text

KEY = "piston-duty"


def issue(*rows):
    Path("list.csv").write_text("\n".join(["name,group", *(f"Sample {row}" for row in rows)]), encoding="utf-8")
    hydrograde.issue(KEY, "list.csv", course="course")


def pages(path):
    with PdfDocument(path.read_bytes()) as document:
        texts = [page.get_textpage().get_text_range() for page in document]
    return ["".join(letter for letter in "ABCDE" if f"Sample {letter}" in text) for text in texts]


def printouts():
    files = Path("course/handouts").glob("*.pdf")
    return {each.stem.removeprefix(KEY): "".join(dict.fromkeys("".join(pages(each)))) for each in files}


def test_no_leaf_has_two_students(cli):
    issue("A,G1", "B,G1", "C,G1")
    whose = pages(Path(f"course/handouts/{KEY}.pdf"))
    assert "" in whose and all(back in (front, "") for front, back in zip(whose[::2], whose[1::2], strict=False))


def test_a_file_that_is_named_for_one_student_holds_that_one(cli):
    issue("A,G1", "B,G2", "E,G2")
    issue("C,G1")
    assert printouts() == {"": "ABE", " - Sample C": "C"}
    issue("A,G1", "C,G1")
    assert printouts() == {"": "ABE", " - G1": "AC"}
    hydrograde.remove_student("Sample C", course="course")
    issue("A,G1")
    hydrograde.remove_student("Sample C", course="course", undo=True)
    assert printouts() == {"": "ABE", " - G1": "AC"}


def test_a_withdrawn_printout_goes_and_comes_back(cli):
    issue("A,G1")
    hydrograde.withdraw(KEY, course="course")
    assert printouts() == {}
    hydrograde.withdraw(KEY, course="course", undo=True)
    assert printouts() == {"": "A"}


def test_after_a_killed_issue_a_late_joiner_is_not_the_only_one_printed(cli, monkeypatch):
    def killed(*_arguments):
        raise SystemExit

    with monkeypatch.context() as patch, pytest.raises(SystemExit):
        patch.setattr(issuing, "write_handouts", killed)
        issue("A,G1", "B,G1")
    issue("A,G1", "B,G1", "C,G1")
    assert printouts() == {"": "AB", " - Sample C": "C"}


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [("tolerance = 1.0", "tolerance = 2.0", "within 2 %"), ("defence_points = 0.0", "defence_points = 20", "earns 20")],
)
def test_the_sheets_follow_the_rules_that_they_state(cli, old, new, words):
    issue("A,G1", "B,G1")
    settings = Path("course/course.toml")
    settings.write_text(settings.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")
    cli("status", "--course", "course")
    assert " ".join(pdf_text(Path(f"course/handouts/{KEY}.pdf").read_bytes()).split()).count(words) == 2
