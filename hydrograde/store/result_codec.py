"""A result as the course's record keeps it: JSON, with messages untranslated so that any language can show them."""

import json
from typing import Any

from solutions.records.identity import decode
from solutions.records.results import PackedMarks, Result
from solutions.records.step_marks import Entry, Status, StepMark, Verdict
from variants.messages import Text


def result_to_json(result: Result) -> str:
    marks = {key: _changed(mark) | {"entry": _changed(mark.entry)} for key, mark in result.marks.items()}
    stored = {**vars(result), "identity": result.identity and result.identity.encode(), "marks": marks}
    return json.dumps(stored, default=vars, ensure_ascii=False, separators=(",", ":"))


def result_from_json(text: str) -> Result:
    stored = json.loads(text)
    marks = {key: _mark(mark) for key, mark in stored.pop("marks").items()}
    values: dict[str, Any] = _revived(stored) | {
        "status": Status(stored["status"]),
        "identity": decode(stored["identity"] or ""),
    }
    return Result(**values, marks=PackedMarks(marks))


def text_to_json(text: Text) -> str:
    return json.dumps(text, default=vars, ensure_ascii=False)


def text_from_json(stored: str) -> Text:
    return _value(json.loads(stored))


def _changed(item: Entry | StepMark) -> dict[str, Any]:
    """The fields that differ from their defaults."""
    return {name: value for name, value in item._asdict().items() if value != item._field_defaults.get(name, ...)}


def _mark(stored: dict[str, Any]) -> StepMark:
    entry = Entry(**_revived(stored.pop("entry")))
    values: dict[str, Any] = _revived(stored) | {"verdict": Verdict(stored["verdict"]), "entry": entry}
    return StepMark(**values)


def _revived(stored: dict[str, Any]) -> dict[str, Any]:
    return {name: _value(value) for name, value in stored.items()}


def _value(stored: Any) -> Any:
    if isinstance(stored, list):
        return tuple(map(_value, stored))
    return Text(**_revived(stored)) if isinstance(stored, dict) else stored
