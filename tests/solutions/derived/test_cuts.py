"""Sections alone and dropped, bundles, and the levels of guidance."""

from pathlib import Path

import pytest

from benchmarks.fairness import judged_answers
from benchmarks.students import Student
from generator.handout.sheet import task_sheet
from hydrograde.authoring import verifying
from solutions.assignments import KEYS, built_in
from solutions.derived.building import assignment_from
from solutions.derived.recipe import Portion, Recipe
from solutions.derived.selecting import fullest
from solutions.figures.chart_pages import pages_to_draw_on
from solutions.model.assignment import SourceFile
from solutions.model.fresh import draw_tasks
from solutions.model.guidance import Guidance
from solutions.model.solver import solve
from solutions.records.identity import Identity
from solutions.records.scoring import Marking
from solutions.records.task_code import decode, encode
from templates.language import Language
from tests.helpers import EXHAUSTIVE, marked, pdf_text


def derived(*sources, **fields):
    """It has its first source's key, by which simulated students know their way round a chart."""
    parts = [each.partition(":") for each in sources]
    portions = tuple(
        Portion(key, built_in(key).edition, tuple(filter(None, it.split(",")))) for key, _colon, it in parts
    )
    return assignment_from(Recipe(portions[0].assignment, portions, **fields), built_in, SourceFile(Path(), b""))


def cuts(key):
    numbers = [str(number) for number in range(1, len(fullest(built_in(key)).sections) + 1)]
    return [*numbers, *(",".join(each for each in numbers if each != dropped) for dropped in numbers)]


def faults(assignment, variant):
    solution = solve(assignment.task(variant))
    return [str(fault) for check in (*verifying.CHECKS, verifying.key_prints) for fault in check(solution, Language())]


def sheet(assignment):
    task = assignment.task(next(iter(assignment.variants)))
    return pdf_text(task_sheet(task, Identity.of(task)))


def lost_by_an_honest_student(task, seed):
    judged = judged_answers(task, Student(task, seed).answers())
    return [*judged.doubts, *(key for key, each in judged.step_results.items() if each.verdict != "correct")]


@pytest.mark.parametrize("key", KEYS)
@pytest.mark.parametrize("count", [pytest.param(1, marks=pytest.mark.slow), pytest.param(100, marks=EXHAUSTIVE)])
def test_every_section_alone_or_dropped_passes_verify(key, count):
    for parts in cuts(key):
        assignment = derived(f"{key}:{parts}")
        for variant in list(assignment.variants)[:count]:
            assert (parts, variant, faults(assignment, variant)) == (parts, variant, [])
            assert not lost_by_an_honest_student(assignment.task(variant), variant)


def test_what_a_kept_step_needs_is_given_and_the_rest_is_gone():
    assignment, whole = derived("pump-network:3"), solve(built_in("pump-network").task("7")).answers()
    task = assignment.task("7")
    assert task.given["flow_a"] == float(f"{whole['flow_a']:.4g}") and "power_a" not in task.given
    assert solve(task).answers() == pytest.approx({key: whole[key] for key in task.method.steps}, rel=2e-3)
    assert (list(task.method.drawings), sum(Marking().points(task.method).values())) == (
        ["point_a1"],
        pytest.approx(80),
    )
    assert not [each for each in ("Reynolds", "Length of pipe", "loss curve") if each in sheet(assignment)]


def test_a_dropped_choice_of_pump_is_the_references():
    source, assignment = built_in("mine-drainage"), derived("mine-drainage:5")
    for variant in source.variants:
        task = assignment.task(variant)
        assert task.given["pump"] == solve(source.task(variant))("pump") and len(pages_to_draw_on(task)) == 1
    assert decode(encode(Identity.of(task))).given == task.given


def test_a_choice_that_givens_follow_from_is_no_longer_free():
    task = derived("mine-drainage:1,3,4,5").task("3")
    other = next(each for each in solve(task).options(task.method.steps["pump"]) if each != task.given["pump_taken"])
    marks, score = marked(task, solve(task).answers() | {"pump": other})
    assert (marks["pump"].verdict, Marking().points(task.method)["pump"], score) == ("wrong", 0, 100)


def test_a_cut_with_no_main_answer_keeps_the_newest_rules():
    assert derived("pump-network:1").methods[0].awards_accuracy


def test_a_bundle_is_one_task_with_fresh_data():
    assignment = derived("pump-network:2", "piston-speed", "fan-selection:1,2,3", "control-valve:1,2")
    own = {key: value for key, value in solve(assignment.task("11")).answers().items() if key.startswith("p2_")}
    assert own == {f"p2_{key}": value for key, value in solve(built_in("piston-speed").task("11")).answers().items()}
    assert not faults(assignment, "11")
    assert len({task.variant for task in draw_tasks(assignment, "abc")}) == 3


def test_rewording():
    text = sheet(derived("piston-speed", title="Our $5 <b>", statement="Find it.", labels={"head": "Lift"}))
    assert all(each in text for each in ("Our $5 <b>", "Find it.", "Lift"))


@pytest.mark.parametrize("key", KEYS)
@pytest.mark.parametrize("level", [Guidance.STEPS, Guidance.ANSWERS])
@pytest.mark.parametrize("count", [8, pytest.param(1000, marks=EXHAUSTIVE)])
def test_honest_work_loses_nothing_at_any_level(key, level, count):
    assignment = built_in(key).guided(level)
    variants = list(assignment.variants)
    assert not faults(assignment, variants[0])
    for number in range(count):
        task = assignment.task(variants[number * 7 % len(variants)])
        assert (number, lost_by_an_honest_student(task, number)) == (number, [])


def test_each_level_shows_less():
    formulas, steps, answers = (sheet(built_in("piston-speed").guided(level)) for level in Guidance)
    assert (
        formulas.count("=") > 6 and steps.count("=") < 2 and "Swept" in steps.title() and "Swept" not in answers.title()
    )
    task = built_in("piston-speed").guided(Guidance.ANSWERS).task("1")
    assert list(task.method.steps) == ["speed", "power"] and len(answers) < len(steps)
    right = solve(task).answers()
    assert marked(task, right | {"power": right["power"] * 1.1})[1] == 50
    assert encode(Identity.of(task)).startswith("HG3.") and decode(encode(Identity.of(task))).guidance == "answers"
