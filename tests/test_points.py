"""Points for method and for accuracy: each kind of flawed work, on every variant."""

import pytest

from grader.judging.judgement import judge
from solutions.assignments import KEYS, built_in
from solutions.model.solver import Solution
from solutions.physics.dead_ends import DEAD_ENDS
from solutions.records.scoring import Marking, score
from solutions.records.step_results import Entry, Verdict
from tests.helpers import graded, in_turn, lost, marked, submission, task_for, with_verdict, worked


def tasks(key):
    return [task_for(key, variant) for variant in built_in(key).variants]


@pytest.mark.parametrize("key", KEYS)
def test_the_points_follow_the_rules_and_add_up_as_printed(key):
    for method in built_in(key).methods:
        points, accuracy = Marking().points(method), Marking().points_for_accuracy(method)
        lines = {}
        for step in method.steps.values():
            lines[step.line] = lines.get(step.line, 0) + points[step.key]
        assert sum(round(each, 1) for each in lines.values()) == pytest.approx(80)
        assert sum(round(each, 1) for each in accuracy.values()) == pytest.approx(20)
        assert max(lines.values()) <= 15
        assert all(points[key] or step.kind.worded for key, step in method.steps.items())
        assert sum(points[key] for key, step in method.steps.items() if step.kind.free) <= 10
        assert method.points.keys() == lines.keys()


def test_the_construction_has_thirty_points():
    points = Marking().points(task_for("pump-network", "1").method)
    assert sum(points[key] for key in ("flow_a", "flow_a2", "head_a2", "head_a3", "flow_b")) >= 30


@pytest.mark.parametrize("task", tasks("piston-duty"), ids=lambda task: task.variant)
def test_a_piston_duty_ranks_by_what_was_done(task):
    right = worked(task)
    assert marked(task, worked(task, theoretical_flow=right["theoretical_flow"] * 1.03))[1] in (85, 100)
    free = [key for key, step in task.method.steps.items() if step.kind.free]
    little = {key: right[key] for key in ("pump_type", "theoretical_flow", "head", "rated_head", *free)}
    assert marked(task, little)[1] == 45.7
    for keys in (["theoretical_flow"], ["theoretical_flow", "flow"]):
        marks, points = marked(task, right | {key: right[key] / 1000 for key in keys})
        assert (lost(marks), marks["theoretical_flow"].mistake, points) == (["theoretical_flow"], "answer_unit", 92.5)


def test_accuracy_is_judged_by_the_way_that_the_student_took():
    task = task_for("piston-duty", "9")
    # By the theoretical flow, 2 % off: 17 MPa · 43.8 l/s / 0.8.
    assert marked(task, worked(task, theoretical_flow=43.8, shaft_power=930.75))[1] == 85


@pytest.mark.parametrize("key", KEYS)
def test_an_efficiency_may_be_a_fraction_or_per_cent(key):
    task = tasks(key)[1]
    answers = worked(task)
    for name, step in task.method.steps.items():
        if step.symbol and "η" in str(step.symbol) and not step.options:
            answers[name] = answers[name] / 100 if step.unit.key == "%" else answers[name] * 100
    assert marked(task, answers)[1] == 100


def test_a_surplus_as_a_fraction_could_be_per_cent_and_earns_half():
    task = task_for("pump-selection", "example")
    assert marked(task, worked(task) | {"surplus": worked(task)["surplus"] / 100})[1] == pytest.approx(99.25, abs=0.051)


def test_flows_chosen_in_another_unit_cost_half_their_row():
    task = task_for("pump-network", "6")
    answers = worked(task)
    marks, points = marked(task, answers | {f"flow_{n}": answers[f"flow_{n}"] / 1000 for n in range(1, 6)})
    assert (lost(marks), points) == ([f"flow_{n}" for n in range(1, 6)], 99.5)
    assert marked(task, worked(task, flow_1=0.001))[1] == 100


