"""Finds a group's name in a title, a pair of cells, a row of its own or a sheet's name."""

import re
from itertools import groupby

from grader.reading.parsing.folding import plain
from hydrograde.enrolment.roster.headings import field_of
from hydrograde.enrolment.roster.lines import Line
from hydrograde.enrolment.roster.wording import (
    BRACKETS,
    LETTER,
    OFFICE,
    SECTION,
    TITLE,
    TOTAL,
    folded,
    is_person,
    pattern,
)

WORD = r"(?<![\w/-])(?:group|груп+[аиыіе]|гр(?=[. ]))(?![^\W\d])"
LABELLED = re.compile(rf"{WORD}[ .:№#_«\"“–—-]*(.*)", re.IGNORECASE)
WHOLE = re.compile(r"(?:group|группа|група)[ :№]+(\S.{0,19})", re.IGNORECASE)
LABEL_LAST = re.compile(rf"(\S+) {WORD}", re.IGNORECASE)
CODE = re.compile(r"(?=.*\d)[^\W_]+(?:(?: ?- ?|[/._])[^\W_]+)*(?: \d[\w/-]*| [^\W\d_]{1,3})?(?:\(\w{1,3}\))?")
# What else is named by a short word and a number.
OTHER_THINGS = pattern(
    r"sheet|лист|аркуш|list|page|стр|стор|table?|табл|курс|к|сем|sem|term|year|рік|год|н|р|г|lab|лаб|лр|пр|кр|рг?р|"
    r"мод|week|тема|вар|var|copy|копия|копія|data|дані|test|тест|part|book|книга|class|export|звіт|отчет|пг|осіб|чел"
)


def is_code(text: str) -> bool:
    """Such as ГМ-21, G1, 21-ГМз or 141-21-1."""
    text = plain(text)
    if len(text) > 20 or not CODE.fullmatch(text):
        return False
    if words := re.findall(r"[^\W\d_]+", text):
        short = all(len(word) <= (7 if word[1:2].isupper() else 4) for word in words)
        return short and not all(OTHER_THINGS.fullmatch(folded(word)) for word in words)
    return re.fullmatch(r"(?!(?:19|20)\d\d\b)\d{3,7}(?:[-/]\d+)*", text) is not None


def one_of_several(text: str) -> str:
    """A learning platform lists all of a student's groups, as in "ГМ-21, Подгруппа 1". The academic one is meant."""
    codes = [each for each in text.split(", ") if is_code(each) and LETTER.search(each)]
    return codes[0] if len(codes) == 1 else text


def group_of_sheet(name: str) -> str:
    name = " ".join(name.split())
    return group_in_words(name) or _bare(name) or _only_code(name)


def group_of(line: Line, *, bare: bool = True) -> str:
    """The one group that a line names. `bare` allows a code with no word for "group" beside it."""
    texts = [text for text, _same in groupby(line.texts.values()) if text != "№"]
    if not texts or is_person(texts[0]) or TOTAL.match(folded(texts[0])) or OFFICE.match(folded(texts[0])):
        return ""
    found = set()
    for text, following in zip(texts, [*texts[1:], ""], strict=True):
        if is_person(following) and group_in_words(text):
            return ""  # A student's row, with "Група ГМ-21" in the column of groups.
        if (label := LABELLED.search(text)) and not label[1]:
            found.add(group_in_words(text) or _beside(text, following, pair=len(texts) == 2 and not line.ends))
        else:
            found.add(group_in_words(text))
    alone = all(SECTION.search(folded(text)) and not is_person(text) for text in texts[1:])
    if bare and alone and not any(found) and LETTER.search(texts[0]):
        found.add(_bare(texts[0]))
    found.discard("")
    return found.pop() if len(found) == 1 else ""


def _beside(label: str, value: str, *, pair: bool) -> str:
    """A header has a cell "Група" too, so a neighbour that is unlike a group needs a colon, or a line for the two."""
    if code := _leading_code(value):
        return code
    labelled = label.endswith(":") or len(value) == 1 or (pair and not is_person(value))
    return value if labelled and len(value) <= 20 and ":" not in value and not field_of(value) else ""


def group_in_words(text: str) -> str:
    if (last := LABEL_LAST.fullmatch(text)) and re.search(r"\d", last[1]):
        return last[1]
    if not (label := LABELLED.search(text)) or is_person(text[: label.start()].rstrip("( ")):
        return ""
    whole = WHOLE.fullmatch(text)
    rest = label[1].strip('_»"” ')
    if whole and not re.search(r"[,;]| \(|\d.* \w{4}", rest):
        return rest
    return _leading_code(rest) or (rest if rest.isupper() and " " not in rest else "")


def _leading_code(text: str) -> str:
    words = [word.strip(',;:._«»"“”') for word in text.split()]
    for count in (3, 2, 1):
        code = " ".join(words[:count])
        # Only "ГМ 21" and "ГМ - 21" go on after a space.
        if not any(re.search(r"\d", word) for word in code.split()[:-1]) and (is_code(code) or code.isdecimal()):
            several = any(is_code(word) and word[:2] == code[:2] and LETTER.match(word) for word in words[count:])
            return "" if several else code
    return ""


def _bare(text: str) -> str:
    if is_code(text):
        return text
    text = BRACKETS.sub("", text).strip()
    if TITLE.match(folded(text)):
        codes = [word for word in text.split() if is_code(word) and LETTER.search(word)]
        return codes[0] if len(codes) == 1 else ""
    return text if is_code(text) else _only_code(text) if SECTION.search(folded(text)) else ""


def _only_code(text: str) -> str:
    """As in "ГМ-21 бюджет"."""
    codes = [word for word in re.split("[ ,]", text) if re.match(r"[^\W\d_]{2,}-\d", word) and is_code(word)]
    return codes[0] if len(codes) == 1 else ""
