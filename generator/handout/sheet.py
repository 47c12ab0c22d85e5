"""The task sheet: all that a student needs to do the work, and no answer."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby

from reportlab.lib.units import mm
from reportlab.platypus import CondPageBreak, Flowable, KeepTogether

from generator.feedback.verdicts import name_with_symbol
from generator.formulas.notation import in_symbols, math_symbol, symbol_of
from generator.formulas.printed import case_in_symbols, formula_units_text, is_printed, units_to_mind
from generator.pdf import blocks
from generator.pdf.coded_pages import coded_pages
from generator.pdf.document import (
    CELL,
    FOOTNOTE,
    HEADING,
    NOTE,
    SUBHEADING,
    WIDTH,
    bullets,
    heading,
    masthead,
    paragraph,
    running_line,
    table,
    verbatim,
)
from generator.pdf.fonts import MUTED, SANS
from generator.pdf.formulas import formula
from generator.pdf.pages import build_evenly
from generator.pdf.replay import Replayed
from solutions.figures.chart_pages import pages_to_draw_on
from solutions.figures.charts import Picture, pictures
from solutions.model.assignment import Task
from solutions.model.kinds import KINDS
from solutions.model.method import Method
from solutions.model.solver import Solution
from solutions.model.steps import YES_NO, Figure, Section, Step, Table
from solutions.model.units import si_unit
from solutions.records.identity import Identity
from solutions.records.scoring import Marking
from templates.language import Language
from templates.texts import render_lines
from variants.messages import Text, _

COLUMNS = (8 * mm, 55 * mm, WIDTH - 92 * mm, 16 * mm, 13 * mm)
SMALL_HEADER = (
    ("FONT", (0, 0), (-1, 0), SANS, 7, 8),
    ("TEXTCOLOR", (0, 0), (-1, 0), MUTED),
    ("ALIGN", (-1, 0), (-1, -1), "RIGHT"),
)


def task_sheet(
    task: Task,
    identity: Identity,
    link: str = "",
    shares: Sequence[Text] = (),
    ways: Sequence[Text] = (),
    *,
    charts: bool = True,
) -> bytes:
    """`link` is the student's personal link, if the course has an address. `shares` tell what else makes the mark,
    and `ways` how else to check and hand in.
    """
    say, solution = Language(identity.language), Solution(task)
    title, footer = say(task.assignment.title), running_line(task, identity, say)
    story = _story(solution, identity, link, shares, ways, say)
    return build_evenly(
        story + (charts_to_draw_on(task, identity, say) if charts else []), title=title, footer=footer, say=say
    )


def _story(
    solution: Solution, identity: Identity, link: str, shares: Sequence[Text], ways: Sequence[Text], say: Language
) -> list[Flowable]:
    task, method = solution.task, solution.task.method
    shown = {each: [] if each.worked else pictures([each], solution) for each in method.all_figures}
    story = masthead(say(_("Task sheet")), task, identity, say)
    is_a_test = bool(identity.head.closes)
    story += blocks.opening(task, [it for each in method.figures for it in shown[each]], say, small=is_a_test)
    remarks = [remark for rule in method.remarks if (remark := rule.apply(solution))]
    if notes := [*method.assumptions, *remarks]:
        story += [*heading(say(_("Assumptions"))), *bullets(map(say, notes))]
    story += rules(method, identity.marking, shares, say, briefly=is_a_test)
    story += ways_to_hand_in(link, ways, say)
    story += [*steps(solution, identity.marking, shown, say), credit(task, say)]
    story += charts_to_read(task, [picture for each in shown.values() for picture in each], say)
    return story


def rules(
    method: Method, marking: Marking, shares: Sequence[Text], say: Language, *, briefly: bool = False
) -> list[Flowable]:
    """A class test has room only for those on units and precision."""
    lines = [*_rules(method, marking, say, shared=bool(shares)), *map(say, shares)]
    if briefly:
        return [paragraph(" ".join(lines[1:3]), NOTE)]
    return [*heading(say(_("Answers, precision and marking"))), *bullets(lines)]


def steps(solution: Solution, marking: Marking, shown: Mapping[Figure, list[Picture]], say: Language) -> list[Flowable]:
    method = solution.task.method
    points = marking.points(method)
    story = [it for each in method.sections for it in _section(each, solution, points, shown, say)]
    return [
        *story,
        *_accuracy(method, marking.points_for_accuracy(method), say),
        *_curves_to_draw(method, say),
        *_to_write(method, say),
    ]


def credit(task: Task, say: Language) -> Flowable:
    return paragraph(say(_("The method follows {manual}.", manual=task.assignment.manual)), FOOTNOTE)


def charts_to_read(task: Task, shown: Sequence[Picture], say: Language) -> list[Flowable]:
    coded = [page.chart.title for page in pages_to_draw_on(task)]
    return blocks.chart_pages((each for each in shown if each.title not in coded), say)


def charts_to_draw_on(task: Task, identity: Identity, say: Language) -> list[Flowable]:
    return list(coded_pages(pages_to_draw_on(task), identity, say))


def _curves_to_draw(method: Method, say: Language) -> list[Flowable]:
    if not method.drawings:
        return []
    how = _(
        "Draw these on the charts whose pages have codes in their corners; of several machines' charts, use your own. "
        "Each is checked against your own values. Send a photo or a scan of the page with your workbook, or paste it "
        "into the workbook. A scatter chart in the workbook, in the units of the printed chart, will do too."
    )
    curves = bullets(say(each.label) for each in method.drawings.values())
    return [KeepTogether([paragraph(say(_("Curves to draw")), HEADING), paragraph(say(how)), *curves])]


def _to_write(method: Method, say: Language) -> list[Flowable]:
    if not method.written:
        return []
    how = _("Answer these in the Word file that comes with this sheet, or on paper. Your instructor marks them.")
    parts = bullets(f"{say(each.title)}. {say(each.question)}" for each in method.written.values())
    return [KeepTogether([paragraph(say(_("Explanatory note")), HEADING), paragraph(say(how)), *parts])]


def _accuracy(method: Method, shares: Mapping[str, float], say: Language) -> list[Flowable]:
    if not shares:
        return []

    def make() -> Flowable:
        rows: list[list[object]] = [["№", say(_("Main answers")), say(_("Points"))]]
        for key, share in shares.items():
            step = method.steps[key]
            name = name_with_symbol(method, step, say)
            rows.append([str(method.numbers[key]), paragraph(name, CELL), say.number(share)])
        return table(rows, (COLUMNS[0], sum(COLUMNS[1:-1]), COLUMNS[-1]), *SMALL_HEADER)

    grid = Replayed(("accuracy", method, *shares.items(), say), make)
    return [KeepTogether([paragraph(say(_("Points for accuracy")), HEADING), grid])]


def ways_to_hand_in(link: str, ways: Sequence[Text], say: Language) -> list[Flowable]:
    return [*([_personal_link(link, say)] if link else ()), *(verbatim(say(each)) for each in ways)]


def _personal_link(link: str, say: Language) -> Flowable:
    from reportlab.graphics.barcode.qr import QrCode  # Slow to import, and most sheets have no link.

    words = [
        paragraph(say(_("Check and hand in your work at your personal link. Do not share it."))),
        verbatim(link, NOTE),
    ]
    return table([[QrCode(link, width=27 * mm, height=27 * mm), words]], (31 * mm, WIDTH - 31 * mm), spaceBefore=4)


def _rules(method: Method, marking: Marking, say: Language, *, shared: bool) -> list[str]:
    """The rules in force, from the same settings that the marking uses. A `shared` mark is not the workbook's alone."""
    kinds = {step.kind for step in method.steps.values()}
    special = {
        method.numbers[key]: say(100 * marking.relative_tolerance(step))
        for key, step in method.steps.items()
        if step.kind.calculated and marking.relative_tolerance(step) != marking.tolerance / 100
    }
    accuracy = float(sum(marking.points_for_accuracy(method).values()))
    return render_lines(
        "rules.txt.j2",
        say,
        shared=shared,
        units=formula_units_text(method, say),
        own_units=any(step.own_units for step in method.steps.values()),
        formulas=method.shows_formulas,
        equivalents="; ".join(
            f"1 {say(unit.label)} = {say(unit.factor * 1.0)} {say(si_unit(unit).label)}"
            for unit in dict.fromkeys(each.unit for each in (*method.givens.values(), *method.steps.values()))
            if unit.key in ("bar", "kgf/cm2")
        ),
        per_cent=any(each.unit.key == "%" for each in (*method.givens.values(), *method.steps.values())),
        near_zero=any(step.floor for step in method.steps.values()),
        tolerance=say(float(marking.tolerance)),
        special=special,
        awards_accuracy=method.awards_accuracy,
        accuracy=say(accuracy) if accuracy else "",
        for_steps=say(100 - accuracy),
        ratings=any(step.ratings for step in method.steps.values()),
        tables=bool(method.tables),
        carried=say(100.0 * marking.carried_credit),
        by_kind=[
            " ".join(map(say, kind.rules(marking.reading_divisions, drawn=bool(method.constructions))))
            for kind in KINDS
            if kind in kinds
        ],
    )


