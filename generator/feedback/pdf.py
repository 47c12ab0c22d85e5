"""The feedback PDF: the score, the main answers, what each lost step teaches, and every step's verdict."""

from collections.abc import Sequence
from contextlib import suppress
from io import BytesIO
from itertools import groupby

from reportlab.lib.colors import HexColor, white
from reportlab.lib.units import mm
from reportlab.platypus import Flowable, Image, KeepTogether, Spacer

from generator.feedback.drawn_charts import (
    DECISION_WORDS,
    SOURCE_WORDS,
    VERDICT_WORDS,
    chart_as_shown,
    legend,
    photo_as_shown,
)
from generator.feedback.lessons import Lessons, lessons, misread_charts
from generator.feedback.verdicts import LOOKS, carried_note, comment, entered_text, step_name, value_text
from generator.formulas.notation import symbol_of
from generator.pdf.blocks import chart_pages
from generator.pdf.document import (
    CELL,
    CENTRED,
    HEADING,
    NOTE,
    SHADED_HEADER,
    SUBHEADING,
    TITLE,
    WIDTH,
    WORKING,
    heading,
    masthead,
    paragraph,
    running_line,
    table,
    verbatim,
    verbatim_cell,
)
from generator.pdf.pages import build
from solutions.figures.chart_pages import find_page
from solutions.figures.charts import Chart
from solutions.model.assignment import Task
from solutions.model.method import Method
from solutions.model.steps import Step, Table
from solutions.records.identity import Identity
from solutions.records.results import Result
from solutions.records.step_results import Status, Verdict
from templates.language import Language
from variants.messages import Text, _

LOST = (Verdict.WRONG, Verdict.UNREADABLE, Verdict.MISSING)
DRAWINGS_SHOWN = 3


def feedback(task: Task, result: Result, say: Language, solutions: Sequence[Chart] | None = None) -> bytes:
    """It shows no expected value until `solutions` are released. They are the charts with the student's bands."""
    assert result.identity is not None
    method = task.method
    story = [*masthead(say(_("Feedback")), task, result.identity, say), *_score(result, say)]
    taught = lessons(task, result, say, released=solutions is not None)
    story += _main_answers(taught, say) + _summary(method, result, say) + _lost_steps(taught, say)
    for section in method.sections:
        parts: list[Flowable] = [paragraph(say(section.title), HEADING)]
        for is_step, items in groupby(section.items, lambda item: isinstance(item, Step)):
            if is_step:
                parts.append(_steps(method, [item for item in items if isinstance(item, Step)], result, say))
            else:
                parts += [
                    part for item in items if isinstance(item, Table) for part in _table(method, item, result, say)
                ]
        story.append(KeepTogether(parts))
    story += _expected_values(method, result, say) if solutions is not None else []
    drawn, plotted = _drawings(task, result, say, reveal=solutions is not None)
    story += drawn + chart_pages(
        [*plotted, *(misread_charts(task, result.step_results) if solutions is None else solutions)], say
    )
    return build(story, footer=running_line(task, result.identity, say), title=say(task.assignment.title), say=say)


def refusal(task: Task, identity: Identity, causes: Sequence[Text], say: Language) -> bytes:
    """In place of feedback, for a student none of whose files could be marked."""
    story = [*masthead(say(_("Feedback")), task, identity, say), paragraph(say(_("Your file was not marked")), TITLE)]
    story += [verbatim(say(each)) for each in causes]
    return build(story, footer=running_line(task, identity, say), title=say(task.assignment.title), say=say)


