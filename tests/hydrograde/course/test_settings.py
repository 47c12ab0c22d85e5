"""course.toml as people type it."""

from pathlib import Path

import pytest

from hydrograde.course.settings.reader import parse_settings
from solutions.assignments import Assignments
from variants.messages import InputError


def parsed(text):
    return parse_settings(text, Path("course.toml"), Assignments())


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    "line", ['language = "UK"', "language = ' uk '", "language\u00a0= «Uk»", 'language = "ua"  # мова']
)
def test_the_language_as_typed(cli, line, encoding):
    assert parsed(line).language == "uk"
    cli("init", "--course", "course")
    Path("course/course.toml").write_text(f"{line}\nmistake = 1", encoding=encoding)
    assert "рядок 2" in cli("export", "--course", "course", status=2)


def test_words_in_any_case_and_numbers_in_quotes():
    settings = parsed(
        'address = " HTTPS://hydro.example.org "\n[marking]\ntolerance = "2,5"\n[handing_in]\nattempts = "Last "\n'
        'checks = "3"\n[export]\nscale = " ECTS"\nseparator = ", "\n[catalogues]\nfans = " «Мої» fans.csv"'
    )
    assert (settings.address, settings.common.tolerance) == ("https://hydro.example.org", 2.5)
    assert (settings.common_rules.attempts, settings.common_rules.checks) == ("last", 3)
    assert (settings.export.scale, settings.export.separator) == ("ects", ",")
    assert settings.catalogues == {"fans": "«Мої» fans.csv"}


@pytest.mark.parametrize(
    ("text", "told"),
    [
        ('language = "de"', "line 1: language takes one of"),
        ("language = 1", "line 1: language takes one of"),
        ('[marking]\ntolerance = "1,500"', "line 2: tolerance takes a number"),
    ],
)
def test_a_wrong_or_doubtful_value_is_named(text, told):
    with pytest.raises(InputError, match=told):
        parsed(text)


def test_a_file_with_old_mac_line_ends_is_not_empty(cli):
    cli("init", "--course", "course")
    Path("course/course.toml").write_bytes(Path("course/course.toml").read_bytes().replace(b"\n", b"\r"))
    assert cli("students", "--course", "course", "--json") == []
