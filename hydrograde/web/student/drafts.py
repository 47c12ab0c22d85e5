"""Keeps what a student types in a form.

Such a form names its `draft`, and tells what each field `was` when it was shown. So only what was typed there is saved,
and an old tab replaces nothing. The script also sends the fields as they are typed, with their `times` by our clock.
"""

import re
import time
from collections.abc import Mapping
from datetime import UTC, datetime
from typing import Annotated

from fastapi import APIRouter, Depends

from hydrograde.handing_in.drafts import Typed, keep_draft, own_draft
from hydrograde.web.parts.pages import whole_number
from hydrograde.web.server.authentication import Student
from hydrograde.web.server.visit import Visit

router = APIRouter(prefix="/s/{token}/{key}")
KEPT_FIELD = re.compile("(?:ans|curve|reply)_")


async def keep_typing(visit: Visit, key: str, form: str) -> None:
    now, was, times = time.time(), visit.was, visit.table("times")
    fields = {
        name: Typed(text, datetime.fromtimestamp(min(whole_number(times.get(name, "")) / 1000 or now, now), UTC))
        for name, text in sent_fields(visit).items()
        if name in times or text != was.get(name, "")
    }
    if fields:
        await visit.site.upload_queue.write(keep_draft, visit.actor, key, form, fields)


async def _with_its_draft_kept(visit: Student, key: str) -> Visit:
    if form := visit.field("draft"):
        await keep_typing(visit, key, form)
    return visit


Typist = Annotated[Visit, Depends(_with_its_draft_kept)]


@router.post("/draft")
def save(visit: Typist, key: str) -> dict[str, str]:
    """Gives the fields as they are kept: another device may have typed later."""
    kept = kept_fields(visit, key, visit.field("draft"))
    return {name: kept.get(name, text) for name, text in sent_fields(visit).items()}


def sent_fields(visit: Visit) -> dict[str, str]:
    return {name: visit.field(name) for name in visit.form if KEPT_FIELD.match(name)}


def kept_fields(visit: Visit, key: str, form: str) -> dict[str, str]:
    return {name: each.text for name, each in visit.do(own_draft, key, form).items()}


def with_newer_typing(visit: Visit, kept: Mapping[str, str]) -> dict[str, str]:
    """The form's fields, with whatever has been typed elsewhere since it was shown."""
    return sent_fields(visit) | {name: kept[name] for name, text in visit.was.items() if kept.get(name, text) != text}
