"""Names that come with their addresses, as a mail program writes them: Anna Sample <anna@example.org>."""

import re

from grader.reading.spreadsheets.model import Book, Cell, Sheet

ADDRESS = r"[^\s<>()\[\]@,;:\"]{1,64}@[^\s<>()\[\]@,;:\"]{1,200}"
BESIDE_A_NAME = re.compile(rf"[<(\[]?(?:mailto:)?(?<![^\s<(\[:])({ADDRESS})[>)\]]?")
RECIPIENT = re.compile(rf'\s*("[^"\n]{{1,200}}"|[^"<>@;\t\n]{{1,200}}?) ?<(?:mailto:)?({ADDRESS})>[ \t]*(?:[,;\r\n]|$)')
BARE = re.compile(rf"\s*()<?({ADDRESS})>?[ \t]*(?:[,;\r\n]|$)")
LABEL = re.compile(r"\s*(?:to|b?cc|кому|копия|копія):", re.IGNORECASE)


def recipients(text: str) -> Book | None:
    """A text that is nothing but a letter's recipients, as a list with a row for each."""
    cells, text = {(0, 1): Cell("Name", "text"), (0, 2): Cell("E-mail", "text")}, text.rstrip()
    at, row = label.end() if (label := LABEL.match(text)) else 0, 0
    # A comma outside quotes may part the columns of a table.
    while found := RECIPIENT.match(text, at) or BARE.match(text, at):
        if not found[1].startswith('"') and "," in found[1]:
            break
        at, row = found.end(), row + 1
        cells |= {(row, 1): Cell(found[1].strip("\"' "), "text"), (row, 2): Cell(found[2], "text")}
    return Book("csv", (Sheet("CSV", cells),)) if "<" in text and row and at == len(text) else None


def split_address(text: str) -> tuple[str, str]:
    """The words and the address of a text that has both. Any other comes back as it is."""
    if "@" in text and len(text) < 400 and len(found := list(BESIDE_A_NAME.finditer(text))) == 1:
        words = f"{text[: found[0].start()]} {text[found[0].end() :]}".strip(" \"',;:-–—")
        if any(map(str.isalpha, words)):
            return " ".join(words.split()), found[0][1]
    return text, ""
