"""Reads the text of course.toml. A wrong setting is named with its line."""

import re
import tomllib
from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import replace
from datetime import UTC
from functools import cache, lru_cache
from itertools import pairwise
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter, ValidationError

from hydrograde.course.settings.as_typed import as_a_number, as_a_word, text_as_meant
from hydrograde.course.settings.index import DECLARED, Declared, in_section
from hydrograde.course.settings.scales import THRESHOLDS
from hydrograde.course.settings.values import FORMAT_VERSION, Settings, newer_course
from hydrograde.course.times import in_zone
from solutions.assignments import Assignments
from solutions.model.assignment import checked
from solutions.records.scoring import TOLERANCES, Marking
from variants.loading import catalogue_names
from variants.messages import InputError, Text, _

SECTIONS = ("course", "mail", "marking", "handing_in", "export")
PARTS = ("assumptions", "tolerances", "weights")
SHARES = ("drawing_points", "writeup_points", "defence_points")
Place = tuple[str, ...]


class WrongSetting(InputError):
    """`place` is the setting's path in the file. The `cause` names neither the file nor the line."""

    def __init__(self, text: Text, place: Place, cause: Text) -> None:
        super().__init__(text)
        self.place, self.cause = place, cause

    def __reduce__(self) -> tuple[type, tuple[Text]]:
        return InputError, (self.text,)


def parse_settings(text: str, path: Path, assignments: Assignments, *, known_only: bool = False) -> Settings:
    """With `known_only`, the settings of an assignment that cannot be found are passed over."""
    return _Reader(path, text, assignments).settings(known_only=known_only)


@lru_cache(maxsize=1)
def _parsed(text: str) -> Mapping[str, Any]:
    """A server reads the settings for every request."""
    return tomllib.loads(text)


@cache
def _validator(declared: Declared) -> TypeAdapter[Any]:
    return TypeAdapter(declared.annotation)


