"""Times whole commands against baselines in the same run, and prints the ratios.

python -m benchmarks.speed [--scale] [ASSIGNMENT...]

`tank` is the example's model workbook, imported.
"""

import argparse
import compileall
import io
import os
import shutil
import subprocess
import sys
import tempfile
import time
from itertools import cycle, islice
from pathlib import Path

from benchmarks.students import Student
from generator.handout.workbook import answer_workbook
from grader.processes.pool import run_jobs, succeeded
from hydrograde.authoring.verifying import filled
from hydrograde.store.record.assignment_files import course_assignments
from solutions.assignments import KEYS
from solutions.model.kinds import COMPUTED
from solutions.records.identity import Identity
from variants import students

OPEN_EACH = (
    "import sys, pathlib, openpyxl\nfor path in pathlib.Path(sys.argv[1]).iterdir(): openpyxl.load_workbook(path)"
)
CHART_EACH = """import sys, matplotlib
matplotlib.use("pdf")
import matplotlib.pyplot as plt
for number in range(300):
    figure, axes = plt.subplots()
    axes.plot([0, 1, 2, 3, 4], [20, 20.3, 17.4, 14.5, 12])
    figure.savefig(f"{sys.argv[1]}/{number}.pdf")
    plt.close(figure)
"""
IMPORTS = "import pandas, scipy.optimize, openpyxl"
PACKAGES = ("variants", "solutions", "templates", "generator", "grader", "hydrograde")


def submission(job: tuple[str, int, Path]) -> bytes:
    """A simulated student's workbook. One in five has a slip, which is carried on."""
    key, number, course = job
    assignment = course_assignments(course, serving=False)[0].find(key)
    task = assignment.task(list(assignment.variants)[number % len(assignment.variants)])
    computed = [name for name, step in task.method.steps.items() if step.kind is COMPUTED]
    try:
        answers = Student(task, number, (computed[number % len(computed)], 1.1 if number % 5 == 0 else 1)).answers()
    except (ArithmeticError, ValueError, LookupError):
        answers = Student(task, number).answers()
    identity = Identity.of(task, student=students.Student(f"Sample {number}"))
    return filled(io.BytesIO(answer_workbook(task, identity)), answers)


def write_submissions(key: str, count: int, folder: Path) -> list[Path]:
    from benchmarks.speed import submission as job  # A worker cannot import from __main__.

    folder.mkdir()
    jobs = [(key, number, folder.parent / "course") for number in range(count)]
    for (_key, number, _course), outcome in run_jobs(job, jobs, workers=2):
        (folder / f"{number}.xlsx").write_bytes(succeeded(outcome))
    return sorted(folder.iterdir())


def timed(*arguments: object) -> tuple[float, float]:
    """The seconds, and the megabytes of the largest process, where the system tells."""
    start, memory = time.perf_counter(), 0.0
    process = subprocess.Popen(
        [sys.executable, *map(str, arguments)], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    if hasattr(os, "wait4"):
        _pid, process.returncode, usage = os.wait4(process.pid, 0)
        memory = usage.ru_maxrss / (1 << (20 if sys.platform == "darwin" else 10))
    if process.wait():
        raise RuntimeError(f"failed: {arguments}")
    return time.perf_counter() - start, memory


def command(*arguments: object) -> tuple[float, float]:
    return timed("-m", "hydrograde", *arguments)


def against_imports(*arguments: object) -> tuple[float, float]:
    """A short command and its baseline take turns, so that a busy moment slows both. Each gives its best of five."""
    ours, baseline = zip(*((command(*arguments)[0], timed("-c", IMPORTS)[0]) for _run in range(5)), strict=True)
    return min(ours), min(baseline)


def ratios(key: str, folder: Path) -> None:
    own = () if key in KEYS else ("--load", folder / "course")
    if own:
        command("import", Path(__file__).parents[1] / "examples" / "en" / f"{key}.xlsx", "--course", folder / "course")
    files = write_submissions(key, 1000, folder / "1000")
    (folder / "300").mkdir()
    for path in files[:300]:
        shutil.copy(path, folder / "300")
    (folder / "roster.csv").write_text(
        "name\n" + "\n".join(f"Sample {number}" for number in range(300)), encoding="utf-8"
    )
    charts = timed("-c", CHART_EACH, folder)[0]
    rows = {
        "grade --no-feedback": (
            command("grade", folder / "1000", "--out", folder / "out", "--no-feedback", *own)[0],
            timed("-c", OPEN_EACH, folder / "1000")[0],
        ),
        "issue": (command("issue", key, folder / "roster.csv", "--course", folder / "course")[0], charts),
        "grade with feedback": (command("grade", folder / "300", "--out", folder / "out", *own)[0], charts),
        "check": against_imports("check", folder / "1000" / "1.xlsx", *own),
        "check, with a slip": against_imports("check", folder / "1000" / "5.xlsx", *own),
        "solve": against_imports("solve", key, *own),
    }
    for work, (ours, baseline) in rows.items():
        print(f"{key}: {work}: {ours:.2f} s / {baseline:.2f} s = {ours / baseline:.2f}", flush=True)


def scaling(key: str, folder: Path) -> None:
    """Ten thousand files are the thousand, ten times over."""
    files = (
        sorted((folder / "1000").iterdir())
        if (folder / "1000").is_dir()
        else write_submissions(key, 1000, folder / "1000")
    )
    (folder / "10000").mkdir()
    for number, path in enumerate(islice(cycle(files), 10000)):
        shutil.copy(path, folder / "10000" / f"{number}.xlsx")
    (small, _memory), (large, memory) = (
        command("grade", folder / size, "--out", folder / "out", "--no-feedback", "--json")
        for size in ("1000", "10000")
    )
    print(f"{key}: 10,000 files: {large:.1f} s / {small:.1f} s = {large / small:.1f}, {memory:.0f} MB", flush=True)


def compile_packages() -> None:
    """As pip does for an installed program, and has done for the baselines' libraries."""
    for package in PACKAGES:
        compileall.compile_dir(Path(__file__).parents[1] / package, quiet=1)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("assignments", nargs="*", default=["pump-network", "control-valve", "tank"])
    parser.add_argument("--scale", action="store_true", help="also mark 10,000 files")
    options = parser.parse_args()
    compile_packages()
    for key in options.assignments:
        with tempfile.TemporaryDirectory() as folder:
            ratios(key, Path(folder))
            if options.scale:
                scaling(key, Path(folder))


if __name__ == "__main__":
    main()
