"""A second class list, and correcting the record, on the command line and from Python."""

import io
import shutil
from pathlib import Path

import pytest
from openpyxl import load_workbook

import hydrograde
from hydrograde.access.links import by_link, student_links
from hydrograde.course.actors import INSTRUCTOR, Actor
from hydrograde.setup.opening import open_course
from tests.helpers import ROOT, fill, pdf_text, rows_of, task_for, worked

KEY = "piston-speed"
ANNA, BORYS, DARYNA = "Зразкова Анна Петрівна", "Прикладенко Борис Ілліч", "Тестова Дарина Олегівна"
FIRST_LIST = (f"{ANNA},ГМ-21,004571", f"{BORYS},ГМ-21,004572", f"{DARYNA},ГМ-22,")


def listed(*rows, header="name,group,record_book"):
    Path("list.csv").write_text("\n".join([header, *rows]), encoding="utf-8")
    return "list.csv"


class Class:
    """Three students hold piston-speed, and Anna has 100. Its head is worth 2 of 14 points."""

    def __init__(self, cli):
        self.cli = cli
        self.handouts = self.issue(*FIRST_LIST)
        self.hand_in(self.handouts[0], "anna.xlsx")

    def run(self, *arguments, **options):
        return self.cli(*arguments, "--course", "course", **options)

    def issue(self, *rows):
        return self.run("issue", KEY, listed(*rows), "--json")

    def enrol(self, *rows, options=()):
        done = self.run("enrol", listed(*rows), "--json", *options)
        return {
            outcome: [(each["row"], each["student"]) for each in rows]
            for outcome, rows in done.items()
            if rows and outcome != "absent"
        }, done

    def hand_in(self, handout, name, **slips):
        answers = worked(task_for(KEY, handout["variant"]), **slips)
        Path(name).write_bytes(fill(Path(handout["workbook"]).read_bytes(), answers))
        return self.run("grade", name, "--json")[0]

    def marks(self):
        return [(each["student"], each["variant"], each["score"]) for each in self.run("export", "--json")]

    def students(self):
        return [tuple(each.values()) for each in self.run("students", "--json")]

    def doubles(self):
        return [[each["id"] for each in pair] for pair in self.run("status", "--json")["doubles"]]

    def links(self):
        with open_course(Path("course")) as course:
            return {number: link.rpartition("/")[2] for number, link in student_links(course, INSTRUCTOR, "x").items()}

    def who_has(self, secret):
        with open_course(Path("course")) as course:
            visitor = by_link(course, secret)
        return visitor and visitor.actor

    def published(self):
        book = load_workbook("course/results/gradebook.xlsx").active
        return [row[0] for row in book.values][1:], sorted(
            path.stem for path in Path("course/results/feedback").iterdir()
        )


@pytest.fixture
def group(cli):
    return Class(cli)


def test_a_mistyped_record_book_replaces_nobody(group, capsys):
    before = group.students(), group.marks(), group.links()
    outcomes, done = group.enrol("Макетний Євген,ГМ-21,4571")
    assert outcomes == {"skipped": [(2, "Макетний Євген")]}
    assert ANNA in done["skipped"][0]["note"] and "Макетний Євген" in done["skipped"][0]["note"]
    assert f"Row 2, Макетний Євген: Record book 4571 belongs to #1 {ANNA}" in group.run(
        "issue", KEY, "list.csv", status=2
    )
    with pytest.warns(UserWarning, match=f"Row 3.*{ANNA}"):
        issued = hydrograde.issue(KEY, listed(FIRST_LIST[1], "Макетний Євген,ГМ-21,4571"), course="course")
    assert [each["student"] for each in issued] == [BORYS]
    assert (group.students(), group.marks(), group.links()) == before


