"""Giving students their tasks, and printing sheets and keys."""

from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from hydrograde.api import forms
from hydrograde.api.authoring import Catalogues, sources
from hydrograde.api.calling import AnyPath, Call, optional_path
from hydrograde.course.actors import INSTRUCTOR
from hydrograde.issuing import catch_up as late_joiners, issue as issuing
from hydrograde.issuing.orders import read_order
from hydrograde.issuing.reissue import reissue as issue_afresh
from hydrograde.issuing.single_sheet import print_sheet
from hydrograde.runtime.progress import Progress, silently


def sheet(
    assignment: str,
    variant: str,
    *,
    out: AnyPath,
    catalogues: Catalogues = None,
    edition: int | None = None,
    lang: str | None = None,
) -> forms.SheetFiles:
    """One task sheet and one workbook, with no course."""
    call = Call(lang=lang)
    handout = print_sheet(assignment, str(variant), Path(out), call.say, sources(call, catalogues, None, edition))
    call.show([handout.sheet, handout.workbook])
    return call.answer(forms.SheetFiles, handout)


def issue(
    assignment: str,
    roster: AnyPath,
    *,
    course: AnyPath,
    fresh: bool = False,
    avoid: Sequence[AnyPath] = (),
    table: AnyPath | None = None,
    deadline: str | datetime = "",
    opens: str | datetime = "",
    closes: str | datetime = "",
    guidance: str = "",
    printing: str = "",
    lang: str | None = None,
    progress: Progress = silently,
) -> list[forms.Issued]:
    """Give every student of a roster a task. `fresh` draws new givens; `avoid` are earlier courses' folders.

    One that `closes` is a class test. That, `opens`, `guidance` and `printing` become the assignment's settings.
    The roster is enrolled as by `enrol`. Rows that are doubtful or skipped give a `UserWarning`.
    """
    call, earlier = Call(course, lang, progress), list(map(Path, avoid))
    order = read_order(
        call.folder,
        assignment,
        Path(roster),
        table=optional_path(table),
        fresh=fresh,
        avoid=earlier,
        deadline=str(deadline),
        opens=str(opens),
        closes=str(closes),
        guidance=guidance,
        printing=printing,
    )
    with call.open(creating=True) as opened:
        issued = issuing.issue(opened, INSTRUCTOR, order, call.say, call.progress)
    return _answer(call, [issued])


def catch_up(
    *, course: AnyPath, assignment: str | None = None, lang: str | None = None, progress: Progress = silently
) -> list[forms.Issued]:
    """Give late joiners the assignments that their groups already have."""
    with (call := Call(course, lang, progress)).open() as opened:
        issues = late_joiners.catch_up(opened, INSTRUCTOR, assignment, call.say, call.progress)
    return _answer(call, issues)


def reissue(
    student: str, assignment: str, *, course: AnyPath, lang: str | None = None, progress: Progress = silently
) -> list[forms.Issued]:
    """Give a student the same problem with fresh data. The earlier task and its works stay on record."""
    with (call := Call(course, lang, progress)).open() as opened:
        issued = issue_afresh(opened, INSTRUCTOR, call.student(student), assignment, call.say, call.progress)
    return _answer(call, [replace(issued, warnings=issued.notes)])


def key(
    assignment: str,
    *variants: str,
    out: AnyPath,
    course: AnyPath | None = None,
    edition: int | None = None,
    lang: str | None = None,
    progress: Progress = silently,
) -> list[Path]:
    """Worked solutions as PDF: one for each variant, or for each student of a course."""
    from hydrograde.issuing.keys import print_keys  # An issue leaves the PDF libraries to its workers.

    call, wanted = Call(course, lang, progress), list(map(str, variants))
    with call.open() if course else nullcontext() as opened:
        made = print_keys(opened, INSTRUCTOR, assignment, wanted, Path(out), call.say, call.progress, edition)
    call.show(made)
    call.audience.answer(map(str, made))
    return made


def _answer(call: Call, issues: Sequence[issuing.Issue]) -> list[forms.Issued]:
    for issued in issues:
        notes = (*issued.notes, *(each.note for each in issued.handouts if each.note))
        call.tell(*(note for note in notes if note not in issued.warnings), aside=True)
        call.warn(*issued.warnings)
    call.show(issues)
    return call.answer_each(forms.Issued, (handout for issued in issues for handout in issued.handouts))
