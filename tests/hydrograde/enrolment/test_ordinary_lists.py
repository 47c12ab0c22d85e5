"""Class lists from learning platforms and from letters."""

from pathlib import Path

import pytest

import hydrograde

ANNA, BORYS = ("Anna Sample", "anna@example.org"), ("Borys Example", "borys@example.org")


@pytest.fixture
def enrol(cli):
    def call(text):
        Path("list.csv").write_text(text, encoding="utf-8")
        return hydrograde.enrol("list.csv", course="course")

    return call


def students(*fields):
    return [tuple(each[field] for field in fields) for each in hydrograde.students(course="course")]


@pytest.mark.parametrize(
    "text",
    [
        "Anna Sample <anna@example.org>\nBorys Example <borys@example.org>\n",
        'To: "Anna Sample" <anna@example.org>, Borys Example <borys@example.org>',
        "Anna Sample <anna@example.org>; Borys Example <borys@example.org>;",
        "1. Anna Sample (anna@example.org)\n2. Borys Example - borys@example.org",
        "Anna Sample anna@example.org\nBorys Example borys@example.org",
        "Name,Group\nAnna Sample <anna@example.org>,G1\nBorys Example <borys@example.org>,G1",
        "Name;E-mail\nAnna Sample;Anna Sample <anna@example.org>\nBorys Example;<borys@example.org>",
    ],
)
def test_addresses_beside_names(enrol, text):
    enrol(text)
    assert students("student", "email") == [ANNA, BORYS]


@pytest.mark.parametrize(
    "text",
    [
        "Student,ID,SIS User ID,Section,Lab (1)\n,,,,Manual Posting\n    Points Possible,,,,10\n"
        '"Sample, Anna",1,2026001,G1,9\n"Example, Borys",2,2026002,G1,\n"Student, Test",3,,G1,',
        "Surname,First name,Groups,Roles\nSample,Anna,G1,Student\nExample,Borys,G1,Student\nThird,Sample,G1,Teacher",
        "Фамилия,Имя,Группы,Роли\nОбразцова,Анна,G1,Студент\nПримеров,Борис,G1,Студент\nТестова,Вера,G1,Преподаватель",
        "Last Name,First Name,Section,Lab\nPoints,,,100\nClass average,,,80\nSample,Anna,G1,90\nExample,Borys,G1,70",
    ],
)
def test_a_platforms_own_rows_are_skipped_and_told(enrol, text):
    assert all(each["note"] for each in enrol(text)["skipped"]) and students("group") == [("G1",)] * 2


def test_spaces_and_spellings_make_no_second_student_or_group(enrol):
    enrol("name,group,record book\nAnna Sample,ГМ-22,210 345\nBorys Example,гм 22,AB 77")
    done = enrol("name,group,record book\nAnna Sample,ГM-22,210345\nBorys Example,ГМ22,AB77\nClara Third,гм–22,")
    assert not done["doubtful"] and students("group") == [("ГМ-22",)] * 3
    assert students("record_book")[0] == ("210345",)


def test_those_who_are_no_longer_listed_are_named(enrol, cli):
    enrol("name,group\nAnna Sample,G1\nBorys Example,G1\nClara Third,G2")
    assert [(each["student"], each["id"]) for each in enrol("name,group\nAnna Sample,g 1")["absent"]] == [(BORYS[0], 2)]
    assert "student remove" in cli("enrol", "list.csv", "--course", "course")
    hydrograde.remove_student("Borys", course="course")
    assert enrol("name,group\nAnna Sample,G1")["absent"] == []


def test_all_bad_rows_are_told_at_once(enrol):
    with pytest.raises(hydrograde.InputError, match=r"(?s)Row 2.*Row 4"):
        enrol("name,record book\nAnna Sample,2.1E+11\nBorys Example,210002\nClara Third,2.2E+11")


def test_a_script_that_cannot_be_printed_is_told(enrol):
    with pytest.warns(UserWarning, match="groups: 示例 学生, طالب مثال\\. Edit"):
        enrol("name\n示例 学生\nطالب مثال\nMẫu Nguyễn\nΔείγμα Άννα\nҮлгі Әсем")
    with pytest.warns(UserWarning, match="示例 学生"):
        hydrograde.issue("piston-speed", "list.csv", course="course")


def test_a_platforms_groups_roles_and_guests(enrol):
    enrol(
        'Имя,Фамилия,Role,Группы\nАнна,Образцова,Attendee,"ГМ-21, Подгруппа 1"\nВера,Тестова,Organizer,Нет групп\n'
        "Борис (Guest),Примеров,Attendee,Нет групп"
    )
    assert sorted(students("student", "group")) == [("Образцова Анна", "ГМ-21"), ("Примеров Борис", "")]


def test_a_recipient_with_no_name_is_named(enrol):
    with pytest.raises(hydrograde.InputError, match="Row 2 has no name"):
        enrol("Anna Sample <anna@example.org>; borys@example.org")
