"""The JSON forms of the command line. Their fields are fixed; new ones may be added."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from generator.notation import plain
from solutions.assignment import Assignment, Task
from solutions.marks import StepMark
from solutions.results import Result
from solutions.solver import Solution
from templates.language import Language
from variants.messages import Text

if TYPE_CHECKING:
    from hydrograde.issuing import Handout

Form = dict[str, Any]


def assignment_form(assignment: Assignment, say: Language) -> Form:
    return {
        "assignment": assignment.key,
        "title": say(assignment.title),
        "variants": list(assignment.variants),
        "examples": list(assignment.examples),
    }


def solution_form(solution: Solution, say: Language) -> Form:
    task, method = solution.task, solution.task.method
    return {
        "assignment": task.assignment.key,
        "variant": task.variant,
        "given": dict(task.given),
        "values": solution.answers(),
        "units": {key: each.unit.key for key, each in (*method.givens.items(), *method.steps.items())},
        "kinds": dict.fromkeys(method.givens, "given") | {key: step.kind.value for key, step in method.steps.items()},
        "notes": [plain(say(note)) for note in solution.notes()],
    }


def audit_form(task: Task, note: Text, say: Language) -> Form:
    return {"assignment": task.assignment.key, "variant": task.variant, "note": plain(say(note))}


def handout_form(handout: Handout, say: Language) -> Form:
    identity = handout.identity
    return {
        "student": identity.student.name,
        "group": identity.student.group,
        "variant": identity.variant,
        "given": dict(identity.given),
        "sheet": str(handout.sheet),
        "workbook": str(handout.workbook),
        "note": say(handout.note),
    }


def result_form(result: Result, say: Language, *, for_student: bool = False) -> Form:
    identity = result.identity
    return {
        "file": result.file,
        "student": identity.student.name if identity else None,
        "group": identity.student.group if identity else None,
        "assignment": identity.assignment if identity else None,
        "variant": identity.variant if identity else None,
        "status": result.status.value,
        "score": result.score,
        "counts": result.counts and result.score is not None,
        "message": " ".join(map(say, result.messages)),
        **({} if for_student else {"evidence": list(map(say, result.evidence))}),
        "steps": {key: _step_form(mark, say, for_student) for key, mark in result.marks.items()},
    }


def _step_form(mark: StepMark, say: Language, for_student: bool) -> Form:
    entry = mark.entry
    return {
        "verdict": mark.verdict.value,
        "entered": entry.raw if entry.problem else entry.value,
        **({} if for_student else {"expected": mark.expected}),
        "mistake": say(mark.hint) if mark.mistake else None,
        "mistake_key": mark.mistake or None,
        "message": say(mark.hint),
        "carried_from": list(mark.origins),
        "cell": entry.cell,
        "raw": entry.raw,
    }
