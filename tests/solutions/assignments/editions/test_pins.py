"""An edition that a class may hold never changes. If one of these fails, make a new edition; never remake the pin."""

import json

import pytest

from solutions.assignments import KEYS, built_in
from tests.solutions.assignments.editions.pins import PINS, answers, declared, marks_of

# Where our answer was wrong, every edition accepts the right one too. A carried answer may happen to be that.
ALSO_RIGHT = {("power_change_a2", ".", "c"), ("least_power", ".", "c")}


@pytest.fixture(params=[f"{key}.{number + 1}" for key in KEYS for number in range(built_in(key).edition)])
def edition(request):
    key, number = request.param.split(".")
    pinned = json.loads((PINS / f"{request.param}.json").read_text(encoding="utf-8"))
    return built_in(key).in_edition(int(number)), pinned


def test_keys_units_and_points_stay(edition):
    assignment, pinned = edition
    assert len(pinned["methods"]) == len(assignment.methods)
    for method in pinned["methods"]:
        assert {"variant": method["variant"], **declared(assignment.task(method["variant"]).method)} == method


def test_every_variants_answers_stay(edition):
    assignment, pinned = edition
    assert [each["variant"] for each in pinned["answers"]] == list(assignment.variants)
    for each in pinned["answers"]:
        values = [value if isinstance(value, str) else pytest.approx(value, rel=2e-5) for value in each["values"]]
        assert answers(assignment.task(each["variant"])) == values, each["variant"]


def test_imperfect_works_keep_their_marks(edition):
    assignment, pinned = edition
    assert len({work["marks"]["score"] for work in pinned["works"]}) > 3
    for work in pinned["works"]:
        task, pinned_marks = assignment.task(work["variant"]), work["marks"]
        marks = marks_of(task, work)
        verdicts = zip(task.method.steps, marks["verdicts"], pinned_marks["verdicts"], strict=True)
        marks["verdicts"] = "".join(was if (key, now, was) in ALSO_RIGHT else now for key, now, was in verdicts)
        assert marks == pinned_marks, work
