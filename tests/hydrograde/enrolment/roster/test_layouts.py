"""Class lists as dean's offices lay them out.

A layout is written as text: `|` parts cells, `<` and `^` merge a cell with the one to its left or above, `~` hides a
row, and `## name` starts a sheet. A row that must be reported as skipped ends in `!`.
"""

import csv
import re

import openpyxl
import pytest

from hydrograde.enrolment.roster.reading import read_roster
from templates.language import Language
from tests.helpers import SHARED, needs_libreoffice, through_libreoffice
from variants.messages import InputError

PEOPLE = {
    "А": "Зразкова Анна Петрівна",
    "Б": "Прикладенко Борис Ілліч",
    "Д": "Тестова Дарина Олегівна",
    "Є": "Макетний Євген Юрійович",
    "И": "Образцов Иван Ильич",
    "П": "Примерова Полина Сергеевна",
}
TWO_GROUPS = "$А,ГМ-21; $Б,ГМ-21; $Д,ГМ-22; $Є,ГМ-22"
ONE_GROUP = "$А,ГМ-21; $Б,ГМ-21"


def spelled(text):
    """`$А` is a full name, and `%А` the same in three cells."""
    return re.sub(r"([$%])(\w)", lambda m: PEOPLE[m[2]].replace(" ", " " if m[1] == "$" else "|"), text)


def workbook(layout, path):
    """Saves it, and gives the numbers of the rows that end in `!`."""
    book, to_skip = openpyxl.Workbook(), []
    book.remove(book.active)
    for part in (layout if layout.startswith("##") else f"## Лист1\n{layout}").split("## ")[1:]:
        title, *rows = spelled(part).splitlines()
        sheet = book.create_sheet(title.lstrip("~"))
        sheet.sheet_state = "hidden" if title.startswith("~") else "visible"
        anchors, areas = {}, {}
        for row, line in enumerate(rows, 1):
            sheet.row_dimensions[row].hidden = line.startswith("~")
            to_skip += [row] * line.endswith("!")
            for column, text in enumerate(line.strip("~!").split("|"), 1):
                anchor = {"<": anchors.get((row, column - 1)), "^": anchors.get((row - 1, column))}.get(text)
                anchors[row, column] = anchor or (row, column)
                if anchor:
                    areas[anchor] = row, column
                elif text:
                    sheet.cell(row, column, int(text) if re.fullmatch("[1-9][0-9]*", text) else text)
        for (top, left), (bottom, right) in areas.items():
            sheet.merge_cells(None, top, left, bottom, right)
    book.save(path)
    return to_skip


@pytest.fixture
def read(tmp_path):
    def read(layout):
        workbook(layout, tmp_path / "class.xlsx")
        return read_roster(tmp_path / "class.xlsx")

    return read


def summary(found):
    return "; ".join(",".join(vars(student).values()).rstrip(",") for student in found.students)


