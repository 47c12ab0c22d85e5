"""Reads the text of course.toml. A wrong setting is named with its line."""

import re
import tomllib
import unicodedata
from collections.abc import Collection, Mapping
from functools import lru_cache
from itertools import pairwise
from pathlib import Path
from typing import Any

from hydrograde.course.about import ABOUT, SECURITIES, About, MailAccount, is_address
from hydrograde.course.rules import ATTEMPTS, Rules
from hydrograde.course.scales import SCALES, SEPARATORS, THRESHOLDS, ExportSettings, find_scale
from hydrograde.course.settings import FORMAT_VERSION, Settings, newer_course
from hydrograde.course.text_limits import LONGEST_NAME
from hydrograde.course.times import END_OF_DAY, find_zone, parse_moment
from solutions.assignments import find_assignment, known_keys
from solutions.model.assignment import checked
from solutions.records.scoring import Marking
from templates.language import LANGUAGES, printable
from variants.loading import catalogue_names
from variants.messages import InputError, Text, _

MARKING_LIMITS = {
    "tolerance": (0.1, 50),
    "reading_divisions": (0.5, 20),
    "carried_credit": (0, 1),
    "accuracy_points": (0, 90),
}
TOP = (
    "format",
    "language",
    "address",
    "timezone",
    "edition",
    "course",
    "mail",
    "marking",
    "handing_in",
    "export",
    "assignments",
    "catalogues",
)
PARTS = ("assumptions", "tolerances", "weights")
RULES = ("deadline", "late_penalty", "attempts", "checks")
SHARES = ("drawing_points", "defence_points")
Place = tuple[str, ...]
# What a word processor or a messenger puts in place of a space or a quotation mark.
TYPOGRAPHIC = str.maketrans({**dict.fromkeys("\u00a0\u2009\u202f", " "), **dict.fromkeys("“”„«»", '"'), "\u200b": None})


def parse_settings(text: str, path: Path, *, known_only: bool = False) -> Settings:
    """With `known_only`, the settings of an assignment that cannot be found are passed over."""
    return _Reader(path, text).settings(known_only=known_only)


@lru_cache(maxsize=1)
def _parsed(text: str) -> Mapping[str, Any]:
    """A server reads the settings for every request."""
    return tomllib.loads(text)


@lru_cache(maxsize=1024)
def _as_meant(line: str) -> str:
    """A line that is valid as it stands is left alone, since a file's name may have such characters."""
    plain = line.translate(TYPOGRAPHIC)
    try:
        if plain != line:
            tomllib.loads(line)
    except tomllib.TOMLDecodeError:
        return plain
    return line


def _word(value: Any) -> Any:
    """A value from a list of words, in any case and with stray spaces."""
    return unicodedata.normalize("NFKC", value).strip().rstrip(".").lower() if isinstance(value, str) else value


def _numeric(value: Any) -> Any:
    """A number in quotes, where it may have a decimal comma. "1,500" is in doubt, and stays text."""
    if isinstance(value, str) and re.fullmatch(r"-?[0-9]{1,9}([.][0-9]+|,(?![0-9]{3}$)[0-9]+)?", value.strip()):
        value = float(value.replace(",", "."))
        return int(value) if value.is_integer() else value
    return value


