"""Judges each line of a block: a student, a group's name, or something else, which is reported."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from grader.reading.spreadsheets import Cell
from hydrograde.course.text_limits import LONGEST_NAME
from hydrograde.enrolment.class_list import SkippedRow
from hydrograde.enrolment.roster.groups import group_in_words, group_of, is_code
from hydrograde.enrolment.roster.headings import field_of
from hydrograde.enrolment.roster.lines import LEADING_ORDINAL, Block, Line
from hydrograde.enrolment.roster.wording import (
    BRACKETS,
    INITIALS,
    LETTER,
    OFFICE,
    PATRONYMIC,
    SECTION,
    TOTAL,
    folded,
    is_caption,
    is_name_word,
    is_person,
    pattern,
)
from variants.messages import Text, _

HIDDEN = _("The row is hidden, by a filter or by hand. To include it, show it and save the file.")
NO_NAME = _("The row has nothing in the column of names.")
OTHER_TABLE = _("The row belongs to a table that has no column of names.")
ADVICE = _("If it is a student, number the row like the others, and give just the full name, with capital letters.")
IS_TOTAL = _("This is a total.")
IS_SIGNATURE = _("This looks like a signature, a date or a post. {advice}", advice=ADVICE)
IS_CAPTION = _("This looks like a subheading or a remark. {advice}", advice=ADVICE)
IS_PLATFORMS = _("The learning platform adds this row, and it is no student.")
IN_DOUBT = _("Read as a student, though the row is unlike the others. If it is not one, delete it from the list.")
MAY_BE_POST = _("The first word is read as a surname. If it is a post, delete it from the list.")
REMARK = re.compile(r" ?\(([^()]*)\)$|(?:,| [-–—]) ([^,]*)$| (староста)$")
HAS_LEFT = re.compile(r"відрах|отчисл|вибу[вл]|выбыл|академ\w*\.? ?(?:відп|отп)|expelled|withdrawn", re.IGNORECASE)
PLATFORMS_ROW = pattern(
    r"\(?(?:points(?: possible)?|(?:max(?:imum)?\.? )(?:points|grade)|(?:class|overall|group) average|average|range|"
    r"read only|manual posting|muted|test student|student,? test|.*_previewuser|(?:макс\w*\.? )?бал+[ыи]|"
    r"(?:общее|загальне) с[её]?ре[дн]+[еє]+|с[её]?ре[дн]+[иі]й бал+(?: .*)?|"
    r"тестов[ыи]й студент|студент,? тестов[ыи]й)\)?"
)
ROLES = pattern(r"roles?|рол[ьиі]")
STUDENTS_ROLE = pattern(
    r"student|learner|member|attendee|студент|слушатель|слухач|уча[сщ]|здобувач|обучающ|"
    r"no roles|нет рол|немає рол"
)
GUEST = pattern(r"guest|external|unverified|гость|гість|внешний|зовнішній")
DATED = re.compile(r"\d\d?\.\d\d\.\d\d|\b20\d\d ?(?:[рг]\b|року|года)")


@dataclass
class Entry:
    """A student's row, before its details are checked. `group` is the one named above it."""

    line: Line
    block: Block
    name: str
    group: str
    note: Text | None = None
    sheet: str = ""
    cells: dict[str, Cell] = field(default_factory=dict)


def skipped(line: Line, reason: Text, sheet: str) -> SkippedRow:
    return SkippedRow(line.number, line.text[:LONGEST_NAME], reason, sheet)