def test_a_corrected_name_a_new_group_and_lost_zeros_make_no_second_student(group):
    marks, links = group.marks(), group.links()
    second = (
        "Зразкова Ганна Петрівна,ГМ-21,004571",
        f"{BORYS},ГМ-21,4572",
        f"{DARYNA},ГМ-21,",
        "Макетний Євген,ГМ-22,",
    )
    before = Path("course/course.sqlite").read_bytes()
    preview, _done = group.enrol(*second, options=["--dry-run"])
    assert Path("course/course.sqlite").read_bytes() == before
    outcomes, done = group.enrol(*second)
    assert (
        outcomes
        == preview
        == {
            "added": [(5, "Макетний Євген")],
            "changed": [(2, "Зразкова Ганна Петрівна"), (4, DARYNA)],
            "unchanged": [(3, BORYS)],
        }
    )
    assert done["changed"][1]["note"] == "Group: ГМ-22 → ГМ-21."
    assert group.published() == (["Зразкова Ганна Петрівна"], [f"ГМ-21 Зразкова Ганна Петрівна - {KEY}"])
    assert group.students()[1] == (2, BORYS, "ГМ-21", "004572", "", True)
    assert list(group.enrol(*second)[0]) == ["unchanged"]
    group.issue(*second[:3])
    assert sorted(path.stem for path in Path("course/handouts", KEY).glob("*.pdf")) == [
        "ГМ-21 Зразкова Ганна Петрівна",
        f"ГМ-21 {BORYS}",
        f"ГМ-21 {DARYNA}",
    ]
    old_list, present = group.enrol(*FIRST_LIST)[1], group.students()
    assert not old_list["changed"] and "details that they had before" in old_list["unchanged"][0]["note"]
    assert (present[0][1], present[2][2]) == ("Зразкова Ганна Петрівна", "ГМ-21")
    group.issue(*reversed(FIRST_LIST))
    assert [each[1:] for each in group.marks()] == [each[1:] for each in marks] and len(group.students()) == 4
    assert group.links().items() > links.items()
    assert group.run("grade", "anna.xlsx", "--json")[0]["status"] == "graded"


def test_a_newcomer_who_was_taken_for_a_new_surname_is_a_conflict_once_that_is_undone(group):
    row = "Умовна Анна Петрівна,ГМ-21,004571"
    mate = "{},{},{}".format(*group.students()[1][1:4])
    assert list(group.enrol(row)[0]) == ["skipped"]
    assert list(group.enrol(row, mate)[0]) == ["changed", "unchanged"]
    group.run("student", "edit", "#1", "--name", ANNA)
    assert "belongs to #1" in group.enrol(row, mate)[1]["skipped"][0]["note"]
    assert list(group.enrol(row.replace("004571", "004579"))[0]) == ["added"]


def test_a_record_book_that_a_merge_has_settled_stays_settled(group):
    row = f"{ANNA},ГМ-21,004591"
    assert list(group.enrol(row)[0]) == ["doubtful"]
    group.run("student", "merge", "#1", "#4")
    assert (list(group.enrol(row)[0]), group.students()[0][3]) == (["unchanged"], "004571")


def test_a_dry_run_makes_no_course(cli):
    assert len(cli("enrol", listed(*FIRST_LIST), "--course", "course", "--dry-run", "--json")["added"]) == 3
    assert not Path("course").exists()
    assert len(hydrograde.enrol("list.csv", course="course")["added"]) == len(hydrograde.students(course="course")) == 3


def test_a_doubtful_pair_waits_until_it_is_confirmed(group):
    assert group.enrol(f"{DARYNA},ГМ-23,")[0] == {"doubtful": [(2, DARYNA)]}
    assert group.enrol(f"{DARYNA},ГМ-23,")[0] == {"unchanged": [(2, DARYNA)]}
    assert group.doubles() == [[3, 4]] and "#4" in group.run("students").partition("one person")[2]
    group.run("student", "confirm", "#3", "Дарина ГМ-23")
    assert group.doubles() == []
    hydrograde.confirm_students("#4", "#3", course="course", undo=True)
    assert group.doubles() == [[3, 4]]


def test_namesakes_whom_one_list_tells_apart_are_not_doubted(group):
    assert list(group.enrol("Макетний Євген,ГМ-21,210001", "Макетний Євген,ГМ-21,210002")[0]) == ["added"]
    assert group.doubles() == []


