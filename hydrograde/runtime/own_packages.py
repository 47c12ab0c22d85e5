"""Our five other packages have common names, and a script's neighbour of the same name would be imported instead."""

import sys
from importlib.machinery import PathFinder
from importlib.util import module_from_spec
from pathlib import Path

PACKAGES = ("variants", "solutions", "templates", "generator", "grader")


def import_own_packages() -> None:
    """Import them from beside this package, whatever stands earlier on the path."""
    root = Path(__file__).parents[2]
    for name in PACKAGES:
        if (imported := sys.modules.get(name)) is not None:
            found = getattr(imported, "__file__", None) or next(iter(getattr(imported, "__path__", ())), name)
            if Path(found).resolve().parent != (root / name).resolve():
                raise ImportError(f"{found} has the name of hydrograde's own package {name!r}. Give it another name.")
        elif (spec := PathFinder.find_spec(name, [str(root)])) and spec.loader:
            sys.modules[name] = module_from_spec(spec)
            spec.loader.exec_module(sys.modules[name])
