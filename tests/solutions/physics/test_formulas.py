"""Every formula has real types, its units, its source and an example that runs."""

import ast
import doctest
import inspect
import re
from importlib import import_module
from pkgutil import iter_modules

import numpy as np
import pytest

from solutions import physics
from solutions.physics import hydraulics, pipelines, piston_pumps
from solutions.physics.dead_ends import NoSolution

MODULES = [import_module(f"{physics.__name__}.{each.name}") for each in iter_modules(physics.__path__)]
every_module = pytest.mark.parametrize("module", MODULES, ids=lambda module: module.__name__)


def public_functions(owner, module):
    for name, member in inspect.getmembers(owner):
        if not name.startswith("_") and getattr(member, "__module__", None) == module.__name__:
            if inspect.isclass(member):
                yield from public_functions(member, module)
            elif inspect.isroutine(member):
                yield member


FORMULAS = [function for module in MODULES for function in public_functions(module, module)]


def test_functions_and_methods_are_both_found():
    assert {"altshul_friction", "through", "Curve.of", "Curve.falls_through"} <= {
        each.__qualname__ for each in FORMULAS
    }


@pytest.mark.parametrize("formula", FORMULAS, ids=lambda formula: f"{formula.__module__}.{formula.__qualname__}")
def test_a_formula_has_its_units_its_source_and_an_example(formula):
    text = inspect.getdoc(formula) or ""
    assert re.search(r"^Units: \S", text, re.MULTILINE)
    assert re.search(r"^Source: \S", text, re.MULTILINE)
    assert any(example.want for example in doctest.DocTestParser().get_examples(text))


@every_module
def test_no_type_is_any(module):
    assert not re.search(r"\bAny\b", inspect.getsource(module))


@every_module
def test_physics_needs_nothing_else_of_the_solutions(module):
    nodes = list(ast.walk(ast.parse(inspect.getsource(module))))
    names = [f"{node.module}.{each.name}" for node in nodes if isinstance(node, ast.ImportFrom) for each in node.names]
    names += [each.name for node in nodes if isinstance(node, ast.Import) for each in node.names]
    assert [name for name in names if re.match(r"solutions\.(?!physics\b)", name)] == []


def test_a_whole_curve_of_losses_agrees_with_the_resistance_of_the_reduced_length():
    flows, length, bore, local_losses, g = np.array([0.004, 0.01, 0.03]), 80, 0.1, 25, 9.81
    friction = hydraulics.altshul_friction(hydraulics.reynolds_number(flows, bore, 1e-6), 1e-4, bore)
    resistance = pipelines.resistance(friction, pipelines.reduced_length(length, local_losses, bore, friction), bore, g)
    by_darcy = hydraulics.pipe_head_loss(flows, friction, length, bore, local_losses, g)
    assert pipelines.head_loss(resistance, flows) == pytest.approx(by_darcy)


def test_values_out_of_range_lead_nowhere():
    with pytest.raises(NoSolution):
        pipelines.flow_at(0, 30)
    with pytest.raises(NoSolution):
        piston_pumps.theoretical_flow(0.1, 0.2, 1, pistons=2, chambers=4, rod_diameter=0.1)
