"""The command line, as an instructor and a student use it."""

import os
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from openpyxl import Workbook, load_workbook
from pypdf import PdfReader

from tests.helpers import fill, submission, task_for, worked

pytestmark = pytest.mark.real_reader


def roster(*rows, header="name,group,variant"):
    Path("roster.csv").write_text("\n".join([header, *rows]), encoding="utf-8")
    return "roster.csv"


def issue(cli, *rows, options=()):
    return cli("issue", "pump-network", roster(*rows), "--course", "course", "--json", *options)


def hand_in(handout, name, **slips):
    path = Path("in") / name
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(
        fill(Path(handout["workbook"]).read_bytes(), worked(task_for("pump-network", handout["variant"]), **slips))
    )
    return path


def edit_settings(old, new):
    path = Path("course/course.toml")
    text = path.read_text(encoding="utf-8")
    path.write_text(text.replace(old, new, 1), encoding="utf-8")
    return text[: text.index(old)].count("\n") + 1


def test_the_demo_marks_its_students_suspects_nobody_and_names_real_files(cli):
    out = cli("demo")
    assert "Signs of copying" not in out
    scores = [line.split(")")[1].split()[1] for line in out.splitlines() if line.startswith(" Sample")]
    assert scores == ["100", "100", "75", "49", "96", *["graded"] * 6, "needs"]
    assert re.findall(r"Curves found: (\d) of 8", out) == ["8", "8", "7"]
    paths = [line.split(": ")[1] for line in out.splitlines() if ": hydrograde-demo" in line]
    assert len(paths) == 5
    assert all(Path(path).exists() for path in paths)


def test_solve_with_changes(cli):
    (solved,) = cli("solve", "pump-network", "1", "--set", "pressure_2=0,03 МПа", "--set", "flow_1=0.5", "--json")
    assert solved["given"]["pressure_2"] == 30
    assert solved["values"]["piezometric_head"] == pytest.approx(20000 / 998 / 9.81)
    assert (solved["values"]["flow_1"], solved["units"]["flow_1"], solved["kinds"]["flow_1"]) == (0.5, "l/s", "choice")


def test_the_answer_table_has_every_variant(cli):
    cli("solve", "pump-network", "--out", "answers.xlsx")
    rows = list(load_workbook("answers.xlsx").active.values)
    assert len(rows) == 4 + 50
    assert rows[4 + 5][rows[3].index("flow_a")] == pytest.approx(19.369, rel=0.005)


@pytest.mark.parametrize(
    ("arguments", "told"),
    [
        ("solve pumps", "pump-network"),
        ("solve pump-network 51", "1…50"),
        ("solve pump-network 1 --set bore=1", "bore_1"),
        ("solve pump-network 1 --set bore_1=-4", "above zero"),
        ("solve pump-network 1 --set bore_1=nan", "above zero"),
        ("solve pump-network 1 --set bore_1=1e-300", "no solution"),
        ("solve pump-network 1 --set pump_type=9", "1, 2, 3, 4, 5, 6, 7"),
        ("solve pump-network 1 --set flow_1=99", "from 0 to 9"),
        ("solve pump-network 1 --set geometric_head=500", "no solution"),
        ("solve pump-network 1 --set bore_1", "KEY=VALUE"),
        ("solve pump-network 99 --lang uk", "немає варіанта"),
        ("solve pump-network --lang de", "en, ru, uk"),
        ("issue pump-network --lang ru", "Не указано"),
        ("issue pump-network absent.csv --course course", "absent.csv"),
        ("grade absent", "absent"),
        ("grade . --course absent", "no course"),
        ("check .", "not a single workbook"),
        ("list --colour", "no option"),
    ],
)
def test_bad_input_gets_a_message(cli, arguments, told):
    assert told in cli(*arguments.split(), status=2)


def test_issue_is_repeatable_and_honours_the_roster(cli):
    rows = ["Sample A,G1,7", "Sample B,G1,", "Sample B,G3,", "../CON: <x>?,G2,"]
    first = issue(cli, *rows)
    assert first[0]["variant"] == "7"
    assert len({each["variant"] for each in first}) == len({each["sheet"] for each in first}) == 4
    assert {Path(each["sheet"]).parent for each in first} == {Path("course/handouts/pump-network")}
    pages = sum(len(PdfReader(each["sheet"]).pages) for each in first)
    assert len(PdfReader("course/handouts/pump-network.pdf").pages) == pages
    assert issue(cli, *rows) == first
    assert issue(cli, "Late Sample,G1,", *rows)[1:] == first


def test_a_roster_may_be_a_workbook(cli):
    book = Workbook()
    book.active.append(["ПІБ", "Варіант"])
    book.active.append(["Зразок Перший", 12])
    book.save("roster.xlsx")
    (handout,) = cli("issue", "pump-network", "roster.xlsx", "--course", "course", "--json")
    assert (handout["student"], handout["variant"]) == ("Зразок Перший", "12")


def test_an_unknown_variant_in_a_roster_issues_nothing(cli):
    assert "Sample A" in cli("issue", "pump-network", roster("Sample A,G1,77"), "--course", "course", status=2)
    assert not Path("course").exists()