def test_a_head_in_millimetres_is_no_usual_unit():
    task = task_for("piston-duty", "9")
    assert marked(task, worked(task) | {"head": 1_733_000})[1] == 80.3


@pytest.mark.parametrize(("variant", "factor"), in_turn(built_in("pump-network").variants, [0.7, 0.85]))
def test_guessed_points_fail_and_a_spoiling_slip_passes(variant, factor):
    task = task_for("pump-network", variant)
    right = worked(task)
    points = ("flow_a", "flow_a2", "head_a3", "flow_b")
    guessed = worked(task, **{key: right[key] * factor**power for key, power in zip(points, (1, 2, 3, 4), strict=True)})
    assert marked(task, guessed)[1] < 60
    # So large a static head that the working point moves by this factor.
    solution, flow = Solution(task), factor * right["flow_a"] / 1000
    extra = solution("pump_curve")(flow) - solution("network")(flow)
    try:
        spoilt = worked(task, piezometric_head=right["piezometric_head"] + extra)
    except DEAD_ENDS:
        return
    if abs(spoilt["flow_a2"] / right["flow_a2"] - 1) > 0.1 and extra < 90 * right["piezometric_head"]:
        assert 65 <= marked(task, spoilt)[1] <= 88


@pytest.mark.parametrize("task", tasks("control-valve"), ids=lambda task: task.variant)
@pytest.mark.parametrize("source", [0, 3])
def test_a_table_of_one_pasted_column_earns_nothing(task, source):
    answers = worked(task)
    answers |= {cell.key: answers[row[source].key] for row in task.method.rows.values() for cell in row}
    marks, points = marked(task, answers)
    assert set(lost(marks)) == set(task.method.tables)
    assert points < 55


@pytest.mark.parametrize("task", tasks("fan-selection")[::7], ids=lambda task: task.variant)
def test_a_flow_left_in_cubic_metres_an_hour_is_charged_once(task):
    right = worked(task)
    slipped = {"specific_speed": 60, "power": 3600, "final_specific_speed": 60}
    marks, _ = marked(task, right | {key: right[key] * factor for key, factor in slipped.items()})
    assert [marks[key].verdict for key in slipped] == ["wrong", "carried", "carried"]
    assert lost(marks) == ["specific_speed", "motor"]
    assert marks["motor"].mistake == "against_own_value"


@pytest.mark.parametrize(("rating", "right"), [(1000, True), (1120, True), (900, False), (1250, False), (1005, False)])
def test_a_motor_may_be_rounded_up_to_a_standard_rating(rating, right):
    task = task_for("piston-duty", "9")
    answers = worked(task, reserve=1.1)  # 1.1 · 821.3 kW / 0.95 = 951 kW
    assert (marked(task, answers | {"rated_power": rating})[1] == 100) is right
    assert (marked(task, answers | {"power": rating, "rated_power": rating})[1] == 100) is right


@pytest.mark.parametrize(
    ("key", "variant", "step", "value", "slip"),
    [
        ("piston-duty", "9", "theoretical_flow", 14.31, "one_cylinder"),  # π·0.18²/4 · 0.25 · 135/60
        ("piston-duty", "9", "theoretical_flow", 42.19, "rounded_area"),  # 3 · 0.025 · 0.25 · 135/60
        ("piston-duty", "9", "shaft_power", 2957, "input_unit"),  # 17 MPa · 139.1 m³/h, taken for l/s, over 0.8
        ("piston-drills", "example", "cylinder_flow_b", 60, "cylinders_forgotten"),  # 216/3.6
        ("control-valve", "8", "local_losses_1", 1.75, "elbows_counted_once"),  # 0.5 + 0.05 + 1.2
    ],
)
def test_slips_are_named(key, variant, step, value, slip):
    task = task_for(key, variant)
    assert marked(task, worked(task) | {step: value})[0][step].mistake == slip


