"""The code in every workbook that says whose task it is. It holds no answer and no secret.

Its form is `HG<version>.<base64 of deflated JSON>.<CRC-32>`. The checksum detects damage, not forgery.
Each field is named here, so a new field of a class changes no code. One that a code lacks takes the value that it had
before it existed, and one that we do not know is passed over. A field that a reader must not miss needs a new version.
"""

import base64
import json
import math
import re
import zlib
from collections.abc import Callable, Iterator, Mapping
from itertools import count, product
from typing import Any

from solutions.model.guidance import Guidance
from solutions.records.identity import Identity
from solutions.records.outline import Outline, StepOutline
from solutions.records.scoring import ACCURACY_POINTS, Marking
from variants.loading import DataSet, shared_dataset
from variants.messages import InputError, _
from variants.students import Student

FORMAT_VERSION, PLAIN_VERSION = 3, 2
"""A code has the earlier version unless it needs the later: for its guidance, or for a given that is a name."""
CODE = re.compile(r"HG(\d{1,4})\.([A-Za-z0-9_-]+)\.([0-9a-f]{8})")
LARGEST_PAYLOAD = 1 << 20
# A spreadsheet takes this for one character.
CELL_ESCAPE = re.compile(r"_x[0-9A-Fa-f]{4}_")
DAMAGED_CODE = re.compile(r"(HG\d{1,4}\.)((?:[^.]{0,8000}+\.)?[^.]{0,8000}+)\.([0-9a-f]{8})")
FOREIGN = re.compile(r"[^A-Za-z0-9_-]")
NUMBER = (int, float)


def encode(identity: Identity) -> str:
    text = json.dumps(_fields(identity), ensure_ascii=False, separators=(",", ":"))
    payloads = (zlib.compress((" " * spaces + text).encode(), 9) for spaces in count())
    bodies = (base64.urlsafe_b64encode(payload).decode().rstrip("=") for payload in payloads)
    body = next(body for body in bodies if not CELL_ESCAPE.search(body))
    is_plain = identity.guidance is Guidance.FORMULAS and not any(isinstance(it, str) for it in identity.given.values())
    return f"HG{PLAIN_VERSION if is_plain else FORMAT_VERSION}.{body}.{_checksum(body)}"


def decode(text: str) -> Identity | None:
    """The identity in a text, or None if it holds none or a damaged one."""
    match = CODE.search("".join(text.split()))
    if not match or _checksum(match[2]) != match[3]:
        return None
    if int(match[1]) > FORMAT_VERSION:
        raise InputError(_("This workbook was made by a newer hydrograde. Update the program to mark it."))
    try:
        payload = zlib.decompressobj().decompress(base64.urlsafe_b64decode(match[2] + "=="), LARGEST_PAYLOAD)
        fields = json.loads(payload.decode())
        if b"\\u" in payload:  # It may be half of a surrogate pair, which could be neither stored nor printed.
            json.dumps(fields, ensure_ascii=False).encode()
        return _identity(fields)
    except (ValueError, OverflowError, TypeError, KeyError, AttributeError, RecursionError, zlib.error):
        return None


def decode_mended(text: str) -> Identity | None:
    """The identity in an early code, in which a spreadsheet has made one character of `_x0041_` or the like."""
    if match := DAMAGED_CODE.search(text):
        body = match[2]
        # A character that no code has can only be the damage itself.
        foreign = FOREIGN.search(body)
        for place in [foreign.start()] if foreign else range(len(body)):
            for escape in _escapes(body[place]):
                if _checksum(mended := body[:place] + escape + body[place + 1 :]) == match[3]:
                    return decode(f"{match[1]}{mended}.{match[3]}")
    return None


def outline_fields(outline: Outline, *, answers: bool) -> dict[str, Any]:
    steps = {key: [step.kind, step.unit, step.weight, step.row] for key, step in outline.steps.items()}
    fields: dict[str, Any] = {"givens": dict(outline.givens), "steps": steps}
    fields |= {"answers": dict(outline.answers)} if answers else {}
    return fields | ({"main_answers": list(outline.main_answers)} if outline.main_answers else {})


