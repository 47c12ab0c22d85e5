"""Jobs in worker processes. Each job is an expression for `eval`, which any worker can import."""

import ctypes
import itertools
import os
import signal
import subprocess
import sys
import time
from contextlib import closing

import pytest
import time_machine

from grader.processes.pool import Failure, Pool, run_jobs
from hydrograde.enrolment.roster.reading import read_roster
from hydrograde.runtime.parallel import make_all
from tests.helpers import ROOT
from variants.messages import InputError, Text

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


def test_a_script_with_no_guard_is_not_run_again_and_nothing_is_left_changed(tmp_path):
    script = """
import os, sys
print("ran")
import hydrograde
from grader.processes.pool import run_jobs
before = dict(os.environ), list(sys.path), sys.modules["__main__"]
print(*run_jobs(eval, ["__import__('variants.students').__name__"], workers=1))
assert before == (dict(os.environ), sys.path, sys.modules["__main__"])
"""
    (tmp_path / "script.py").write_text(script, encoding="utf-8")
    (tmp_path / "grader.py").write_text("raise SystemExit", encoding="utf-8")
    here = os.environ | {"PYTHONPATH": str(ROOT)}
    done = subprocess.run([sys.executable, "script.py"], cwd=tmp_path, capture_output=True, text=True, env=here)
    assert (done.stdout.count("ran"), done.stdout.strip().endswith("'variants')"), done.stderr) == (1, True, "")


def test_a_pool_goes_on_after_its_idle_worker_is_killed_and_closing_stops_its_jobs():
    with closing(Pool(eval, 1)) as pool:
        os.kill(first := pool.submit(PID).result(), signal.SIGTERM)
        time.sleep(0.5)
        assert pool.submit(PID).result() not in (first, Failure("stopped", "All workers expired"))
        asleep = pool.submit(SLEEP)
    assert asleep.result().kind == pool.submit("1").result().kind == "stopped"


def test_a_jump_of_the_clock_is_not_the_jobs_fault():
    with closing(Pool(eval, 1, timeout=600)) as pool:
        pool.submit("1").result()
        asleep = pool.submit(SLEEP)
        time.sleep(0.3)
        with time_machine.travel(time.time() + 3600):
            assert asleep.result().kind == "stopped"


def test_it_works_inside_a_users_own_pool_and_prints_nothing(tmp_path):
    script = """
import multiprocessing
from grader.processes.pool import run_jobs
def work(job):
    return [result for _job, result in run_jobs(eval, [job], workers=1)]
if __name__ == "__main__":
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        print(pool.map(work, ["print('noise') or __import__('os').write(2, b'noise')"]))
"""
    (tmp_path / "script.py").write_text(script, encoding="utf-8")
    here = os.environ | {"PYTHONPATH": str(ROOT)}
    done = subprocess.run([sys.executable, tmp_path / "script.py"], capture_output=True, text=True, env=here)
    assert (done.stdout.strip(), "noise" in done.stderr) == ("[[5]]", False)


def test_like_jobs_stay_together_and_the_results_in_order():
    jobs = [f"{number}, {PID}" for number in range(60)]
    made = list(make_all(eval, jobs, Text(""), likeness=lambda job: int(job.split(",")[0]) % 2))
    assert [number for number, _process in made] == list(range(60))
    assert all(len({process for _number, process in made[start::2]}) == 1 for start in range(2))
    with pytest.raises(ZeroDivisionError):
        list(make_all(eval, [*jobs, "1/0"], Text("")))
