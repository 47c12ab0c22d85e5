"""The pages that the department's file has besides the sheet and the feedback."""

from collections.abc import Iterator, Sequence
from io import BytesIO
from typing import NamedTuple

from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import mm
from reportlab.platypus import Flowable, Image, KeepTogether, Spacer

from generator.pdf.document import (
    BODY,
    CELL,
    HEADING,
    NOTE,
    TITLE,
    WIDTH,
    heading,
    paragraph,
    running_line,
    signatures,
    table,
    verbatim,
)
from generator.pdf.pages import build
from generator.writeups.title_page import title_lines
from solutions.model.assignment import Task
from solutions.model.values import Words
from solutions.records.identity import Identity
from solutions.records.writeups import blocks_of
from templates.language import Language

# A row of a larger table might not fit on a page.
MOST_COLUMNS, LONGEST_CELL = 10, 300
STYLES = {
    "owner": ParagraphStyle("title page owner", BODY, fontSize=12, leading=16, alignment=1),
    "title": ParagraphStyle("title page title", TITLE, fontSize=20, leading=25, alignment=1),
    "subject": ParagraphStyle("title page subject", BODY, fontSize=13, leading=18, alignment=1),
    "person": ParagraphStyle("title page person", BODY, fontSize=11, leading=15, leftIndent=70 * mm),
}


class Chapter(NamedTuple):
    """Its `body` is of the student's own words, and of pictures."""

    title: Words
    notes: Sequence[Words] = ()
    body: Sequence[str | bytes] = ()


def title_page(task: Task, identity: Identity, say: Language) -> bytes:
    lines = title_lines(task, identity, say)
    story = [it for each in lines for it in (Spacer(0, each.above * mm), verbatim(each.text, STYLES[each.style]))]
    return build(story, title=say(task.assignment.title), footer="", say=say)


def closing_pages(
    task: Task, identity: Identity, chapters: Sequence[Chapter], verdict: Chapter, say: Language
) -> bytes:
    story: list[Flowable] = []
    for title, notes, body in chapters:
        story += [*heading(say(title)), *(verbatim(say(each), NOTE) for each in notes)]
        for each in body:
            story += _text(each) if isinstance(each, str) else [_picture(each)]
    told = (verbatim(say(each)) for each in verdict.notes)
    story.append(KeepTogether([paragraph(say(verdict.title), HEADING), *told, Spacer(0, 8 * mm), signatures(say)]))
    return build(story, title=say(task.assignment.title), footer=running_line(task, identity, say), say=say)


def _text(text: str) -> Iterator[Flowable]:
    for block in blocks_of(text):
        if isinstance(block, str):
            yield from map(verbatim, block.splitlines())
            continue
        count = max(map(len, block))
        if count > MOST_COLUMNS or max(len(cell) for row in block for cell in row) > LONGEST_CELL:
            yield from (verbatim(" | ".join(row)) for row in block)
        else:
            rows = [[verbatim(cell, CELL) for cell in row + [""] * (count - len(row))] for row in block]
            yield table(rows, [WIDTH / count] * count, ("GRID", (0, 0), (-1, -1), 0.4, "grey"))


def _picture(data: bytes) -> Flowable:
    picture = Image(BytesIO(data))
    scale = min(0.6, WIDTH / picture.imageWidth, 225 * mm / picture.imageHeight)
    return Image(BytesIO(data), scale * picture.imageWidth, scale * picture.imageHeight)
