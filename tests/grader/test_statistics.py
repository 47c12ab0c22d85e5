import pytest

from generator.exports.class_report import class_report
from grader.statistics import Work, class_results
from solutions.assignments import KEYS, built_in
from solutions.records.step_results import Entry, StepResult, Verdict
from templates.language import Language
from tests.helpers import marked, pdf_text, task_for, worked

TASK = task_for("pump-network", "1")


def work(variant="1", task=TASK, **verdicts):
    marks = {key: StepResult(Verdict(verdicts.get(key, "correct")), Entry()) for key in task.method.steps}
    return Work(variant, task.method, marks, 50.0)


def results(works):
    return class_results(TASK.assignment, works, len(works))


@pytest.mark.parametrize(
    ("wrong", "others", "verdict", "named"),
    [(6, 4, "correct", True), (5, 5, "correct", False), (9, 0, "correct", False), (9, 9, "missing", False)],
)
def test_a_step_is_suspected_only_on_enough_answers(wrong, others, verdict, named):
    found = results([work(power_a="wrong")] * wrong + [work(power_a=verdict)] * others).suspects
    assert [(each.step.step.key, each.variant) for each in found] == [("power_a", "")] * named


@pytest.mark.parametrize(("own", "elsewhere", "named"), [(3, 0, True), (2, 0, False), (3, 15, False)])
def test_a_variant_is_suspected_only_if_it_stands_out(own, elsewhere, named):
    rest = [work(power_a="wrong")] * elsewhere + [work()] * (50 - elsewhere)
    found = results([work("7", power_a="wrong", new_speed="carried")] * own + rest).suspects
    assert [(each.step.step.key, each.variant) for each in found] == [("power_a", "7")] * named


def test_a_row_is_as_good_as_its_worst_cell():
    first, second, *_rest = next(iter(TASK.method.rows.values()))
    found = results([work(), work(**{first.key: "carried"}), work(**{first.key: "missing", second.key: "wrong"})])
    row = next(each for each in found.steps if each.step is first)
    assert (row.correct, row.carried, row.wrong, row.missing) == (1, 1, 1, 0)
    assert found.numbered_as_sheets


def test_a_repeated_mistake_counts_its_student_once():
    answers = worked(TASK)
    marks, score = marked(TASK, answers | {key: answers[key] / 9.81 for key in ("power_a", "power_a1")})
    (mistake,) = results([Work("1", TASK.method, marks, score), work()]).mistakes
    assert (mistake.students, len(mistake.steps)) == (1, 2)


@pytest.mark.parametrize("key", KEYS)
@pytest.mark.slow
def test_every_assignment_has_a_report(key):
    assignment = built_in(key)
    works = [work(variant, task_for(key, variant)) for variant in list(assignment.variants)[:20]]
    found = class_results(assignment, works, len(works))
    assert sum(each.correct for each in found.steps) == sum(max(each.method.numbers.values()) for each in works)
    assert "Как выполнен каждый шаг" in pdf_text(class_report([found], Language("ru")))
