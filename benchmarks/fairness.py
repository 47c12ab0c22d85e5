"""Marks seeded simulated students on every assignment, and prints the table for the docs.

python -m benchmarks.fairness [--each N] [--pairs N] [ASSIGNMENT...]
"""

import argparse
import random
import statistics
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache

from benchmarks import ladder
from benchmarks.students import Student
from grader.copying.evidence import find_evidence
from grader.judging.judgement import Judgement, judge
from grader.processes.pool import run_jobs, succeeded
from solutions.assignments import KEYS, built_in
from solutions.model.assignment import Task
from solutions.model.kinds import COMPUTED
from solutions.model.values import Value
from solutions.records.identity import Identity
from solutions.records.results import Result
from solutions.records.scoring import Marking, score
from solutions.records.step_results import Entry, Status, Verdict
from variants import students

FILLERS = (0.0, 1.0, 0.9, 2.0, 5.0, 10.0, 100.0, 1000.0)


@dataclass
class Tally:
    """Each list has an item for each submission of its kind. `faults` describe what missed a target."""

    honest_lost: list[bool] = field(default_factory=list)
    slips_caught: list[bool] = field(default_factory=list)
    real_slips_caught: list[bool] = field(default_factory=list)
    others_lost: list[bool] = field(default_factory=list)
    misreadings_caught: list[bool] = field(default_factory=list)
    copies_named: list[bool] = field(default_factory=list)
    copy_scores: list[float] = field(default_factory=list)
    filler_scores: list[float] = field(default_factory=list)
    pairs_flagged: list[bool] = field(default_factory=list)
    ladders: list[dict[str, float]] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)

    @property
    def submissions(self) -> int:
        kinds = (self.honest_lost, self.slips_caught, self.misreadings_caught, self.copy_scores, self.filler_scores)
        return sum(map(len, (*kinds, *self.ladders)))


@cache
def _task(key: str, variant: str) -> Task:
    return built_in(key).task(variant)


def judged_answers(task: Task, answers: Mapping[str, Value]) -> Judgement:
    return judge(task, {key: Entry(value) for key, value in answers.items() if key in task.method.steps}, Marking())


def _lost(judged: Judgement) -> list[str]:
    return [key for key, mark in judged.step_results.items() if mark.verdict not in (Verdict.CORRECT, Verdict.CARRIED)]


def result_of(task: Task, name: str, judged: Judgement) -> Result:
    identity = Identity(task.assignment.key, task.variant, task.given, {}, student=students.Student(name))
    return Result(f"{name}.xlsx", Status.GRADED, identity, 0, judged.step_results, fits=judged.fits)


def _honest_pair(tally: Tally, task: Task, seed: str) -> None:
    results = []
    for name in ("First", "Second"):
        judged = judged_answers(task, Student(task, seed + name).answers())
        flawed = [key for key, mark in judged.step_results.items() if mark.verdict is not Verdict.CORRECT]
        tally.honest_lost.append(bool(flawed or judged.doubts))
        tally.faults += [f"honest {seed}{name}: {flawed}"] * tally.honest_lost[-1]
        results.append(result_of(task, name, judged))
    tally.pairs_flagged.append(any(find_evidence(results)))


def _slipped(task: Task, seed: str, keys: list[str], share: float) -> tuple[str, Student, Judgement] | None:
    """None if the slip leaves the student unable to go on, or falls on a step that does not apply."""
    rng = random.Random(seed)
    key = rng.choice(keys)
    student = Student(task, seed, (key, 1 + rng.choice((-share, share))))
    try:
        answers = student.answers()
    except (ArithmeticError, ValueError, LookupError):
        return None
    return (key, student, judged_answers(task, answers)) if answers.get(key) else None


def _slips(tally: Tally, task: Task, seed: str) -> None:
    steps = task.method.steps
    computed = [key for key, step in steps.items() if step.kind is COMPUTED]
    if outcome := _slipped(task, seed + "slip", computed, 0.05):
        key, student, judged = outcome
        tally.slips_caught.append(key in _lost(judged))
        if not student.slip_is_allowed:
            tally.real_slips_caught.append(key in _lost(judged))
            tally.faults += [f"slip not caught {seed}: {key}"] * (not tally.slips_caught[-1])
        tally.others_lost.append(bool(others := [each for each in _lost(judged) if each != key]))
        tally.faults += [f"slip in {key} cost more {seed} {judged.fits}: {others}"] * bool(others)
    heads = [key for key, step in steps.items() if step.place and step.unit.dimension in ("flow", "length", "pressure")]
    if heads and (outcome := _slipped(task, seed + "misread", heads, 0.1)):
        tally.misreadings_caught.append(outcome[0] in _lost(outcome[2]))
        tally.faults += [f"misreading not caught {seed}: {outcome[0]}"] * (not tally.misreadings_caught[-1])


