"""Reading workbooks of every format, and refusing what is not one."""

import bz2
import datetime
import gzip
import lzma
import shutil
import struct
import subprocess
import sys
import tarfile
import time
import zipfile
from io import BytesIO
from pathlib import Path

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.workbook.defined_name import DefinedName as Name

from grader.reading.spreadsheets import Cell, DefinedName, address, advice, formulas, limits, read_book
from grader.reading.spreadsheets.number_formats import number_format
from tests.helpers import submission, task_for, worked
from variants.messages import InputError

REAL_FILES = Path(__file__).parents[4] / "shared" / "workbooks"
OFFICE = shutil.which("soffice")
needs_engine = pytest.mark.skipif(not formulas.find_spec("formualizer"), reason="no formula engine on this platform")


def packed(parts):
    buffer = BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def xlsx(rows, prolog="", epilog=""):
    """A Strict workbook with one sheet, in parts with unusual names."""
    space = 'xmlns="http://purl.oclc.org/ooxml/spreadsheetml/main"'
    links = "http://purl.oclc.org/ooxml/officeDocument/relationships"
    relation = f'<Relationships><Relationship Id="a" Type="{links}/{{}}" Target="{{}}"/></Relationships>'
    return packed(
        {
            "_rels/.rels": relation.format("officeDocument", "/book/Main.xml"),
            "book/main.xml": f'<workbook {space} xmlns:r="{links}"><sheets><sheet name="S" r:id="a"/></sheets>'
            "</workbook>",
            "book/_rels/main.xml.rels": relation.format("worksheet", "../one.xml"),
            "one.xml": f"{prolog}<worksheet {space}><sheetData>{rows}</sheetData></worksheet>{epilog}",
        }
    )


def ods(rows):
    spaces = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text"))
    body = f'<office:spreadsheet><table:table table:name="S">{rows}</table:table></office:spreadsheet>'
    return packed({"content.xml": f"<office:document-content {spaces}>{body}</office:document-content>"})


def saved(book):
    buffer = BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def column_of(*values):
    book = openpyxl.Workbook()
    for value in values:
        book.active.append([value])
    return saved(book)


def cells_of(data):
    return read_book(data).sheets[0].cells


def refusal(data):
    with pytest.raises(InputError) as caught:
        read_book(data)
    return caught.value


@pytest.fixture(scope="module")
def sample(tmp_path_factory):
    book = openpyxl.Workbook()
    sheet = book.active
    sheet.title = "Ім'я 1.2"
    power = CellRichText("2·10", TextBlock(InlineFont(vertAlign="superscript"), "5"), " Па")
    for value in (4.8, "1,5  л/с", True, datetime.date(2025, 5, 1), 0.436, 42, "=A1*2", "=1/0", power, 7):
        sheet.append([value])
    for row, code in ((4, "dd.mm.yyyy"), (5, "0.0%"), (6, "000000"), (10, '[Red]0.0" m/s %"')):
        sheet.cell(row, 1).number_format = code
    sheet["C12"] = " "
    for area in ("A10:B11", "D1:E1"):
        sheet.merge_cells(area)
    sheet.row_dimensions[2].hidden = sheet.row_dimensions[20].hidden = True
    book.create_sheet("Spare").sheet_state = "hidden"
    book.defined_names["Ans_Flow"] = Name("Ans_Flow", attr_text="'Ім''я 1.2'!$A$1")
    book.defined_names["block"] = Name("block", attr_text="Spare!$B$3:$D$9")
    book.defined_names["lost"] = Name("lost", attr_text="Spare!#REF!")
    book["Spare"].defined_names["local"] = Name("local", attr_text="Spare!$C$2")
    path = tmp_path_factory.mktemp("sample") / "sample.xlsx"
    book.save(path)
    return path


