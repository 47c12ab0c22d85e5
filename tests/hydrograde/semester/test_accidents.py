"""Everyday accidents lose nothing. Those of the record are in store/, and those of the server in web/."""

import os
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

import hydrograde
from tests.helpers import ROOT, fill, pdf_text, rows_of, submission, task_for, worked

SIPHON = ROOT / "examples" / "siphon.py"


def roster(*rows, header="name,group"):
    Path("list.csv").write_text("\n".join([header, *rows]), encoding="utf-8")
    return "list.csv"


def python(*arguments):
    return subprocess.run(
        [sys.executable, *arguments], env=os.environ | {"PYTHONPATH": str(ROOT)}, capture_output=True, encoding="utf-8"
    )


def test_each_groups_sheets_to_print_remain(cli):
    def printed():
        texts = {path.name: pdf_text(path.read_bytes()) for path in Path("course/handouts").glob("*.pdf")}
        return {name: "".join(who for who in "ABC" if f"Sample {who}" in text) for name, text in texts.items()}

    for rows in (["Sample A,G1"], ["Sample B,G/2"], ["Sample C,G/2"], ["Sample A,G1"]):
        told = cli("issue", "piston-speed", roster(*rows), "--course", "course")
        assert rows[0][7] in printed()[Path(told.splitlines()[-1].partition(": ")[2]).name]
    assert printed() == {"piston-speed.pdf": "A", "piston-speed - G 2.pdf": "B", "piston-speed - Sample C.pdf": "C"}


def test_the_record_is_free_while_variants_are_drawn_and_a_rival_issue_is_respected(cli):
    hydrograde.init(course="course")
    rivals = [["Sample Z,G1"]]

    def meddling(items, what, _total):
        for item in items:
            if what.message == "Drawing variants":
                with closing(sqlite3.connect("course/course.sqlite", timeout=0)) as db:
                    db.execute("BEGIN IMMEDIATE")
                if rivals:
                    hydrograde.issue("piston-speed", roster(*rivals.pop()), course="course", fresh=True)
            yield item

    issued = hydrograde.issue(
        "piston-speed", roster("Sample A,G1", "Sample B,G1"), course="course", fresh=True, progress=meddling
    )
    held = {each["student"]: each["variant"] for each in hydrograde.export(course="course")}
    assert list(held) == ["Sample Z", "Sample A", "Sample B"] and len(set(held.values())) == 3
    assert [each["variant"] for each in issued] == [held["Sample A"], held["Sample B"]]


def test_a_course_made_after_a_load_opens_in_another_process(cli):
    hydrograde.load(SIPHON)
    settings = hydrograde.init(course="course")
    assert "siphon" not in settings.read_text(encoding="utf-8")
    (handout,) = hydrograde.issue("siphon", roster("Sample A,G1"), course="course")
    hydrograde.grade(handout["workbook"], course="course")
    with settings.open("a", encoding="utf-8") as file:  # As the first release wrote it.
        file.write("[assignments.siphon]\n[assignments.siphon.assumptions]\n")
    for command in ("export", "regrade"):
        done = python("-m", "hydrograde", command, "--course", "course")
        assert done.returncode == 0, done.stderr
    assert [each["assignment"] for each in hydrograde.export(course="course")] == ["siphon"]


@pytest.mark.parametrize("blocked", ["feedback/G1 Sample A - piston-speed.pdf", "gradebook.xlsx"])
def test_a_file_that_cannot_be_written_fails_no_change_of_marks(semester, capsys, blocked):
    from hydrograde.cli import run

    semester.grade(semester.work("A", "a.xlsx"), semester.work("B", "b.xlsx"))
    path = Path("course/results", blocked)
    path.unlink(missing_ok=True)
    path.mkdir(parents=True)
    for command in ("override A piston-speed --score 40 --why x", "regrade", "release piston-speed"):
        assert run([*command.split(), "--course", "course"]) == 0
        assert path.name in capsys.readouterr().err
    assert semester.marks()["A"] == 40
    assert Path("course/results/feedback/G1 Sample B - piston-speed.pdf").is_file()
    with pytest.warns(UserWarning, match=path.name):
        assert hydrograde.override("A", "piston-speed", score=45, why="x", course="course") == 45


@pytest.mark.parametrize("name", ["Sample E,G1", "Sample D,G2"])
def test_a_workbook_from_a_copied_course_is_not_credited_by_its_number(semester, cli, name):
    shutil.copytree("course", "copy")
    cli("issue", "piston-speed", roster("Sample D,G1"), "--course", "course")
    (stranger,) = cli("issue", "piston-speed", roster(name), "--course", "copy", "--json")
    answers = worked(task_for("piston-speed", stranger["variant"]))
    Path("work.xlsx").write_bytes(fill(Path(stranger["workbook"]).read_bytes(), answers))
    (result,) = semester.grade("work.xlsx")
    assert (result["student"], result["status"], "copy" in result["message"]) == (name[:8], "review", True)
    assert semester.marks()["D"] is None


def test_a_renamed_students_workbooks_are_all_still_theirs(cli):
    books = []
    for name in ("Ann Mary Sample", "Anne Mary Sample", "Anna Mary Sample"):
        listed = roster(f"{name},210347,1", header="name,record_book,variant")
        (handout,) = cli("issue", "piston-speed", listed, "--course", "course", "--json")
        books.append(Path(f"{len(books)}.xlsx"))
        books[-1].write_bytes(fill(Path(handout["workbook"]).read_bytes(), worked(task_for("piston-speed", "1"))))
    results = cli("grade", *books, "--course", "course", "--no-feedback", "--json")
    assert [(each["student"], each["status"]) for each in results] == [("Anna Mary Sample", "graded")] * 3


def test_a_scripts_neighbours_are_never_run(cli):
    for name in ("solutions", "variants", "grader", "generator", "templates"):
        Path(f"{name}.py").write_text("print('A NEIGHBOUR RAN')", encoding="utf-8")
    script = "import hydrograde as h; print(h.check(h.sheet('piston-speed', '1', out='out')['workbook'])['score'])"
    Path("script.py").write_text(script, encoding="utf-8")
    assert python("script.py").stdout == "0.0\n"
    assert "NEIGHBOUR" not in (listed := python("-m", "hydrograde", "list").stdout) and "piston-speed" in listed
    assert "variants.py has the name" in python("-c", "import variants, hydrograde").stderr


@pytest.mark.parametrize("column", range(4))
def test_texts_of_a_class_list_have_a_stated_limit(cli, column):
    row = ["Sample A", "G1", "210347", "a@example.org"]
    row[column] += "x" * 60_000
    listed = roster("Sample B,,,", ",".join(row), header="name,group,record_book,email")
    told = cli("issue", "piston-speed", listed, "--course", "course", status=2)
    assert "list.csv: Row 3: " in told and "the limit is" in told and len(told) < 200
    assert not Path("course").exists()


def test_no_other_way_stores_such_a_text(semester):
    assert "the limit is 2000" in semester.run(
        "override", "A", "piston-speed", "--score", 1, "--why", "x" * 60_000, status=2
    )
    task = task_for("piston-speed", "1")
    Path("long.xlsx").write_bytes(submission(task, worked(task), name="x" * 30_000))
    (result,) = semester.grade("long.xlsx")
    assert (result["student"], result["status"]) == ("x" * 200, "review")
    assert rows_of("course/course.sqlite", "SELECT count(*) FROM submissions") == [(1,)]
