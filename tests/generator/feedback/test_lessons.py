"""Feedback that teaches, and sheets with no empty page."""

import io
import re
from pathlib import Path

import pytest
from pypdf import PdfReader

from generator.feedback.lessons import lessons, misread_charts
from generator.feedback.pdf import feedback
from generator.formulas.notation import PLACEHOLDER
from generator.formulas.one_line import in_a_line
from generator.formulas.values import evaluate
from generator.handout.sheet import task_sheet
from solutions.assignments import KEYS, built_in
from templates.language import LANGUAGES, Language
from tests.helpers import graded, identity_for, pdf_text, sampled, submission, task_for, worked

DUTY = task_for("piston-duty", "9")


def taught(task, answers, code="en", released=False):
    return lessons(task, graded(submission(task, answers)), Language(code), released=released)


def test_a_lost_step_shows_its_points_its_slip_and_the_students_own_numbers():
    found = taught(DUTY, worked(DUTY, theoretical_flow=14.31, shaft_power=500), "ru")
    flow, power = found.lost_steps
    assert (flow.number, flow.lost, flow.causes) == (2, 15, ["Похоже, учтён только один цилиндр."])
    assert not flow.working, "The student puts this formula together."
    assert power.working[1].startswith("$N$ = (0,012879 · 1000 · 9,81 · 1732,93)/(1000 · 0,8)")
    assert found.lost_for_accuracy == 13.3


@pytest.mark.parametrize("key", KEYS)
def test_what_was_lost_adds_up_to_the_score(key):
    task = task_for(key, next(iter(built_in(key).variants)))
    result = graded(submission(task, dict(list(worked(task).items())[::3])))
    found = lessons(task, result, Language(), released=False)
    total = sum(each.lost for each in found.lost_steps) + found.lost_for_accuracy
    assert result.score == pytest.approx(100 - total, abs=0.12)


def test_a_step_left_out_stays_a_symbol():
    (_flow, power, *_later) = taught(DUTY, worked(DUTY) | {"flow": None, "shaft_power": 77}).lost_steps
    assert power.working[1].startswith("$N$ = ($Q$ · 1000")


def test_a_formula_that_is_the_task_waits_for_release():
    task = task_for("control-valve", "8")
    answers = worked(task) | {"local_losses_1": 9.0}
    assert [bool(taught(task, answers, released=each).lost_steps[0].working) for each in (False, True)] == [False, True]


def test_a_lost_reading_is_drawn_with_the_students_point_alone():
    task = task_for("pump-network", "6")
    result = graded(submission(task, worked(task, flow_a=15.0)))
    (chart,) = misread_charts(task, result.step_results)
    assert [(point.x, point.label) for point in chart.points] == [(0.015, "12")] and not chart.bands
    text = pdf_text(feedback(task, result, Language()))
    assert "The dots are your readings" in text and "19.37" not in text
    assert text.index("Main answers") < text.index("Where the points went") < text.index("Reynolds")


def test_no_chart_tells_which_machine_was_the_right_one():
    task = task_for("fan-selection", "47")
    answers = worked(task) | {"fan_pressure": 100.0}
    assert len(misread_charts(task, graded(submission(task, answers)).step_results)) == 1
    del answers["fan"]
    assert misread_charts(task, graded(submission(task, answers)).step_results) == []


@pytest.mark.parametrize("key", KEYS)
def test_a_formula_in_a_line_has_the_value_of_the_printed_one(key):
    formulas = {way.formula for each in built_in(key).methods for s in each.steps.values() for way in s.ways}
    for formula in filter(None, formulas):
        values = {name: 1.5 + place / 4 for place, name in enumerate(PLACEHOLDER.findall(formula))}
        line = in_a_line(formula, lambda name, values=values: str(values[name]), Language())
        line = re.sub("[²³⁴⁵]", lambda power: f"^{'  ²³⁴⁵'.index(power[0])}", re.sub(r"√([\d.]+)", r"√(\1)", line))
        python = line.replace("·", "*").replace("−", "-").replace("√", "sqrt")
        if "sqrt(−" not in line and "√((−" not in line and "√(−" not in line:
            assert evaluate(python) == pytest.approx(evaluate(formula, **values)), line


@pytest.mark.parametrize("code", sampled(LANGUAGES, ["uk"]))
@pytest.mark.parametrize("key", KEYS)
@pytest.mark.slow
def test_no_page_of_a_sheet_is_nearly_empty(key, code):
    task = task_for(key, list(built_in(key).variants)[8])
    for page in PdfReader(io.BytesIO(task_sheet(task, identity_for(task, code)))).pages:
        heights = []
        page.extract_text(visitor_text=lambda text, cm, tm, *_font, seen=heights: seen.append(cm[5] + tm[5]))
        lowest = min(height for height in heights if height > 39)
        assert lowest < 0.72 * float(page.mediabox.height)


def test_a_formula_says_which_unit_to_convert():
    fan = task_for("fan-selection", "47")
    assert pdf_text(task_sheet(fan, identity_for(fan))).count("Units in this formula: Q, m³/s.") == 3


def test_dashed_curves_are_promised_only_where_the_chart_has_them():
    tasks = [task_for("pump-network", variant) for variant in ("1", "23")]
    texts = [pdf_text(task_sheet(task, identity_for(task))) for task in tasks]
    assert ["(dashed)" in text for text in texts] == [True, False]
    assert not any("not needed" in text or "Bore of the throttle" in text for text in texts)


def test_with_no_course_a_workbook_is_answered_in_its_own_language(cli):
    for code in ("uk", "ru"):
        Path(f"{code}.xlsx").write_bytes(submission(DUTY, worked(DUTY, head=17000), language=code, name=code))
    told = cli("check", "uk.xlsx")
    assert "Втрачено балів: 13" in told and "ККД передачі" not in told
    assert "Points lost: 13" in cli("check", "uk.xlsx", "--lang", "en")
    cli("grade", "uk.xlsx", "ru.xlsx", "--out", "out")
    russian, ukrainian = (pdf_text(path.read_bytes()) for path in sorted(Path("out/feedback").iterdir()))
    assert "Основные ответы" in russian and "Основні відповіді" in ukrainian


def test_help_headings_are_translated(cli):
    for command in ([], ["check"], ["student", "edit"], ["serve"]):
        text = cli(*command, "--help", "--lang", "ru")
        assert text.startswith("Использование:")
        assert not re.search("Usage|Options|OPTIONS|Arguments|Commands|required|default|Show this", text)