def _section(
    section: Section,
    solution: Solution,
    points: Mapping[str, float],
    shown: Mapping[Figure, list[Picture]],
    say: Language,
) -> Iterator[Flowable]:
    """Lists of steps may run over a page's end. A figure is kept whole, and with the heading if it comes first."""
    opening = [paragraph(say(section.title), HEADING), *(paragraph(say(text)) for text in section.texts)]
    for is_step, group in groupby(section.items, lambda item: isinstance(item, Step)):
        items = list(group)
        for item in items[:1] if is_step else items:
            if isinstance(item, Figure):
                for drawn in filter(None, (blocks.inline(each, say) for each in shown[item])):
                    yield KeepTogether([*opening, *drawn])
                    opening = []
                continue
            yield from (CondPageBreak((50 if opening else 28) * mm), *opening)
            opening = []
            if isinstance(item, Table):
                title = _("{title} (values in each row: {count})", title=item.title, count=len(item.headings))
                yield paragraph(say(title), SUBHEADING)
            lines = item.rows if isinstance(item, Table) else [[each] for each in items if isinstance(each, Step)]
            yield _steps(lines, solution, points, say)


def _steps(lines: Sequence[Sequence[Step]], solution: Solution, points: Mapping[str, float], say: Language) -> Flowable:
    """One line for each step, or for each row of a table. Tasks differ only in points and conclusions' options."""
    method = solution.task.method
    worth = {cells[0]: round(sum(points[cell.key] for cell in cells), 1) for cells in lines}
    options = tuple(tuple(solution.options(step).values()) for step in worth if step.kind.worded)

    def make() -> Flowable:
        rows: list[list[object]] = [["№", say(_("Step")), "", say(_("Unit")), say(_("Points"))]]
        for step, share in worth.items():
            label, unit = paragraph(say(step.label), CELL), paragraph(say(step.unit.label), CELL)
            rows.append(
                [str(method.numbers[step.key]), label, list(_how(step, solution, say)), unit, say.number(share)]
            )
        return table(rows, COLUMNS, *SMALL_HEADER, ("RIGHTPADDING", (2, 0), (2, -1), 8), repeatRows=1, spaceAfter=3)

    return Replayed(("steps", method, tuple(worth.items()), options, say), make, after=3)