def test_a_late_joiner_is_offered_the_groups_assignments_and_gets_their_own_pages(group):
    group.run("issue", "piston-duty", listed(FIRST_LIST[2]), "--fresh")
    told = group.run("enrol", listed("Макетний Євген,ГМ-21,", "Умовна Ірина,ГМ-22,", "Пробний Олег,ГМ-23,"))
    assert "has: 2 (Макетний Євген, Умовна Ірина)" in told and "hydrograde catch-up --course course" in told
    issued = group.run("catch-up", "--json")
    assert [(each["student"], Path(each["sheet"]).parent.name, each["variant"][:2] == "F-") for each in issued] == [
        ("Макетний Євген", KEY, False),
        ("Умовна Ірина", KEY, False),
        ("Умовна Ірина", "piston-duty", True),
    ]
    assert hydrograde.catch_up(course="course") == []
    told = group.run("issue", KEY, listed(*FIRST_LIST, "Нова Ольга,ГМ-21,"))
    pages = pdf_text(Path(told.splitlines()[-1].partition(": ")[2]).read_bytes())
    assert "Нова Ольга" in pages and ANNA not in pages
    assert ANNA in pdf_text(Path(f"course/handouts/{KEY}.pdf").read_bytes())


def test_a_correction_by_hand_outlives_the_old_list(group):
    group.run(
        "student", "edit", "4571", "--name", "Зразкова-Нова Анна", "--record-book", "004570", "--email", "a@example.org"
    )
    hydrograde.edit_student("Дарина", course="course", name="Тестова Дарія Олегівна", group="ГМ-23")
    edited = group.students()
    assert edited[0] == (1, "Зразкова-Нова Анна", "ГМ-21", "004570", "a@example.org", True)
    outcomes, done = group.enrol(*FIRST_LIST)
    assert (list(outcomes), group.students()) == (["unchanged"], edited)
    assert "Your correction stays" in done["unchanged"][0]["note"]
    assert "Зразкова-Нова" in pdf_text(next(Path("course/results/feedback").iterdir()).read_bytes())


@pytest.mark.parametrize(
    ("arguments", "told"),
    [
        ("edit #2 --record-book 4571", f"belongs to #1 {ANNA}"),
        ("edit #2 --name 5", "needs a name"),
        (f"edit #2 --group {'x' * 300}", "the limit is 200"),
        ("edit #2", "at least one"),
        ("edit #2 --email nothing", "not an e-mail"),
        ("edit #9 --group x", "no student"),
        ("merge #1 4571", "Both names lead to"),
        ("merge #1 #2 --undo", "Nobody of that name"),
    ],
)
def test_a_bad_change_is_told_and_changes_nothing(group, arguments, told):
    before = group.students()
    assert told in group.run("student", *arguments.split(), status=2)
    assert group.students() == before


def test_a_removed_student_leaves_everything_and_comes_back_whole(group):
    before, links, published = group.marks(), group.links(), group.published()
    group.run("student", "remove", "Анна")
    assert (group.marks(), group.published(), group.who_has(links[1])) == (before[1:], ([], []), None)
    assert (group.students()[0][-1], list(group.links())) == (False, [2, 3])
    assert len(group.run("key", KEY, "--out", "keys", "--json")) == 2
    assert [each["student"] for each in group.issue(*FIRST_LIST)] == [BORYS, DARYNA]
    assert "was removed" in group.run("override", "Анна", KEY, "--score", 1, "--why", "x", status=2)
    late = group.run("grade", "anna.xlsx", "--json")[0]
    assert (late["status"], "was removed" in late["message"]) == ("review", True)
    assert hydrograde.remove_student("Анна", course="course", undo=True)["active"]
    assert (group.marks(), group.published(), group.who_has(links[1])) == (before, published, Actor(1))


@pytest.fixture
def double(group):
    """Daryna is on record twice, with two variants, and has handed in each: for 77 as #3, and for 100 as #4."""
    (second,) = group.issue(f"{DARYNA},ГМ-23,210347")
    group.hand_in(group.handouts[2], "first.xlsx", head=55.5)
    group.hand_in(second, "second.xlsx")
    return second


