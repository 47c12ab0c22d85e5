"""Writes the class report."""

from pathlib import Path

from generator.class_report import class_report
from grader.statistics import Work, class_results
from hydrograde.actions.review import require_issued
from hydrograde.actions.solve import task_of
from hydrograde.intake.receiving import finish_interrupted
from hydrograde.runtime.files import write_file
from hydrograde.store.course import Course
from hydrograde.store.standings import standings
from solutions.assignments import find_assignment
from templates.language import Language
from variants.messages import InputError, _


def write_report(folder: Path, assignment: str | None, out: Path | None, say: Language) -> Path:
    with Course(folder) as course:
        if assignment:
            require_issued(course, assignment)
        keys = [assignment] if assignment else course.assignments()
        finish_interrupted(course)
        found = standings(course, assignment or None)
    if not keys:
        raise InputError(_("Nothing has been issued in this course."))
    classes = []
    for key in keys:
        issued, works = [each for each in found if each.assignment == key], []
        for each in issued:
            result = each.counted.result if each.counted else None
            if result and result.identity and result.marks and each.score is not None:
                works.append(Work(each.variant, task_of(result.identity).method, result.marks, each.score))
        classes.append(class_results(find_assignment(key), works, len(issued)))
    return write_file((out or folder / "results") / "report.pdf", class_report(classes, say))