def test_assumptions_are_settings_and_issued_tasks_are_frozen(cli):
    (before,) = issue(cli, "Sample A,G1,")
    edit_settings("# bends_2 = 0", "bends_2 = 2")
    after, late = issue(cli, "Sample A,G1,", "Sample B,G1,")
    assert (before["given"]["bends_2"], after["given"]["bends_2"], late["given"]["bends_2"]) == (0, 0, 2)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("tolerance = 1.0", "tolerance = high"),
        ("tolerance = 1.0", "tolerence = 2"),
        ("carried_credit = 1.0", "carried_credit = 5"),
        ("# g = 9.81", "g = -1"),
    ],
)
def test_a_wrong_setting_is_named_with_its_line(cli, old, new):
    cli("init", "--course", "course")
    line = edit_settings(old, new)
    assert f"course.toml, line {line}:" in cli(
        "issue", "pump-network", roster("Sample A,,"), "--course", "course", status=2
    )


def test_the_courses_language_is_the_default(cli):
    issue(cli, "Sample A,G1,", options=("--lang", "uk"))
    assert "Варіант" in cli("issue", "pump-network", "roster.csv", "--course", "course")


def test_grade_marks_the_rest_keeps_everything_and_writes_reports(cli):
    first, second = issue(cli, "=Sample A,G1,", "Sample B,G1,")
    hand_in(first, "a.xlsx")
    hand_in(second, "b.xlsx", piezometric_head=3.0)
    Path("in/c.xlsx").write_bytes(Path(first["sheet"]).read_bytes())
    Workbook().save("in/d.xlsx")
    results = cli("grade", "in", "--course", "course", "--json")
    assert [(each["status"], each["score"]) for each in results] == [
        ("graded", 100),
        ("graded", 82.5),
        *[("review", None)] * 3,
        ("rejected", None),
    ]
    assert "0 of 8" in results[2]["message"] and "These pages hold no chart" in results[2]["message"]
    assert results[1]["steps"]["piezometric_head"]["entered"] == 3
    assert {path.read_bytes() for path in Path("course/submissions").glob("*.*")} == {
        path.read_bytes() for path in Path("in").iterdir()
    }
    assert len(list(Path("course/results/feedback").glob("*.pdf"))) == 2
    summary, steps = load_workbook("course/results/gradebook.xlsx").worksheets[:2]
    assert [(row[0].value, row[0].data_type, row[4].value) for row in summary["A2:E3"]] == [
        ("=Sample A", "s", 100),
        ("Sample B", "s", 82.5),
    ]
    assert len({cell.fill.start_color.rgb for cell in steps[4][3:]}) >= 2


def test_a_courses_gradebook_keeps_earlier_batches_and_says_which_file_counts(cli):
    first, second = issue(cli, "Sample A,G1,", "Sample B,G1,")
    cli("grade", hand_in(first, "a.xlsx"), "--course", "course")
    results = cli(
        "grade",
        hand_in(first, "worse.xlsx", piezometric_head=3.0),
        hand_in(second, "b.xlsx"),
        "--course",
        "course",
        "--json",
    )
    assert {Path(each["file"]).name: each["counts"] for each in results} == {"worse.xlsx": False, "b.xlsx": True}
    assert load_workbook("course/results/gradebook.xlsx").active.max_row == 1 + 3


def test_the_record_wins_over_a_workbook(cli):
    issue(cli, "Sample A,G-1,7")
    easier = task_for("pump-network", "8")
    Path("work.xlsx").write_bytes(submission(easier, worked(easier), name="Sample A"))
    (result,) = cli("grade", "work.xlsx", "--course", "course", "--json")
    assert (result["status"], result["variant"]) == ("review", "7")
    assert result["score"] < 100


def test_a_zip_is_graded_without_a_course(cli):
    task = task_for("pump-network", "8")
    with zipfile.ZipFile("all.zip", "w") as archive:
        archive.writestr("folder/робота.xlsx", submission(task, worked(task)))
    (result,) = cli("grade", "all.zip", "--out", "out", "--no-feedback", "--json")
    assert result["score"] == 100
    assert [path.name for path in Path("out").iterdir()] == ["gradebook.xlsx"]


def test_check_shows_no_expected_value(cli):
    made = cli("sheet", "pump-network", "6", "--out", "out", "--json")
    Path("work.xlsx").write_bytes(fill(Path(made["workbook"]).read_bytes(), {"piezometric_head": 7.0}))
    result = cli("check", "work.xlsx", "--json")
    assert result["steps"]["piezometric_head"]["verdict"] == "wrong"
    assert all("expected" not in step for step in result["steps"].values())
    assert "1.02" not in cli("check", "work.xlsx") + str(result)


def command(*arguments, **environment):
    return subprocess.run(
        [sys.executable, *arguments],
        capture_output=True,
        env=os.environ | environment,
        cwd=Path(__file__).parents[3],
        check=True,
    )


@pytest.mark.parametrize("option", ["--help", "--version"])
def test_help_and_version_load_no_scientific_library(option):
    done = command("-X", "importtime", "-m", "hydrograde", option)
    imported = {line.split("|")[-1].strip().split(".")[0] for line in done.stderr.decode().splitlines()}
    assert b"hydrograde" in done.stdout
    assert "typer" in imported
    assert not imported & {"numpy", "scipy", "pandas", "matplotlib", "openpyxl", "reportlab"}


def test_ukrainian_on_a_cp866_console():
    out = command(
        "-m", "hydrograde", "solve", "pump-network", "1", "--lang", "uk", PYTHONIOENCODING="cp866"
    ).stdout.decode("cp866")
    assert "Напiр у точцi A" in out
    assert "?" not in out
