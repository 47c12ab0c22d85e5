"""Finds whose each drawing is, and puts it on its chart. With no course it also judges them."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from grader.drawing.expected import OwnCurves
from grader.drawing.placing import on_its_chart
from solutions.assignments import Assignments, task_of
from solutions.figures.chart_pages import find_page, pages_to_draw_on
from solutions.records.identity import Identity
from solutions.records.page_code import PageCode, assignment_digest, task_digest
from solutions.records.results import Result
from solutions.records.sketches import Sketch, Source
from solutions.records.step_results import Status
from variants.messages import InputError, Text, _

NO_SUCH_CHART = _("This task has no such chart to draw on.")
UNKNOWN_TASK = _("This chart's task is not known here. Mark it together with its workbook, or in its course.")


def on_chart(sketch: Sketch, identity: Identity, workbook: Result | None, *, judged: bool = False) -> Sketch | None:
    """None for a workbook's plot of something else. A course has it judged later, by the tables on record."""
    sketch = replace(sketch, identity=identity)
    try:
        task = task_of(identity)
        own = OwnCurves(task, workbook.step_results if workbook else {}, identity.marking)
        placed = on_its_chart(sketch, task, own)
        if judged and placed and (page := find_page(task, placed.chart)):
            return replace(placed, curves=own.judged(placed, page))
    except Exception as error:  # Our own fault, or an author's, must not look like a student's.
        fault = _("The program could not mark this work ({fault}). Please mark it by hand.", fault=repr(error))
        return replace(sketch, problem=fault)
    return placed or (None if sketch.source is Source.WORKBOOK else replace(sketch, chart="", problem=NO_SUCH_CHART))


def for_each_chart(sketches: Sequence[Sketch], identity: Identity) -> list[Sketch]:
    """A workbook's plots may be of any of its task's charts. Where these depend on a choice, they are of one."""
    if not any(each.source is Source.WORKBOOK for each in sketches):
        return list(sketches)
    pages = pages_to_draw_on(task_of(identity))
    keys = [each.key for each in pages] if len({each.drawings for each in pages}) > 1 else [""]
    spread = (
        replace(each, chart=key)
        for each in sketches
        for key in (keys if each.source is Source.WORKBOOK else [each.chart])
    )
    return [replace(each, place=place) for place, each in enumerate(spread, 1)]


def verdict_on_file(file: str, sketches: Sequence[Sketch], notes: tuple[Text, ...], *, of_one_student: bool) -> Result:
    """A scan with pages that could not be placed goes to review for those. It is rejected only if none was placed."""
    lost = [each for each in sketches if each.problem]
    if len(lost) < len(sketches) and (of_one_student or not lost):
        return Result(file, Status.GRADED, messages=notes, sketches=tuple(sketches), drawing_alone=True)
    causes: dict[Text | None, list[int]] = {}
    for each in lost:
        causes.setdefault(each.problem, []).extend([each.page] * bool(each.page))
    messages = (
        _("{file}, pages {pages}: {cause}", file=file, pages=tuple(pages), cause=cause)
        if pages
        else _("{file}: {cause}", file=file, cause=cause)
        for cause, pages in causes.items()
    )
    status = Status.REVIEW if len(lost) < len(sketches) else Status.REJECTED
    return Result(file, status, messages=(*messages, *notes), sketches=tuple(sketches))


def one_for_each_chart(result: Result, sketches: Sequence[Sketch]) -> Iterator[Result]:
    """What is told of a photo or a scan: each judged chart, and then the pages that showed none."""
    notes = result.messages if result.drawing_alone else ()
    for each in sketches:
        if each.problem and not result.drawing_alone:
            continue
        page = (_("Page {page}.", page=each.page),) if each.page else ()
        whole = bool(each.curves) and each.found == each.curves.keys()
        told = each.problem or _("Curves found: {count} of {total}.", count=len(each.found), total=len(each.curves))
        status = Status.GRADED if whole or each.decision else Status.REVIEW
        yield replace(
            result,
            status=status,
            identity=each.identity,
            messages=(*page, told, *notes),
            sketches=(each,),
            drawing_alone=True,
        )
        notes = ()
    if not result.drawing_alone:
        yield replace(result, sketches=())


def judged_without_a_course(results: Sequence[Result], assignments: Assignments) -> list[Result]:
    """Each drawing is judged against its task's workbook in the batch, or else against the reference."""
    books = sorted(
        (each for each in results if each.identity and each.step_results), key=lambda each: -(each.score or 0)
    )
    judged = [
        replace(each, sketches=tuple(filter(None, (_judged(one, each, books, assignments) for one in each.sketches))))
        for each in results
    ]
    told: list[Result] = []
    for result in judged:
        if result.drawing_alone:
            told += one_for_each_chart(
                verdict_on_file(result.file, result.sketches, result.messages, of_one_student=False),
                [each for each in result.sketches if not each.problem],
            )
        else:
            drawn = (
                one for each in judged for one in each.sketches if one.identity and one.identity == result.identity
            )
            told.append(replace(result, sketches=tuple(drawn)))
    return told


def _judged(sketch: Sketch, file: Result, books: Sequence[Result], assignments: Assignments) -> Sketch | None:
    if sketch.problem:
        return sketch
    code, book = sketch.code, None if file.drawing_alone else file
    if code:
        fitting = (
            each for each in books if each.identity and PageCode.of(each.identity, code.paper, code.chart) == code
        )
        book = next(fitting, None)
    if not (identity := book.identity if book else code and _printed_task(code, assignments)):
        return replace(sketch, problem=UNKNOWN_TASK)
    return on_chart(sketch, identity, book, judged=True)


def _printed_task(code: PageCode, assignments: Assignments) -> Identity | None:
    for newest in (assignments.find(key) for key in assignments.keys if assignment_digest(key) == code.assignment):
        for assignment in map(newest.in_edition, range(newest.edition, 0, -1)):
            for variant in (*assignment.variants, *assignment.examples):
                with suppress(InputError):
                    if task_digest(identity := Identity.of(assignment.task(variant))) == code.task:
                        return identity
    return None
