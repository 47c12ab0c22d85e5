"""Fresh variants: what holds for every assignment's draws, and what each one's ranges promise."""

from functools import cache
from itertools import combinations

import pytest

from benchmarks.fresh import honest_faults, separated
from generator.handout.sheet import task_sheet
from solutions.assignments import KEYS, built_in
from solutions.assignments.control_valve.lines import CONES, LINES
from solutions.model.assignment import Assignment
from solutions.model.fresh import draw_tasks, is_valid
from solutions.model.method import Method
from solutions.model.solver import Solution, solve
from solutions.model.steps import YES_NO, Draw
from solutions.physics.hydraulics import mean_velocity
from solutions.records.task_code import decode, encode
from tests.helpers import graded, identity_for, pdf_text, submission
from variants.loading import load_table
from variants.messages import InputError, _

SEEDS = [f"student {number}" for number in range(8)]
every_assignment = pytest.mark.parametrize("key", KEYS)


@cache
def drawn(key):
    return list(draw_tasks(built_in(key), SEEDS))


def givens(tasks):
    return [task.given for task in tasks]


def doubling(sides):
    """An assignment with one given, which is 100 in its one printed variant."""
    work = Method(statement=[])
    work.given("side", "a", "m", "Side", fresh=sides)
    work.section("Twice")
    work.computed("b", "m", "Twice", "2 <side>", key="twice")(lambda side: 2 * side)
    return Assignment("doubling", _("yes"), _("no"), work, lambda: {"1": {"side": 100}}, main_answers=("twice",))


@every_assignment
def test_ranges_checks_and_main_answers_are_declared(key):
    assignment = built_in(key)
    assert assignment.main_answers
    for method in assignment.methods:
        assert [name for name, each in method.givens.items() if (each.default is None) != bool(each.fresh)] == []
        assert set(assignment.main_answers) <= set(method.steps)
        assert all(step.options is YES_NO for step in method.steps.values() if step.check)


@every_assignment
def test_draws_pass_the_checks_and_stand_apart(key):
    tasks = drawn(key)
    for task in tasks:
        solution = solve(task)
        assert solution.notes() == []
        assert all(solution(name) == "yes" for name, step in task.method.steps.items() if step.options is YES_NO)
        assert not any(row.items() <= task.given.items() for row in task.assignment.variants.values())
    assert len({task.variant for task in tasks}) == separated(tasks) == len(SEEDS)
    # `separated` measures as the draw itself does, so look at the answers too.
    main = [[solve(task)(name) for name in task.assignment.main_answers] for task in tasks]
    assert not any(first == pytest.approx(second, rel=0.01) for first, second in combinations(main, 2))


@every_assignment
def test_givens_are_round_and_within_their_ranges(key):
    for task in drawn(key):
        rows = [row for row in task.assignment.variants.values() if task.assignment.method_for(row) is task.method]
        known = {**task.given, "drawn": task.given.get, "printed": rows[0]}
        for name, given in task.method.givens.items():
            assert task.given[name] in (list(given.fresh.apply(known.get)) if given.fresh else [given.default]), name
            assert not given.fresh or float(f"{task.given[name]:.3g}") == task.given[name], name


@every_assignment
def test_the_same_seeds_draw_the_same_and_a_late_student_joins_them(key):
    *early, late = drawn(key)[:3]
    assert givens(draw_tasks(built_in(key), SEEDS[2:3], taken=early)) == [late.given]


@every_assignment
def test_a_task_prints_travels_in_its_workbook_and_is_marked(key):
    task = drawn(key)[0]
    back = decode(encode(identity_for(task))).task(task.assignment)
    assert (back.variant, back.given, back.datasets) == (task.variant, task.given, task.datasets)
    result = graded(submission(task, solve(task).answers()))
    assert (result.status, result.score) == ("graded", 100)
    assert task.variant in pdf_text(task_sheet(task, identity_for(task)))


@every_assignment
def test_an_honest_student_loses_nothing(key):
    assert [honest_faults(task, "honest") for task in drawn(key)[:3]] == [[]] * 3


def test_a_seed_draws_the_same_on_every_platform():
    assert [task.variant for task in drawn("piston-speed")[:2]] == ["F-CYN7EY", "F-H3R4DZ"]


@pytest.mark.parametrize(("side", "valid"), [(100, True), (40, False), (300, False)])
def test_a_task_with_an_audit_note_or_a_failed_check_is_not_valid(side, valid):
    work = Method(statement=[])
    work.given("side", "a", "m", "Side")
    work.section("All")
    work.conclusion("Long enough", key="enough", check=True)(lambda side: side > 50)
    work.audit(lambda side: _("no") if side > 200 else None)
    assert is_valid(Assignment("toy", _("yes"), _("no"), work, lambda: {"1": {"side": side}}).task("1")) == valid


def test_a_control_valve_line_keeps_its_shape():
    assignment = built_in("control-valve")
    tasks = list(draw_tasks(assignment, [str(number) for number in range(120)]))
    assert {task.given["line"] for task in tasks} == set(range(1, 18))
    for task in tasks:
        given, line = task.given, LINES[task.given["line"]]
        printed = assignment.variants[str(line.number)]
        rises = [row["end_level"] - row["start_level"] for row in (given, printed)]
        assert rises[0] * rises[1] > 0 or rises == [0, 0]
        assert all(given[CONES[part].wide] > given[CONES[part].narrow] for part in line.cones)
        assert 1.5 < mean_velocity(solve(task)("max_flow"), min(given["bore_1"], given["bore_2"]) / 1000) < 6


def test_constants_apply_where_the_method_has_them():
    assignment = built_in("piston-speed")
    (task,) = draw_tasks(assignment, ["a"], constants={"density": 1020, "shock_factor": 1})
    assert task.given["density"] == 1020
    assert "shock_factor" not in task.given
    with pytest.raises(InputError, match="density cannot be"):
        list(draw_tasks(assignment, ["a"], constants={"density": -1}))


def test_a_taken_task_is_not_drawn_again():
    first = drawn("piston-speed")[0]
    (second,) = draw_tasks(first.assignment, SEEDS[:1], taken=[first])
    assert separated([first, second]) == 2


def test_a_narrow_range_gives_the_most_distant_draw_and_then_runs_out():
    tasks = draw_tasks(doubling(Draw(100, 101, 0.5)), SEEDS)
    assert [next(tasks).given["side"], next(tasks).given["side"]] == [101, 100.5]
    with pytest.raises(InputError, match="doubling: none of"):
        next(tasks)


def test_a_catalogue_with_nothing_suitable_is_reported():
    def load(name):
        return load_table(name).where(lambda row: row["bore"] < 30)

    with pytest.raises(InputError, match="catalogues"):
        list(draw_tasks(built_in("control-valve"), ["a"], load=load))


def test_answers_to_other_data_go_to_review_and_one_slip_does_not():
    mine = built_in("mine-drainage")
    own, other = (
        mine.task("1", {"geometric_head": head, "normal_inflow": normal, "peak_inflow": peak})
        for head, normal, peak in ((335, 175, 215), (415, 235, 305))
    )
    copied = graded(submission(own, solve(other).answers()))
    assert copied.status == "review"
    assert "do not follow from this task's data" in copied.messages[0].message
    # 24·175/20 is 210 m³/h.
    slipped = graded(submission(own, Solution(own, {"min_flow": 231 / 3600}).answers()))
    assert (slipped.status, slipped.step_results["min_flow"].verdict) == ("graded", "wrong")
