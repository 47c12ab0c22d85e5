"""Jobs in worker processes. Each job is an expression for `eval`, which any worker can import."""

import ctypes
import itertools
import os
import sys
import threading
import time

import pytest
from grader.processes.watchdog import Watchdog

from grader.processes import run_in_lanes
from grader.processes.pool import Failure, run_jobs
from hydrograde.enrolment.roster.reading import read_roster
from variants.messages import InputError

PID = "__import__('os').getpid()"
UNDER_WINE = sys.platform == "win32" and hasattr(ctypes.windll.ntdll, "wine_get_version")
SLEEP = "__import__('time').sleep(60)"


def results(jobs, **options):
    return [result for _job, result in run_jobs(eval, jobs, **options)]


@pytest.mark.parametrize("workers", [0, 2])
def test_results_come_in_order_and_an_error_spoils_one(workers):
    jobs = ["__import__('time').sleep(0.1)", "print('noise') or 1", "1/0", "__import__('sys').exit(3)", "b'x' * 10**6"]
    slow, noisy, division, leaving, large = results(jobs, workers=workers)
    assert (slow, noisy, large) == (None, 1, b"x" * 10**6)
    assert division.kind == leaving.kind == "raised"
    assert isinstance(division.error, ZeroDivisionError) and "ZeroDivisionError" in division.detail


def test_an_input_error_keeps_its_text(tmp_path):
    [(_path, failure)] = run_jobs(read_roster, [tmp_path / "none.csv"], workers=1)
    assert isinstance(failure.error, InputError) and "none.csv" in str(failure.error)


def test_a_worker_lives_on_until_it_hangs_or_dies():
    jobs = [PID, "lambda: 0", PID, SLEEP, PID, "__import__('os')._exit(9)", PID]
    first, unpicklable, same, hung, second, dead, third = results(jobs, workers=1, timeout=1)
    assert (unpicklable.kind, hung.kind, dead.kind) == ("raised", "timeout", "crashed")
    assert first == same and len({first, second, third, os.getpid()}) == 4


@pytest.mark.skipif(sys.platform == "darwin" or UNDER_WINE, reason="macOS and Wine do not enforce the cap")
def test_the_memory_cap():
    greedy, modest = results(["len(bytearray(2**30))", "1"], workers=1, memory=200 * 2**20)
    assert isinstance(greedy, Failure) and modest == 1


def test_items_are_taken_lazily_and_closing_stops_the_work():
    taken = itertools.count()
    jobs = run_jobs(eval, (SLEEP if number else "1" for number in taken), workers=2)
    assert next(jobs) == ("1", 1)
    start = time.perf_counter()
    jobs.close()
    assert time.perf_counter() - start < 10 and next(taken) < 10


@pytest.mark.parametrize(("size", "ahead"), [(1, 64), (20 * 2**20, 3)])
def test_many_small_items_are_taken_ahead_and_few_large_ones(size, ahead):
    taken = itertools.count()
    jobs = run_jobs(eval, ("1" for _number in taken), workers=2, size=lambda _item: size)
    next(jobs)
    jobs.close()
    assert next(taken) == ahead


def test_the_current_folder_shadows_nothing(tmp_path, monkeypatch):
    (tmp_path / "variants.py").write_text("raise SystemExit", encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    jobs = ["__import__('variants.students').__name__", "__import__('os').environ['OPENBLAS_NUM_THREADS']"]
    assert results(jobs, workers=1) == ["variants", "1"]


def test_lanes_keep_their_jobs_apart_and_the_results_in_order():
    outcomes = list(run_in_lanes(int, ["0", "1", "x", "3", "4"], [[4, 0, 2], [1, 3]]))
    assert [item for item, _outcome in outcomes] == ["0", "1", "x", "3", "4"]
    assert [each if isinstance(each, int) else each.kind for _item, each in outcomes] == [0, 1, "raised", 3, 4]


def test_a_worker_with_an_empty_lane_helps_and_leaving_early_ends_them_all():
    outcomes = run_in_lanes(time.sleep, [0, 3600, 3600], [[0, 1, 2], []])
    assert next(outcomes) == (0, None)
    outcomes.close()


def test_a_watchdog_acts_on_the_last_allowance_alone():
    acted = threading.Event()
    watchdog = Watchdog(acted.set)
    watchdog.allow(0.5)
    watchdog.allow(3600)
    assert not acted.wait(0.7)
    watchdog.allow(0.01)
    assert acted.wait(30)