def _cheats(tally: Tally, task: Task, seed: str, number: int) -> None:
    key = task.assignment.key
    others = [variant for variant in task.assignment.variants if _task(key, variant).given != task.given]
    source = _task(key, random.Random(seed).choice(others))
    answers = Student(source, seed + "copy").answers()
    judged = judged_answers(task, answers)
    # Several variants may have the very same answers, and naming any of them is right.
    named = judged.fits == source.variant or (
        judged.fits and not _lost(judged_answers(_task(key, judged.fits), answers))
    )
    tally.copies_named.append(
        bool(named) and all(mark.verdict is not Verdict.CARRIED for mark in judged.step_results.values())
    )
    tally.copy_scores.append(score(judged.step_results, task.method, Marking()))
    tally.faults += [f"copy of {source.variant} not named {seed}: {judged.fits} {_lost(judged)}"] * (not named)
    filled = judged_answers(task, dict.fromkeys(task.method.steps, FILLERS[number % len(FILLERS)]))
    tally.filler_scores.append(score(filled.step_results, task.method, Marking()))


def _ladder(tally: Tally, task: Task, seed: str) -> None:
    if works := ladder.works(task, seed + "ladder"):
        scores = {
            rung: score(judged_answers(task, each).step_results, task.method, Marking()) for rung, each in works.items()
        }
        tally.ladders.append(scores)
        if not all(ranked_pairs([scores])):
            tally.faults.append(f"out of order {seed}: {list(scores.values())}")


def ranked_pairs(ladders: Sequence[Mapping[str, float]]) -> list[bool]:
    """A guess and a copy both deserve nothing, so neither need rank above the other."""
    return [right for each in ladders for better, _worse, right in ladder.in_order(each) if better != "guessed"]


def measure(job: tuple[str, int, int]) -> Tally:
    """Each round is some honest pairs, a slip and a misreading; every second, a copy, a filler and a ladder too."""
    key, rounds, pairs = job
    tally, variants = Tally(), list(built_in(key).variants)
    for number in range(rounds):
        task = _task(key, variants[number % len(variants)])
        seed = f"{key} {task.variant} {number} "
        for pair in range(pairs):
            _honest_pair(tally, task, seed + "again " * pair)
        _slips(tally, task, seed)
        if (number + number // len(variants)) % 2 == 0:
            _cheats(tally, task, seed, number // 2)
            _ladder(tally, task, seed)
    return tally


def _share(items: list[bool]) -> str:
    return f"{100 * statistics.mean(items):.1f} % of {len(items)}" if items else "–"


def row(key: str, tally: Tally) -> str:
    cells = (
        f"`{key}`",
        f"{sum(tally.honest_lost)} of {len(tally.honest_lost)}",
        _share(tally.slips_caught),
        _share(tally.real_slips_caught),
        sum(tally.others_lost),
        _share(tally.misreadings_caught),
        _share(tally.copies_named),
        f"{statistics.median(tally.copy_scores):.0f}",
        f"{max(tally.filler_scores):.0f}",
        f"{sum(tally.pairs_flagged)} of {len(tally.pairs_flagged)}",
    )
    return "| " + " | ".join(map(str, cells)) + " |"


def ladder_row(key: str, tally: Tally) -> str:
    every_pair = [right for each in tally.ladders for _better, _worse, right in ladder.in_order(each)]
    medians = (f"{statistics.median(each[rung] for each in tally.ladders):.0f}" for rung in ladder.RUNGS)
    return "| " + " | ".join((f"`{key}`", *medians, _share(ranked_pairs(tally.ladders)), _share(every_pair))) + " |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("assignments", nargs="*", default=KEYS)
    parser.add_argument("--each", type=int, default=1000, help="rounds for each assignment")
    parser.add_argument("--pairs", type=int, default=5, help="pairs of honest students in each round")
    parser.add_argument("--faults", action="store_true", help="list the submissions that miss a target")
    options = parser.parse_args()
    from benchmarks.fairness import measure as job  # A worker cannot import from __main__.

    total = 0
    jobs = [(key, options.each, options.pairs) for key in options.assignments]
    for (key, _rounds, _pairs), outcome in run_jobs(job, jobs, workers=2):
        tally = succeeded(outcome)
        total += tally.submissions
        print(row(key, tally), ladder_row(key, tally), *(tally.faults if options.faults else ()), sep="\n", flush=True)
    print(f"{total} submissions")


if __name__ == "__main__":
    main()
