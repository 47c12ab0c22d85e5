"""Marks and steps, arranged for the pages. An expected value enters a page only through `reveal`."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from generator.feedback.lessons import Lessons, lessons
from generator.feedback.verdicts import comment, entered_text, value_text
from generator.formulas.notation import plain, symbol_of
from solutions.assignments import task_of
from solutions.model.method import Method
from solutions.model.steps import Step, Table
from solutions.model.values import Words
from solutions.records.results import Result
from solutions.records.step_results import StepResult, Verdict
from templates.language import Language

WORST_FIRST = (Verdict.WRONG, Verdict.UNREADABLE, Verdict.MISSING, Verdict.CARRIED, Verdict.CORRECT)


@dataclass(frozen=True)
class Line:
    """One numbered step: a single answer, or a table's row with the `headings` of its cells."""

    number: int
    steps: Sequence[Step]
    symbol: str
    headings: Sequence[Words] = ("",)
    table: Words = ""

    @property
    def key(self) -> str:
        return self.steps[0].line

    @property
    def label(self) -> Words:
        return self.steps[0].label

    @property
    def unit(self) -> Words:
        return self.steps[0].unit.label

    def verdict(self, step_results: Mapping[str, StepResult]) -> Verdict:
        return min([step_results[step.key].verdict for step in self.steps], key=WORST_FIRST.index)


@dataclass(frozen=True)
class Answer:
    heading: Words
    verdict: Verdict
    entered: str
    expected: str


@dataclass(frozen=True)
class GradedLine:
    line: Line
    verdict: Verdict
    answers: list[Answer]
    comments: list[str]


@dataclass(frozen=True)
class GradedSteps:
    sections: list[tuple[Words, list[GradedLine]]]
    counts: dict[Verdict, int]
    first_lost: Line | None
    taught: Lessons


def sections(method: Method, say: Language) -> list[tuple[Words, list[Line]]]:
    def of(item: object) -> Iterator[Line]:
        if isinstance(item, Step):
            yield Line(method.numbers[item.key], [item], symbol_of(item, say))
        elif isinstance(item, Table):
            for index, row in enumerate(item.rows):
                title = "" if index else item.title
                yield Line(method.numbers[row[0].key], row, symbol_of(row[0], say), item.headings, title)

    found = [(section.title, [line for item in section.items for line in of(item)]) for section in method.sections]
    return [(title, each) for title, each in found if each]


def lines(method: Method, say: Language) -> list[Line]:
    return [line for _title, each in sections(method, say) for line in each]


def marked(result: Result | None, say: Language, *, reveal: bool) -> GradedSteps | None:
    if result is None or result.identity is None or not result.step_results:
        return None
    task = task_of(result.identity)
    method, step_results = task.method, result.step_results

    def of(line: Line) -> GradedLine:
        answers = [
            Answer(
                heading,
                step_results[step.key].verdict,
                entered_text(step, step_results[step.key], say),
                plain(value_text(step, step_results[step.key].expected, say, digits=4)) if reveal else "",
            )
            for heading, step in zip(line.headings, line.steps, strict=False)
        ]
        comments = dict.fromkeys(comment(method, step_results[step.key], say) for step in line.steps)
        return GradedLine(line, line.verdict(result.step_results), answers, list(filter(None, comments)))

    parts = [(title, list(map(of, each))) for title, each in sections(method, say)]
    rows = [row for _title, each in parts for row in each]
    first = next((row.line for lost in (WORST_FIRST[:2], WORST_FIRST[:3]) for row in rows if row.verdict in lost), None)
    counts = {
        verdict: sum(step_result.verdict is verdict for step_result in step_results.values()) for verdict in Verdict
    }
    return GradedSteps(parts, counts, first, lessons(task, result, say, released=reveal))