@pytest.mark.parametrize("kind", [pytest.param("xlsx", marks=needs_engine), "xls", "ods"])
def test_every_format_gives_the_same_book(sample, kind):
    if kind != "xlsx":
        if not OFFICE:
            pytest.skip("LibreOffice is not installed")
        profile = f"-env:UserInstallation={(sample.parent / 'profile').as_uri()}"
        command = [OFFICE, profile, "--headless", "--convert-to", kind, "--outdir", sample.parent, sample]
        subprocess.run(command, check=True, capture_output=True, timeout=120)
    book = read_book(sample.with_suffix(f".{kind}").read_bytes())
    assert book.format == kind
    assert [(sheet.name, sheet.hidden) for sheet in book.sheets] == [("Ім'я 1.2", False), ("Spare", True)]
    assert [(sheet.merged, sheet.hidden_rows) for sheet in book.sheets] == [({(10, 1): (11, 2)}, {2}), ({}, set())]
    cells = book.sheets[0].cells
    assert {row: (cell.kind, cell.value) for (row, _column), cell in cells.items()} == {
        1: ("number", 4.8),
        2: ("text", "1,5  л/с"),
        3: ("bool", True),
        4: ("date", "01.05.2025"),
        5: ("number", 0.436),
        6: ("number", 42),
        7: ("number", 9.6),
        8: ("error", "#DIV/0!"),
        9: ("text", "2·10⁵ Па"),
        10: ("number", 7),
    }
    assert [place for place, cell in cells.items() if cell.percent] == [(5, 1)]
    assert cells[6, 1].padding == 6
    assert set(book.names) == {
        DefinedName("ans_flow", "Ім'я 1.2", 1, 1),
        DefinedName("block", "Spare", 3, 2, last=None if kind == "xls" else (9, 4)),
        DefinedName("local", "Spare", 2, 3, "Spare"),
    }


def test_address():
    assert [address(12, 3), address(1, 26), address(1, 27), address(9, 16384)] == ["C12", "Z1", "AA1", "XFD9"]


def test_cells_without_addresses_inline_strings_and_far_cells():
    rows = (
        '<row><c><v>1</v></c><c/><c t="inlineStr"><is><r><t>a</t></r><r><t>_x000A_b</t></r><rPh><t>x</t></rPh></is></c>'
        '</row><row r="1048576"><c r="XFD1048576"><v>2</v></c></row>'
    )
    assert cells_of(xlsx(rows)) == {
        (1, 1): Cell(1, "number"),
        (1, 3): Cell("a\nb", "text"),
        (1048576, 16384): Cell(2, "number"),
    }


def test_a_dragged_formula_is_given_for_each_cell():
    rows = (
        '<row><c r="B1"><f t="shared" si="0">LOG10(A1)*$A$1&amp;"A1"</f><v>1</v></c></row>'
        '<row><c r="C3"><f t="shared" si="0"/><v>2</v></c></row>'
    )
    assert cells_of(xlsx(rows))[3, 3].formula == '=LOG10(B3)*$A$1&"A1"'


def test_stored_results_are_trusted():
    rows = '<row><c><f>1+1</f><v>0</v></c><c t="str"><f>""</f><v></v></c></row>'
    assert cells_of(xlsx(rows)) == {(1, 1): Cell(0, "number", formula="=1+1")}


@needs_engine
def test_a_false_zero_is_calculated():
    with zipfile.ZipFile(BytesIO(column_of(3, "=A1*2"))) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    name = "xl/worksheets/sheet1.xml"
    parts[name] = parts[name].replace(b"<v></v>", b"<v>0</v>").replace(b"<v/>", b"<v>0</v>")
    assert b"<v>0</v>" in parts[name]
    assert cells_of(packed(parts))[2, 1] == Cell(6, "number", formula="=A1*2")


@needs_engine
def test_a_formula_that_cannot_be_calculated_spoils_only_itself():
    cells = cells_of(column_of("=SQRT(16)", "=NOSUCH(1)", "=[1]Other!A1", "=A4+1", '="д"&"а"', '=""', "=(("))
    assert {row: cell.value for (row, _column), cell in cells.items()} == {
        1: 4,
        2: None,
        3: None,
        4: None,
        5: "да",
        7: None,
    }


@pytest.mark.parametrize("patch", [(formulas, "find_spec", lambda name: None), (limits, "FORMULA_SECONDS", 1e-6)])
def test_without_the_engine_or_time_formulas_stay_uncalculated(monkeypatch, patch):
    monkeypatch.setattr(*patch)
    formula = "=SUMPRODUCT(SQRT(SEQUENCE(900000)))"
    assert cells_of(column_of(formula)) == {(1, 1): Cell(None, "uncalculated", formula=formula)}


