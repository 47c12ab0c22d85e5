"""Holds every view of a course to what the model says of its works."""

import csv
import io
import json
import re
from dataclasses import asdict

import hydrograde
from hydrograde.course.actors import INSTRUCTOR, Actor
from hydrograde.mail.mailing import Mailing, mail
from hydrograde.marks.reasons import result_of
from hydrograde.results.files import feedback_names
from hydrograde.results.listing import Listed, feedback_stem
from hydrograde.review.queue import review_queue
from hydrograde.setup.opening import open_course
from hydrograde.store.tables import access
from hydrograde.store.tables.mark_history import history
from hydrograde.store.works import assessments
from hydrograde.works.own_work import own_work
from hydrograde.works.whole_class import summaries
from templates.language import Language
from tests.hydrograde.marks import stand_ins
from tests.hydrograde.marks.stand_ins import KEY
from tests.hydrograde.web.served import text_of

NAMES = {1: "Anna Sample", 2: "Borys Example", 3: "Clara Trial", 4: "Dmytro Specimen", 5: "Eva Placeholder"}
ENGLISH = Language("en")


def compare(folder, expected):
    """`expected` are the model's views, by student."""
    with open_course(folder) as course:
        works = {each.student: each for each in assessments(course, KEY)}
        assert works.keys() == expected.keys()
        for student, view in expected.items():
            assert _as_a_view(course, works[student]) == asdict(view), student
            assert [None, *(each.score for each in history(course, student, KEY))][-1] == view.mark
        marks = sorted(view.mark for view in expected.values() if view.mark is not None)
        assert sorted(score for each in summaries(course, INSTRUCTOR) for score in each.scores) == marks
        assert {each.student for each in review_queue(course, INSTRUCTOR).doubtful} == _who(expected, "review")
        if expected:
            _letters(course, expected)
    _lists(folder, expected)
    _results_folder(folder, works, expected)


def compare_pages(web, folder, expected):
    with open_course(folder) as course:
        tokens = {person: access.token(course, person) for person in (0, *expected)}
    web.get(f"/i/{tokens[0]}")
    table = web.get(f"/course/assignments/{KEY}").text
    assert web.get("/course/review").status_code == 200
    for student, view in expected.items():
        (row,) = re.findall(rf"(?s)>{NAMES[student]}</a>.*?</b>", table)
        assert row.endswith(f"<b>{_shown(view.mark)}</b>")
        tags = ["needs review" in row, "sent back" in row, "sent late" in row]
        assert tags == [view.review, view.state == "sent_back", view.late]
        page = text_of(web.get(f"/course/assignments/{KEY}/students/{student}"))
        assert ("No mark yet" if view.mark is None else f"The mark is now {_shown(view.mark)}.") in page
        for path in (f"/s/{tokens[student]}", f"/s/{tokens[student]}/{KEY}"):
            page = text_of(web.get(path))
            assert (re.findall(r"Your mark: (\S+)", page) or ["–"]) == [_shown(view.students_mark)]
        assert ("takes no more work" in page) != view.can_hand_in


def worksheet(folder, rows):
    """The grades that would go to Moodle, by name. `rows` are students, each with the time of their work there."""
    text = io.StringIO()
    headings = "Identifier,Full name,Email address,Status,Grade,Maximum Grade,Grade can be changed"
    csv.writer(text).writerow([*headings.split(","), "Last modified (submission)", "Last modified (grade)"])
    for student, sent in rows.items():
        status, at = ("Submitted for grading", f"{sent:%A, %d %B %Y, %I:%M %p}") if sent else ("No submission", "-")
        csv.writer(text).writerow([f"Participant {student}", NAMES[student], "", status, "", "100.00", "Yes", at, "-"])
    (path := folder.parent / "worksheet.csv").write_text(text.getvalue(), encoding="utf-8-sig")
    exported = hydrograde.export(course=folder, moodle=path, assignment=KEY, statement=True)
    with (folder / "export/moodle-grades.csv").open(encoding="utf-8-sig") as file:
        return exported, {each["Full name"]: float(each["Grade"]) for each in csv.DictReader(file) if each["Grade"]}


