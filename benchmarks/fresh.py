"""Draws a large class of fresh variants for every assignment, and prints the table for the docs.

python -m benchmarks.fresh [--tasks N] [--students N] [ASSIGNMENT...]
"""

import argparse
import statistics
import time
from collections.abc import Sequence
from itertools import pairwise

from benchmarks.fairness import judged_answers, result_of
from benchmarks.students import Student
from grader.copying.evidence import find_evidence
from grader.processes.pool import run_jobs, succeeded
from solutions.assignments import KEYS, built_in
from solutions.model.assignment import Task
from solutions.model.fresh import Crowd, MainAnswers, draw_tasks
from solutions.records.scoring import Marking, score
from solutions.records.step_results import Verdict


def separated(tasks: Sequence[Task]) -> int:
    """How many tasks lie outside the tolerances of all the others."""
    crowd, answers = Crowd(tasks[0].assignment), [MainAnswers.of(task) for task in tasks]
    for each in answers:
        crowd.add(each)
    return sum(int((crowd.distances(each) <= 1).sum() == 1) for each in answers)


def honest_faults(task: Task, seed: object) -> list[str]:
    """The steps that an honest student does not get plainly right, and any doubt that their work raises."""
    judged = judged_answers(task, Student(task, seed).answers())
    flawed = [key for key, mark in judged.step_results.items() if mark.verdict is not Verdict.CORRECT]
    return flawed + ["doubt"] * bool(judged.doubts)


def copied(task: Task, source: Task) -> tuple[float, bool, bool]:
    """The score of a classmate's answers, whether they go to review, and whether a sign of copying names the source."""
    answers = Student(source, source.variant).answers()
    copy, original = judged_answers(task, answers), judged_answers(source, answers)
    signs = find_evidence([result_of(task, "Second", copy), result_of(source, "First", original)])[0]
    return score(copy.step_results, task.method, Marking()), bool(copy.doubts), bool(signs)


def measure(job: tuple[str, int, int]) -> str:
    key, count, students = job
    start = time.process_time()
    tasks = list(draw_tasks(built_in(key), [f"student {number}" for number in range(count)]))
    seconds = time.process_time() - start
    distinct = len({tuple(task.given.items()) for task in tasks})
    sample = tasks[:: max(count // students, 1)][:students]
    faults = [
        f"{task.variant} {task.given}: {found}" for task in sample if (found := honest_faults(task, task.variant))
    ]
    scores, reviewed, flagged = zip(*(copied(task, source) for task, source in pairwise(sample[:51])), strict=True)
    cells = (
        f"`{key}`",
        f"{seconds:.1f}",
        distinct,
        separated(tasks),
        f"{len(faults)} of {len(sample)}",
        f"{statistics.median(scores):.0f}",
        f"{sum(reviewed)} of {len(reviewed)}",
        f"{sum(flagged)} of {len(flagged)}",
    )
    return "\n".join(["| " + " | ".join(map(str, cells)) + " |", *faults])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("assignments", nargs="*", default=KEYS)
    parser.add_argument("--tasks", type=int, default=1000, help="tasks to draw for each assignment")
    parser.add_argument("--students", type=int, default=200, help="honest students to mark on them")
    options = parser.parse_args()
    from benchmarks.fresh import measure as job  # A worker cannot import from __main__.

    jobs = [(key, options.tasks, options.students) for key in options.assignments]
    for _job, outcome in run_jobs(job, jobs, workers=2):
        print(succeeded(outcome), flush=True)


if __name__ == "__main__":
    main()
