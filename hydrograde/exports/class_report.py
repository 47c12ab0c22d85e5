"""Writes the class report."""

from pathlib import Path

from generator.exports.class_report import class_report
from grader.statistics import Work, class_results
from hydrograde.course.actors import Actor
from hydrograde.course.folders import RESULTS
from hydrograde.handing_in.receiving import finish_interrupted
from hydrograde.runtime.files import write_file
from hydrograde.store.record.course import Course
from hydrograde.store.tables.tasks import first_task, issued_assignments, require_issued
from hydrograde.store.works import assessments
from hydrograde.works.whole_class import due_notes
from solutions.assignments import task_of
from templates.language import Language
from variants.messages import InputError, _


def write_report(course: Course, actor: Actor, assignment: str | None, out: Path | None, say: Language) -> Path:
    actor.require_instructor()
    if assignment:
        require_issued(course, assignment)
    keys = [assignment] if assignment else issued_assignments(course)
    finish_interrupted(course)
    found = assessments(course, assignment or None)
    if not keys:
        raise InputError(_("Nothing has been issued in this course."))
    classes = []
    for key in keys:
        issued, works = [each for each in found if each.assignment == key], []
        for each in issued:
            result = each.counted.file.result if each.counted else None
            if result and result.identity and result.step_results and each.mark is not None:
                works.append(Work(each.variant, task_of(result.identity).method, result.step_results, each.mark))
        classes.append(
            class_results(
                (first_task(course, key) or issued[0].task.identity).form_of(course.assignments.find(key)),
                works,
                len(issued),
            )
        )
    return write_file(
        (out or course.folder / RESULTS) / "report.pdf", class_report(classes, say, due_notes(course, actor))
    )