def _drawings(task: Task, result: Result, say: Language, *, reveal: bool) -> tuple[list[Flowable], list[Chart]]:
    """The latest few with their verdicts, and the charts of those that are no photos."""
    story, charts = list[Flowable](), list[Chart]()
    for sketch in [each for each in result.sketches if not each.problem or each.decision][-DRAWINGS_SHOWN:]:
        block = [paragraph(say(_("Your drawing: {source}", source=SOURCE_WORDS[sketch.source])), HEADING)]
        verdicts = legend(sketch, task.method) if not sketch.problem else []
        block += [
            paragraph(f"{number}. {say(label)} – {say(VERDICT_WORDS[each])}", CELL) for number, label, each in verdicts
        ]
        block += [paragraph(say(DECISION_WORDS[sketch.decision]), SUBHEADING)] if sketch.decision else []
        page = find_page(task, sketch.chart)
        if sketch.strokes and page:
            charts.append(chart_as_shown(sketch, page, reveal=reveal))
        elif sketch.picture:
            with suppress(OSError):  # A picture that is gone from the folder must not cost the feedback.
                picture = BytesIO(photo_as_shown(sketch, page, reveal=reveal))
                block += [Spacer(0, 4), Image(picture, WIDTH, 125 * mm, "proportional")]
        story.append(KeepTogether(block))
    return story, charts


def _score(result: Result, say: Language) -> list[Flowable]:
    score = _("Score: {score} out of 100", score=result.score)
    story = [paragraph(say(score if result.counts else _("{score} (does not count)", score=score)), TITLE)]
    if result.status is Status.REVIEW:
        story.append(paragraph(say(_("Your instructor will look at this work, so the score may change."))))
    return story + [verbatim(say(message)) for message in result.messages]


def _summary(method: Method, result: Result, say: Language) -> list[Flowable]:
    step_results, story = result.step_results, [Spacer(0, 5)]
    first = next(
        (
            key
            for verdict in (LOST[:2], LOST)
            for key, step_result in step_results.items()
            if step_result.verdict in verdict
        ),
        None,
    )
    if first is None:
        story.append(paragraph(say(_("Every step is right."))))
    else:
        where = {"number": method.numbers[first], "step": step_name(method, method.steps[first], say)}
        lead = _("The first step to look at is {number}: {step}.", **where)
        story.append(paragraph(say(lead), SUBHEADING))
    if carried := carried_note(method, step_results):
        story.append(paragraph(say(carried)))
    counts = {
        verdict: sum(step_result.verdict is verdict for step_result in step_results.values()) for verdict in Verdict
    }
    story.append(
        paragraph(
            " \xa0 ".join(f"{look.sign}\xa0{say(look.word)}:\xa0{counts[verdict]}" for verdict, look in LOOKS.items()),
            NOTE,
        )
    )
    return story


def _main_answers(taught: Lessons, say: Language) -> list[Flowable]:
    if not taught.main_answers:
        return []
    accuracy = say(_("Points for accuracy")) if any(each.accuracy for each in taught.main_answers) else ""
    rows: list[list[object]] = [["№", say(_("Step")), say(_("Your answer")), say(_("Verdict")), accuracy]]
    colours = []
    for row, each in enumerate(taught.main_answers, 1):
        look = LOOKS[each.verdict]
        name, entered = paragraph(each.name, CELL), verbatim(each.entered, CELL)
        rows.append([str(each.number), name, entered, f"{look.sign} {say(look.word)}", each.accuracy])
        colours.append(("BACKGROUND", (3, row), (3, row), HexColor(f"#{look.colour}")))
    widths = (8 * mm, WIDTH - 107 * mm, 30 * mm, 34 * mm, 35 * mm)
    return [*heading(say(_("Main answers"))), table(rows, widths, SHADED_HEADER, *colours, repeatRows=1)]


def _lost_steps(taught: Lessons, say: Language) -> list[Flowable]:
    if not taught.lost_steps:
        return []
    rows: list[list[object]] = [["№", say(_("Step")), "", say(_("Points"))]]
    for each in taught.lost_steps:
        look = LOOKS[each.verdict]
        answer = ": ".join(filter(None, (f"{look.sign}\xa0{say(look.word)}", each.entered)))
        what = [paragraph(each.name, CELL), verbatim(answer, NOTE)]
        why = [*(verbatim(cause, CELL) for cause in each.causes), *(paragraph(line, WORKING) for line in each.working)]
        rows.append([str(each.number), what, why, f"−{say(each.lost)}"])
    if taught.lost_for_accuracy:
        cause = paragraph(say(_("Main answers that are missing or far off lose their share: see above.")), CELL)
        rows.append(["", paragraph(say(_("Points for accuracy")), CELL), cause, f"−{say(taught.lost_for_accuracy)}"])
    styles = (SHADED_HEADER, ("VALIGN", (0, 0), (-1, -1), "TOP"), ("ALIGN", (-1, 0), (-1, -1), "RIGHT"))
    grid = table(rows, (8 * mm, 50 * mm, WIDTH - 72 * mm, 14 * mm), *styles, repeatRows=1)
    return [*heading(say(_("Where the points went"))), grid]