class Rows:
    """A line is judged against its neighbours: among numbered full names, a bare word is not a student."""

    def __init__(self, block: Block, group: str, sheet: str) -> None:
        self.group, self._block, self._sheet = block.group or group, block, sheet
        named = [line for line in block.lines if (name := self._name(line)) and not is_caption(name)]
        named = [line for line in named if not group_of(line, bare=False)]
        names = [self._name(line) for line in named]
        codes = sum(map(is_code, names))
        self._numbered = 2 * sum(map(self._is_numbered, named)) > len(named) - codes
        self._detailed = 2 * sum(map(self._has_details, named)) > len(named)
        self._people = 2 * sum(map(is_person, names)) >= max(len(names) - codes, 1) and 2 * codes <= len(names)
        self._signed = 2 * sum(map(_is_signed, names)) > len(names)
        self._roles = [
            column
            for column, heading in block.headings.items()
            if ROLES.fullmatch(folded(heading))
            and any(STUDENTS_ROLE.search(folded(line.texts.get(column, ""))) for line in block.lines)
        ]
        self._surnames = Counter(folded(name.split()[0]) for name in names)

    def read(self) -> Iterator[Entry | SkippedRow]:
        previous = None
        for line in self._block.lines:
            if group := self._group(line):
                self.group, previous = group, None
            elif reason := HIDDEN if line.hidden else self._objection(line, previous is IS_SIGNATURE):
                previous = reason
                yield skipped(line, reason, self._sheet)
            else:
                previous = None
                yield self._entry(line)

    def _name(self, line: Line) -> str:
        parts = (line.texts.get(column, "") for column in self._block.names)
        return LEADING_ORDINAL.sub("", " ".join(part for part in parts if part.strip("-–—")))

    def _is_numbered(self, line: Line) -> bool:
        return line.numbered and min(line.texts) <= min(self._block.names, default=0)

    def _is_identified(self, line: Line) -> bool:
        book, email = (line.texts.get(self._block.details.get(field, 0), "") for field in ("record_book", "email"))
        has_address = "@" in email or not line.addresses.keys().isdisjoint(
            (*self._block.names, self._block.details.get("email"))
        )
        return has_address or bool(re.search(r"\d", book) and "_" not in book and not DATED.search(book))

    def _has_details(self, line: Line) -> bool:
        group, variant = (line.texts.get(self._block.details.get(field, 0), "") for field in ("group", "variant"))
        return (
            self._is_identified(line)
            or variant.isdecimal()
            or bool(group and not is_person(group) and "_" not in group)
        )

    def _group(self, line: Line) -> str:
        name = self._name(line)
        if not (group := group_of(line)) or (is_person(name) and not group_in_words(name)):
            return ""
        if group_of(line, bare=False):
            label = not name or name == group or is_caption(name) or group_in_words(name)
            return group if label and not (self._is_identified(line) and name != group and len(line.texts) > 2) else ""
        if not name or is_caption(name):
            return "" if self._is_identified(line) else group
        # A bare code is a group only among people who are not named by codes themselves.
        return group if self._numbered or (self._people and not (name.isascii() and name.isalnum())) else ""

    def _objection(self, line: Line, after_signature: bool) -> Text | None:
        """Why the line is no student. One with a bad value passes, to be named in an error."""
        if not self._block.names:
            return OTHER_TABLE
        name, first = self._name(line), next(iter(line.texts.values()))
        numbered = self._is_numbered(line)
        if any(TOTAL.match(folded(text)) and not is_person(text) for text in (first, name)):
            return IS_TOTAL
        if not name and any(column in line.above for column in self._block.names):
            return _("The row continues the one above it.")
        if PLATFORMS_ROW.fullmatch(folded(name)):
            return IS_PLATFORMS
        role = next((line.texts[column] for column in self._roles if column in line.texts), "")
        if role and not STUDENTS_ROLE.search(folded(role)):
            return _("Their role is “{role}”, and not a student's.", role=role[:60])
        identified = self._is_identified(line)
        if identified and name:
            return None
        if _is_post_and_name(name) or (not numbered and self._is_signature(line, name, first, after_signature)):
            return IS_SIGNATURE
        if not name:
            return None if identified else IS_CAPTION if not numbered and is_caption(line.text) else NO_NAME
        if name.isdecimal():
            return IS_TOTAL if not numbered and LETTER.search(first) and not self._has_details(line) else None
        if not LETTER.search(name):
            return None if numbered else IS_CAPTION
        return IS_CAPTION if self._is_subheading(line, _without_remark(name)) else None

    def _is_subheading(self, line: Line, name: str) -> bool:
        if is_person(name):
            return False
        words, numbered, detailed = name.split(), self._is_numbered(line), self._has_details(line)
        capitals = all(map(is_name_word, words))
        if is_caption(name):
            # "1 підгрупа" is not numbered, but "1 | Староста" and "2 | Курс Олена" are people.
            surname = numbered and len(line.texts) > 1 and capitals and (len(words) > 1 or OFFICE.match(folded(name)))
            # A colon alone does not outweigh a filled group.
            post = self._people and OFFICE.match(folded(name))
            odd_name = not (self._numbered or post or SECTION.search(folded(name)))
            return not (surname or (detailed and (numbered or odd_name)))
        if line.text.startswith("* ") or BRACKETS.fullmatch(line.text):
            return True
        if numbered or detailed or (capitals and len(words) > 1):
            return False
        heading = field_of(name) and len(words[-1]) > 1
        merged = line.ends.get(self._block.names[0], 0) > self._block.names[-1] and self._detailed
        phrase = len(words) > 4 or name[0] == "*" or (name[0].isupper() and " ".join(words[1:]).islower())
        return bool(self._numbered or heading or merged or DATED.search(name) or (self._people and phrase))

    def _is_signature(self, line: Line, name: str, first: str, after_signature: bool) -> bool:
        detailed = self._has_details(line)
        if "___" in name or ("___" in line.text and not is_person(name)):
            return True
        if after_signature and not detailed and _is_signed(name) and not self._signed:
            return True
        if min(line.texts) not in self._block.names and OFFICE.match(folded(first)):
            return not (detailed and is_person(name))
        if not OFFICE.match(folded(name)):
            return False
        post, *rest = _without_remark(name).split()
        if not is_person(_without_remark(name)):
            return bool(rest) or not any(map(is_code, line.texts.values()))
        if detailed and not self._numbered:
            return len(rest) > 2 and folded(rest[0]) in self._surnames
        if all(map(INITIALS.match, rest)):
            return self._numbered
        # A post is followed by a surname, and a surname by a first name and a patronymic.
        two_names = len(rest) == 2 and not name.isascii() and not PATRONYMIC.search(rest[1].lower())
        signed = "." in post or (_is_signed(name) and not self._signed)
        return len(rest) > 2 or two_names or signed or folded(rest[0]) in self._surnames

    def _entry(self, line: Line) -> Entry:
        typed = self._name(line)
        name, note = _without_remark(typed), None
        vouched = self._is_numbered(line) or self._has_details(line)
        unlike = not vouched and (self._numbered or (self._people and not is_person(name)))
        if name != typed:
            note = _("“{remark}” is left out of the name.", remark=typed[len(name) :].strip(" ,-–—"))
        elif OFFICE.match(folded(name)) and not (vouched and len(name.split()) < 4):
            note = MAY_BE_POST
        elif unlike or len(name.split()) > 5 or is_caption(name):
            note = IN_DOUBT
        elif remark := next((text for text in line.texts.values() if text != typed and HAS_LEFT.search(text)), ""):
            note = _("The row says “{remark}”. If they have left, leave the row out.", remark=remark[:100])
        cells = {field: line.cells[column] for field, column in self._block.details.items() if column in line.cells}
        for each in ("group", "variant"):
            if cell := line.above.get(self._block.details.get(each, 0)):
                cells[each] = cell
        return Entry(line, self._block, name, self.group, note, self._sheet, cells)


def _without_remark(name: str) -> str:
    """As in "Зразкова Анна (староста)". A former surname in brackets stays."""
    if (match := REMARK.search(name)) and match.start():
        remark = next(filter(None, match.groups()), "")
        before = name[: match.start()]
        if (is_caption(remark) or GUEST.fullmatch(folded(remark))) and not is_caption(BRACKETS.sub("", before)):
            return before
    return name


def _is_signed(name: str) -> bool:
    """Written as under a document: "І. І. Умовний" or "Іван УМОВНИЙ"."""
    return bool(INITIALS.search(name) or (not name.isupper() and re.search(r"\s[А-ЯЁІЇЄҐ]{3,}$", name)))


def _is_post_and_name(text: str) -> bool:
    """In "Староста Зразкова А.П." the surname is the second word."""
    words = text.replace(".", ". ").split()
    return len(words) > 3 and bool(OFFICE.match(folded(text)) and INITIALS.search(text)) and is_person(text)
