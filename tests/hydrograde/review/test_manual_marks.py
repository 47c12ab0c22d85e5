from pathlib import Path

from hydrograde.cli import run
from tests.helpers import pdf_text


def test_a_manual_mark_of_zero_wins_like_any_other(semester):
    semester.grade(semester.work("A", "a.xlsx"), semester.work("B", "b.xlsx"))
    semester.run("override", "Sample A", "piston-speed", "--score", "0", "--why", "Not their own work")
    semester.run("override", "Sample B", "piston-speed", "--step", "head", "--score", "0", "--why", "Not explained")
    semester.run("override", "Sample C", "piston-speed", "--score", "0", "--why", "Nothing handed in")
    # The head is worth 13 points.
    assert semester.marks() == {"A": 0, "B": 87, "C": 0}


def test_a_step_is_named_by_its_number_on_the_sheet_as_by_its_key(semester):
    def override(step, *words, **options):
        return semester.run("override", "Sample A", "piston-speed", "--step", step, "--why", "oral", *words, **options)

    semester.grade(semester.work("A", "a.xlsx"))
    assert " 4 Pump head " in pdf_text(Path(semester.handouts["A"]["sheet"]).read_bytes())
    override(4, "--score", 0)
    assert semester.marks()["A"] == 87
    override("head", "--clear")
    assert semester.marks()["A"] == 100
    assert all(
        f"has no step “{each}”. Its steps: 1…6, " in override(each, "--score", 0, status=2) for each in ("0", "99")
    )


def test_clearing_says_whether_there_was_a_mark_to_remove(semester, capsys):
    def cleared():
        assert run(["override", "Sample A", "piston-speed", "--clear", "--why", "A slip", "--course", "course"]) == 0
        return capsys.readouterr().err

    semester.run("override", "Sample A", "piston-speed", "--score", 70, "--why", "oral")
    assert "The manual mark 70 is removed. Its reason was: oral" in cleared()
    assert "There was no manual mark for the whole work." in cleared()
