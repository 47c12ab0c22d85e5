"""A result as the course's record keeps it: JSON, with messages untranslated so that any language can show them."""

import json
from dataclasses import fields
from typing import Any

from solutions.identity import decode
from solutions.marks import Entry, Status, StepMark, Verdict
from solutions.results import Result
from variants.messages import Text


def result_to_json(result: Result) -> str:
    stored = {**vars(result), "identity": result.identity and result.identity.encode()}
    return json.dumps(stored, default=_fields, ensure_ascii=False, separators=(",", ":"))


def result_from_json(text: str) -> Result:
    stored = json.loads(text)
    marks = {key: _mark(mark) for key, mark in stored.pop("marks").items()}
    values: dict[str, Any] = _revived(stored) | {
        "status": Status(stored["status"]),
        "identity": decode(stored["identity"] or ""),
    }
    return Result(**values, marks=marks)


def text_to_json(text: Text) -> str:
    return json.dumps(text, default=_fields, ensure_ascii=False)


def text_from_json(stored: str) -> Text:
    return _value(json.loads(stored))


def _fields(item: Any) -> dict[str, Any]:
    """Those that differ from their defaults."""
    return {field.name: value for field in fields(item) if (value := getattr(item, field.name)) != field.default}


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