LAYOUTS = {
    # Where the group stands
    "sheets": ("## ГМ-21\n№|ПІБ\n1|$А\n2|$Б\n## ГМ-22\n1|$Д\n2|$Є", TWO_GROUPS),
    "sheets, no headers": ("## ГМ-21\n$А\n$Б\n## Група ГМ-22\n$Д\n$Є", TWO_GROUPS),
    "sheets, split names": ("## ГМ-21\n1|%А\n2|%Б\n## ГМ-22 (заочна)\n%Д\n%Є", TWO_GROUPS),
    "sheets, titles": (
        "## Лист1\nСписок студентів групи ГМ-21\n$А\n$Б\n## Лист2\nСписок студентов группы ГМ-22 на 2026/27 уч. год\n"
        "№|ФИО\n1|$Д\n2|$Є",
        TWO_GROUPS,
    ),
    "sheets, numeric groups": ("## 3421\nФИО\n$И\n## 141-21-1\nФИО\n$П", "$И,3421; $П,141-21-1"),
    "sheets, no groups": ("## Лист1\n$А\n$Б\n## Лист2\n$Д", "$А; $Б; $Д"),
    "title beats sheet": ("## ГМ21\nГрупа ГМ-21\nПІБ\n$А\n$Б", ONE_GROUP),
    "column beats title": ("Група ГМ-21\nПІБ|Група\n$А|\n$Д|ГМ-22", "$А,ГМ-21; $Д,ГМ-22"),
    "cell pair": ("Група|ГМ-21\n№|ПІБ\n1|$А\n2|$Б", ONE_GROUP),
    "cell pair, no header": ("Група|ГМ-21\n1|$А\n2|$Б", ONE_GROUP),
    "cell pair, unheaded numbers": ("Група|ГМ-21\n|ПІБ\n1|$А\n2|$Б", ONE_GROUP),
    "form": (
        "МІНІСТЕРСТВО ОСВІТИ І НАУКИ\nФакультет:|Механічний\nКурс|2|Група|ГМ-21\nКуратор:|Умовний І. І.\n"
        "Студентів:|2\n\n№ з/п|Прізвище, ім’я, по батькові|Підпис\n1|$А\n2|$Б",
        ONE_GROUP,
    ),
    "form with a speciality": ("Шифр:|133\nГрупа:|ГМ-21\nПІБ\n$А\n$Б", ONE_GROUP),
    "form, no header": ("Факультет:|Механічний\nГрупа:|ГМ-21\n$А\n$Б", ONE_GROUP),
    "title in two cells": ("Список студентів групи|ГМ-21\nПІБ\n$А\n$Б", ONE_GROUP),
    "title in capitals": ("СПИСОК СТУДЕНТІВ ГРУПИ «ГМ-21»|<\n№|ПІБ\n1|$А\n2|$Б", ONE_GROUP),
    "title with a year": ("Список студентів 2 курсу гр. ГМ-21 2026 р.\nПІБ\n$А\n$Б", ONE_GROUP),
    "title of two groups": ("Список студентів групи ГМ-21 та ГМ-22\nПІБ\n$А", "$А"),
    "title, bare": ("ГМ-21\n$А\n$Б", ONE_GROUP),
    "title, English": ("Class list, group ME-2\nNo.|Name\n1|Sample Ann", "Sample Ann,ME-2"),
    "title like a heading": ("Студенти\nГідравліка, осінь\n№|ПІБ|Група\n1|$А|ГМ-21", "$А,ГМ-21"),
    "title like a heading, close": ("Студенти\n№|ПІБ|Група\n1|$А|ГМ-21", "$А,ГМ-21"),
    "group in the header": ("№|ПІБ|Група ГМ-21\n1|$А\n2|$Б", ONE_GROUP),
    "group for a header": ("№|ГМ-21\n1|$А\n2|$Б", ONE_GROUP),
    "merged groups": ("Група|№|ПІБ\nГМ-21|1|$А\n^|2|$Б\nГМ-22|1|$Д\n^|2|$Є", TWO_GROUPS),
    "merged groups, no header": ("ГМ-21|$А\n^|$Б\nГМ-22|$Д\n^|$Є", TWO_GROUPS),
    "merged from a hidden row": ("ПІБ|Група\n~$Д|ГМ-21!\n$А|^\n$Б|^", ONE_GROUP),
    "groups written once": ("Група|ПІБ\nГМ-21|$А\n|$Б\nГМ-22|$Д\n|$Є", TWO_GROUPS),
    "rows between": ("№|ПІБ\nГМ-21|<\n1|$А\n2|$Б\n|ГМ-22\n1|$Д\n2|$Є", TWO_GROUPS),
    "rows between, one column": ("ГМ-21\n$А\n$Б\n\nГМ-22\n$Д\n$Є", TWO_GROUPS),
    "rows between, one each": ("ПІБ\nГМ-21\n$А\nГМ-22\n$Д", "$А,ГМ-21; $Д,ГМ-22"),
    "rows between, worded": ("ПІБ\n2 курс, група ГМ-21 (2 особи)\n$А\n$Б\nГМ-22 група\n$Д\n$Є", TWO_GROUPS),
    "pairs between": ("№|ПІБ\nГрупа|ГМ-21\n1|$А\n2|$Б\nГрупа:|ГМ-22\n1|$Д\n2|$Є", TWO_GROUPS),
    "pairs between, record books": ("ПІБ|Шифр\nГрупа|ГМ-21\n$А|21045", "$А,ГМ-21,21045"),
    "blocks": (
        "Список групи ГМ-21\n№|ПІБ\n1|$А\n2|$Б\nДекан|І. І. Умовний!\n\nФакультет: механічний!\nСписок групи ГМ-22\n"
        "№|ПІБ\n1|$Д\n2|$Є\nДекан|І. І. Умовний!",
        TWO_GROUPS,
    ),
    "blocks in another order": ("ПІБ|Група\n$А|ГМ-21\nГрупа|ПІБ\nГМ-21|$Б", ONE_GROUP),
    "a new page": ("Група ГМ-21\n№|ПІБ\n1|$А\nСторінка 1!\n№|ПІБ\n2|$Б", ONE_GROUP),
    "first block unheaded": ("Група ГМ-21\n1|$А\n2|$Б\nГрупа ГМ-22\n№|ПІБ\n1|$Д\n2|$Є", TWO_GROUPS),
    "side by side": ("Група ГМ-21|<||Група ГМ-22|<\n№|ПІБ||№|ПІБ\n1|$А||1|$Д\n2|$Б||2|$Є", TWO_GROUPS),
    "side by side, uneven": (
        "ГМ-21|||ГМ-22\n№|ПІБ|ЗК|№|ПІБ|ЗК\n1|$А|101|1|$Д|103\n|||2|$Є|104",
        "$А,ГМ-21,101; $Д,ГМ-22,103; $Є,ГМ-22,104",
    ),
    "side by side, no header": ("ГМ-21|ГМ-22\n$А|$Д\n$Б|$Є", TWO_GROUPS),
    "side by side, worded": ("Група ГМ-21|||Група ГМ-22\n1|$А||1|$Д\n2|$Б||2|$Є", TWO_GROUPS),
    "one group in two columns": ("Група ГМ-21\n№|ПІБ|№|ПІБ\n1|$А|2|$Б", ONE_GROUP),
    "side by side, twice": (
        "ГМ-21|ГМ-22\nПІБ|ПІБ\n$А|$Д\nГМ-23|ГМ-24\nПІБ|ПІБ\n$Б|$Є",
        "$А,ГМ-21; $Д,ГМ-22; $Б,ГМ-23; $Є,ГМ-24",
    ),
    # Headers
    "two rows": ("Студент|<|<|Група\nПрізвище|Ім'я|По батькові|^\n%А|ГМ-21\n%Б|ГМ-21", ONE_GROUP),
    "two rows, unmerged": ("№|ФИО|||Группа\n|Фамилия|Имя|Отчество\n1|%И|ГМ-21", "$И,ГМ-21"),
    "two rows, unknown caption": ("№|Відомості|<|<|Група\n^|Прізвище|Ім'я|По батькові|^\n1|%А|ГМ-21", "$А,ГМ-21"),
    "two rows, split words": ("№|Прізвище, ім'я,|Номер\nз/п|по батькові|залікової книжки\n1|$А|21045", "$А,,21045"),
    "two rows, contacts": ("ПІБ|Контакти|<\n^|Телефон|E-mail\n$А|0501234567|a@example.org", "$А,,,a@example.org"),
    "two rows, marks": ("№|ПІБ|Роботи|<|<\n^|^|1|2|3\n1|$А|5|4", "$А"),
    "two rows, English": ("Student|<|ID number\nFirst name|Last name|^\nAnn|Sample|007", "Sample Ann,,007"),
    "two rows, one caption": ("ПІБ|<|<\nПрізвище|Ім'я|По батькові\n%А", "$А"),
    "two rows, speciality": ("ПІБ|Шифр\n^|спеціальності\n$А|133\n$Б|131", "$А; $Б"),
    "two rows, repeated": (
        "Група ГМ-21\nСтудент|<|<\nПрізвище|Ім'я|По батькові\n%А\n%Б\nГрупа ГМ-22\nСтудент|<|<\n"
        "Прізвище|Ім'я|По батькові\n%Д\n%Є",
        TWO_GROUPS,
    ),
    "numbered columns": ("№|ПІБ|Група\n1|2|3\n1|$А|ГМ-21", "$А,ГМ-21"),
    "merged heading": ("№|ПІБ|<|<|Група\n1|%А|ГМ-21\n2|$Б|<|<|ГМ-21", ONE_GROUP),
    "heading over three": ("№|ПІБ|||Група\n1|%А|ГМ-21\n2|%Б|ГМ-21", ONE_GROUP),
    "heading centred": ("№||ПІБ||Група\n1|%А|ГМ-21\n2|%Б|ГМ-21", ONE_GROUP),
    "surname and the rest": ("Фамилия|Имя, отчество\nОбразцов|Иван Ильич", "$И"),
    "a long heading": ("№|П.І.Б. здобувача ступеня бакалавра|ПІБ керівника\n1|$А|$Є", "$А"),
    "a role beside the name": ("Name|Role\nSample A|Student\nS2|Student", "Sample A; S2"),
    "a header far down": ("Наказ: 1\n" * 40 + "ПІБ\n$А", "$А"),
    # Rows that are no students
    "subheadings": ("ПІБ\nБюджет!\n$А\nКОНТРАКТ!\n$Б\nПідгрупа 2!\n$Д\n1 подгруппа!\nДенна Форма!", "$А; $Б; $Д"),
    "subheadings, merged": ("№|ПІБ|Група\nЗа кошти фізичних осіб|<|<!\n1|$А|ГМ-21", "$А,ГМ-21"),
    "subheadings, unknown": ("№|ПІБ\n|Вільні слухачі!\n1|$А\n2|$Б", "$А; $Б"),
    "subheadings, English": ("Name\nFull-time!\nSample A\nSubgroup 2!\nSample B\nTotal: 2!", "Sample A; Sample B"),
    "subheadings, no header": ("Бюджет\n$А\nКонтракт!\n$Б\nСтароста Зразкова А.П.!", "$А; $Б"),
    "subheading with a group": ("ПІБ|Група\nБюджет|ГМ-21!\n$А|ГМ-21", "$А,ГМ-21"),
    "signatures": (
        "ФИО|№ зачет. книжки\n$И|21045\nДекан факультета|И. И. Условный!\nЗам. декана ________!\nМ.П.!\n"
        "Староста группы ГМ-22 Образцов И.И.!\nДата|01.09.2026!\n«__» ________ 2026 г.!\nИтого|1!",
        "$И,,21045",
    ),
    "a signature in two rows": ("ПІБ\n$А\n$Б\nДекан!\nІ. І. Умовний!\n(підпис)!", "$А; $Б"),
    "the monitor again": ("ПІБ\n$А\n$Б\nСтароста Зразкова!\nСтароста $А!\nСтароста: $Б!", "$А; $Б"),
    "the monitor beside": ("№|ПІБ\n1|$А\nСтароста|$А!\nКуратор|$Є!", "$А"),
    "signature under a group": ("ПІБ|Група\n$А|ГМ-21\nДекан|Умовний!\nКуратор групи|ГМ-21!", "$А,ГМ-21"),
    "signature, split names": ("Прізвище|Ім'я|По батькові\n%А\nДекан||І. І. Умовний!", "$А"),
    "a remark": ("ПІБ\n$А\n$Б\nСкладено станом на 01.09.2026!\n* повторне вивчення!", "$А; $Б"),
    "spare numbers": ("№|ПІБ\n1|$А\n2!\n3!", "$А"),
    "another table": ("№|ПІБ\n1|$А\n№|Дисципліна|Години!\n1|Технічна Механіка|90!", "$А"),
    "a student on two rows": ("ПІБ|Email\n$А|a@example.org\n^|b@example.org!", "$А,,,a@example.org"),
    "a name above the header": ("$Б!\nПІБ|Група\n$А|ГМ-21", "$А,ГМ-21"),
    "surnames like posts": (
        "ПІБ\nСтароста Іван Петрович\nДекан Олена\nБюджетний Петро\nБюджет Ольга Іванівна\nСтароста І. П.\nDean Sample",
        "Староста Іван Петрович; Декан Олена; Бюджетний Петро; Бюджет Ольга Іванівна; Староста І. П.; Dean Sample",
    ),
    "surnames like posts, no header": ("Декан Олена Іванівна\n$А", "Декан Олена Іванівна; $А"),
    "surnames alone": ("№|Прізвище\n1|Староста\n2|Бюджетний\n3|Декан", "Староста; Бюджетний; Декан"),
    "the monitor is marked": (
        "ПІБ\n$А (староста)\n$Б - староста групи\nЗразок (Тестова) Ія",
        "$А; $Б; Зразок (Тестова) Ія",
    ),
    "a remark beside": ("№|ПІБ|Примітка\n1|$А|староста\n2|$Б|контракт", "$А; $Б"),
    "small letters": ("ПІБ\nзразкова анна\n$Б\n$Д", "зразкова анна; $Б; $Д"),
    "codes for names": ("Name\nS1\nS2\nA\nStudent 12\nStudent N\nMadonna", "S1; S2; A; Student 12; Student N; Madonna"),
    "codes, no header": ("S1\nS2\nS3", "S1; S2; S3"),
    "letters, no header": ("A\nB\nN", "A; B; N"),
    "numbered samples": ("Student 1\nStudent 2", "Student 1; Student 2"),
    "an odd name with a group": ("Name|Group\nSample A|G1\nSample: x?|G2", "Sample A,G1; Sample: x?,G2"),
    "codes with groups": ("Name|Group\nS1|G1\nS2|\nA|Group 2", "S1,G1; S2; A,Group 2"),
    "counts under a form": ("№|ФИО|Оценка\n1|$И\nЧисло студентов на экзамене|2!\nНе явилось|0!", "$И"),
    "phrases": ("ПІБ\n$А\nЗа кошти фізичних осіб!\n$Б\nЦелевой набор!\n$Д", "$А; $Б; $Д"),
    "signed in capitals": (
        "ПІБ\n$А\n$Б\nДекан Іван Умовний!\nМетодист Олена УМОВНА!\nДекан ММФ!\nІван УМОВНИЙ!",
        "$А; $Б",
    ),
    "the monitor, numbered": ("№|ПІБ|Група\n1|$А|ГМ-21\n2|Староста Зразкова А.П.|ГМ-21!", "$А,ГМ-21"),
    "surnames like subheadings": ("№|ПІБ\n1|Курс Олена\n2|Підгрупа 2!\n3|$А", "Курс Олена; $А"),
    "headings in a student's row": ("ПІБ|Роль|Вид\n$А|Студент|Група", "$А"),
    "a group in words": ("Група|Механіки\n№|ПІБ\n1|$А", "$А,Механіки"),
    "a group and its section": ("ПІБ\nГМ-21 бюджет\n$А\n$Б\nГМ-22, контракт\n$Д\n$Є", TWO_GROUPS),
    "a group across its row": ("ПІБ|Група\nГМ-21|ГМ-21\n$А\n$Б", ONE_GROUP),
    "sheets with more words": ("## ГМ-21 бюджет\nПІБ\n$А\n$Б\n## 1 курс ГМ-22\nПІБ\n$Д\n$Є", TWO_GROUPS),
    # Record books
    "a code for two of three": ("ПІБ|Шифр\n$А|133\n$Б|133\n$Д|131", "$А; $Б; $Д"),
    "record book beside a code": ("ПІБ|Шифр|№ залік. книжки\n$А|133|21045\n$Б|133|21046", "$А,,21045; $Б,,21046"),
    "empty record books": ("ПІБ|Залікова книжка|№ ІНП\n$А||21045", "$А,,21045"),
    "two specialities": ("ПІБ|Шифр\n$А|131\n$Б|131\n$Д|133\n$Є|133", "$А; $Б; $Д; $Є"),
    "speciality codes": ("ФИО|Шифр\n$И|15.03.02\n$П|15.03.02\n$А|13.03.01", "$И; $П; $А"),
    "a code on each sheet": ("## А-1\nПІБ|Шифр\n$А|133\n## А-2\nПІБ|Шифр\n$Б|133", "$А,А-1; $Б,А-2"),
    "one e-mail": ("ПІБ|Email\n$А|office@example.org\n$Б|office@example.org", "$А; $Б"),
    "short numbers": ("ПІБ|Шифр\n$А|07\n$Б|07", "$А,,07; $Б,,07"),
    "a slip": ("ПІБ|Шифр\n$А|21045\n$Б|21045\n$Д|21047", "$А,,21045; $Б,,21045; $Д,,21047"),
    "no record book yet": ("ПІБ|ЗК\n$А|немає\n$Б|немає\n$Д|21047", "$А; $Б; $Д,,21047"),
    # Repeats and hidden rows
    "twice": ("ПІБ|ЗК\n$А|021045\n$А|21045!", "$А,,021045"),
    "twice, fuller": ("ПІБ|ЗК\n$А\n$А|21045!", "$А,,21045"),
    "namesakes": ("ПІБ|Група|Варіант\n$А|А-1|1\n$А|А-2|1\n$А|А-2|2.0", "$А,А-1,,,1; $А,А-2,,,1; $А,А-2,,,2"),
    "attendance": ("## ГМ-21\nПІБ\n$А\n$Б\n## Відвідування\nПІБ|1\n$А|н!\n$Б!", ONE_GROUP),
    "filtered": ("ПІБ|Група\n$А|ГМ-21\n~$Д|ГМ-22!\n~|ГМ-22|x!\n$Б|ГМ-21", ONE_GROUP),
    # No header
    "name and group": ("$А|ГМ-21\n$Б|ГМ-21", ONE_GROUP),
    "worded group and name": ("Група А|$А\n^|$Б\nГрупа Б|$Д", "$А,Група А; $Б,Група А; $Д,Група Б"),
    "group and name": ("ГМ-21|$А\nГМ-22|$Д", "$А,ГМ-21; $Д,ГМ-22"),
    "name and record book": ("$А|021045\n$Б|21046", "$А,,021045; $Б,,21046"),
    "all columns": ("1|$А|ГМ-21|ГМ-21045|a@example.org", "$А,ГМ-21,ГМ-21045,a@example.org"),
    "numeric groups": ("$И|3421\n$П|3421", "$И,3421; $П,3421"),
    "short names": ("Sample A|G1\nSample B|G1", "Sample A,G1; Sample B,G1"),
    "surname and name": ("Зразкова|Анна|ГМ-21\nТестова|Дарина|ГМ-22", "Зразкова Анна,ГМ-21; Тестова Дарина,ГМ-22"),
    "spaces for tabs": ("1. $А ГМ-21 21045\n2. $Б ГМ-21 21046", "$А,ГМ-21,21045; $Б,ГМ-21,21046"),
    "telephones": ("$А|0501234567\n$Б|0671234567", "$А; $Б"),
    "a title above numbers": ("Гідравліка 2026\n1. $А\n2. $Б", "$А; $Б"),
}


