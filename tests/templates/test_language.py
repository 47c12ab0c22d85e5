import re
from collections import Counter
from functools import cache
from pathlib import Path

import pytest
from babel.messages.extract import extract_from_file
from babel.messages.pofile import read_po

from templates.language import CATALOGUES, Language, system_language
from tools import regenerate
from variants.messages import Text

ROOT = Path(__file__).parents[2]
PACKAGES = ("variants", "solutions", "templates", "generator", "grader", "hydrograde")


@cache
def messages_in_use():
    found = set()
    for pattern, method in (("*.py", "python"), ("*.j2", "jinja2.ext:babel_extract")):
        for path in (path for package in PACKAGES for path in (ROOT / package).rglob(pattern)):
            options = {"silent": "false", "newstyle_gettext": "true"}
            found |= {each[1] for each in extract_from_file(method, path, {"_": (1,), "N_": (1,)}, options=options)}
    return found


def catalogue(code):
    entries = []
    for path in (CATALOGUES / code).glob("*.po"):
        with path.open("rb") as file:
            entries += [(entry.id, entry.string) for entry in read_po(file) if entry.id]
    return entries


@pytest.mark.parametrize("code", ["ru", "uk"])
def test_every_message_is_translated_once_and_none_is_unused(code):
    counts = Counter(message for message, translation in catalogue(code) if translation)
    assert len(messages_in_use()) > 300
    assert counts == Counter(messages_in_use())


@pytest.mark.parametrize("code", ["ru", "uk"])
def test_translations_keep_placeholders_and_their_own_alphabet(code):
    foreign = {"ru": "[іїєґ]", "uk": "[ыэъё]"}[code]
    for message, translation in catalogue(code):
        assert set(re.findall(r"\{\w*\}", message)) == set(re.findall(r"\{\w*\}", translation)), message
        assert Language(code).translate(message) == translation, "Run tools/regenerate.py"
        assert translation.count("$") % 2 == 0, message
        assert not re.search(foreign, re.sub("«.*?»", "", translation)), translation


@pytest.mark.parametrize(
    ("value", "english", "ukrainian"),
    [
        (0.013056, "0.01306", "0,01306"),
        (315464.2, "315464", "315464"),
        (-2.5, "−2.5", "−2,5"),
        (1.006e-6, "1.006·10⁻⁶", "1,006·10⁻⁶"),
        (9.99996, "10", "10"),
    ],
)
def test_numbers(value, english, ukrainian):
    assert (Language("en")(value), Language("uk")(value)) == (english, ukrainian)


def test_a_users_braces_stay_text():
    assert Language("en")(Text("File {name}", (("name", "{0.__class__}"),))) == "File {0.__class__}"


@pytest.mark.parametrize(("setting", "code"), [("uk_UA.UTF-8", "uk"), ("ru_RU", "ru"), ("de_DE", "en")])
def test_the_systems_language(setting, code, monkeypatch):
    monkeypatch.setenv("LANGUAGE", setting)
    assert system_language() == code


def test_the_manual_has_the_settings_as_they_are_declared():
    assert regenerate.settings_table() in regenerate.COMMANDS.read_text(encoding="utf-8"), "Run tools/regenerate.py"
