"""The class report: the spread of scores, the steps that went wrong, and where the task itself may be at fault."""

import io
import statistics
from collections.abc import Sequence
from itertools import groupby

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from reportlab.lib.units import inch, mm
from reportlab.platypus import Flowable, Image, KeepTogether, PageBreak

from generator.feedback.verdicts import LOOKS
from generator.formulas.notation import symbol_of
from generator.pdf.document import (
    CELL,
    HEADING,
    NOTE,
    SHADED_HEADER,
    SUBHEADING,
    TITLE,
    WIDTH,
    bullets,
    heading,
    paragraph,
    table,
)
from generator.pdf.pages import build
from solutions.records.class_results import (
    CHANCE,
    CLASS_SAMPLE,
    CLASS_SHARE,
    VARIANT_SAMPLE,
    VARIANT_SHARE,
    ClassResults,
    StepResults,
    Suspect,
)
from solutions.records.step_results import Verdict
from templates.language import Language
from variants.messages import Text, _

MOST_MISTAKES = 8
MOST_STEP_LABELS = 45
# They differ in lightness too, for a black-and-white printer.
COLOURS = {Verdict.CORRECT: "#17496e", Verdict.CARRIED: "#9cc3e0", Verdict.WRONG: "#d9602f", Verdict.MISSING: "#e3e3e3"}


def class_report(classes: Sequence[ClassResults], say: Language, warnings: Sequence[Text] = ()) -> bytes:
    """It names no student, so it can be shown in class."""
    title = say(_("Class report"))
    story = [part for each in classes for part in (PageBreak(), *_story(each, title, say))]
    return build([*(paragraph(say(each)) for each in warnings), *story[1:]], title=title, footer=title, say=say)


def _story(results: ClassResults, title: str, say: Language) -> list[Flowable]:
    scores = results.scores
    story = [
        paragraph(title, NOTE),
        paragraph(say(results.assignment.title), TITLE),
        paragraph(say(_("Marked works: {count} of {issued} issued.", count=len(scores), issued=results.issued))),
    ]
    if not scores:
        return story
    spread = _(
        "Mean {mean}; median {median}; lowest {lowest}; highest {highest}. "
        "Late penalties and manual marks are included.",
        mean=round(statistics.fmean(scores), 1),
        median=round(statistics.median(scores), 1),
        lowest=min(scores),
        highest=max(scores),
    )
    return [
        *story,
        *heading(say(_("Spread of scores"))),
        paragraph(say(spread)),
        _histogram(scores, say),
        *_suspects(results, say),
        *_mistakes(results, say),
        *_steps(results, say),
    ]


def _suspects(results: ClassResults, say: Language) -> list[Flowable]:
    def finding(suspect: Suspect) -> str:
        text = _(
            "Step {number}, {step}: wrong answers, {wrong} of {answered}.",
            number=suspect.step.number,
            step=_name(suspect.step, say),
            wrong=suspect.wrong,
            answered=suspect.answered,
        )
        return f"{say(_('Variant'))} {suspect.variant}. {say(text)}" if suspect.variant else say(text)

    rule = _(
        "The rule: a step is named if at least {sample} students answered it and at least {share} % of them were "
        "wrong. A variant is named if at least {few} of its students answered a step, at least {most} % of them were "
        "wrong, and the chance of that, given the whole class's answers, is below {chance} % (Fisher's exact test). "
        "Carried errors and empty answers are not counted as wrong.",
        sample=CLASS_SAMPLE,
        share=100 * CLASS_SHARE,
        few=VARIANT_SAMPLE,
        most=100 * VARIANT_SHARE,
        chance=100 * CHANCE,
    )
    if results.suspects:
        verdict = _("Compare these with the worked key. The cause may also be a gap in teaching, or copying.")
    elif len(results.scores) < CLASS_SAMPLE:
        verdict = _("There are too few works to judge.")
    else:
        verdict = _("No step or variant stands out.")
    return [
        *heading(say(_("Where the task may be at fault"))),
        paragraph(say(verdict)),
        *bullets(map(finding, results.suspects)),
        paragraph(say(rule), NOTE),
    ]