def test_ods_repeats_and_comments():
    rows = (
        '<table:table-row table:number-rows-repeated="1000000">'
        '<table:table-cell table:number-columns-repeated="16384"/></table:table-row><table:table-row>'
        '<table:covered-table-cell/><table:table-cell table:number-columns-repeated="2" office:value-type="string">'
        "<office:annotation><text:p>note</text:p></office:annotation><text:p>5</text:p></table:table-cell>"
        "</table:table-row>"
    )
    assert cells_of(ods(rows)) == {(1000001, 2): Cell("5", "text"), (1000001, 3): Cell("5", "text")}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1251", "cp866"])
@pytest.mark.parametrize("line", ["Расход;4,8;007", "Расход\t4,8\t007", 'Расход,"4,8",007'])
def test_delimited_text(encoding, line):
    cells = cells_of(f"Работа 1\r\n\r\n{line}\r\n{line}".encode(encoding))
    assert [cells[3, column].value for column in (1, 2, 3)] == ["Расход", "4,8", "007"]


def test_broken_text_names_its_line():
    assert "Row 2" in str(refusal(b'a,b\n"c,d\ne,f\n'))
    assert "Line 3" in str(refusal(b"the first line of a sample file\nthe second line of it\nthe third\0 line"))
    assert "Line 2" in str(refusal("Первый образец\nВторой".encode()[:-1]))


@pytest.mark.parametrize(
    ("data", "text"),
    [
        (b"", advice.EMPTY),
        (b"\xef\xbb\xbf\r\n", advice.EMPTY),
        (b"\0" * 99, advice.DAMAGED),
        (b"%PDF-1.7\n", advice.PDF),
        (b"\xff\xd8\xff\xe0", advice.PICTURE),
        (b"\0\0\0\x18ftypheic", advice.PICTURE),
        (b"Rar!\x1a\x07", advice.packed("RAR")),
        (b"7z\xbc\xaf\x27\x1c", advice.packed("7z")),
        (gzip.compress(b"a,b"), advice.packed("gzip")),
        (bz2.compress(b"a,b"), advice.packed("bzip2")),
        (lzma.compress(b"a,b"), advice.packed("xz")),
        (tarfile.TarInfo("work.xlsx").tobuf(), advice.packed("tar")),
        (b"From: a@example.org\r\nSubject: work\r\n\r\nHello", advice.LETTER),
        (b"\xd0\xcf\x11\xe0" + "__substg1.0_0037001F".encode("utf-16-le"), advice.OUTLOOK),
        (b"\x78\x9f\x3e\x22\x01\x00", advice.OUTLOOK),
        (b"<!DOCTYPE html>", advice.MARKUP),
        (b"[InternetShortcut]\r\n", advice.LINK),
        (bytes(range(256)), advice.UNKNOWN),
        (packed({"xl/workbook.bin": ""}), advice.XLSB),
        (packed({"Index/Document.iwa": ""}), advice.NUMBERS),
        (packed({"word/document.xml": ""}), advice.WORD),
        (packed({"content.xml": "", "META-INF/manifest.xml": "<m><encryption-data/></m>"}), advice.PASSWORD),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), advice.PASSWORD),
        (xlsx("", prolog="<row/><!--", epilog="-->"), advice.DAMAGED),
        (xlsx("")[:-40], advice.DAMAGED),
        (xlsx("<row><c><v>1&e;</v></c></row>", prolog='<!DOCTYPE w [<!ENTITY e "0">]>'), advice.DAMAGED),
    ],
    ids=lambda value: getattr(value, "message", "file")[:20],
)
def test_each_wrong_file_gets_its_own_advice(data, text):
    assert refusal(data).text == text


