"""Finds whose each write-up in a file is."""

from grader.writeups.sorting import sorted_by_part
from hydrograde.course.claims import Claim
from hydrograde.handing_in.reading import Drawn
from hydrograde.handing_in.task_on_record import TaskFinder
from solutions.assignments import method_of
from solutions.records.identity import Identity
from solutions.records.page_code import PageCode, writeup_code_in
from solutions.records.sketches import BLANK, NO_CHART, Sketch
from solutions.records.writeups import END, PAGE, Manuscript
from templates.language import in_every_language

TEXT_OF_A_PAGE = 80
"""A page with so many letters was typed."""


def in_document(text: str, name: str, claim: Claim, finder: TaskFinder) -> list[Manuscript]:
    return _manuscript(text, *finder.task_written_on(claim, writeup_code_in(text), name))


def in_pages(contents: Drawn, name: str, claim: Claim, finder: TaskFinder) -> tuple[list[Manuscript], list[Sketch]]:
    """Gives the write-ups, and the sketches that are left. A page with no code goes with the one before it.

    A photo whose codes cannot be read may be a chart or a page of text, so it is kept as both.
    """
    sketches, texts = contents.sketches, contents.texts or [""] * max([1, *(each.page for each in contents.sketches)])
    on_page = {each.page or 1: each for each in sketches}
    codes = {
        number: writeup_code_in(text) or (on_page[number].writeup if number in on_page else None)
        for number, text in enumerate(texts, 1)
    }
    runs: dict[PageCode | None, list[int]] = {}
    code = next(filter(None, codes.values()), None) if len({*codes.values()} - {None}) == 1 else None
    for number, own in codes.items():
        sketch = on_page.get(number)
        if sketch and sketch.code and not own:
            code = None if code and sketch.code.student != code.student else code
        elif not (sketch and sketch.problem == BLANK) and ((code := own or code) or claim.part != "drawing"):
            runs.setdefault(code, []).append(number)
    found, sure = list[Manuscript](), set[int]()
    for code, pages in runs.items():
        text = "".join(f"{PAGE}{number}{END}\n{texts[number - 1]}\n" for number in pages)
        if made := _manuscript(text, *finder.task_written_on(claim, code, name)):
            is_sure = code or claim.part == "writeup" or not method_of(made[0].identity).drawings
            sure |= {it for it in pages if is_sure or _is_text(texts[it - 1], on_page.get(it))}
            found += made
    return found, [each for each in sketches if (each.page or 1) not in sure and not (sure and each.problem == BLANK)]


def _is_text(text: str, sketch: Sketch | None) -> bool:
    return len(text) > TEXT_OF_A_PAGE or sketch is None or sketch.problem == NO_CHART


def _manuscript(text: str, identity: Identity | None, is_anothers: bool) -> list[Manuscript]:
    parts = list(method_of(identity).written.values()) if identity else []
    if not (identity and parts):
        return []
    return [Manuscript(identity, sorted_by_part(text, parts, in_every_language), is_anothers)]