def _mistakes(results: ClassResults, say: Language) -> list[Flowable]:
    story = heading(say(_("Commonest mistakes")))
    if not results.mistakes:
        return [*story, paragraph(say(_("No known mistake was recognised.")))]
    rows: list[list[object]] = [list(map(say, (_("What the students were told"), _("Students"), _("At steps"))))]
    rows += [
        [paragraph(say(each.hint), CELL), str(each.students), paragraph(say(each.steps), CELL)]
        for each in results.mistakes[:MOST_MISTAKES]
    ]
    return [*story, table(rows, (WIDTH - 62 * mm, 22 * mm, 40 * mm), SHADED_HEADER, repeatRows=1)]


def _steps(results: ClassResults, say: Language) -> list[Flowable]:
    notes = [_("A table's row is one step, and is as good as its worst cell. An unreadable answer counts as wrong.")]
    if not results.numbered_as_sheets:
        notes.append(_("The variants have different steps, so these numbers may differ from those on a sheet."))
    words = [paragraph(f"{say(LOOKS[verdict].word)}, %", NOTE) for verdict in COLOURS]
    rows: list[list[object]] = [["№", say(_("Step")), paragraph(say(_("Students")), NOTE), *words]]
    styles: list[tuple[object, ...]] = [SHADED_HEADER]
    for section, steps in groupby(results.steps, lambda each: each.section):
        styles += [("SPAN", (0, len(rows)), (-1, len(rows))), ("NOSPLIT", (0, len(rows)), (-1, len(rows) + 1))]
        rows.append([paragraph(say(section), SUBHEADING)])
        rows += [
            [str(each.number), paragraph(_name(each, say), CELL), str(each.students)]
            + [f"{share:.0f}" if share else "–" for share in _shares(each)]
            for each in steps
        ]
    opening = [
        paragraph(say(_("Who got each step")), HEADING),
        _step_plot(results.steps, say),
        paragraph(" ".join(map(say, notes)), NOTE),
    ]
    widths = (8 * mm, WIDTH - 109 * mm, 18 * mm, 20 * mm, 20 * mm, 23 * mm, 20 * mm)
    return [KeepTogether(opening), table(rows, widths, *styles, repeatRows=1, spaceBefore=6)]


def _name(results: StepResults, say: Language) -> str:
    return f"{say(results.step.label)} {symbol_of(results.step, say)}".strip()


def _shares(step: StepResults) -> list[float]:
    return [100 * count / step.students for count in (step.correct, step.carried, step.wrong, step.missing)]


def _histogram(scores: Sequence[float], say: Language) -> Flowable:
    figure, axes = _plot(48 * mm, say(_("Score")), say(_("Students")))
    edges = range(0, 101, 10)
    counts, _edges = np.histogram(scores, edges)
    bars = axes.bar(edges[:-1], counts, 10, align="edge", color=COLOURS[Verdict.CORRECT], edgecolor="white")
    axes.bar_label(bars, [str(count or "") for count in counts], fontsize=8, padding=1)
    axes.set(xlim=(0, 100), xticks=edges, ylim=(0, 1.15 * counts.max()))
    axes.yaxis.set_major_locator(MaxNLocator(5, integer=True))
    return _image(figure)


def _step_plot(steps: Sequence[StepResults], say: Language) -> Flowable:
    figure, axes = _plot(62 * mm, say(_("Step")), f"{say(_('Students'))}, %")
    numbers, bottom = [each.number for each in steps], np.zeros(len(steps))
    for (verdict, colour), shares in zip(COLOURS.items(), np.array(list(map(_shares, steps))).T, strict=True):
        axes.bar(numbers, shares, 0.8, bottom, color=colour, label=say(LOOKS[verdict].word))
        bottom += shares
    axes.set(xlim=(0.4, numbers[-1] + 0.6), ylim=(0, 100), xticks=numbers[:: 1 + len(numbers) // MOST_STEP_LABELS])
    axes.tick_params("x", labelsize=6.5)
    figure.legend(loc="outside upper center", ncols=len(COLOURS), fontsize=8, frameon=False)
    return _image(figure)


def _plot(height: float, across: str, up: str) -> tuple[Figure, Axes]:
    figure = Figure((WIDTH / inch, height / inch), layout="constrained")
    axes = figure.subplots()
    axes.set_xlabel(across, fontsize=8)
    axes.set_ylabel(up, fontsize=8)
    axes.tick_params(labelsize=8)
    axes.spines[["top", "right"]].set_visible(False)
    return figure, axes


def _image(figure: Figure) -> Flowable:
    output = io.BytesIO()
    figure.savefig(output, format="png", dpi=220)
    return Image(io.BytesIO(output.getvalue()), *(figure.get_size_inches() * inch))