def test_an_xls_whose_sectors_form_a_loop():
    def sector(*numbers):
        return struct.pack(f"<{len(numbers)}i", *numbers).ljust(512, b"\xff")

    def entry(name, kind, child, start, size):
        fields = name.encode("utf-16-le"), 2 * len(name) + 2, kind, -1, -1, child, start, size
        return struct.pack("<64sHBx3i36x2i4x", *fields)

    header = struct.pack(
        "<8s16x5H10x8i", bytes.fromhex("d0cf11e0a1b11ae1"), 62, 3, 0xFFFE, 9, 6, 1, 1, 0, 4096, 2, 1, -2, 0
    )
    directory = (entry("Root Entry", 5, 1, 3, 512) + entry("Workbook", 2, -1, 0, 128)).ljust(512, b"\0")
    data = (header + sector(0))[:512] + sector(-3, -2, -2, -2) + directory + sector(1, 0) + bytes(512)
    error = refusal(data)
    assert error.text == advice.DAMAGED and "loop" in str(error.__cause__)


def test_limits():
    assert "50 MB" in str(refusal(b"a" * (50 * 2**20 + 1)))
    assert "unpacks to more" in str(refusal(packed({"xl/workbook.xml": " " * (20 * 2**20 + 1)})))
    flood = (
        '<table:table-row table:number-rows-repeated="1000000"><table:table-cell office:value-type="float" '
        'office:value="1" table:number-columns-repeated="16384"/></table:table-row>'
    )
    assert "filled cells" in str(refusal(ods(flood)))


@pytest.mark.skipif(not REAL_FILES.is_dir(), reason="no files from real applications")
def test_files_from_real_applications():
    refused = {"calamine_pass_protected.xlsx": advice.PASSWORD, "calamine_any_sheets.xlsb": advice.XLSB}
    for path in REAL_FILES.iterdir():
        start = time.perf_counter()
        if path.name in refused:
            assert refusal(path.read_bytes()).text == refused[path.name]
        else:
            assert any(sheet.cells for sheet in read_book(path.read_bytes()).sheets), path.name
        assert time.perf_counter() - start < 2


def test_reading_needs_no_scientific_library():
    readers = "grader.reading.parsing.cells, grader.reading.uploads.batches"
    script = f"import sys, {readers};" + "sys.exit(bool({'numpy', 'formualizer'} & set(sys.modules)))"
    subprocess.run([sys.executable, "-c", script], check=True, cwd=Path(__file__).parents[3])


@pytest.mark.parametrize("row", ['<row><c r="A0">', '<row r="-1"><c>', f'<row r="{2**24 + 1}"><c>'])
def test_a_cell_outside_any_sheet_is_damage(row):
    assert refusal(xlsx(f"{row}<v>1</v></c></row>")).text == advice.DAMAGED


def test_one_long_text_counts_for_each_cell_that_shows_it():
    cell = f'<table:table-cell table:number-columns-repeated="100"><text:p>{"a" * 30_000}</text:p></table:table-cell>'
    rows = f'<table:table-row table:number-rows-repeated="100">{cell}</table:table-row>'
    assert "unpacks to more" in str(refusal(ods(rows)))


def test_a_long_formula_is_not_written_out_without_end():
    first = f'<row><c><f si="0">{"B1+" * 2000}1</f><v>1</v></c></row>'
    cells = cells_of(xlsx(first + '<row><c><f si="0"/><v>2</v></c></row>' * 1000))
    assert cells[2, 1].formula.startswith("=B2+B2") and cells[1001, 1].value == 2
    assert cells[1001, 1].formula == "="


def test_a_long_number_format_takes_no_time():
    start = time.process_time()
    assert number_format(164, "0%" + "[" * 200_000).percent
    assert time.process_time() - start < 1


def test_a_part_reads_alike_whole_and_as_a_stream(monkeypatch):
    task = task_for("control-valve", "3")
    data = submission(task, worked(task))
    whole = read_book(data)
    monkeypatch.setattr("grader.reading.spreadsheets.container.SMALL_PART_BYTES", 0)
    assert read_book(data) == whole
    assert len(whole.sheets[0].cells) > 300


def test_a_line_in_another_encoding_is_named():
    with pytest.raises(InputError, match="Line 4 is cut off or is in another encoding"):
        read_book("name\nИванов Иван\nПетров Пётр\n".encode() + "Сидоров Олег".encode("cp1251"))
