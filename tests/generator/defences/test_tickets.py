"""The questions of the defence, on all nine assignments."""

import math
from collections import Counter
from dataclasses import replace
from functools import cache

import pytest

from benchmarks.defence import rules_of_thumb, solved_again
from generator.defences.tickets import Candidate, practice, ticket
from generator.defences.wording import worded
from generator.formulas.notation import plain
from solutions.assignments import KEYS, built_in
from solutions.model.solver import solve
from templates.language import Language
from tests.helpers import marked, task_for, worked


@cache
def candidate(key, student, secret="sample secret"):
    variants = list(built_in(key).variants)
    task = task_for(key, variants[7 * student % len(variants)])
    return Candidate(task, marked(task, worked(task))[0], secret, student)


@pytest.mark.parametrize("key", KEYS)
def test_a_class_gets_three_kinds_in_three_languages_and_no_fixed_reply_pays(key):
    replies = Counter()
    for student in range(1, 9):
        who = candidate(key, student)
        compute, predict, _explain = questions = ticket(who, 0)
        assert [each.kind for each in questions] == ["compute", "predict", "explain"]
        assert solved_again(who.task, predict) == predict.answer
        assert not any(f"<{key}>" in who.task.method.steps[predict.step].ways[0].formula for key in predict.changed)
        assert not {predict.step, *predict.changed} <= {compute.step, *compute.values}
        assert not compute.accepts(float(who.step_results[compute.step].taken))
        replies[predict.answer] += 1
        for each in questions:
            texts = [plain(" ".join(worded(each, who.task, Language(code)).lines)) for code in ("en", "ru", "uk")]
            assert len(set(texts)) == 3 and not set("".join(texts)) & set("\\{}<$")
    assert max(replies.values()) <= 0.55 * 8


@pytest.mark.parametrize("key", KEYS)
def test_each_bank_has_twelve_questions_on_steps_that_exist(key):
    assignment = built_in(key)
    assert len({each.question for each in assignment.questions}) >= 12
    lines = {name for method in assignment.methods for step in method.steps.values() for name in (step.key, step.line)}
    assert {each.step for each in assignment.questions} <= lines


@pytest.mark.parametrize("key", ["piston-speed", "pump-network", "fan-selection"])
def test_practice_is_never_a_ticket_and_a_retake_is_new(key):
    who = candidate(key, 2)
    first = ticket(who, 0)
    second = ticket(who, 1, first)
    assert ticket(who, 0) == first
    assert not {each.topic for each in first} & {each.topic for each in second}
    practised = {each.topic for number in range(5) for each in practice(who, number)}
    assert len(practised) > 3 and not practised & {each.topic for each in first + second}
    assert ticket(candidate(key, 2, "another course"), 0) != first


def test_a_wrong_step_is_asked_first_with_the_students_own_numbers():
    task = task_for("pump-selection", "09")
    marks = marked(task, worked(task, pump_head=77.7))[0]
    for student in range(1, 6):
        compute = ticket(Candidate(task, marks, "sample secret", student, {"reduced_speed"}), 0)[0]
        assert compute.step == "reduced_speed" and 77.7 in compute.values.values()
        speed, needed, head = ({**compute.values, **compute.changed}[key] for key in compute.values)
        assert math.isclose(compute.answer, speed * math.sqrt(needed / head), rel_tol=1e-3)


@pytest.mark.slow
@pytest.mark.parametrize("key", ["fan-selection", "piston-drills"])
def test_no_rule_of_thumb_pays(key):
    shares = rules_of_thumb(key)
    assert max(shares[rule] for rule in ("step", "given", "unrelated")) < 0.55


def tickets(key, count=40):
    variants = list(built_in(key).variants)
    for student in range(1, count):
        task = task_for(key, variants[7 * student % len(variants)])
        yield task, ticket(Candidate(task, {}, "sample secret", student), 0)


@pytest.mark.slow
def test_a_changed_pump_is_sound():
    for task, (compute, predict, _explain) in tickets("pump-selection"):
        values = {**compute.values, **compute.changed, compute.step: compute.answer}
        assert values.get("reduced_speed", 0) <= values.get("rated_speed", 2900)
        assert values.get("design_head", 0) <= values.get("pump_head", math.inf)
        assert 950 < values.get("density", 1000) <= 1000
        after = solve(replace(task, given={**task.given, **predict.changed}))
        assert after("reduced_speed") <= after("rated_speed")


@pytest.mark.slow
def test_a_mine_keeps_its_stages_and_says_so():
    asked = 0
    for task, (compute, predict, _explain) in tickets("mine-drainage"):
        assert compute.step.rstrip("_123456") not in ("head_per_stage", "pipeline_head", "resistance", "working_head")
        if "geometric_head" in predict.changed and predict.step in ("working_flow", "normal_hours", "motor_power"):
            asked += 1
            after = solve(replace(task, given={**task.given, **predict.changed}))
            assert after("stages") == solve(task)("stages")
            assert "“Number of stages” stays too" in worded(predict, task, Language("en")).lines[0]
    assert asked


@pytest.mark.slow
@pytest.mark.parametrize("key", ["pump-network", "control-valve"])
def test_a_question_to_explain_fits_the_variant(key):
    for task, (*_others, explain) in tickets(key):
        assert explain.step in {*task.method.steps, *task.method.rows}
        assert task.given.get("flow_change", 0) <= 0 or explain.step not in ("head_a1", "least_power")
