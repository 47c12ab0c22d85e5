"""Reads the list on one sheet."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from grader.reading.spreadsheets import Sheet
from grader.reading.tabular import too_many_values
from hydrograde.enrolment.class_list import SkippedRow
from hydrograde.enrolment.roster.details import carry_groups_down, drop_shared_columns
from hydrograde.enrolment.roster.groups import group_of, group_of_sheet
from hydrograde.enrolment.roster.headerless import mostly_people, plain_blocks, refuse_doubtful_title
from hydrograde.enrolment.roster.headers import headed_blocks
from hydrograde.enrolment.roster.lines import LEADING_ORDINAL, Block, Line, lines_of
from hydrograde.enrolment.roster.rows import Entry, Rows, skipped
from hydrograde.enrolment.roster.wording import OFFICE, folded, is_person
from variants.messages import Text, _

ABOVE = _("The row stands above the list. If it is a student, move it down among the others.")


@dataclass(frozen=True)
class Layout:
    """`group` is the one in the sheet's name. A layout that is not `headed` was told by its contents."""

    sheet: Sheet
    titles: Sequence[Line]
    blocks: Sequence[Block]
    headed: bool
    group: str

    @property
    def names_a_group(self) -> bool:
        lines = (line for block in self.blocks for line in block.lines)
        return bool(self.group) or any(block.group for block in self.blocks) or any(map(group_of, lines))


@dataclass
class SheetList:
    entries: list[Entry] = field(default_factory=list)
    skipped: list[SkippedRow] = field(default_factory=list)
    notes: list[Text] = field(default_factory=list)


def layout_of(sheet: Sheet) -> Layout:
    titles, blocks = headed_blocks(lines_of(sheet))
    headed = bool(blocks)
    # The first group may have no header, though a later one has.
    if not headed or any(line.numbered for line in titles):
        above, plain = plain_blocks(titles)
        if not headed or mostly_people(plain):
            titles, blocks = above, [*plain, *blocks]
    return Layout(sheet, titles, blocks, headed, group_of_sheet(sheet.name))


def read_sheet(layout: Layout, label: str) -> SheetList:
    """`label` is the sheet's name as the result shows it."""
    found = SheetList(skipped=list(_people_above(layout.titles, label)))
    groups: dict[int, str] = {}
    for block in layout.blocks:
        if not layout.headed:
            refuse_doubtful_title(block)
        # A header that is repeated on a new page does not end the group.
        rows = Rows(block, groups.get(block.panel, groups.get(0, layout.group)), label)
        read = list(rows.read())
        groups = {**groups, block.panel: rows.group} if block.panel else {0: rows.group}
        entries = [each for each in read if isinstance(each, Entry)]
        width = layout.sheet.widths.get(block.header_row)
        for entry in entries:
            if width and max(entry.line.texts) > width:
                raise too_many_values(entry.line.number)
        carry_groups_down(entries)
        found.entries += entries
        found.skipped += [each for each in read if isinstance(each, SkippedRow)]
        found.notes += [*block.notes, *drop_shared_columns(entries)]
    return found


def _people_above(titles: Sequence[Line], label: str) -> Iterator[SkippedRow]:
    for line in titles:
        texts = [LEADING_ORDINAL.sub("", text) for text in line.texts.values()]
        form = ":" in texts[0] or (OFFICE.match(folded(texts[0])) and not is_person(texts[0]))
        if any(map(is_person, texts)) and not form and not group_of(line):
            yield skipped(line, ABOVE, label)