def _expected_values(method: Method, result: Result, say: Language) -> list[Flowable]:
    rows: list[list[object]] = [["№", *map(say, (_("Step"), _("Your answer"), _("Expected"), _("Unit")))]]
    for key, step_result in result.step_results.items():
        step = method.steps[key]
        if step_result.expected is not None and (step_result.verdict is not Verdict.CORRECT or not step.column):
            texts = entered_text(step, step_result, say), value_text(step, step_result.expected, say, digits=4)
            name = paragraph(step_name(method, step, say), CELL)
            rows.append(
                [str(method.numbers[key]), name, *(verbatim(text, CELL) for text in texts), say(step.unit.label)]
            )
    widths = (8 * mm, WIDTH - 96 * mm, 35 * mm, 35 * mm, 18 * mm)
    note = paragraph(say(_("They follow from your allowed choices and your accepted readings.")))
    return [
        *heading(say(_("Expected values"))),
        note,
        table(rows, widths, SHADED_HEADER, repeatRows=1),
    ]


def _name(step: Step, say: Language) -> Flowable:
    named = " ".join(filter(None, (say(step.label), symbol_of(step, say))))
    return paragraph(", ".join(filter(None, (named, say(step.unit.label)))), CELL)


def _steps(method: Method, steps: Sequence[Step], result: Result, say: Language) -> Flowable:
    rows, colours = [], []
    for row, step in enumerate(steps):
        step_result = result.step_results[step.key]
        look = LOOKS[step_result.verdict]
        entered = verbatim_cell(entered_text(step, step_result, say))
        remark = verbatim(comment(method, step_result, say), NOTE)
        rows.append([str(method.numbers[step.key]), _name(step, say), entered, f"{look.sign} {say(look.word)}", remark])
        colours.append(("BACKGROUND", (2, row), (3, row), HexColor(f"#{look.colour}")))
    return table(
        rows,
        (8 * mm, 54 * mm, 31 * mm, 34 * mm, WIDTH - 127 * mm),
        *colours,
        ("ALIGN", (2, 0), (2, -1), "CENTER"),
        spaceAfter=3,
    )


def _table(method: Method, grid: Table, result: Result, say: Language) -> list[Flowable]:
    """A table keeps its shape, and its comments follow it."""
    rows: list[list[object]] = [
        ["", paragraph(say(grid.title), SUBHEADING), *(paragraph(say(each), CENTRED) for each in grid.headings)]
    ]
    colours, remarks = [], []
    for row, steps in enumerate(grid.rows, 1):
        number = method.numbers[steps[0].key]
        rows.append([str(number), _name(steps[0], say)])
        for column, step in enumerate(steps, 2):
            step_result = result.step_results[step.key]
            look = LOOKS[step_result.verdict]
            rows[-1].append(verbatim_cell(f"{look.sign}\xa0{entered_text(step, step_result, say)}"))
            colours.append(("BACKGROUND", (column, row), (column, row), HexColor(f"#{look.colour}")))
            if remark := comment(method, step_result, say):
                remarks.append(f"{number}: {remark}")
    count = len(grid.headings)
    widths = (8 * mm, 48 * mm, *[(WIDTH - 56 * mm) / count] * count)
    return [
        table(
            rows,
            widths,
            *colours,
            ("ALIGN", (2, 0), (-1, -1), "CENTER"),
            ("INNERGRID", (2, 1), (-1, -1), 0.8, white),
            spaceAfter=3,
        ),
        *(verbatim(each, NOTE) for each in dict.fromkeys(remarks)),
    ]
