"""The product agrees with an independent model after every act of a random semester, and every view agrees with it.

HYDROGRADE_SEQUENCES says how many to run, and HYDROGRADE_SEED which.
"""

import inspect
import os
import textwrap

import pytest
from hypothesis import HealthCheck, Phase, seed, settings
from hypothesis.stateful import run_state_machine_as_test
from starlette.testclient import TestClient

import hydrograde
from hydrograde.course.settings.editing import with_value
from hydrograde.marks import assessment, deadlines
from hydrograde.store import arrivals, assessing, transaction, works
from hydrograde.web.app import create_app
from hydrograde.works import deadlines as set_deadline
from tests.helpers import sampled
from tests.hydrograde.marks import stand_ins
from tests.hydrograde.marks.machine import Semester

pytestmark = pytest.mark.slow


SEQUENCES, SEED = int(os.environ.get("HYDROGRADE_SEQUENCES", 12)), int(os.environ.get("HYDROGRADE_SEED", 0))
FAULTS = {
    "a manual mark is not announced": (transaction.act.__wrapped__, "course.moved += this.moved", "pass"),
    "a class's files stay stale": (assessing.Assessor._record, "last.summary != assessed.summary", "False"),
    "a late joiner inherits a passed deadline": (set_deadline.give_with_an_issue, "late := list(passed)", "late := []"),
    "a deadline ends with its first second": (deadlines.end_of, "+ 60", "+ 1"),
    "a correction is on time for ever": (deadlines.Lateness.at, "days_after(asked.until, sent, self.zone)", "0"),
    "a photo ends no sending back": (deadlines.open_sendings_back, "if each.can_be_read", "if False"),
    "a copy of the solutions counts": (assessment._attempt, "not file.admitted", "False"),
    "the same answers lower a mark": (assessment._that_counts, ">= to_beat", ">= 0"),
    "solutions do not wait for the same task": (works.Works._held, "if release else", "if False else"),
    "--sent dates known files": (arrivals._learn, "and arrival.alone", ""),
}


@pytest.fixture
def machine(tmp_path, monkeypatch):
    stand_ins.put_in(monkeypatch)
    path = hydrograde.init(course=tmp_path / "template", lang="en")
    path.write_text(with_value(path.read_text(encoding="utf-8"), "", "timezone", '"UTC"'), encoding="utf-8")
    return type("Semester", (Semester,), {"template": path.parent, "folder": tmp_path / "course"})


def run(machine, count, steps=30, first=SEED):
    options = settings(
        max_examples=count,
        stateful_step_count=steps,
        deadline=None,
        database=None,
        suppress_health_check=list(HealthCheck),
        phases=[Phase.generate],
        report_multiple_bugs=False,
    )
    run_state_machine_as_test(seed(first)(machine), settings=options)
    print(f"Acts: {machine.acts}")


def test_the_product_agrees_with_the_model(machine):
    run(machine, SEQUENCES)
    assert machine.acts > SEQUENCES


def test_the_pages_agree_too(machine):
    machine().teardown()
    with TestClient(create_app(machine.folder), base_url="http://127.0.0.1") as machine.web:
        machine.web.app.state.site.catching_up.ask = lambda **_options: None  # The commands write the files.
        run(machine, max(3, SEQUENCES // 20), steps=15)
    assert machine.acts > 3


@pytest.mark.parametrize("fault", sampled(FAULTS, list(FAULTS)[:1]))
def test_a_planted_fault_is_found(machine, monkeypatch, fault):
    function, right, wrong = FAULTS[fault]
    source, found = textwrap.dedent(inspect.getsource(function)), {}
    assert source.count(right) == 1
    exec(source.replace(right, wrong).removeprefix("@contextmanager"), dict(function.__globals__), found)
    monkeypatch.setattr(function, "__code__", found[function.__name__].__code__)
    with pytest.raises(AssertionError):
        run(machine, 1000)