class _Reader:
    def __init__(self, path: Path, text: str) -> None:
        lines = text.replace("\r\n", "\n").replace("\r", "\n").split("\n")
        self._path, self._text = path, "\n".join(map(_as_meant, lines))

    def settings(self, *, known_only: bool) -> Settings:
        try:
            top = _parsed(self._text)
        except tomllib.TOMLDecodeError as error:
            line = re.search(r"line (\d+)", str(error))
            cause = _("write a setting once, as name = value; a number takes a decimal point, and a text takes quotes")
            raise self._error(int(line[1]) if line else self._text.count("\n") + 1, cause) from error
        version = _numeric(top.get("format", FORMAT_VERSION))
        if isinstance(version, int) and version > FORMAT_VERSION:
            raise newer_course(self._path.parent)
        self._table((), top, TOP)
        language = _word(top.get("language"))
        language = "uk" if language == "ua" else language
        if language is not None and language not in LANGUAGES:
            raise self._wrong(("language",), _("one of {values}", values=LANGUAGES))
        address = top.get("address", "")
        if isinstance(address, str):
            address = re.sub(r"^\w+:", lambda scheme: scheme[0].lower(), address.strip())
        if not isinstance(address, str) or not re.fullmatch(r"(https?://[^\s/?#\"<>]+/?)?", address):
            raise self._wrong(("address",), _("an address such as https://hydro.example.org, in quotes"))
        marking = self._table(("marking",), top.get("marking", {}), (*MARKING_LIMITS, *SHARES))
        common: dict[str, Any] = {
            key: self._number(("marking", key), value, *MARKING_LIMITS[key])
            for key, value in marking.items()
            if key not in SHARES
        }
        assignments = top.get("assignments", {})
        if isinstance(assignments, dict):
            # The first release gave a section to every assignment that its process had loaded.
            unknown = {
                key
                for key, parts in assignments.items()
                if key not in known_keys() and (known_only or _is_blank(parts))
            }
            assignments = {key: parts for key, parts in assignments.items() if key not in unknown}
        self._table(("assignments",), assignments, known_keys())
        catalogues = self._table(("catalogues",), top.get("catalogues", {}), catalogue_names())
        for name in (name for name, file in catalogues.items() if not isinstance(file, str)):
            raise self._wrong(("catalogues", name), _("a file's name, in quotes"))
        parts = {key: self._assignment(key, parts) for key, parts in assignments.items()}
        rules = self._rules(("handing_in",), self._table(("handing_in",), top.get("handing_in", {}), RULES))
        rules |= self._rules(("marking",), marking)
        self._require_room(("marking",), rules)
        for key, own in parts.items():
            self._require_room(("assignments", key), rules | own["rules"], own["rules"])
        export = self._export(top.get("export", {}))
        return Settings(
            language,
            Marking(**common),
            parts,
            {name: file.strip() for name, file in catalogues.items()},
            Rules(**rules),
            address,
            export,
            self._edition((), top, 1000),
            self._timezone(top.get("timezone", "")),
            About(**self._texts("course", self._table(("course",), top.get("course", {}), ABOUT))),
            self._mail(top.get("mail", {})),
        )

    def _texts(self, section: str, table: Mapping[str, Any]) -> dict[str, str]:
        for key, value in table.items():
            if type(value) not in (str, int) or len(str(value)) > LONGEST_NAME:
                raise self._wrong(
                    (section, key), _("a text of up to {limit} characters, in quotes", limit=LONGEST_NAME)
                )
        return {key: " ".join(printable(str(value)).split()) for key, value in table.items()}

    def _mail(self, table: Any) -> MailAccount:
        texts = self._texts("mail", self._table(("mail",), table, ("host", "port", "sender", "user", "security")))
        port, security = texts.pop("port", ""), _word(texts.pop("security", ""))
        if port and not (port.isdecimal() and 0 < int(port) < 65536):
            raise self._wrong(("mail", "port"), _("a whole number from {low} to {high}", low=1, high=65535))
        if security not in ("", *SECURITIES):
            raise self._wrong(("mail", "security"), _("one of {values}", values=SECURITIES))
        account = MailAccount(**texts, port=int(port or MailAccount.port), security=security)
        if not re.fullmatch(r"(([\w-]{1,63}\.)*[\w-]{1,63}\.?|[0-9a-f]*:[0-9a-f]*:[0-9a-f:]+)?", account.host):
            raise self._wrong(("mail", "host"), _("a server's name such as smtp.example.org, in quotes"))
        if account.sender and not is_address(account.address):
            raise self._wrong(("mail", "sender"), _("an e-mail address, in quotes"))
        return account

    def _timezone(self, name: object) -> str:
        if name != "" and not (name := find_zone(str(name))):
            raise self._wrong(("timezone",), _("a time zone such as Europe/Kyiv or Europe/Moscow, in quotes"))
        return str(name)

    def _edition(self, place: Place, table: Mapping[str, Any], newest: int) -> int | None:
        edition = _numeric(table.get("edition"))
        if edition is not None and (type(edition) is not int or not 1 <= edition <= newest):
            raise self._wrong((*place, "edition"), _("a whole number from {low} to {high}", low=1, high=newest))
        return edition

    def _export(self, table: Any) -> ExportSettings:
        table, default = self._table(("export",), table, ("scale", "separator", *THRESHOLDS)), ExportSettings()
        if not (scale := find_scale(_word(table.get("scale", default.scale)))):
            raise self._wrong(("export", "scale"), _("one of {values}", values=SCALES))
        if (separator := _word(table.get("separator", default.separator))) not in SEPARATORS:
            raise self._wrong(("export", "separator"), _("a semicolon or a comma, in quotes"))
        thresholds = {name: self._thresholds(name, table.get(name, {})) for name in THRESHOLDS}
        return ExportSettings(scale, separator, thresholds)

    def _thresholds(self, scale: str, table: Any) -> dict[str, float]:
        place = ("export", scale)
        own = self._table(place, table, THRESHOLDS[scale])
        least = {**THRESHOLDS[scale], **{name: self._number((*place, name), own[name], 0, 100) for name in own}}
        for higher, lower in pairwise(least):
            if least[higher] <= least[lower]:
                cause = _("grade {higher} must need a higher score than grade {lower}", higher=higher, lower=lower)
                raise self._error(self._line((*place, lower if lower in own else higher)), cause)
        return least

    def _rules(self, place: Place, table: Mapping[str, Any]) -> dict[str, Any]:
        rules = {name: _numeric(table[name]) for name in (*RULES, *SHARES) if name in table}
        if "attempts" in rules:
            rules["attempts"] = _word(rules["attempts"])
        for name, limit in (("late_penalty", 100), ("checks", 1000), *dict.fromkeys(SHARES, 100).items()):
            if name in rules:
                self._number((*place, name), rules[name], 0, limit)
        if rules.get("attempts", "best") not in ATTEMPTS:
            raise self._wrong((*place, "attempts"), _("one of {values}", values=ATTEMPTS))
        if "deadline" in rules:
            try:
                rules["deadline"] = parse_moment(str(rules["deadline"]), END_OF_DAY)
            except InputError as error:
                raise self._error(self._line((*place, "deadline")), error.text) from error
        return rules

    def _require_room(self, place: Place, rules: Mapping[str, Any], own: Collection[str] = SHARES) -> None:
        if sum(rules.get(name, 0) for name in SHARES) > 100:
            cause = _("drawing_points and defence_points together cannot be more than 100")
            raise self._error(self._line((*place, next(name for name in SHARES[::-1] if name in own))), cause)

    def _assignment(self, key: str, parts: Any) -> dict[str, dict[str, Any]]:
        place = ("assignments", key)
        parts = self._table(place, parts, (*PARTS, *RULES, *SHARES, "edition", "weight"))
        rules = {"rules": self._rules(place, parts), "issuing": {}}
        if "edition" in parts:
            rules["issuing"]["edition"] = self._edition(place, parts, find_assignment(key).edition)
        if "weight" in parts:
            rules["issuing"]["weight"] = self._number((*place, "weight"), parts["weight"], 0, 1000)
        if all(parts.get(part, {}) == {} for part in PARTS):
            return rules
        newest = find_assignment(key)
        methods = [method for edition in range(newest.edition, 0, -1) for method in newest.in_edition(edition).methods]
        givens = {name: each for method in methods for name, each in method.givens.items() if each.default is not None}
        steps = dict.fromkeys(
            name for method in methods for step in method.steps.values() for name in (step.row, step.key) if name
        )
        found = {
            part: self._table((*place, part), parts.get(part, {}), givens if part == "assumptions" else steps)
            for part in PARTS
        }
        found["assumptions"] = {name: _numeric(value) for name, value in found["assumptions"].items()}
        for name, value in found["assumptions"].items():
            try:
                checked(givens[name], value)
            except InputError as error:
                raise self._error(self._line((*place, "assumptions", name)), error.text) from error
        for part, limits in (("tolerances", MARKING_LIMITS["tolerance"]), ("weights", (0, 1000))):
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

    def _number(self, place: Place, value: Any, low: float, high: float) -> float:
        value = _numeric(value)
        if isinstance(value, bool) or not isinstance(value, int | float) or not low <= value <= high:
            raise self._wrong(place, _("a number from {low} to {high}", low=low, high=high))
        return float(value)

    def _wrong(self, place: Place, allowed: Text) -> InputError:
        return self._error(self._line(place), _("{key} takes {allowed}", key=place[-1], allowed=allowed))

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
