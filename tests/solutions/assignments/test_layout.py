"""A method reads like its manual: marking stands beside it, and each step is a named function."""

import ast
from pathlib import Path

import pytest

from solutions import assignments

MARKING_DECLARATIONS = {"slips", "mistake", "also", "tolerate", "construction", "audit"}
MARKING_KEYWORDS = {"slips", "floor", "signed", "at_most"}


@pytest.fixture(params=assignments.KEYS)
def nodes(request):
    path = Path(assignments.__file__).parent / request.param.replace("-", "_") / "method.py"
    return list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))


def test_a_method_declares_no_slips_other_ways_tolerances_or_audits(nodes):
    assert not MARKING_DECLARATIONS & {node.attr for node in nodes if isinstance(node, ast.Attribute)}
    assert not MARKING_KEYWORDS & {node.arg for node in nodes if isinstance(node, ast.keyword)}


def test_no_step_is_declared_by_calling_its_decorator(nodes):
    assert [node.lineno for node in nodes if isinstance(node, ast.Call) and isinstance(node.func, ast.Call)] == []