def outline_from(fields: Mapping[str, Any]) -> Outline:
    def step(stored: list[Any]) -> StepOutline:
        kind, unit, weight, row, *_later = stored
        return StepOutline(_text(kind), _text(unit), _number(weight), _text(row))

    main_answers = tuple(map(_text, fields.get("main_answers", ())))
    return Outline(
        _each(fields["givens"], _text), _each(fields["steps"], step), fields.get("answers", {}), main_answers
    )


def _fields(identity: Identity) -> dict[str, Any]:
    marking = identity.marking
    fields: dict[str, Any] = {
        "assignment": identity.assignment,
        "variant": identity.variant,
        "given": dict(identity.given),
        "datasets": {key: {"header": data.header, "rows": data.rows} for key, data in identity.datasets.items()},
        "marking": {
            "tolerance": marking.tolerance,
            "reading_divisions": marking.reading_divisions,
            "carried_credit": marking.carried_credit,
            "tolerances": dict(marking.tolerances),
            "weights": dict(marking.weights),
            "accuracy_points": marking.accuracy_points,
        },
        # A workbook gets passed around, so it says no more of a student than its first sheet shows.
        "student": {"name": identity.student.name, "group": identity.student.group},
        "language": identity.language,
        "course": identity.course,
        "student_id": identity.student_id,
        "edition": identity.edition,
    }
    if identity.guidance is not Guidance.FORMULAS:
        fields["guidance"] = identity.guidance
    if identity.outline:
        fields["outline"] = outline_fields(identity.outline, answers=False)
    return fields


def _identity(fields: Mapping[str, Any]) -> Identity:
    marking, student = fields["marking"], fields["student"]
    return Identity(
        assignment=_text(fields["assignment"]),
        variant=_text(fields["variant"]),
        given=_each(fields["given"], lambda it: it if isinstance(it, str) and "outline" in fields else _number(it)),
        datasets=_each(fields["datasets"], _dataset),
        marking=Marking(
            tolerance=_number(marking["tolerance"]),
            reading_divisions=_number(marking["reading_divisions"]),
            carried_credit=_number(marking["carried_credit"]),
            tolerances=_each(marking["tolerances"], _number),
            weights=_each(marking["weights"], _number),
            accuracy_points=_number(marking.get("accuracy_points", ACCURACY_POINTS)),
        ),
        student=Student(name=_text(student["name"]), group=_text(student["group"])),
        language=_text(fields["language"]),
        course=_text(fields["course"]),
        student_id=_whole(fields["student_id"]),
        edition=_whole(fields.get("edition", 1)),
        guidance=Guidance(fields.get("guidance", Guidance.FORMULAS)),
        outline=outline_from(fields["outline"]) if "outline" in fields else None,
    )


def _dataset(fields: Mapping[str, Any]) -> DataSet:
    header, rows = tuple(map(_text, fields["header"])), tuple(map(tuple, fields["rows"]))
    if set(map(len, rows)) - {len(header)}:
        raise ValueError(header)
    return shared_dataset(header, rows)


def _each(fields: Mapping[str, Any], read: Callable[[Any], Any]) -> dict[str, Any]:
    return {key: read(value) for key, value in fields.items()}


def _text(value: object) -> str:
    if not isinstance(value, str):
        raise TypeError(value)
    return value


def _number(value: object) -> float:
    if not isinstance(value, NUMBER) or not math.isfinite(value):
        raise TypeError(value)
    return value


def _whole(value: object) -> int:
    if not isinstance(value, int) or not 0 <= value < 2**62:
        raise TypeError(value)
    return value


def _checksum(body: str) -> str:
    return f"{zlib.crc32(body.encode(errors='replace')):08x}"


def _escapes(character: str) -> Iterator[str]:
    for digits in product(*({digit, digit.upper()} for digit in f"{ord(character):04x}")):
        yield f"_x{''.join(digits)}_"
