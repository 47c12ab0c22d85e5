import doctest
import re
from pathlib import Path

import pytest

import hydrograde
from solutions.model import steps
from solutions.physics import hydraulics

ROOT = Path(__file__).parents[1]


def test_the_examples_of_the_python_interface_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    outcome = doctest.testfile(str(ROOT / "docs" / "api.md"), module_relative=False, encoding="utf-8")
    assert (outcome.failed, outcome.attempted > 10) == (0, True)


@pytest.mark.parametrize("module", [hydraulics, steps])
def test_the_docstrings_examples_run(module):
    outcome = doctest.testmod(module)
    assert (outcome.failed, outcome.attempted > 0) == (0, True)


def test_every_public_name_loads_and_is_documented():
    assert [name for name in hydrograde.__all__ if not getattr(hydrograde, name).__doc__] == []


def test_every_link_between_pages_leads_somewhere():
    for page in (ROOT / "README.md", *(ROOT / "docs").rglob("*.md")):
        for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), (page.name, target)
