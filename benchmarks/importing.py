"""Measures the importer on model workbooks: our examples, or those that are named.

python -m benchmarks.importing [--each N] [--fuzz MINUTES] [WORKBOOK...]
"""

import argparse
import io
import random
import re
import tempfile
import time
import traceback
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from benchmarks.fairness import judged_answers
from benchmarks.students import Student
from generator.handout.key import worked_key
from generator.handout.sheet import task_sheet
from generator.handout.workbook import answer_workbook
from grader.grading import grade_book
from grader.reading.spreadsheets import Book, Cell, read_book
from hydrograde.authoring.importing.drafts import Draft, differences
from hydrograde.authoring.importing.understanding import understand, understand_book
from hydrograde.authoring.verifying import filled, verify_file
from solutions.assignments import KEYS, built_in
from solutions.imported.building import assignment_from
from solutions.imported.calculating import KNOWN
from solutions.imported.model import Model, model_from_json
from solutions.model.assignment import Assignment
from solutions.model.solver import solve
from solutions.records.identity import Identity
from solutions.records.step_results import Verdict
from templates.language import Language, in_every_language
from variants.loading import EXAMPLE_MODEL
from variants.messages import InputError

TEXTS = (
    "",
    "=",
    "$x$",
    "<b>&",
    r"\frac{",
    "{0}",
    "%s",
    "Вариант",
    "Goal Seek",
    "м/с",
    "yes",
    "—",
    "x" * 3000,
    "Σ",
    "1…2",
)
NUMBERS = (0.0, -1.0, 1.0, 7.0, 1e300, 1e-300, 0.5)
TERMS = ("A1", "C5:D9", "1e308", '"$a"', "0", "-1", "TRUE", "{1,2}", "")
SLOW_SECONDS = 10


def seconds_to_grade(assignment: Assignment) -> float:
    tasks = [assignment.task(variant) for variant in list(assignment.variants)[:10]]
    books = [
        filled(io.BytesIO(answer_workbook(task, Identity.of(task))), Student(task, "speed").answers()) for task in tasks
    ]
    start = time.perf_counter()
    for data in books * 5:
        grade_book("", read_book(data), lambda _key: assignment, in_every_language)
    return (time.perf_counter() - start) / len(books) / 5


def row(path: Path, each: int) -> Sequence[object]:
    start = time.perf_counter()
    model = understand(path.read_bytes(), "model", path.name).model
    assert model is not None
    assignment, reading = assignment_from(model), time.perf_counter() - start
    with tempfile.TemporaryDirectory() as folder:
        (kept := Path(folder, "model.json")).write_bytes(model.to_json())
        faulty = sum(map(bool, verify_file(kept, Language()).values()))
    tasks, lost = list(map(assignment.task, assignment.variants)), 0
    for number in range(each):
        judged = judged_answers(task := tasks[number % len(tasks)], Student(task, str(number)).answers())
        lost += bool(judged.doubts) or any(it.verdict is not Verdict.CORRECT for it in judged.step_results.values())
    steps = len(assignment.methods[0].steps)
    ours = min(map(built_in, KEYS), key=lambda other: abs(len(other.methods[0].steps) - steps))
    ratio = seconds_to_grade(assignment) / seconds_to_grade(ours)
    against = f"{ratio:.2f} of `{ours.key}` ({len(ours.methods[0].steps)})"
    return path.stem, steps, f"{reading:.2f}", f"{faulty} of {len(tasks)}", f"{lost} of {each}", against


def mutated(book: Book, rng: random.Random) -> Book:
    """A few cells changed, moved or emptied. No result is stored, so that none is in doubt for being stale."""
    stale, sheets = Cell(None, "uncalculated"), [replace(sheet, cells=dict(sheet.cells)) for sheet in book.sheets]
    for cells in (sheet.cells for sheet in sheets):
        cells.update({at: stale._replace(formula=cell.formula) for at, cell in cells.items() if cell.formula})
    for _change in range(rng.randint(1, 5)):
        if not (cells := rng.choice(sheets).cells):
            continue
        cell = cells[at := rng.choice(list(cells))]
        text, term = (cell.formula or "=1").removeprefix("="), rng.choice(TERMS)
        formulas = (
            f"={rng.choice(sorted(KNOWN))}({','.join(rng.choices((text, term), k=rng.randint(0, 4)))})",
            f"={text}{rng.choice('+-*/^&<=')}{term}",
            "=" + re.sub(r"\d+", lambda found: found[0] if rng.random() < 0.7 else str(rng.randint(0, 30)), text),
            "=" + text[: rng.randint(0, len(text))] + term + text[rng.randint(0, len(text)) :],
        )
        new = (Cell(rng.choice(TEXTS) or "?", "text"), Cell(rng.choice(NUMBERS), "number"), Cell(True, "bool"), None)
        if rng.random() < 0.3:
            at = max(1, at[0] + rng.randint(-1, 1)), max(1, at[1] + rng.randint(-1, 1))
        if chosen := rng.choice((cell, *new, *(stale._replace(formula=each) for each in formulas))):
            cells[at] = chosen
        else:
            cells.pop(at, None)
    return replace(book, sheets=tuple(sheets))


def use(model: Model, *, printing: bool) -> None:
    assignment = assignment_from(model_from_json(model.to_json()))
    assert not (wrong := list(differences(Draft(model)))), wrong[0][1].values
    task = assignment.task(next(iter(assignment.variants)))
    judged_answers(task, {key: it * 1.3 if isinstance(it, float) else it for key, it in solve(task).answers().items()})
    if printing:
        task_sheet(task, Identity.of(task))
        answer_workbook(task, Identity.of(task))
        worked_key(solve(task), Identity.of(task), Language())


def fuzz(paths: Sequence[Path], minutes: float, seed: int) -> None:
    """A finding is any error but a message to the user, or an input that takes too long."""
    books, end, found = [read_book(each.read_bytes()) for each in paths], time.monotonic() + 60 * minutes, set()
    count = made = 0
    while (start := time.monotonic()) < end:
        rng, count = random.Random(f"{seed} {count}"), count + 1
        try:
            with suppress(InputError):
                if model := understand_book(mutated(rng.choice(books), rng), "model", "model.xlsx").model:
                    made += 1
                    use(model, printing=count % 5 == 0)
            assert time.monotonic() - start < SLOW_SECONDS, "it is slow"
        except Exception as error:
            if (place := traceback.extract_tb(error.__traceback__)[-1][:2]) not in found:
                found.add(place)
                print(f"input {count - 1}", traceback.format_exc(limit=-4), flush=True)
    print(f"{count} inputs, {made} assignments, {len(found)} kinds of finding")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("workbooks", nargs="*", type=Path, default=list(EXAMPLE_MODEL.values()))
    parser.add_argument("--each", type=int, default=1000)
    parser.add_argument("--fuzz", type=float, metavar="MINUTES")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    if options.fuzz:
        fuzz(options.workbooks, options.fuzz, options.seed)
    for path in () if options.fuzz else options.workbooks:
        print("| " + " | ".join(map(str, row(path, options.each))) + " |", flush=True)


if __name__ == "__main__":
    main()