def _as_a_view(course, work):
    own = own_work(course, Actor(work.student), KEY)
    return {
        "state": work.state,
        "mark": work.mark,
        "late": work.late,
        "review": work.review,
        "deadline": work.due,
        "can_hand_in": not own.closed,
        "sees_solutions": own.reveals(),
        "checks_left": own.work.checks_left,
        "students_mark": own.work.mark,
        "final": not work.reservations,
        "not_yet_due": work.not_yet_due,
    }


def _letters(course, expected):
    for posted in mail(course, INSTRUCTOR, Mailing("feedback", KEY), dry_run=True).letters:
        view, text = expected[posted.letter.student_id], " ".join(map(ENGLISH, posted.letter.paragraphs))
        assert (re.findall(r"is (\S+) out of 100", text) or ["–"]) == [_shown(view.mark)]
        assert ("was sent back" in text) == (view.state == "sent_back")
        if view.review or view.students_mark != view.mark:
            assert posted.status == "held"


def _lists(folder, expected):
    status = hydrograde.status(course=folder)
    listed = {kind: {each["student"] for each in status[kind]} for kind in ("missing", "review", "sent_back")}
    by_state = {kind: {NAMES[each] for each, view in expected.items() if view.state == kind} for kind in listed}
    assert listed == by_state | {"review": {NAMES[each] for each in _who(expected, "review")}}
    if not expected:
        return
    exported, grades = worksheet(folder, dict.fromkeys(expected))
    totals = json.loads((folder / "export/statement.json").read_text(encoding="utf-8"))
    assert len(exported) == len(expected) == len(totals)
    for student, view in expected.items():
        (row,) = (each for each in exported if each["student"] == NAMES[student])
        assert [row[key] for key in ("score", "state", "late", "review")] == [
            view.mark,
            view.state,
            view.late,
            view.review,
        ]
        is_interim = not view.final or view.not_yet_due
        assert totals[NAMES[student]] == [None if view.not_yet_due else view.mark or 0, is_interim]
        assert grades.get(NAMES[student]) in (None, view.mark)
        if view.review or view.students_mark != view.mark:
            assert NAMES[student] not in grades


def _results_folder(folder, works, expected):
    """No file is stale, missing or left over, and the one that counts shows the mark."""
    files = [(number, work) for work in works.values() for number, each in work.attempts.items() if each.file.student]
    files.sort(key=lambda each: each[0])
    results = [result_of(work, number) for number, work in files]
    names = feedback_names(map(feedback_stem, results))
    due = {
        f"{name}.pdf": stand_ins.feedback(result, None, released=work.sees_solutions(result.identity))
        for name, result, (_number, work) in zip(names, results, files, strict=True)
    }
    assert {path.name: path.read_bytes() for path in folder.glob("results/feedback/*")} == due
    for result in (each for each in results if each.counts):
        assert result.score == expected[result.identity.student_id].mark
    if files:
        rows = [
            Listed.of(number, result, ENGLISH, void=work.attempts[number].file.is_void).row
            for result, (number, work) in zip(results, files, strict=True)
        ]
        assert (folder / "results/gradebook.xlsx").read_bytes() == stand_ins.gradebook([stand_ins.chapter(KEY, rows)])
    printed = b"".join(path.read_bytes() for path in folder.glob("handouts/*.pdf")).decode()
    sheets = {repr((work.task.identity.student, work.task.identity.variant)) for work in works.values()}
    assert set(re.findall(r"\(Student\(.*?\), '.*?'\)", printed)) == sheets


def _who(expected, field):
    return {student for student, view in expected.items() if getattr(view, field)}


def _shown(mark):
    return "–" if mark is None else f"{mark:g}"
