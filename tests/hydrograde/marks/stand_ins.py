"""Takes the slow drawing and printing out of a semester. Each file still holds what it was made from."""

import json
import os
from functools import cache
from itertools import count

from grader.processes.pool import run_jobs
from hydrograde.handing_in import folder_arrivals, reading
from hydrograde.issuing.handouts import Handout
from hydrograde.issuing.task_choice import TaskSource
from hydrograde.store.record import backups
from hydrograde.store.tables.drawing_verdicts import _Judging
from solutions.assignments import built_in
from solutions.model.fresh import draw_tasks
from solutions.records.sketches import CurveResult, CurveVerdict
from templates.language import Language

KEY = "control-valve"


@cache
def fresh_task(number):
    return next(draw_tasks(built_in(KEY), [str(number)]))


def drawn(_source, _course, students, holders, others, earlier, _progress):
    taken = {each.variant for each in (*holders, *others, *earlier)}
    free = (task for task in map(fresh_task, count()) if task.variant not in taken)
    return dict(zip(students, free, strict=False))


def judged(judging, _table, _tries):
    """A drawing is right if its curve rises."""
    (((_x0, y0), (_x1, y1)),) = judging._sketch.strokes
    verdict = CurveResult(CurveVerdict.FOUND if y1 > y0 else CurveVerdict.NOT_FOUND)
    return dict.fromkeys(("network", "installed", "gain_curve"), verdict)


def feedback(result, say, *, released):
    fields = {"score": result.score, "counts": result.counts, "status": result.status, "solutions": released}
    return json.dumps(fields | {"messages": list(map(Language("en"), result.messages))}).encode()


def chapter(key, rows, _signs=None, _method=None, _say=None):
    return key, [], json.dumps([[row.number, row.name, row.group, row.summary] for row in rows]), None, []


def gradebook(chapters, _say=None):
    return "".join(each[2] for each in chapters if each[2] != "[]").encode()


def statement(closing, out, _say, _notes):
    lines = {line.student.name: [line.total, bool(line.reservations)] for line in closing.lines if line.cells}
    (out / "statement.json").write_text(json.dumps(lines), encoding="utf-8")
    return []


def put_in(patch):
    patch.setattr(reading, "run_jobs", lambda read, files, **_caps: run_jobs(read, files, workers=0))
    patch.setattr(folder_arrivals, "STILL_SECONDS", 0)
    patch.setattr(backups, "catch_up", lambda *_record, **_options: None)
    patch.setattr(os, "fsync", lambda _file: None)
    patch.setattr(TaskSource, "drawn", drawn)
    patch.setattr(_Judging, "_tried", judged)
    patch.setattr(
        Handout, "sheet_pdf", lambda handout: repr((handout.identity.student, handout.identity.variant)).encode()
    )
    patch.setattr(Handout, "workbook_xlsx", lambda _handout: b"")
    patch.setattr(Handout, "charts", lambda _handout: [])
    patch.setattr("hydrograde.issuing.printouts.merged", lambda sheets, **_how: b"".join(sheets))
    patch.setattr("hydrograde.results.files.feedback_pdf", feedback)
    patch.setattr("hydrograde.moodle.by_files.uploads.feedback_pdf", feedback)
    patch.setattr("hydrograde.results.files.gradebook", gradebook)
    patch.setattr("hydrograde.results.listing.signs_of_copying", lambda _course, _key: {})
    patch.setattr("hydrograde.results.listing.chapter", chapter)
    patch.setattr("hydrograde.exports.marks.marks_xlsx", lambda _table, _say: b"")
    patch.setattr("hydrograde.exports.marks.write_statement", statement)
    patch.setattr("hydrograde.review.queue.signs_in_work", lambda *_work: {})