def _how(step: Step, solution: Solution, say: Language) -> Iterator[Flowable]:
    method = solution.task.method
    if step.kind.worded:
        options = list(map(say, solution.options(step).values()))
        told = {say(case.words) for case in step.ways[0].cases}
        options = [each for each in options if each not in told]
        lines = [" / ".join(options)] if step.options is YES_NO and options else [f"○ {each}" for each in options]
        yield from (paragraph(line, CELL) for line in lines)
    elif step.kind.free or not (is_printed(method, step, step.ways[0], say) or _has_cases(step)):
        yield paragraph(" – ".join(filter(None, (symbol_of(step, say), say(step.kind.sheet_note)))), CELL)
    for way in step.ways if method.shows_formulas or not step.formula_hidden else ():
        if way.note:
            yield paragraph(say(way.note), NOTE)
        if is_printed(method, step, way, say):
            equals = f"{math_symbol(say(step.symbol))} = " if step.kind.calculated else ""
            yield formula(equals + in_symbols(method, way, say))
        for case in way.cases:
            yield from [paragraph(f"○ {say(case.words)}", CELL)] if case.words else []
            yield formula(case_in_symbols(method, case, say))
    if not step.formula_hidden and (units := units_to_mind(method, step, say)):
        yield paragraph(say(_("Units in this formula: {units}.", units="; ".join(units))), NOTE)
    if step.note:
        yield paragraph(say(step.note), NOTE)


def _has_cases(step: Step) -> bool:
    return not step.formula_hidden and any(case.term == step.key for case in step.ways[0].cases)
