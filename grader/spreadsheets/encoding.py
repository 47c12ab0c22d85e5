"""Decodes text files, which seldom say what encoding they are in."""

import codecs
import re

from grader.spreadsheets import advice
from variants.messages import InputError, _

# UTF-32 first: its mark begins with that of UTF-16.
MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
# Excel's three kinds of CSV (Windows, MS-DOS, Macintosh), KOI8 and Western Windows. The first wins a tie.
CODE_PAGES = ("cp1251", "cp866", "mac-cyrillic", "koi8-u", "cp1252")
COMMON_LETTERS = "оаеинітрсвлкмдпу"
SAMPLE_BYTES = 20_000
CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")


def decode(data: bytes) -> str:
    try:
        text = data.decode(_encoding(data))
    except UnicodeDecodeError as error:
        if CONTROL.search(data[:SAMPLE_BYTES].decode("latin-1")) and not error.encoding.startswith(
            ("utf-16", "utf-32")
        ):
            raise InputError(advice.UNKNOWN) from error
        line = data[: error.start].count(b"\n") + 1
        raise InputError(
            _("Line {line} is cut off or is in another encoding. Save the file as xlsx or as CSV UTF-8.", line=line)
        ) from error
    text = text.rstrip("\0\x1a").replace("\ufeff", "")
    if stray := CONTROL.search(text):
        if len(CONTROL.findall(text[:SAMPLE_BYTES])) > 0.02 * len(text[:SAMPLE_BYTES]):
            raise InputError(advice.UNKNOWN)
        line = text.count("\n", 0, stray.start()) + 1
        raise InputError(_("Line {line} holds an invisible control character. Type that line again.", line=line))
    return text


def _encoding(data: bytes) -> str:
    for mark, encoding in MARKS:
        if data.startswith(mark):
            return encoding
    sample = data[:SAMPLE_BYTES]
    # In UTF-16, every other byte of Latin or Cyrillic text is 0 or 4.
    for half, encoding in ((sample[1::2], "utf-16-le"), (sample[::2], "utf-16-be")):
        if half.count(0) + half.count(4) > 0.7 * len(half):
            return encoding
    # Text that is mostly UTF-8 is UTF-8, with damage if need be: a code page would turn it into nonsense silently.
    plain = len(data.decode("ascii", "ignore"))
    if len(data.decode("utf-8", "ignore").encode()) - plain >= 0.6 * (len(data) - plain):
        return "utf-8"
    sample = b" ".join(re.findall(rb"[A-Za-z\x80-\xff]+", data[: 50 * SAMPLE_BYTES]))[:SAMPLE_BYTES]
    return max(CODE_PAGES, key=lambda encoding: _likeness(sample.decode(encoding, "replace")))


def _likeness(text: str) -> int:
    """How much of the text is words: in one alphabet, with capitals in their place and common letters common."""
    score = 0
    for word in re.findall(r"[^\W\d_]{2,}", text):
        if word.isascii() or not (word.islower() or word.istitle() or word.isupper()):
            continue
        # A Latin i often stands in for the Ukrainian one.
        if re.fullmatch("[а-яёіїєґi]+", word.lower()):
            score += len(word) + sum(letter in COMMON_LETTERS for letter in word.lower()) + 2 * word.istitle()
        elif re.fullmatch("[a-zß-ÿšž]+", word.lower()) and 2 * len(word.encode("ascii", "ignore")) >= len(word):
            score += 2
    return score