class _Reader:
    def __init__(self, path: Path, text: str, assignments: Assignments) -> None:
        self._assignments = assignments
        self._path, self._text = path, text_as_meant(text)

    def settings(self, *, known_only: bool) -> Settings:
        try:
            top = _parsed(self._text)
        except tomllib.TOMLDecodeError as error:
            line = re.search(r"line (\d+)", str(error))
            cause = _("write a setting once, as name = value; a number takes a decimal point, and a text takes quotes")
            raise self._error(int(line[1]) if line else self._text.count("\n") + 1, cause) from error
        version = as_a_number(top.get("format", FORMAT_VERSION))
        if isinstance(version, int) and version > FORMAT_VERSION:
            raise newer_course(self._path.parent)
        self._table((), top, ("format", *in_section(""), *SECTIONS, "assignments", "catalogues", "columns"))
        parts: dict[str, dict[str, Any]] = defaultdict(dict)
        for section in ("", *SECTIONS):
            place, declared = (section,) if section else (), in_section(section)
            valid = (*declared, *(THRESHOLDS if section == "export" else ()))
            table = self._table(place, top.get(section, {}), valid) if section else top
            for each in (each for key, each in declared.items() if key in table):
                parts[each.part][each.field] = self._value(place, each, table[each.key])
        parts["export"]["thresholds"] = {
            name: self._thresholds(name, top.get("export", {}).get(name, {})) for name in THRESHOLDS
        }
        self._require_room(("marking",), parts["common_rules"])
        usual = Settings(**parts.pop("", {}), assignments=self._assignments)
        return replace(
            usual,
            catalogues=self._catalogues(top.get("catalogues", {})),
            columns=self._columns(top.get("columns", {})),
            by_assignment=self._by_assignment(top.get("assignments", {}), parts["common_rules"], known_only=known_only),
            **{part: replace(getattr(usual, part), **values) for part, values in parts.items()},
        )

    def _value(self, place: Place, declared: Declared, typed: Any) -> Any:
        tidy = declared.setting.tidy or (as_a_number if declared.bounds else as_a_word)
        try:
            return _validator(declared).validate_python(tidy(typed), strict=True)
        except ValidationError as error:
            raise self._wrong((*place, declared.key), declared.takes) from error
        except InputError as error:
            raise self._at((*place, declared.key), error.text) from error

    def _catalogues(self, table: Any) -> dict[str, str]:
        catalogues = self._table(("catalogues",), table, catalogue_names())
        for name in (name for name, file in catalogues.items() if not isinstance(file, str)):
            raise self._wrong(("catalogues", name), _("a file's name, in quotes"))
        return {name: file.strip() for name, file in catalogues.items()}

    def _columns(self, table: Any) -> dict[str, float]:
        titles = self._table(("columns",), table, table if isinstance(table, dict) else ())
        return {title: self._number(("columns", title), points, 0.01, 1000) for title, points in titles.items()}

    def _by_assignment(self, table: Any, common_rules: Mapping[str, Any], *, known_only: bool) -> dict[str, Any]:
        keys = self._assignments.keys
        if isinstance(table, dict):  # A course of the first release may have blank sections of others' assignments.
            table = {key: parts for key, parts in table.items() if key in keys or not (known_only or _is_blank(parts))}
        found = {key: self._assignment(key, parts) for key, parts in self._table(("assignments",), table, keys).items()}
        for key, own in found.items():
            self._require_room(("assignments", key), {**common_rules, **own["rules"]}, own["rules"])
        return found

    def _thresholds(self, scale: str, table: Any) -> dict[str, float]:
        place = ("export", scale)
        own = self._table(place, table, THRESHOLDS[scale])
        least = {**THRESHOLDS[scale], **{name: self._number((*place, name), own[name], 0, 100) for name in own}}
        for higher, lower in pairwise(least):
            if least[higher] <= least[lower]:
                cause = _("grade {higher} must need a higher score than grade {lower}", higher=higher, lower=lower)
                raise self._at((*place, lower if lower in own else higher), cause)
        return least

    def _require_room(self, place: Place, rules: Mapping[str, Any], own: Collection[str] = SHARES) -> None:
        if sum(rules.get(name, 0) for name in SHARES) > 100:
            cause = _("the drawing, the write-up and the defence together cannot have more than 100 points")
            raise self._at((*place, next(name for name in SHARES[::-1] if name in own)), cause)

    def _assignment(self, key: str, parts: Any) -> dict[str, dict[str, Any]]:
        place = ("assignments", key)
        shared = {name: each for name, each in DECLARED.items() if each.setting.per_assignment}
        parts = self._table(place, parts, (*PARTS, *shared, "edition", "weight", "points"))
        own = {name: self._value(place, each, parts[name]) for name, each in shared.items() if name in parts}
        rules: dict[str, dict[str, Any]] = {"rules": own, "issuing": {}}
        if "edition" in parts:
            edition, newest_edition = as_a_number(parts["edition"]), self._assignments.find(key).edition
            if type(edition) is not int or not 1 <= edition <= newest_edition:
                raise self._wrong(
                    (*place, "edition"), _("a whole number from {low} to {high}", low=1, high=newest_edition)
                )
            rules["issuing"]["edition"] = edition
        for name in (name for name in ("weight", "points") if name in parts):
            rules["issuing"][name] = self._number((*place, name), parts[name], 0, 1000)
        if "opens" in own and "closes" in own and in_zone(own["closes"], UTC) <= in_zone(own["opens"], UTC):
            raise self._at((*place, "closes"), _("a test must close after it opens"))
        if all(parts.get(part, {}) == {} for part in PARTS):
            return rules
        newest = self._assignments.find(key).whole
        methods = [method for edition in range(newest.edition, 0, -1) for method in newest.in_edition(edition).methods]
        givens = {name: each for method in methods for name, each in method.givens.items() if each.default is not None}
        steps = dict.fromkeys(
            name for method in methods for step in method.steps.values() for name in (step.row, step.key) if name
        )
        found = {
            part: self._table((*place, part), parts.get(part, {}), givens if part == "assumptions" else steps)
            for part in PARTS
        }
        found["assumptions"] = {name: as_a_number(value) for name, value in found["assumptions"].items()}
        for name, value in found["assumptions"].items():
            try:
                checked(givens[name], value)
            except InputError as error:
                raise self._error(self._line((*place, "assumptions", name)), error.text) from error
        for part, limits in (("tolerances", (TOLERANCES.ge, TOLERANCES.le)), ("weights", (0, 1000))):
            found[part] = {
                name: self._number((*place, part, name), value, *limits) for name, value in found[part].items()
            }
        if not all(any(Marking(weights=found["weights"]).step_weights(method).values()) for method in methods):
            raise self._error(self._line((*place, "weights")), _("at least one step must weigh more than zero"))
        return found | rules

    def _table(self, place: Place, table: Any, valid: Collection[str]) -> dict[str, Any]:
        if not isinstance(table, dict):
            raise self._wrong(place, _("a section, in square brackets"))
        for key in table:
            if key not in valid:
                cause = _("there is no setting “{key}” here. Valid: {valid}", key=key, valid=tuple(valid))
                raise self._error(self._line((*place, key)), cause)
        return table

    def _number(self, place: Place, value: Any, low: Any, high: Any) -> float:
        value = as_a_number(value)
        if isinstance(value, bool) or not isinstance(value, int | float) or not low <= value <= high:
            raise self._wrong(place, _("a number from {low} to {high}", low=low, high=high))
        return float(value)

    def _wrong(self, place: Place, allowed: Text) -> InputError:
        in_the_file = self._error(self._line(place), _("{key} takes {allowed}", key=place[-1], allowed=allowed))
        return WrongSetting(in_the_file.text, place, _("it takes {allowed}", allowed=allowed))

    def _at(self, place: Place, cause: Text) -> InputError:
        return WrongSetting(self._error(self._line(place), cause).text, place, cause)

    def _error(self, line: int, cause: Text) -> InputError:
        return InputError(_("{file}, line {line}: {cause}", file=str(self._path), line=line, cause=cause))

    def _line(self, place: Place) -> int:
        """The first line by which the file has defined a setting."""
        lines = self._text.split("\n")
        for number in range(1, len(lines) + 1):
            try:
                table: Any = tomllib.loads("\n".join(lines[:number]))
                for key in place:
                    table = table[key]
            except (tomllib.TOMLDecodeError, KeyError):
                continue
            return number
        return len(lines)


def _is_blank(table: object) -> bool:
    return isinstance(table, dict) and all(map(_is_blank, table.values()))
