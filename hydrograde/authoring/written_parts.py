"""A lecturer's own written parts, as they typed them."""

import re
from collections.abc import Mapping, Sequence

from hydrograde.course.numbers import parse_number
from solutions.model.own_written import FIELDS, OwnPart
from templates.language import printable
from variants.messages import InputError, _

LONGEST, MOST_PARTS = 2000, 20


def next_part_key(parts: Sequence[OwnPart]) -> str:
    return f"w{max((int(each['key'][1:]) for each in parts), default=0) + 1}"


def typed_parts(typed: Mapping[str, str]) -> tuple[dict[str, str], ...]:
    """`typed` has each field as "written FIELD KEY". A part with no heading is left out."""
    keys = [found[1] for name in typed if (found := re.fullmatch(r"written title (w\d{1,4})", name))]
    parts = [
        {"key": key}
        | {name: " ".join(printable(typed.get(f"written {name} {key}", "")).split())[:LONGEST] for name in FIELDS}
        for key in keys[:MOST_PARTS]
    ]
    parts = [each | {"points": f"{parse_number(each['points'] or '1'):g}"} for each in parts if each["title"]]
    if not all(0 < float(each["points"]) <= 100 for each in parts):
        raise InputError(_("The points must be from 0 to 100."))
    if len({each["title"].casefold() for each in parts}) < len(parts):
        raise InputError(_("Two written parts have the same heading."))
    return tuple(parts)
