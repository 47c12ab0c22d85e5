"""Changes that mostly leave an input well-formed, so that it gets past the zip, the XML or the JSON to our code.

A zip is kept unpacked, as its parts with a line `@@@ name` before each. Any other input goes to the parser as it is.
"""

import re
from collections.abc import Callable, Mapping
from io import BytesIO
from random import Random
from zipfile import ZIP_STORED, ZipFile, ZipInfo

PART = b"\n@@@ "
STRETCHED_BYTES = 100_000
# An attribute's value or a string of JSON, an element's text, a number, a field of CSV.
VALUES = tuple(
    map(re.compile, (rb'(?<==")[^"]*|(?<=[:,\[{]")[^"]*', rb"(?<=>)[^<]+", rb"-?\d[\d.]*", rb"[^,;\t\n<>\"]+"))
)
# An element, a row of a table, an attribute, a member of JSON, a line.
UNITS = tuple(
    re.compile(pattern, re.DOTALL)
    for pattern in (
        rb"<[^<>]*/>|<([\w:]+)[^<>]*>[^<]*</\1>",
        rb"<(c|row|w:tr|w:tc|table:table-cell|table:table-row)\b[^<>]*(?<!/)>.*?</\1>",
        rb' [\w:-]+="[^"]*"',
        rb'"\w+":(?:"[^"]*"|\[[^\[\]]*\]|\{[^{}]*\}|[^,\[{]*),',
        rb"[^\n]*\n",
    )
)
WORDS = r"""0 -1 1 2 0.5 65536 1048577 2147483648 1e308 -1e308 1e999 1e-999 nan inf NaN Infinity true null [] {} [[]]
[1] "" "a" " ' ² ٣ ① ½ İ ß ǅ ﷺ № % # . , ; : - = ^ ( ) [ { } / \ .. ../x /x C: con a/ {0} A0 XFD1048576 ZZZZ1 #REF!
_x0000_ _xD800_ \ud800 \u0000 &#10; &amp; 0001-01-01T00:00:00+23:00 9999-12-31T23:59:59-23:00"""
AWKWARD = (*WORDS.split(), "", *" \t\n\r\0\u00a0\u200b\u0301\u2028\ufeff", "9" * 20, "9" * 400, "9" * 5000, "я" * 200)


def bundled(parts: Mapping[str, str | bytes]) -> bytes:
    return b"".join(
        PART + name.encode() + b"\n" + (content.encode() if isinstance(content, str) else content)
        for name, content in parts.items()
    )


def parts_of(data: bytes) -> list[tuple[str, bytes]]:
    pieces = (piece.partition(b"\n") for piece in data.split(PART)[1:]) if data.startswith(PART) else ()
    return [(name[:1000].decode(errors="replace"), content) for name, _end, content in pieces]


def zipped(parts: list[tuple[str, bytes]], method: int = ZIP_STORED) -> bytes:
    with ZipFile(output := BytesIO(), "w") as archive:
        for name, content in parts:
            archive.writestr(ZipInfo(name), content, method)
    return output.getvalue()


def as_file(data: bytes) -> bytes:
    return zipped(parts) if (parts := parts_of(data)) else data


def mutated(data: bytes, random: Random, mutate_bytes: Callable[[bytes, int], bytes]) -> bytes:
    """`mutate_bytes` is libFuzzer's own, which knows what the code has compared the input with."""
    way = random.random()
    start, end = _span(data, random, UNITS if way < 0.25 else VALUES)
    piece = data[start:end]
    if way < 0.25:
        other = data[slice(*_span(data, random, UNITS))]
        new = random.choice((b"", piece * 2, other, piece + other, piece.replace(b">", b">" + other, 1)))
    elif way < 0.5:
        word = random.choice(AWKWARD).encode() if way < 0.42 else data[slice(*_span(data, random, VALUES))]
        cut = random.randint(0, len(piece))
        new = random.choice((word, word, piece[:cut] + word + piece[cut:]))
    elif way < 0.8:
        new = mutate_bytes(piece or b" ", len(piece) + 16)
    else:
        return mutate_bytes(data or b" ", len(data) + 64)
    # The offsets in a zip or a database hold only while nothing moves.
    if b"\0\0\0" in data[max(start - 600, 0) : end + 600]:
        new = (new + piece[len(new) :])[: len(piece)]
    return data[:start] + new + data[end:]


def stretched(data: bytes, random: Random) -> bytes:
    """With one piece repeated many times, which shows work that grows faster than the input."""
    start, end = _span(data, random, random.choice((UNITS, VALUES)))
    piece = data[start:end]
    if random.random() < 0.6:
        text = piece.decode(errors="ignore")
        cut = random.randint(0, len(text))
        start += len(text[:cut].encode())
        piece = random.choice((text[cut : cut + random.randint(1, 4)], random.choice(AWKWARD))).encode()
    return data[:start] + piece * (STRETCHED_BYTES // max(len(piece), 1)) + data[start:]


def _span(data: bytes, random: Random, patterns: tuple[re.Pattern[bytes], ...]) -> tuple[int, int]:
    place = random.randint(0, len(data))
    for pattern in random.sample(patterns, len(patterns)):
        if found := pattern.search(data, place, place + 1000):
            return found.span()
    return place, min(place + 4, len(data))
