"""A result as the record keeps it: JSON, with messages untranslated so that any language can show them.

Each field is named here, so a new field of a class changes nothing stored. One that is absent takes its default, and
one that we do not know is passed over.
"""

import json
import re
import zlib
from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Any

from hydrograde.course.claims import Claim
from solutions.records import task_code
from solutions.records.results import Habit, PackedMarks, Result
from solutions.records.step_marks import Entry, Status, StepMark, Verdict
from variants.messages import Text

# Within a string a quote is escaped, so these can only be the fields themselves.
MARKS_START, MARKS_END = re.compile(r',"score":[^,"]*,"marks":\{'), '},"messages":['
PLAIN_MARK, VERDICTS = {"verdict", "entry", "expected"}, {each.value: each for each in Verdict}
decoded_task = lru_cache(maxsize=4096)(task_code.decode)


class _StoredMarks(PackedMarks):
    """They are nearly all of a result, and most pages never look at them."""

    def __init__(self, text: str) -> None:
        self._packed, self._any = zlib.compress(text.encode(), 1), True
        self.flawless = text.count('"verdict":"') == text.count('"verdict":"correct"') and '"too_exact":' not in text

    def _unpacked(self) -> dict[str, StepMark]:
        return _marks_from(self._packed)


@lru_cache(maxsize=16)
def _marks_from(packed: bytes) -> dict[str, StepMark]:
    return {key: _mark(mark) for key, mark in json.loads(zlib.decompress(packed)).items()}


def result_to_json(result: Result) -> str:
    identity = result.identity
    fields = {
        "file": result.file,
        "status": result.status.value,
        "identity": identity and task_code.encode(identity),
        "outline": identity and identity.outline and task_code.outline_fields(identity.outline, answers=True),
        "score": result.score,
        "marks": {key: _mark_fields(mark) for key, mark in result.marks.items()},
        "messages": _plain(result.messages),
        "fits": result.fits,
        "sender": result.sender,
        "evidence": _plain(result.evidence),
        "counts": result.counts,
    } | _said(habits=result.habits or None)
    return json.dumps(fields, ensure_ascii=False, separators=(",", ":"))


def result_from_json(text: str) -> Result:
    start, end = MARKS_START.search(text), text.rfind(MARKS_END)
    if start and start.end() < end:
        fields = json.loads(text[: start.end()] + text[end:])
        marks: Mapping[str, StepMark] = _StoredMarks(text[start.end() - 1 : end + 1])
    else:
        fields = json.loads(text)
        marks = PackedMarks({key: _mark(mark) for key, mark in fields["marks"].items()})
    identity = decoded_task(fields["identity"] or "")
    if identity and fields.get("outline"):
        identity = replace(identity, outline=task_code.outline_from(fields["outline"]))
    return Result(
        file=fields["file"],
        status=Status(fields["status"]),
        identity=identity,
        score=fields["score"],
        marks=marks,
        messages=_revived(fields["messages"]),
        fits=fields["fits"],
        sender=fields["sender"],
        evidence=_revived(fields["evidence"]),
        counts=fields["counts"],
        habits=tuple(Habit(*each[:5]) for each in fields.get("habits", ())),
    )


def text_to_json(text: Text) -> str:
    return json.dumps(_plain(text), ensure_ascii=False)


def text_from_json(stored: str) -> Text:
    return _revived(json.loads(stored))


def claim_to_json(claim: Claim) -> str:
    return json.dumps({"assignment": claim.assignment, "variant": claim.variant, "student": claim.student})


def claim_from_json(stored: str) -> Claim:
    fields = json.loads(stored)
    return Claim(assignment=fields["assignment"], variant=fields["variant"], student=fields["student"])


def _mark_fields(mark: StepMark) -> dict[str, Any]:
    entry = mark.entry
    return _said(
        verdict=mark.verdict.value,
        entry=_said(
            value=entry.value,
            raw=entry.raw or None,
            cell=entry.cell or None,
            problem=_plain(entry.problem),
            other_value=entry.other_value,
        ),
        expected=mark.expected,
        mistake=mark.mistake or None,
        hint=_plain(mark.hint),
        origins=mark.origins or None,
        too_exact=mark.too_exact or None,
        meant=mark.meant,
        credit=mark.credit,
        accuracy=mark.accuracy,
    )


def _mark(fields: Mapping[str, Any]) -> StepMark:
    entry = fields["entry"]
    if fields.keys() <= PLAIN_MARK and "problem" not in entry:  # Nearly all are.
        plain = Entry(entry.get("value"), entry.get("raw", ""), entry.get("cell", ""), None, entry.get("other_value"))
        return StepMark(VERDICTS[fields["verdict"]], plain, fields.get("expected"))
    return StepMark(
        verdict=VERDICTS[fields["verdict"]],
        entry=Entry(
            value=entry.get("value"),
            raw=entry.get("raw", ""),
            cell=entry.get("cell", ""),
            problem=_revived(entry.get("problem")),
            other_value=entry.get("other_value"),
        ),
        expected=fields.get("expected"),
        mistake=fields.get("mistake", ""),
        hint=_revived(fields.get("hint")),
        origins=tuple(fields.get("origins", ())),
        too_exact=fields.get("too_exact", False),
        meant=fields.get("meant"),
        credit=fields.get("credit"),
        accuracy=fields.get("accuracy"),
    )


def _said(**fields: Any) -> dict[str, Any]:
    return {name: value for name, value in fields.items() if value is not None}


def _plain(value: Any) -> Any:
    if isinstance(value, Text):
        return {"message": value.message, "values": _plain(value.values)}
    return list(map(_plain, value)) if isinstance(value, tuple) else value


def _revived(stored: Any) -> Any:
    if isinstance(stored, dict):
        return Text(stored["message"], _revived(stored["values"]))
    return tuple(map(_revived, stored)) if isinstance(stored, list) else stored
