"""A result as the record keeps it: JSON, with messages untranslated so that any language can show them.

Each field is named here, so a new field of a class changes nothing stored. One that is absent takes its default, and
one that we do not know is passed over.
"""

import json
import zlib
from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Any

from hydrograde.course.claims import Claim
from solutions.assignments import Assignments
from solutions.records import task_code
from solutions.records.results import Habit, PackedStepResults, Result
from solutions.records.step_results import Entry, Status, StepResult, Verdict
from variants.messages import Text

PLAIN_FIELDS, VERDICTS = {"verdict", "entry", "expected"}, {each.value: each for each in Verdict}
decoded_task = lru_cache(maxsize=4096)(task_code.decode)


class _StoredStepResults(PackedStepResults):
    """Most pages need only a result's score, so its steps stay compressed until one is asked for."""

    def __init__(self, text: str, *, flawless: bool) -> None:
        self._packed, self._any = zlib.compress(text.encode(), 1), True
        self.flawless = flawless

    def _unpacked(self) -> dict[str, StepResult]:
        return _steps_from(self._packed)


@lru_cache(maxsize=16)
def _steps_from(packed: bytes) -> dict[str, StepResult]:
    return {key: _step_result(step_result) for key, step_result in json.loads(zlib.decompress(packed)).items()}


def result_to_json(result: Result) -> tuple[str, str | None]:
    """The result without its steps, and its steps if it has any."""
    identity = result.identity
    fields = {
        "file": result.file,
        "status": result.status.value,
        "identity": identity and task_code.encode(identity),
        "outline": identity and identity.outline and task_code.outline_fields(identity.outline, answers=True),
        "score": result.score,
        "flawless": not result.notable_steps,
        "messages": _plain(result.messages),
        "fits": result.fits,
        "sender": result.sender,
        "evidence": _plain(result.evidence),
        "counts": result.counts,
    } | _without_none(habits=result.habits or None, issued_to=result.issued_to or None)
    steps = {key: _step_fields(each) for key, each in result.step_results.items()}
    return _compact(fields), _compact(steps) if steps else None


def result_from_json(text: str, steps: str | None, assignments: Assignments) -> Result:
    fields = json.loads(text)
    step_results = _StoredStepResults(steps, flawless=fields.get("flawless", False)) if steps else {}
    identity = decoded_task(fields["identity"] or "")
    identity = identity and assignments.with_file(identity)
    if identity and fields.get("outline"):
        identity = replace(identity, outline=task_code.outline_from(fields["outline"]))
    return Result(
        file=fields["file"],
        status=Status(fields["status"]),
        identity=identity,
        score=fields["score"],
        step_results=step_results,
        messages=_revived(fields["messages"]),
        fits=fields["fits"],
        sender=fields["sender"],
        issued_to=fields.get("issued_to", ""),
        evidence=_revived(fields["evidence"]),
        counts=fields["counts"],
        habits=tuple(Habit(*each[:5]) for each in fields.get("habits", ())),
    )


def text_to_json(text: Text) -> str:
    return json.dumps(_plain(text), ensure_ascii=False)


def text_from_json(stored: str) -> Text:
    return _revived(json.loads(stored))


def claim_to_json(claim: Claim) -> str:
    fields = {"assignment": claim.assignment, "variant": claim.variant, "student": claim.student}
    return json.dumps(fields | _without_none(part=claim.part or None))


def claim_from_json(stored: str) -> Claim:
    fields = json.loads(stored)
    return Claim(fields["assignment"], fields["variant"], fields["student"], fields.get("part", ""))


def _step_fields(step_result: StepResult) -> dict[str, Any]:
    entry = step_result.entry
    return _without_none(
        verdict=step_result.verdict.value,
        entry=_without_none(
            value=entry.value,
            raw=entry.raw or None,
            cell=entry.cell or None,
            problem=_plain(entry.problem),
            other_value=entry.other_value,
        ),
        expected=step_result.expected,
        mistake=step_result.mistake or None,
        hint=_plain(step_result.hint),
        origins=step_result.origins or None,
        too_exact=step_result.too_exact or None,
        meant=step_result.meant,
        credit=step_result.credit,
        accuracy=step_result.accuracy,
    )


def _step_result(fields: Mapping[str, Any]) -> StepResult:
    entry = fields["entry"]
    if fields.keys() <= PLAIN_FIELDS and "problem" not in entry:  # Nearly all are.
        plain = Entry(entry.get("value"), entry.get("raw", ""), entry.get("cell", ""), None, entry.get("other_value"))
        return StepResult(VERDICTS[fields["verdict"]], plain, fields.get("expected"))
    return StepResult(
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


def _compact(fields: object) -> str:
    return json.dumps(fields, ensure_ascii=False, separators=(",", ":"))


def _without_none(**fields: Any) -> dict[str, Any]:
    return {name: value for name, value in fields.items() if value is not None}


def _plain(value: Any) -> Any:
    if isinstance(value, Text):
        return {"message": value.message, "values": _plain(value.values)}
    return list(map(_plain, value)) if isinstance(value, tuple) else value


def _revived(stored: Any) -> Any:
    if isinstance(stored, dict):
        return Text(stored["message"], _revived(stored["values"]))
    return tuple(map(_revived, stored)) if isinstance(stored, list) else stored