def test_the_number_of_pumps_follows_the_peak_inflow():
    for variant, counts in (("2", (1, 3)), ("4", (2, 5))):  # The peak of variant 4 takes one pump over 24 hours.
        answers = worked(task_for("mine-drainage", variant))
        assert (answers["working_pumps"], answers["pump_count"]) == counts


def test_two_small_slips_are_no_sign_of_other_data():
    task = task_for("piston-duty", "9")
    answers = worked(task, theoretical_flow=43.9, head=1765)
    judged = judge(task, {key: Entry(value) for key, value in answers.items()}, Marking())
    assert not judged.doubts and "flow" in with_verdict(judged.step_results, Verdict.CARRIED)


def test_the_setting_moves_points_between_method_and_accuracy():
    task = task_for("piston-speed", "1")
    answers = worked(task, head=2 * worked(task)["head"])
    # The head has 13 of 80 parts, and spoils one of the two main answers.
    assert [marked(task, answers, Marking(accuracy_points=each))[1] for each in (0, 20, 60)] == [83.8, 77, 63.5]
    assert graded(submission(task, answers, marking=Marking(accuracy_points=60))).score == 63.5


def test_a_step_that_the_instructor_accepts_spoils_nothing():
    task = task_for("piston-speed", "1")
    marks, _ = marked(task, worked(task, head=2 * worked(task)["head"]))
    assert [score(marks, task.method, Marking(), {"head": share}) for share in (0.5, 1)] == [83.5, 100]


@pytest.mark.parametrize(
    ("key", "step", "typed"),
    [
        ("piston-speed", "shaft_power", lambda kw: f"{kw:.2f} kJ/s"),
        ("piston-speed", "shaft_power", lambda kw: f"{1000 * kw:.0f} Дж/с"),
        ("piston-speed", "power", lambda kw: f"{kw / 0.7355:.2f} л.с."),
        ("piston-speed", "power", lambda kw: f"{kw / 0.7355:.2f} к. с."),
        ("piston-speed", "swept_volume", lambda litres: f"{litres:.2f} л/ход"),
        ("piston-speed", "speed", lambda rpm: f"{rpm:.1f} дв.ход/мин"),
        ("piston-speed", "speed", lambda rpm: f"{rpm:.1f} подв. ходів/хв"),
        ("piston-speed", "head", lambda m: f"16+63+2,7 = {m:.1f}".replace(".", ",")),
        ("piston-speed", "head", lambda m: f"H = h + h2 + 2,7 = 16 + 63 + 2,7 ≈ {m:.1f} м"),
        ("piston-speed", "power", lambda kw: f"{1000 * kw:.0f} Вт = {kw:.2f} кВт"),
        ("pump-network", "reynolds_1_2", lambda re: f"{re / 1000:.3f}"),
    ],
)
def test_typed_forms_are_read_from_the_second_edition_on(key, step, typed):
    for edition, read in ((2, True), (1, False)):
        task = built_in(key).in_edition(edition).task("1")
        answers = worked(task)
        assert (graded(submission(task, answers | {step: typed(answers[step])})).score == 100) is read


@pytest.mark.parametrize("typed", ["Q = 5; H = {}", "Q = 5, H = {}", "Q = 5 H = {}", "Q = 5 л/с H = {}", "{} ="])
def test_two_answers_in_a_cell_stay_unreadable(typed):
    task = task_for("piston-speed", "1")
    answers = worked(task)
    result = graded(submission(task, answers | {"head": typed.format(round(answers["head"], 1))}))
    assert result.step_results["head"].verdict == "unreadable"


@pytest.mark.parametrize("key", KEYS)
def test_the_newest_edition_keeps_the_keys_units_and_answers_of_the_first(key):
    for task in tasks(key)[::5]:
        first = built_in(key).in_edition(1).task(task.variant)
        assert first.given == task.given
        kept = {name: value for name, value in Solution(first).answers().items() if name not in ("duty", "final_type")}
        assert kept.items() <= Solution(task).answers().items()
        assert all(step.unit == task.method.steps[name].unit for name, step in first.method.steps.items())