@pytest.mark.parametrize("kind", LAYOUTS)
def test_a_layout_gives_its_students_and_reports_its_other_rows(kind, tmp_path):
    layout, students = LAYOUTS[kind]
    to_skip = workbook(layout, tmp_path / "class.xlsx")
    found = read_roster(tmp_path / "class.xlsx")
    assert summary(found) == spelled(students)
    assert [row.row for row in found.skipped] == to_skip


@pytest.mark.parametrize("kind", [kind for kind, (layout, _) in LAYOUTS.items() if not re.search("[#~^]", layout)])
def test_a_layout_saved_as_csv(kind, tmp_path):
    layout, students = LAYOUTS[kind]
    rows = [line.rstrip("!").replace("<", "").split("|") for line in spelled(layout).splitlines()]
    with (tmp_path / "class.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, delimiter=";").writerows(row + [""] * (max(map(len, rows)) - len(row)) for row in rows)
    assert summary(read_roster(tmp_path / "class.csv")) == spelled(students)


@needs_libreoffice
@pytest.mark.parametrize("form", ["xls", "ods"])
@pytest.mark.slow
def test_merged_cells_hidden_rows_and_zeros_in_other_formats(form, tmp_path):
    path = tmp_path / "class.xlsx"
    workbook("ПІБ|<|<|Група|ЗК\n%А|ГМ-21|42\n~%Д|^|43\n%Б|^|44", path)
    book = openpyxl.load_workbook(path)
    book.active["E2"].number_format = "00000"
    book.save(path)
    found = read_roster(through_libreoffice(path, form, tmp_path))
    assert summary(found) == spelled("$А,ГМ-21,00042; $Б,ГМ-21,44")
    assert [(row.row, "hidden" in Language()(row.reason)) for row in found.skipped] == [(3, True)]


@pytest.mark.parametrize(
    "heading",
    [
        "№ зачет. книжки",
        "№ залік. книжки",
        "№ ІНП",
        "№ зач.кн.",
        "Зачётная книжка №",
        "№ з/к",
        "Номер залікової книжки (ІНП)",
        "Зал. кн.",
        "№ індивідуального навчального плану",
        "№ зачетной\nкнижки студента",
        "Шифр студента",
        "Record book No.",
        "Student No",
    ],
)
def test_headings_of_record_books(heading, tmp_path):
    (tmp_path / "class.csv").write_text(f'ПІБ;"{heading}";Дата видачі залікової книжки\nЗразок А;021045;1', "utf-8")
    assert summary(read_roster(tmp_path / "class.csv")) == "Зразок А,,021045"


@pytest.mark.parametrize(
    "name",
    [
        "Sheet1",
        "Лист1",
        "Аркуш1",
        "Лист 2",
        "Лист1 (2)",
        "Список",
        "Students",
        "Table 1",
        "2 курс",
        "2026",
        "2026-2027",
        "ЛР1",
        "Список 2026",
    ],
)
def test_a_sheets_name_that_is_no_group(read, name):
    assert read(f"## {name}\nПІБ\n$А").students[0].group == ""


@pytest.mark.parametrize(
    ("layout", "note"),
    [
        ("## А-1\nПІБ\n$А\n## ~А-2\nПІБ\n$Б", "“А-2” is hidden"),
        ("## А-1\nПІБ\n$А\n## Викладачі\n$Б\n$Д", "“Викладачі” is left out"),
        ("ПІБ|№ студ. квитка\n$А|КВ123", "B .№ студ. квитка. is left out"),
        ("ПІБ|Код\n$А|21045", "B .Код. is left out"),
        ("ПІБ|Шифр|ЗК\n$А|133|21045", "from the column “ЗК”.*“Шифр” is left out"),
        ("ПІБ|Шифр\n$А|133\n$А|133", None),
        ("ПІБ|Телефон|Рік\n$А|501234567|2007", None),
        ("$А|21045", "B has no heading, and is read as the record books"),
        ("$А|7", "B has no heading, and is left out"),
    ],
)
def test_what_is_left_out_or_assumed_gets_a_note(read, layout, note):
    found = read(layout)
    assert len(found.students) == 1
    assert [bool(re.search(note, Language()(each))) for each in found.notes] == [True] * bool(note)


def test_a_row_in_doubt_is_listed_with_a_note(read):
    found = read("ПІБ\n$А\n$Б\nСтароста Іван\nУмовна\n$Д (староста)\n$Є $И")
    assert [bool(each.note) for each in found.listed] == [False, False, True, True, True, True]


def test_rows_are_told_by_sheet_and_number(read):
    found = read("## Перший\nПІБ\n$А\n## Другий\nПІБ\n\n$Б\n$А")
    assert [(each.sheet, each.row) for each in found.listed] == [("Перший", 2), ("Другий", 3)]
    [row] = found.skipped
    assert (row.sheet, row.row, row.text) == ("Другий", 4, PEOPLE["А"])
    assert "row 2 of the sheet “Перший”. If these are two people" in Language()(row.reason)


@pytest.mark.parametrize(
    ("layout", "cause"),
    [
        ("$А|$Є\n$Б|$Є", "No column of names"),
        ("№|Дисципліна\n1|Технічна Механіка", "No column of names"),
        ("ПІБ\n~$А", "no students. Row 2.*hidden"),
        ("## ГМ-21\nПІБ\n$А\n$Б\n## МК-1\nПІБ\n$А\n$Б", "both the sheets"),
    ],
)
def test_a_list_that_cannot_be_told_is_refused(read, layout, cause):
    with pytest.raises(InputError, match=rf"class\.xlsx: .*{cause}"):
        read(layout)


def test_the_reference_lists():
    folder = SHARED / "rosters"
    if not folder.is_dir():
        pytest.skip("the reference material is absent")
    with (folder / "expected.tsv").open(encoding="utf-8") as file:
        expected = list(csv.reader(file, delimiter="\t"))[1:]
    assert expected == [
        [name, student.name, student.group, student.record_book]
        for name in dict.fromkeys(row[0] for row in expected)
        for student in read_roster(folder / name).students
    ]
