"""Class lists as instructors keep them."""

import datetime
import time

import openpyxl
import pytest

from hydrograde.enrolment.roster.reading import read_roster
from variants.messages import InputError
from variants.students import Student


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        path = tmp_path / "class.csv"
        path.write_bytes(text.encode(encoding))
        return read_roster(path).students

    return read


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251"])
@pytest.mark.parametrize(
    "header",
    [
        "no;Name;GROUP;record_book;E-mail;variant",
        "№ п/п;Ф.И.О. студента;Группа;№ зачетной книжки;Эл. почта;Номер варианта",
        "№;Прізвище, ім’я та по батькові;Група;Номер залікової книжки;Електронна пошта;Варіант",
        "№;ПIБ;Академічна група;Шифр;email;№ вар.",
    ],
)
def test_headings_titles_and_gaps(read, header, encoding):
    rows = "1;2;3;4;5;6\n1; Зразок  Іван ;ГМ-1;007;a@example.org;07\n;;\n2;Зразок Іван;ГМ-2;;;7.0\n3;;;;;\nВсього: 2"
    assert read(f"Гідравліка, 2 курс\n\n{header}\n{rows}", encoding) == [
        Student("Зразок Іван", "ГМ-1", "007", "a@example.org", "07"),
        Student("Зразок Іван", "ГМ-2", variant="7"),
    ]


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ('"First name","Last name","Email address",Groups\nAnn,Sample,,', "Sample Ann"),
        ("Имя,Фамилия,Отчество\nИван,Образцов,Ильич", "Образцов Иван Ильич"),
        ("Students\nName\nSample 01", "Sample 01"),
        ('name\n"=Sample <&> ""A""/B"', '=Sample <&> "A"/B'),
    ],
)
def test_forms_of_a_name(read, text, name):
    assert read(text) == [Student(name)]


@pytest.mark.parametrize(
    "text", ["Sample A\n\nSample B", "Список\n1. Sample A\n2. Sample B", "1\tSample A\n2\tSample B"]
)
def test_a_plain_list(read, text):
    assert read(text) == [Student("Sample A"), Student("Sample B")]


def test_lines_that_name_a_group(read):
    text = "Група А-1\n№;ПІБ\n1;Зразок А\nГрупа А-2\n№;ПІБ\n1;Зразок Б"
    assert read(text) == [Student("Зразок А", "А-1"), Student("Зразок Б", "А-2")]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("name,group", "no students"),
        ("12,5\n13,5", "No column of names"),
        ("Hydraulics 2025\nSample A\nSample B", "Row 1.*title"),
        ("name,email\nSample A,\n,b@example.org", "Row 3 has no name"),
        ("name\n17", "Row 2.*not a name"),
        ("name,record book\nSample A,1.23457E+11", "Row 2.*B2"),
        ("name,group,Группа\nSample A,1,2", "B1 and C1"),
        ("name,group\nSample, Ann,G1", "Row 2"),
    ],
)
def test_errors_name_the_file_and_the_cause(read, text, cause):
    with pytest.raises(InputError, match=rf"class\.csv: .*{cause}"):
        read(text)


def test_a_missing_file(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        read_roster(tmp_path / "class.csv")


def test_a_workbook_with_numbers_and_several_sheets(tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "class.xlsx"
    book.active["A1"] = "Notes"
    for title, name in (("One", "Sample A"), ("Two", "Sample B")):
        sheet = book.create_sheet(title)
        sheet.append(["name", "record book", "variant"])
        sheet.append([name, 42, 7.0])
        sheet["B2"].number_format = "000000"
    book.save(path)
    assert read_roster(path).students == [
        Student(name, record_book="000042", variant="7") for name in ("Sample A", "Sample B")
    ]

    book["Two"]["C2"] = datetime.date(2025, 5, 1)
    book.save(path)
    with pytest.raises(InputError, match=r"Two.*C2"):
        read_roster(path)


def test_a_speciality_code_that_became_a_date_is_left_out(tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "class.xlsx"
    for row in (["ФИО", "Шифр"], *([name, datetime.date(2002, 3, 15)] for name in ("Образец А", "Образец Б"))):
        book.active.append(row)
    book.save(path)
    found = read_roster(path)
    assert (found.students, len(found.notes)) == ([Student("Образец А"), Student("Образец Б")], 1)


def test_ditto_marks_stray_signs_and_remarks(tmp_path):
    rows = ("Зразкова Анна.;ГМ-21;<a@example.org>;", "Прикладенко Б. І.;-//-;;відрахований", 'Тестова Дарина;"""";;')
    (tmp_path / "list.csv").write_text("\n".join(["ПІБ;Група;E-mail;Примітка", *rows]), encoding="utf-8")
    listed = read_roster(tmp_path / "list.csv").listed
    assert [(each.student.name, each.student.group, each.student.email, bool(each.note)) for each in listed] == [
        ("Зразкова Анна", "ГМ-21", "a@example.org", False),
        ("Прикладенко Б. І.", "ГМ-21", "", True),
        ("Тестова Дарина", "ГМ-21", "", False),
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("name" + "\nSample A" * 20_000, "far more than a class list"),
        ("name," * 2000 + "\nSample A" * 2000, "far more than a class list"),
        ("name" + ("\n" + "a" * 100_000) * 51, "far more than a class list"),
        ("name,group" + "".join(f"\nSample A,G{number}" for number in range(101)), "More than 100 students are named"),
        ("name\nA" + "\u0301\u0316" * 50_000, "and the limit is 200"),
    ],
    ids=["rows", "rows by columns", "characters", "namesakes", "accents"],
)
def test_what_would_take_minutes_is_refused_at_once(read, text, cause):
    start = time.process_time()
    with pytest.raises(InputError, match=cause):
        read(text)
    assert time.process_time() - start < 4
