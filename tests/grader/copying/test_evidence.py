import io
from pathlib import Path

import pytest
from openpyxl import load_workbook

from benchmarks.students import Student
from solutions.model.solver import three_digits
from tests.helpers import pdf_text, submission, task_for, worked

SIX, SEVEN = task_for("pump-network", "6"), task_for("pump-network", "7")


def grade(cli, files):
    for name, data in files.items():
        Path("in", name).parent.mkdir(parents=True, exist_ok=True)
        Path("in", name).write_bytes(data)
    return {each["student"]: each for each in cli("grade", "in", "--out", "out", "--json")}


def honest(task, name, **changes):
    return submission(task, Student(task, name).answers() | changes, name=name)


def test_two_honest_students_with_one_variant_and_their_own_slips_are_not_flagged(cli):
    results = grade(
        cli, {"a.xlsx": honest(SIX, "Sample One", power_a=19.31), "b.xlsx": honest(SIX, "Sample Two", power_a=14.27)}
    )
    assert [each["evidence"] for each in results.values()] == [[], []]


@pytest.mark.parametrize("path", ["Two Sample_12_assignsubmission_file/work.xlsx", "sample_two.xlsx"])
def test_a_workbook_issued_to_someone_else(cli, path):
    results = grade(cli, {path: honest(SIX, "Sample One"), "other.xlsx": honest(SEVEN, "Sample Two")})
    assert results["Sample One"]["evidence"] == [
        "The workbook was issued to Sample One, but came under the name of Sample Two."
    ]
    assert (results["Sample One"]["score"], results["Sample Two"]["evidence"]) == (100, [])


def test_answers_that_fit_a_classmates_task(cli):
    copied = submission(SIX, Student(SEVEN, 1).answers(), name="Sample One")
    result = grade(cli, {"a.xlsx": copied, "b.xlsx": honest(SEVEN, "Sample Two")})["Sample One"]
    assert (result["status"], result["evidence"]) == (
        "review",
        ["The answers fit variant 7, which was issued to Sample Two."],
    )
    assert "variant 7" in result["message"]
    assert "carried" not in {step["verdict"] for step in result["steps"].values()}


def test_a_shared_odd_error_is_for_the_instructor_alone(cli):
    results = grade(
        cli, {"a.xlsx": honest(SIX, "Sample One", power_a=19.31), "b.xlsx": honest(SIX, "Sample Two", power_a=19.31)}
    )
    assert results["Sample One"]["evidence"] == ["Unusual wrong values that Sample Two has too: 1."]
    alone = cli("check", "in/a.xlsx", "--json")
    assert ("evidence" not in alone, alone["score"]) == (True, results["Sample One"]["score"])
    assert "Sample Two" not in pdf_text(Path("out/feedback/G-1 Sample One - pump-network.pdf").read_bytes())
    assert load_workbook(io.BytesIO(Path("out/gradebook.xlsx").read_bytes()))["Signs of copying"].max_row == 4


def test_readings_with_the_solvers_digits(cli):
    files = {
        "a.xlsx": submission(SIX, worked(SIX), name="Sample One"),
        "b.xlsx": submission(SIX, worked(SIX, three_digits), name="Sample Two"),
    }
    results = grade(cli, files)
    assert "more digits" in results["Sample One"]["evidence"][0]
    assert (results["Sample One"]["score"], results["Sample Two"]["evidence"]) == (100, [])