def test_a_merge_keeps_both_works_and_links_and_can_be_undone(group, double):
    marks, students, links = group.marks(), group.students(), group.links()
    assert "the marks were 77 and 100, and the mark is now 100" in group.run("student", "merge", "#3", "#4")
    assert group.marks()[2:] == [(DARYNA, double["variant"], 100)]
    assert group.students()[2:] == [(3, DARYNA, "ГМ-22", "210347", "", True)]
    (reprinted,) = group.issue(f"{DARYNA},ГМ-22,")
    assert reprinted["variant"] == double["variant"]
    assert [group.who_has(links[number]) for number in (3, 4)] == [Actor(3)] * 2
    assert rows_of("course/course.sqlite", "SELECT score FROM marks WHERE student = 3") == [(77,), (100,), (100,)]
    assert (group.doubles(), group.run("regrade", "--json"), group.run("status", "--json")["review"]) == ([], [], [])
    later = group.hand_in(reprinted, "third.xlsx", head=44.4)
    assert (later["status"], later["group"]) == ("graded", "ГМ-22")

    group.run("student", "merge", "#3", "Дарина", "--undo")
    assert (group.marks(), group.students(), group.run("regrade", "--json")) == (marks, students, [])
    assert group.who_has(links[4]) == Actor(4)
    assert len({each["sheet"] for each in group.issue(f"{DARYNA},ГМ-22,", f"{DARYNA},ГМ-23,")}) == 2
    assert rows_of("course/course.sqlite", "SELECT student FROM submissions") == [(1,), (3,), (4,), (4,)]


def test_after_a_merge_either_list_finds_the_one_student(group, double):
    hydrograde.merge_students("#4", "#3", course="course")
    for rows in ([f"{DARYNA},ГМ-22,"], [f"{DARYNA},ГМ-23,210347"], FIRST_LIST):
        assert group.issue(*rows)[-1]["variant"] == double["variant"]
    assert [each[0] for each in group.students()] == [1, 2, 4]


def test_two_manual_marks_are_both_kept_and_the_clash_is_told(group, double):
    for who, score in (("#3", 70), ("#4", 60)):
        group.run("override", who, KEY, "--score", score, "--why", "Defended")
    assert "both had a manual mark" in group.run("student", "merge", "#3", "#4")
    assert group.marks()[2][2] == 70
    group.run("student", "merge", "#3", "#4", "--undo")
    assert [score for *_who, score in group.marks()[2:]] == [70, 60]


def test_the_doubles_of_an_old_course_are_listed(cli):
    shutil.copytree(ROOT / "tests/data/formats/course-1-doubles", "course")
    pairs = cli("status", "--course", "course", "--json")["doubles"]
    assert [[each["id"] for each in pair] for pair in pairs] == [[1, 5], [2, 6], [3, 7]]
    for kept, other in pairs:
        cli("student", "merge", f"#{kept['id']}", f"#{other['id']}", "--course", "course")
    assert [each["score"] for each in cli("export", "--course", "course", "--json")] == [100, 100, None, None]
    assert cli("regrade", "--course", "course", "--json") == []


@pytest.mark.parametrize(
    ("sender", "student"),
    [("зразковаанна", ANNA), ("борисіллічприкладенко_LATE", BORYS), ("тестовадарина", None), ("зразкова", None)],
)
def test_canvas_names_find_the_owner_of_a_workbook_that_has_lost_its_code(group, sender, student):
    group.issue("Тестова Дарина Іванівна,ГМ-22,")
    handout = group.handouts[student == BORYS]
    book = load_workbook(
        io.BytesIO(fill(Path(handout["workbook"]).read_bytes(), worked(task_for(KEY, handout["variant"]))))
    )
    for cell in (cell for sheet in book for row in sheet.iter_rows() for cell in row):
        if str(cell.value).startswith(("HG2.", handout["student"])):
            cell.value = None
    book.save(name := f"{sender}_12345_678901_work.xlsx")
    (result,) = group.run("grade", name, "--json")
    assert (result["student"], result["score"]) == (student, 100 if student else None)
