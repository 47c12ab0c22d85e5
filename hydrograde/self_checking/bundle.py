"""The zip that a page carries: the grader, the libraries in pure Python that it needs, and the assignments."""

import json
from collections.abc import Iterator, Sequence
from importlib.metadata import distribution
from io import BytesIO
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from hydrograde.self_checking.in_browser import CONTENTS
from solutions.assignments import Assignments
from solutions.model.assignment import SourceFile

ROOT, STAND_INS = Path(__file__).parents[2], Path(__file__).parent / "stand_ins"
OURS = (
    *("variants/**/*.py", "variants/**/*.csv", "solutions/**/*.py", "grader/**/*.py"),
    *("generator/__init__.py", "generator/feedback/*.py", "generator/formulas/*.py"),
    *("templates/*.py", "templates/locale/**/*.mo", "templates/pages/parts.j2", "templates/pages/self_checking/*"),
    *("hydrograde/__init__.py*", "hydrograde/*/__init__.py", "hydrograde/runtime/own_packages.py"),
    *("hydrograde/api/vocabulary.py", "hydrograde/works/step_tables.py", "hydrograde/self_checking/in_browser.py"),
)
LIBRARIES = ("annotated-types", "jinja2", "lazy-loader", "markupsafe", "typing-extensions", "xlrd")


def bundle(keys: Sequence[str], assignments: Assignments) -> bytes:
    """The same assignments give the same bytes."""
    own = {key: _listed(assignments.own[key]) for key in keys if key in assignments.own}
    with ZipFile(output := BytesIO(), "w") as archive:
        for name, data in sorted({**dict(_code()), CONTENTS: json.dumps({"keys": keys, "own": own}).encode()}.items()):
            archive.writestr(ZipInfo(name), data, ZIP_DEFLATED)
    return output.getvalue()


def _code() -> Iterator[tuple[str, bytes]]:
    yield from ((path.relative_to(ROOT).as_posix(), path.read_bytes()) for each in OURS for path in ROOT.glob(each))
    for file in (file for library in LIBRARIES for file in distribution(library).files or ()):
        if ".." not in file.parts and (file.suffix == ".py" or file.name.startswith("LICENSE")):
            yield file.as_posix(), file.read_binary()
    yield "lxml/etree.py", (STAND_INS / "lxml_etree.py").read_bytes()
    yield "pydantic.py", (STAND_INS / "type_adapter.py").read_bytes()


def _listed(file: SourceFile) -> list[object]:
    """By its bare name, since its folder tells of the lecturer's computer."""
    return [file.path.name, file.text.decode("latin-1"), list(map(_listed, file.sources))]
