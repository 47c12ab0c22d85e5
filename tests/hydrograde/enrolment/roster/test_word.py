"""Class lists in Word documents."""

import docx
import pytest
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

from grader.reading.spreadsheets import limits
from hydrograde.enrolment.roster.reading import read_roster
from variants.messages import InputError
from variants.students import Student


def table(document, *rows):
    made = document.add_table(len(rows), len(rows[0]))
    for cells, texts in zip(made.rows, rows, strict=True):
        for cell, text in zip(cells.cells, texts, strict=True):
            cell.text = text
    return made


@pytest.fixture
def read(tmp_path):
    def read(document):
        document.save(tmp_path / "class.docx")
        return read_roster(tmp_path / "class.docx")

    return read


def test_a_table_for_each_group_with_numbers_that_word_counts(read):
    document = docx.Document()
    for group, name in (("А-1", "Зразок Анна"), ("А-2", "Зразок\nБорис")):
        document.add_paragraph(f"Список студентів групи {group}")
        made = table(document, ["№", "ПІБ", "№ ІНП"], ["", name, f"00{group[-1]}"])
        made.cell(1, 0).paragraphs[0].style = "List Number"
        document.add_paragraph("Декан факультету\t\tІ. І. Умовний")
    found = read(document)
    assert found.students == [Student("Зразок Анна", "А-1", "001"), Student("Зразок Борис", "А-2", "002")]
    assert [row.text for row in found.skipped] == ["Декан факультету І. І. Умовний"] * 2


def test_merged_cells(read):
    document = docx.Document()
    made = table(document, ["ПІБ", "", "Група"], ["Зразок", "Анна", "А-1"], ["Зразок", "Борис", ""])
    made.cell(0, 0).merge(made.cell(0, 1))
    made.cell(1, 2).merge(made.cell(2, 2))
    assert read(document).students == [Student("Зразок Анна", "А-1"), Student("Зразок Борис", "А-1")]


@pytest.mark.parametrize(("style", "number"), [("List Number", ""), (None, "1.\t"), (None, "1) "), (None, "")])
def test_paragraphs(read, style, number):
    document = docx.Document()
    document.add_paragraph("Механічний факультет\nГрупа А-1")
    for name in ("Зразок Анна", "Зразок Борис"):
        document.add_paragraph(number + name, style)
    document.add_paragraph("Староста Зразок А.")
    found = read(document)
    assert found.students == [Student("Зразок Анна", "А-1"), Student("Зразок Борис", "А-1")]
    assert len(found.skipped) == 1


def test_tracked_changes_and_wrapped_names(read):
    document = docx.Document()
    made = table(document, ["Name"], [""], [""], [""], [""])
    for row, tag in enumerate(("ins", "smartTag", "fldSimple", "moveFrom"), 1):
        run = f"<w:{tag} {nsdecls('w')}><w:r><w:t>Sample {row}</w:t></w:r></w:{tag}>"
        made.cell(row, 0).paragraphs[0]._p.append(parse_xml(run))
    assert read(document).students == [Student(f"Sample {row}") for row in (1, 2, 3)]


def test_a_table_inside_a_table(read):
    document = docx.Document()
    for cell, group in zip(table(document, ["Group A-1", "Group A-2"]).rows[0].cells, "12", strict=True):
        table(cell, ["No", "Name"], ["1", f"Sample {group}"])
    assert read(document).students == [Student("Sample 1", "A-1"), Student("Sample 2", "A-2")]


def test_the_limit_of_size_holds(read, monkeypatch):
    monkeypatch.setattr(limits, "TREE_BYTES", 1000)
    with pytest.raises(InputError, match="unpacks to more"):
        read(docx.Document())


@pytest.mark.parametrize(("content", "told"), [(b"%PDF-1.7", "Excel or Word file"), (b"{\\rtf1", r"\.docx")])
def test_other_documents_get_advice(tmp_path, content, told):
    (tmp_path / "class").write_bytes(content)
    with pytest.raises(InputError, match=told):
        read_roster(tmp_path / "class")
