"""Blocks that the task sheet and the worked key share: given data, tables of data, schemes and charts."""

from collections.abc import Iterable, Sequence
from functools import partial
from io import BytesIO
from itertools import groupby

from reportlab.lib.units import mm
from reportlab.platypus import Flowable, Image, KeepInFrame, KeepTogether, NextPageTemplate, PageBreak, Spacer, Table

from generator.formulas.notation import symbol_of, with_unit
from generator.pdf.charts import ChartDrawing
from generator.pdf.document import CAPTION, CELL, CENTRED, NOTE, SUBHEADING, WIDTH, heading, paragraph, table
from generator.pdf.fonts import RULE, TINT
from generator.pdf.lettering import label_width
from generator.pdf.replay import Replayed
from generator.pdf.schemes import SchemeDrawing
from solutions.figures.charts import Chart, DataTable, Heading, Illustration, Picture
from solutions.figures.schemes import Scheme
from solutions.model.assignment import Task
from solutions.model.steps import Given
from solutions.model.units import UNITS
from solutions.model.values import Words
from templates.language import Language
from variants.messages import _


def given_data(task: Task, say: Language) -> list[Flowable]:
    """Two columns of givens. A star marks those that we assume."""
    blocks: list[Flowable] = []
    for part, givens in groupby(task.method.printed_givens.values(), lambda given: given.part):
        key = ("givens", task.method, part, *task.given.items(), say)
        blocks += [paragraph(say(_("Part {number}", number=part)), SUBHEADING)] if part else []
        blocks.append(Replayed(key, partial(_givens, task, list(givens), say)))
    if any(given.assumed for given in task.method.printed_givens.values()):
        blocks += [Spacer(0, 2), paragraph(say(_("* Assumed for this task.")), NOTE)]
    return blocks


def _givens(task: Task, printed: Sequence[Given], say: Language) -> Flowable:
    def cells(given: Given) -> list[object]:
        label = say(given.label) + ("\xa0*" if given.assumed else "")
        value = with_unit(given.written(task.given[given.key], say), given.unit, say)
        return [
            paragraph(label, CELL),
            paragraph(symbol_of(given, say), CELL),
            paragraph(value, CELL) if given.names or isinstance(task.given[given.key], str) else value,
        ]

    givens = list(map(cells, printed))
    blank: list[object] = [""] * 3
    half = (len(givens) + 1) // 2
    rows = [[*left, "", *right] for left, right in zip(givens[:half], [*givens[half:], blank], strict=False)]
    symbols = 7 + max(label_width(symbol_of(given, say), CELL.fontSize) for given in printed)
    side = [WIDTH / 2 - 30 * mm - symbols, symbols, 28 * mm]
    return table(rows, [*side, 4 * mm, *side], *(("BACKGROUND", (column, 0), (column, -1), TINT) for column in (2, 6)))


def scheme_block(scheme: Scheme, say: Language) -> list[Flowable]:
    legend = "; ".join(f"{number}\xa0–\xa0{say(name)}" for number, name in enumerate(scheme.legend, 1))
    caption = ": ".join(filter(None, (say(scheme.title), legend)))
    return [
        Spacer(0, 3),
        Replayed((scheme, say), lambda: SchemeDrawing(scheme, say), align="CENTER"),
        paragraph(caption, CAPTION),
    ]


def data_block(data: DataTable, say: Language) -> list[Flowable]:
    key = (tuple(data.headings), *map(tuple, data.records), data.sideways, say)
    return [paragraph(say(data.title), SUBHEADING), Replayed(key, partial(_data_grid, data, say), after=4)]


