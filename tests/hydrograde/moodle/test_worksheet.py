import time
from pathlib import Path

import pytest

from hydrograde.moodle.by_files.worksheet import Worksheet

ENGLISH = (
    'Identifier,"Full name","Email address",Status,Grade,"Maximum Grade","Grade can be changed","Feedback comments"'
)
RUSSIAN = (
    'Идентификатор,"Полное имя","Индивидуальный номер",Статус,Оценка,"Максимальная оценка",'
    '"Оценка может быть изменена","Отзыв в виде комментария"'
)
UKRAINIAN = (
    'Ідентифікатор,"Повне ім\'я користувача","Індивідуальний номер",Статус,Оцінка,"Максимальна оцінка",'
    '"Оцінка може бути змінена",Коментар'
)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1251", "utf-16"])
@pytest.mark.parametrize("end", ["\n", "\r\n"])
@pytest.mark.parametrize(
    ("header", "who", "maximum", "yes", "no", "grade"),
    [
        (ENGLISH, "Participant ", "15.00", "Yes", "No", "12.86"),
        (RUSSIAN, "Участник", '"15,00"', "Да", "Нет", '"12,86"'),
        (UKRAINIAN, "Учасник", '"15,00"', "Так", "Ні", '"12,86"'),
    ],
)
def test_the_grades_change_and_the_comments_are_left_out(tmp_path, encoding, end, header, who, maximum, yes, no, grade):
    def sheet(first, comments):
        long, blank = (',"<p>Да, ""так""\n\r\nвсё…</p> "', ",") if comments else ("", "")
        rows = [
            f'{who}7,"Образец Один",123456,,{first},{maximum},{yes}{long}',
            f"{who}8,Образец Два,,,3,{maximum},{no}{blank}",
            "",
            f'"{who}9",Образец Три,,,4,{maximum},{yes}{blank}',
        ]
        return end.join([header if comments else header.rpartition(",")[0], *rows]).encode(encoding)

    (tmp_path / "sheet.csv").write_bytes(sheet("", comments=True))
    read = Worksheet(tmp_path / "sheet.csv")
    assert read.filled({7: 85.7, 8: 100}) == sheet(grade, comments=False)
    assert read.rows[0].participant.name == "Образец Один"
    assert read.rows[0].participant.id_number == ("" if header == ENGLISH else "123456")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "not a grading worksheet"),
        (b"PK\x03\x04\x00\x00\x01\xff", "not a grading worksheet"),
        (b"name,group\nSample A,G1", "not a grading worksheet"),
        (b"Identifier,Grade,Scale\n", "graded on a scale"),
        (f"{ENGLISH}\nParticipant 1,A".encode(), "row 2: it has more or fewer"),
        (f'{ENGLISH}\nParticipant 1,"A'.encode(), "row 2: a quotation mark"),
        (f"{ENGLISH}\nParticipant 1,A,,,1.4e1,15,Yes,".encode(), "row 2: “1.4e1” is not a grade"),
        (f"{ENGLISH}\nNobody,A,,,,10,Yes,".encode(), "row 2: “Nobody”"),
        (f"{ENGLISH}\nParticipant 1,A,,,,0.00,Yes,".encode(), "row 2: the maximum grade"),
    ],
)
def test_a_bad_worksheet_is_named_with_its_cause(cli, content, cause):
    cli("init", "--course", "course")
    Path("sheet.csv").write_bytes(content)
    message = cli("export", "--course", "course", "--moodle", "sheet.csv", status=2)
    assert "sheet.csv" in message
    assert cause in message


def test_a_no_break_space_in_a_name_is_a_space_and_is_written_back(tmp_path):
    text = f"{ENGLISH}\nParticipant 1,Ann\u00a0Sample,,,{{}},10.00,Yes,"
    (tmp_path / "sheet.csv").write_text(text.format(""), encoding="utf-8", newline="")
    read = Worksheet(tmp_path / "sheet.csv")
    assert read.rows[0].participant.name == "Ann Sample"
    assert read.filled({1: 50}).endswith("Ann\xa0Sample,,,5.00,10.00,Yes".encode())


@pytest.mark.parametrize(
    ("heading", "status"),
    [("modif(" * 20_000, ""), ("of " * 30_000, ""), ("", "a" * 100_000)],
    ids=["heading", "fillers", "word"],
)
def test_a_long_text_takes_no_time(tmp_path, heading, status):
    (tmp_path / "sheet.csv").write_bytes(f"{ENGLISH},{heading}\nParticipant 1,A,,{status},,10,Yes,,".encode())
    start = time.process_time()
    assert len(Worksheet(tmp_path / "sheet.csv").rows) == 1
    assert time.process_time() - start < 2
