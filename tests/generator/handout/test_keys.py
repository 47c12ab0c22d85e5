from pathlib import Path

import pytest

from grader.judging.bands import charts_with_bands
from hydrograde.issuing.keys import key_pdf
from hydrograde.results.files import feedback_pdf
from solutions.assignments import KEYS, built_in
from solutions.records.scoring import Marking
from templates.language import Language
from tests.helpers import graded, identity_for, pdf_text, sampled, submission, task_for, worked


def variants(step):
    return [
        (key, variant) for key in KEYS for variant in (*list(built_in(key).variants)[6::step], *built_in(key).examples)
    ]


@pytest.mark.parametrize(("key", "variant"), sampled(dict.fromkeys(variants(100) + variants(40)), variants(100)))
@pytest.mark.slow
def test_a_key_has_every_result(key, variant):
    task, say = task_for(key, variant), Language("uk")
    text = pdf_text(key_pdf(identity_for(task), say)).replace(" ", "")
    for name, value in worked(task, **task.pinned).items():
        if isinstance(value, float) and 1e-4 < abs(value) < 1e7:
            assert say.number(abs(value)) in text, name


def test_a_key_puts_numbers_in_and_shows_both_ways(cli):
    (path,) = cli("key", "pump-network", "6", "--out", "keys", "--json")
    text = pdf_text(Path(path).read_bytes()).replace(" ", "")
    # The manual's power at A2, and that with the spill: 32.48 l/s at 44.64 m and 67.3 %.
    assert "0.01619⋅44.64⋅998⋅9.81" in text
    assert "11.61kW" in text
    assert "21.09kW" in text


def test_a_courses_keys_are_for_its_students(cli):
    Path("roster.csv").write_text("name,variant\nSample A,3\nSample B,4", encoding="utf-8")
    cli("issue", "piston-speed", "roster.csv", "--course", "course")
    (path,) = cli("key", "piston-speed", "4", "--course", "course", "--out", "keys", "--json")
    assert "Sample B" in pdf_text(Path(path).read_bytes())
    assert "3, 4" in cli("key", "piston-speed", "5", "--course", "course", "--out", "keys", status=2)


@pytest.mark.parametrize("key", KEYS)
def test_released_feedback_draws_every_reading_inside_its_band(key):
    task = task_for(key, list(built_in(key).variants)[5])
    result = graded(submission(task, worked(task)))
    charts = charts_with_bands(task, result.step_results, Marking())
    assert sum(len(chart.bands) for chart in charts) == sum(bool(step.place) for step in task.method.steps.values())
    assert bool(charts) != key.startswith("piston")
    for chart in charts:
        for band, point in zip(chart.bands, chart.points, strict=True):
            assert band.start[0] <= point.x <= band.end[0]
            assert band.start[1] <= point.y <= band.end[1]
    assert "Expected values" in pdf_text(feedback_pdf(result, Language(), released=True))


def test_expected_values_show_only_once_released():
    task = task_for("pump-network", "6")
    result = graded(submission(task, worked(task, flow_a=16.0)))
    assert "19.38" in pdf_text(feedback_pdf(result, Language(), released=True))
    assert "19.38" not in pdf_text(feedback_pdf(result, Language(), released=False))