def _data_grid(data: DataTable, say: Language) -> Flowable:
    def cell(value: Words | float, column: Heading) -> str:
        return (
            say.number(UNITS[column.unit].from_si(value), column.digits)
            if isinstance(value, int | float)
            else say(value)
        )

    def title(column: Heading) -> str:
        name = " ".join(filter(None, (say(column.label), f"${say(column.symbol)}$" if column.symbol else "")))
        return ", ".join(filter(None, (name, "" if column.bare else say(UNITS[column.unit].label))))

    body = [[cell(*pair) for pair in zip(record, data.headings, strict=True)] for record in data.records]
    texts: Sequence[Sequence[str]] = [list(map(title, data.headings)), *body]
    texts = list(zip(*texts, strict=True)) if data.sideways else texts
    rows = [[paragraph(text, CENTRED) for text in row] for row in texts]
    shaded = ("BACKGROUND", (0, 0), (0, -1) if data.sideways else (-1, 0), TINT)
    return table(rows, _column_widths(texts), shaded, ("GRID", (0, 0), (-1, -1), 0.3, RULE), spaceAfter=4)


def _column_widths(texts: Sequence[Sequence[str]]) -> list[float]:
    """As wide as the texts like. If that is too wide, lines wrap, but no word is broken."""
    columns = list(zip(*texts, strict=True))
    liked = [max(17 * mm, *(label_width(text, CELL.fontSize) + 10 for text in column)) for column in columns]
    if sum(liked) <= WIDTH:
        return liked
    least = [
        max(label_width(word, CELL.fontSize) + 7 for text in column for word in text.split(" ")) for column in columns
    ]
    if sum(least) >= WIDTH:  # Then long words must break after all.
        return [WIDTH / len(columns)] * len(columns)
    share = (WIDTH - sum(least)) / (sum(liked) - sum(least))
    return [low + (high - low) * share for low, high in zip(least, liked, strict=True)]


def inline(picture: Picture, say: Language) -> list[Flowable]:
    """A picture in the flow of the text. Charts wait for their own pages."""
    if isinstance(picture, Chart):
        return []
    if isinstance(picture, Illustration):
        return [Spacer(0, 4), Image(BytesIO(picture.png), WIDTH, 75 * mm, "proportional")]
    return scheme_block(picture, say) if isinstance(picture, Scheme) else data_block(picture, say)


def opening(task: Task, figures: Sequence[Picture], say: Language, *, small: bool = False) -> list[Flowable]:
    """The problem, its scheme and its data. Schemes that are `small` share one row."""
    story = [paragraph(say(text)) for text in task.method.statement]
    schemes = [inline(each, say) for each in figures if isinstance(each, Scheme | Illustration)]
    if small and schemes:
        width = WIDTH / len(schemes)
        cells = [KeepInFrame(width - 4 * mm, 42 * mm, each, hAlign="CENTER", fakeWidth=False) for each in schemes]
        story.append(Table([cells], [width] * len(cells), style=[("ALIGN", (0, 0), (-1, -1), "CENTER")]))
    else:
        story += map(KeepTogether, schemes)
    story += [*heading(say(_("Given data"))), *given_data(task, say)]
    return story + [KeepTogether(data_block(each, say)) for each in figures if isinstance(each, DataTable)]


def chart_caption(chart: Chart, say: Language) -> str:
    divisions = "; ".join(
        f"${say(axis.symbol)}$\xa0–\xa0{with_unit(say.number(axis.unit.from_si(axis.minor)), axis.unit, say)}"
        for axis in chart.axes.values()
    )
    return " ".join(map(say, (_("One small division: {divisions}.", divisions=divisions), chart.caption)))


def chart_pages(charts: Iterable[Picture], say: Language) -> list[Flowable]:
    """A whole-page chart starts a page, and half-page charts follow one another."""
    story: list[Flowable] = []
    previous = "half"
    for chart in charts:
        if not isinstance(chart, Chart):
            continue
        if (previous, chart.page) != ("half", "half"):
            story += [NextPageTemplate("landscape" if chart.page == "landscape" else "portrait"), PageBreak()]
        previous = chart.page
        block = [
            paragraph(say(chart.title), SUBHEADING),
            Replayed((chart, say), partial(ChartDrawing, chart, say)),
            paragraph(chart_caption(chart, say), NOTE),
        ]
        block[:0] = [Spacer(0, 6)] if chart.page == "half" else []
        story.append(KeepTogether(block))
    return story
