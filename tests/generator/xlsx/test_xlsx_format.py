"""Every kind of workbook that we write, against the order, uniqueness and limits that Excel holds a file to."""

import io
import re
import zipfile
from pathlib import Path

import pytest
from lxml import etree
from openpyxl import Workbook, load_workbook
from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries

import hydrograde
from generator.xlsx.cells import put, saved
from generator.xlsx.template import Template, slot
from hydrograde.access.links import links_workbook
from hydrograde.authoring.verifying import filled
from hydrograde.course.actors import INSTRUCTOR
from hydrograde.setup.opening import open_course
from solutions.assignments import KEYS, built_in
from templates.language import Language
from tests.helpers import graded, in_turn, submission, task_for, worked

# ECMA-376, CT_Worksheet.
ORDER = """sheetPr dimension sheetViews sheetFormatPr cols sheetData sheetCalcPr sheetProtection protectedRanges
scenarios autoFilter sortState dataConsolidate customSheetViews mergeCells phoneticPr conditionalFormatting
dataValidations hyperlinks printOptions pageMargins pageSetup headerFooter rowBreaks colBreaks drawing legacyDrawing
tableParts extLst"""


def faults(data):
    archive = zipfile.ZipFile(io.BytesIO(data))
    parts = {
        name: etree.fromstring(archive.read(name)) for name in archive.namelist() if name.endswith((".xml", ".rels"))
    }
    book = parts["xl/workbook.xml"]
    tabs = [each.get("name") for each in book.iter("{*}sheet")]
    names = [(each.get("name").casefold(), each.get("localSheetId")) for each in book.iter("{*}definedName")]
    for what, items in (("parts", archive.namelist()), ("tabs", [tab.casefold() for tab in tabs]), ("names", names)):
        yield from [f"{what} repeat"] * (len(items) != len(set(items)))
    yield from (f"tab {tab}" for tab in tabs if not re.fullmatch(r"(?!')[^\\/?*:\[\]]{1,31}(?<!')", tab))
    for name, part in parts.items():
        yield from (f"{name}: a long text" for each in part.iter("{*}t") if len(each.text or "") > 32767)
        if name.startswith("xl/worksheets/sheet"):
            styles = len(parts["xl/styles.xml"].find("{*}cellXfs"))
            yield from (f"{name}: {fault}" for fault in sheet_faults(part, styles))


def sheet_faults(sheet, styles):
    def rising(items):
        return list(items) == sorted(set(items))

    places = [ORDER.split().index(etree.QName(each).localname) for each in sheet]
    cells = [  # A cell that names no place follows the one before it.
        coordinate_to_tuple(each.get("r")) if each.get("r") else (int(row.get("r")), column)
        for row in sheet.iter("{*}row")
        for column, each in enumerate(row, 1)
    ]
    merged = [range_boundaries(each.get("ref")) for each in sheet.iter("{*}mergeCell")]
    covered = [
        (x, y) for left, top, right, bottom in merged for x in range(left, right + 1) for y in range(top, bottom + 1)
    ]
    columns = [each for col in sheet.iter("{*}col") for each in range(int(col.get("min")), int(col.get("max")) + 1)]
    rules = list(sheet.iter("{*}dataValidation"))
    checks = {
        "order of elements": places == sorted(places),
        "order of rows": rising([int(each.get("r")) for each in sheet.iter("{*}row")]),
        "order of cells": rising(cells),
        "order of columns": rising(columns),
        "height": all(float(each.get("ht", 0)) <= 409 for each in sheet.iter("{*}row")),
        "width": all(float(each.get("width", 0)) <= 255 for each in sheet.iter("{*}col")),
        "style": all(int(each.get("s", 0)) < styles for each in sheet.iter("{*}c")),
        "number": all(each.text not in ("nan", "inf", "None") for each in sheet.iter("{*}v")),
        "merged cells overlap": len(covered) == len(set(covered)),
        "validation": all(
            rule.get("sqref")
            and max(len(rule.get(name, "")) for name in ("prompt", "error")) <= 255
            and max(len(rule.get(name, "")) for name in ("promptTitle", "errorTitle")) <= 32
            and all(len(each.text or "") <= 257 for each in rule)
            for rule in rules
        ),
    }
    return [name for name, holds in checks.items() if not holds]


@pytest.mark.parametrize(("key", "language"), in_turn(KEYS, ["en", "ru", "uk"]))
def test_an_assignments_workbooks(key, language, tmp_path):
    variant = next(iter(built_in(key).variants))
    workbook = Path(hydrograde.sheet(key, variant, out=tmp_path, lang=language)["workbook"])
    typed = filled(workbook, worked(task_for(key, variant)))
    table = hydrograde.table(key, out=tmp_path / "table.xlsx", lang=language)
    assert [list(faults(each)) for each in (workbook.read_bytes(), typed, table.read_bytes())] == [[], [], []]


def test_a_courses_workbooks(semester, cli):
    semester.grade(semester.work("A", "a.xlsx"), semester.work("B", "b.xlsx", head=1.5), "roster.csv")
    semester.grade(semester.work("A", "Sample C.xlsx", head=1.7), "--student", "Sample C")
    for number in range(18):
        semester.run("comment", "Sample A", "piston-speed", f"{number} \ufffe" + "long " * 390)
    semester.run("export", "--statement")
    cli("solve", "control-valve", "--out", "course/answers.xlsx")
    with open_course(Path("course")) as course:
        Path("course/links.xlsx").write_bytes(links_workbook(course, INSTRUCTOR, "http://localhost", Language("ru")))
    made = {
        path.name: list(faults(path.read_bytes()))
        for path in Path("course").rglob("*.xlsx")
        if "submissions" not in path.parts
    }
    assert made.keys() > {"gradebook.xlsx", "marks.xlsx", "statement.xlsx", "answers.xlsx", "links.xlsx"}
    assert not any(made.values()), made


def rewritten(data, *changes):
    output = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(output, "w") as target:
        for name in source.namelist():
            part = source.read(name)
            for old, new in changes:
                part = re.sub(old, new, part)
            target.writestr(name, part)
    return output.getvalue()


def test_the_check_finds_a_repeated_row():
    data = submission(task_for("piston-speed", "16"), {})
    assert any("order of rows" in each for each in faults(rewritten(data, (rb'<row r="2"', b'<row r="1"'))))


@pytest.mark.parametrize(("calculation", "verdict"), [(b'calcCompleted="0"', "correct"), (b"", "wrong")])
def test_results_that_excel_did_not_finish_are_calculated(calculation, verdict):
    data = submission(task_for("piston-speed", "16"), {"head": "=60+5.9"})
    stale = (rb"5\.9</f><v ?/?>(</v>)?", b"5.9</f><v>12</v>"), (rb"<calcPr[^>]*>", b"<calcPr %s/>" % calculation)
    assert graded(rewritten(data, *stale)).step_results["head"].verdict == verdict


def test_a_slot_with_a_cyrillic_key_gets_its_value():
    book = Workbook()
    put(book.active, 1, 1, slot("given напор", quoted=False))
    filled = Template(saved(book)).filled({"given напор": 12.5})
    assert load_workbook(io.BytesIO(filled)).active["A1"].value == 12.5
