"""The Python interface: what the command line does, with the same results as its `--json`.

Paths may be strings. `lang` is `en`, `ru` or `uk`; by default it is the course's language, or else the system's.
Bad input raises `InputError`, whose `str` is in English. `progress` is called as `progress(items, what, total)`, and
must yield the items. The marks that a call has moved give a `MarksMoved` warning, unless they are its own answer.
A call that changed nothing, and a file that cannot be written afterwards, give a plain `UserWarning`.
"""

import time
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, nullcontext
from datetime import datetime
from functools import partial
from os import PathLike
from pathlib import Path

from hydrograde import json_forms as forms
from hydrograde.actions import author, opening, review, view_history
from hydrograde.actions import colleagues as inviting
from hydrograde.actions import comment as commenting
from hydrograde.actions import edit_student as editing
from hydrograde.actions import enrol as enrolling
from hydrograde.actions import merge_students as merging
from hydrograde.actions import recover as recovering
from hydrograde.actions import solve as solving
from hydrograde.actions.check_file import check_file, workbook_language
from hydrograde.actions.find_student import find_student
from hydrograde.actions.opening import INSTRUCTOR, NOTHING_CHANGED, Change, Course, moved_marks, open_course
from hydrograde.actions.override import override as set_mark
from hydrograde.actions.publish import Publisher, feedback_folder
from hydrograde.actions.regrade import regrade as mark_again
from hydrograde.actions.release import release as release_solutions
from hydrograde.actions.session import session
from hydrograde.actions.set_deadline import set_deadline
from hydrograde.actions.view_students import list_students
from hydrograde.actions.void import void as void_attempt
from hydrograde.actions.withdraw import withdraw as withdraw_tasks
from hydrograde.runtime.progress import Progress, silently
from templates.language import LANGUAGES, Language, system_language
from variants.messages import InputError, Text, _

AnyPath = str | PathLike[str]
Catalogues = Mapping[str, AnyPath] | None


class MarksMoved(UserWarning):
    """Its text names each mark, and `changes` has them as `regrade` gives them."""

    def __init__(self, text: str, changes: Sequence[forms.MarkChange] = ()) -> None:
        super().__init__(text)
        self.changes = list(changes)


def assignments(*, lang: str | None = None) -> list[forms.AssignmentInfo]:
    """The assignments, with their variants."""
    return [forms.assignment_form(each, language(lang)) for each in solving.list_assignments()]


def solve(
    assignment: str,
    *variants: str,
    changes: Mapping[str, float | str] | None = None,
    out: AnyPath | None = None,
    catalogues: Catalogues = None,
    table: AnyPath | None = None,
    edition: int | None = None,
    lang: str | None = None,
) -> list[forms.Solved]:
    """Reference answers for the variants, or for all printed ones.

    `changes` replace givens or pin choices, `out` is an xlsx file for the table of answers, and `catalogues` are your
    own tables by the names of ours. `table` is your own table of variants. The `edition` is by default the newest.
    """
    solutions = solving.solve_variants(
        assignment, list(map(str, variants)), changes, _sources(catalogues, table, edition)
    )
    if out:
        solving.write_answer_table(solutions, Path(out), language(lang))
    return [forms.solution_form(solution, language(lang)) for solution in solutions]


def audit(
    assignment: str | None = None, *, catalogues: Catalogues = None, lang: str | None = None
) -> list[forms.AuditNote]:
    """The printed variants that are troubled, and why."""
    return [
        forms.audit_form(task, note, language(lang)) for task, note in solving.audit(assignment, _sources(catalogues))
    ]


def table(assignment: str, *, out: AnyPath, lang: str | None = None) -> Path:
    """Write an assignment's table of variants as xlsx, to edit and issue from."""
    return author.write_table(assignment, Path(out), language(lang))


def load(path: AnyPath) -> list[str]:
    """Run your own assignment's file, or those of a course, so that every function knows them. Gives their keys."""
    return author.load(Path(path))


def verify(file: AnyPath, *, lang: str | None = None) -> dict[str, list[str]]:
    """Check your own assignment's file as our tests check ours. Gives each variant's faults."""
    return author.verify(Path(file), language(lang))


def catalogue(name: str, *, out: AnyPath, lang: str | None = None) -> Path:
    """Write one of our equipment catalogues as CSV, to make your own from."""
    return author.write_catalogue(name, Path(out), language(lang))


def sheet(
    assignment: str,
    variant: str,
    *,
    out: AnyPath,
    catalogues: Catalogues = None,
    edition: int | None = None,
    lang: str | None = None,
) -> forms.SheetFiles:
    """One task sheet and one workbook, with no course."""
    from hydrograde.actions.print_sheet import print_sheet

    return forms.files_form(
        print_sheet(assignment, str(variant), Path(out), language(lang), _sources(catalogues, None, edition))
    )


def init(*, course: AnyPath, from_course: AnyPath | None = None, lang: str | None = None) -> Path:
    """Create a course if it is new, or as the next semester of `from_course`. Gives the path of its settings."""
    from hydrograde.actions.next_semester import start_next_semester

    if from_course:
        with open_course(Path(from_course), as_it_is=True) as old:
            start_next_semester(old, INSTRUCTOR, Path(course))
    return opening.init(Path(course), language(lang, course))


def enrol(roster: AnyPath, *, course: AnyPath, dry_run: bool = False, lang: str | None = None) -> forms.Enrolled:
    """Add a class list to a course, which is created if it is new. A doubtful row becomes a new student."""
    from hydrograde.actions.catch_up import offers

    say, folder, class_list = language(lang, course), Path(course), enrolling.read_roster(Path(roster))
    opening_it = opening.open_or_imagine(folder, say) if dry_run else _opened(folder, say, creating=True)
    with opening_it as opened:
        done = enrolling.enrol(opened, INSTRUCTOR, class_list, dry_run=dry_run)
        _warn(done.notes, say)
        return forms.enrolment_form(done, offers(opened, INSTRUCTOR, done.students), say)


def students(*, course: AnyPath) -> list[forms.EnrolledStudent]:
    """In the order of enrolment. Those who were removed are not `active`."""
    with _opened(course) as opened:
        return list(map(forms.student_form, list_students(opened, INSTRUCTOR)))


def edit_student(
    student: str,
    *,
    course: AnyPath,
    name: str | None = None,
    group: str | None = None,
    record_book: str | None = None,
    email: str | None = None,
) -> forms.EnrolledStudent:
    """Correct the details that are given; an empty text clears one. Tasks, marks and the link stay."""
    typed = {"name": name, "group": group, "record_book": record_book, "email": email}
    details = {field: text for field, text in typed.items() if text is not None}
    with _acting(course) as opened:
        number = find_student(opened, INSTRUCTOR, student)
        return forms.student_form(editing.edit_student(opened, INSTRUCTOR, number, details))


def merge_students(keep: str, other: str, *, course: AnyPath, undo: bool = False) -> forms.EnrolledStudent:
    """Make one student of two entries. The one to `keep` gets the works and the history of both."""
    with _acting(course) as opened:
        return forms.student_form(merging.merge_by_names(opened, INSTRUCTOR, keep, other, undo=undo).kept)


def confirm_students(student: str, other: str, *, course: AnyPath, undo: bool = False) -> None:
    """Say that two students with like names are two people, so that they leave the `doubles` of `status`."""
    with _acting(course) as opened:
        first, second = (find_student(opened, INSTRUCTOR, each) for each in (student, other))
        merging.confirm_distinct(opened, INSTRUCTOR, first, second, undo=undo)


def remove_student(student: str, *, course: AnyPath, undo: bool = False) -> forms.EnrolledStudent:
    """Close a student's link and take them off lists and exports, or with `undo` bring them back."""
    with _acting(course) as opened:
        number = find_student(opened, INSTRUCTOR, student, removed=undo)
        return forms.student_form(editing.remove_student(opened, INSTRUCTOR, number, undo=undo))


def catch_up(
    *, course: AnyPath, assignment: str | None = None, lang: str | None = None, progress: Progress = silently
) -> list[forms.Issued]:
    """Give late joiners the assignments that their groups already have."""
    from hydrograde.actions.catch_up import catch_up as issue_to_late_joiners

    say = language(lang, course)
    with _opened(course, say) as opened:
        issues = issue_to_late_joiners(opened, INSTRUCTOR, assignment, say, progress)
    return [forms.handout_form(handout, say) for issued in issues for handout in issued.handouts]


def issue(
    assignment: str,
    roster: AnyPath,
    *,
    course: AnyPath,
    fresh: bool = False,
    avoid: Sequence[AnyPath] = (),
    table: AnyPath | None = None,
    deadline: str | datetime = "",
    lang: str | None = None,
    progress: Progress = silently,
) -> list[forms.Issued]:
    """Give every student of a roster a task. `fresh` draws new givens; `avoid` are earlier courses' folders.

    The roster is enrolled as by `enrol`. Rows that are doubtful or skipped give a `UserWarning`.
    """
    from hydrograde.actions import issue as issuing

    say, folder = language(lang, course), Path(course)
    order = issuing.read_order(
        folder,
        assignment,
        Path(roster),
        table=_path(table),
        fresh=fresh,
        avoid=list(map(Path, avoid)),
        deadline=str(deadline),
    )
    with _opened(folder, say, creating=True) as opened:
        issued = issuing.issue(opened, INSTRUCTOR, order, say, progress)
    _warn(issued.warnings, say)
    return [forms.handout_form(handout, say) for handout in issued.handouts]


def grade(
    *paths: AnyPath,
    course: AnyPath | None = None,
    out: AnyPath | None = None,
    feedback: bool = True,
    solutions: bool = False,
    assignment: str = "",
    variant: str = "",
    student: str = "",
    sent: datetime | None = None,
    lang: str | None = None,
    progress: Progress = silently,
) -> list[forms.Marked]:
    """Mark files, folders and zips, and write the gradebook and the feedback, with expected values if `solutions`.

    `assignment` and `variant` say which task a file with no code is for. In a course, `student` says whose the files
    are, and `sent` when they came.
    """
    from hydrograde.actions.grade import Batch, grade_and_write

    say, batch = language(lang, course), Batch(list(map(Path, paths)), assignment, variant, student, sent)
    publisher = Publisher(say, progress, _path(out), feedback, solutions, as_issued=not (course or lang))
    with _opened(course, say, publisher=publisher) if course else nullcontext() as opened:
        graded = grade_and_write(opened, INSTRUCTOR, batch, publisher)
    _warn([*graded.notes, *(() if course else publisher.warnings)], say)
    return [forms.result_form(result, publisher.say_for(result)) for result in graded.results]


def check(file: AnyPath, *, assignment: str = "", variant: str = "", lang: str | None = None) -> forms.Marked:
    """The student's view of one workbook: verdicts and hints, and no expected value."""
    say, result = language(lang), check_file(Path(file), assignment, variant)
    return forms.result_form(result, say if lang else workbook_language(result, say), for_student=True)


def key(
    assignment: str,
    *variants: str,
    out: AnyPath,
    course: AnyPath | None = None,
    edition: int | None = None,
    lang: str | None = None,
    progress: Progress = silently,
) -> list[Path]:
    """Worked solutions as PDF: one for each variant, or for each student of a course."""
    from hydrograde.actions.print_keys import print_keys

    say, wanted = language(lang, course), list(map(str, variants))
    with _opened(course) if course else nullcontext() as opened:
        return print_keys(opened, INSTRUCTOR, assignment, wanted, Path(out), say, progress, edition)


def override(
    student: str,
    assignment: str,
    *,
    score: float | None,
    why: str,
    course: AnyPath,
    step: str = "",
    workbook: bool = False,
    lang: str | None = None,
) -> float | None:
    """Set a manual mark out of 100: for one step, for the workbook, or else final. None removes it. Gives the mark."""
    with _acting(course, say := language(lang, course)) as opened:
        number = find_student(opened, INSTRUCTOR, student)
        done = set_mark(opened, INSTRUCTOR, number, assignment, score=score, why=why, step=step, workbook=workbook)
    _warn(done.notes, say)
    return done.mark


def deadline(
    assignment: str,
    time: str | datetime | None,
    *,
    course: AnyPath,
    group: str = "",
    student: str = "",
    lang: str | None = None,
) -> list[str]:
    """Set the deadline of everyone, a group or a student; None clears it. Gives what was done, and to whose marks.

    A time with no zone is in the course's, and a bare date lasts to its end.
    """
    with _opened(course, say := language(lang, course)) as opened:
        number = find_student(opened, INSTRUCTOR, student) if student else None
        done = set_deadline(opened, INSTRUCTOR, assignment, time, group=group, student=number) or [NOTHING_CHANGED]
        return list(map(say, (done[0], *(each.told for each in moved_marks(opened)), *done[1:])))


def comment(
    student: str,
    assignment: str,
    text: str = "",
    *,
    course: AnyPath,
    step: str = "",
    send_back: bool = False,
    until: str | datetime = "",
    part: str = "",
    undo: bool = False,
) -> None:
    """Comment on a work or on one step, and perhaps send it back. `undo` takes back the last comment.

    A sending back asks for a `part`, `workbook` or `drawing`, `until` a time that is by default a week ahead.
    """
    with _acting(course) as opened:
        number = find_student(opened, INSTRUCTOR, student)
        if undo:
            commenting.undo_comment(opened, INSTRUCTOR, number, assignment)
        else:
            asked = commenting.sending_back(send_back, until, part)
            notes = commenting.comment(opened, INSTRUCTOR, number, assignment, text, step=step, send_back=asked)
            _warn(notes, language(None, course))


def reissue(
    student: str, assignment: str, *, course: AnyPath, lang: str | None = None, progress: Progress = silently
) -> list[forms.Issued]:
    """Give a student the same problem with fresh data. The earlier task and its works stay on record."""
    from hydrograde.actions.reissue import reissue as issue_afresh

    with _opened(course, say := language(lang, course)) as opened:
        issued = issue_afresh(opened, INSTRUCTOR, find_student(opened, INSTRUCTOR, student), assignment, say, progress)
    _warn(issued.notes, say)
    return [forms.handout_form(handout, say) for handout in issued.handouts]


def void(
    student: str, assignment: str, *, course: AnyPath, why: str = "", attempt: int | None = None, undo: bool = False
) -> float | None:
    """Void a student's attempt, counted from 1 and by default the latest. Gives the student's mark."""
    with _acting(course) as opened:
        number = find_student(opened, INSTRUCTOR, student)
        mark, notes = void_attempt(opened, INSTRUCTOR, number, assignment, why=why, attempt=attempt, undo=undo)
    _warn(notes, language(None, course))
    return mark


def drawings(assignment: str | None = None, *, course: AnyPath, lang: str | None = None) -> list[forms.ListedDrawing]:
    """The drawings that have come, the doubtful first."""
    from hydrograde.actions.view_drawings import wall

    with _opened(course) as opened:
        return [forms.drawing_form(each, language(lang, course)) for each in wall(opened, INSTRUCTOR, assignment)]


def decide_drawing(number: int, decision: str, *, course: AnyPath) -> float | None:
    """The decision is `accept`, `refuse`, `keep` (only the curves that were found) or `undo`. Gives the mark."""
    from hydrograde.actions.decide_drawing import decide_drawing as decide

    with _acting(course) as opened:
        return decide(opened, INSTRUCTOR, number, decision)


def defence(
    assignment: str,
    *,
    course: AnyPath,
    out: AnyPath | None = None,
    lang: str | None = None,
    progress: Progress = silently,
) -> list[forms.DefenceTicket]:
    """Write each student's ticket for the defence, and the key. By default they go to the course's `defence`."""
    from hydrograde.actions.draw_tickets import print_tickets

    with _opened(course) as opened:
        printed = print_tickets(opened, INSTRUCTOR, assignment, _path(out), say := language(lang, course), progress)
    _warn(printed.notes, say)
    return list(map(forms.ticket_form, printed.slips))


def defended(student: str, assignment: str, *, score: float | None, course: AnyPath) -> float | None:
    """Record a defence's score out of 100; None takes the last one back. Gives the student's mark."""
    from hydrograde.actions.defended import defended as record

    with _acting(course) as opened:
        return record(opened, INSTRUCTOR, find_student(opened, INSTRUCTOR, student), assignment, score)


def sitting(assignment: str, *, course: AnyPath, minutes: float | None = None) -> forms.SittingState:
    """Who has defended. With `minutes`, it first opens a sitting for that long; 0 closes it."""
    from hydrograde.actions.sitting import open_sitting, room

    with _opened(course) as opened:
        if minutes is not None:
            open_sitting(opened, INSTRUCTOR, assignment, minutes)
        return forms.sitting_form(room(opened, INSTRUCTOR, assignment))


def withdraw(assignment: str, *, course: AnyPath, student: str = "", undo: bool = False) -> int:
    """Take an assignment back from the class or from one student. Nothing is deleted. Gives how many it was for."""
    with _acting(course) as opened:
        number = find_student(opened, INSTRUCTOR, student) if student else None
        return withdraw_tasks(opened, INSTRUCTOR, assignment, student=number, undo=undo)


def history(student: str = "", *, course: AnyPath, lang: str | None = None) -> list[forms.HistoryEntry]:
    """Every change in the course, or for one student, oldest first."""
    with _opened(course) as opened:
        entries = view_history.history_of(opened, INSTRUCTOR, student)
    return [forms.history_form(each, language(lang, course)) for each in entries]


def accept(student: str, assignment: str, *, course: AnyPath) -> None:
    """Settle all that a student's work is in review for. An attempt that came after the solutions then counts."""
    with _acting(course) as opened:
        review.accept(opened, INSTRUCTOR, find_student(opened, INSTRUCTOR, student), assignment)


def regrade(
    *,
    course: AnyPath,
    assignment: str | None = None,
    dry_run: bool = False,
    accept_changes: bool = False,
    lang: str | None = None,
    progress: Progress = silently,
) -> list[forms.MarkChange]:
    """Mark the stored submissions again under the present settings. Gives the marks that change.

    With `accept_changes`, tasks of your own assignments are marked by their files as they are now.
    """
    with _opened(course, say := language(lang, course), progress=progress, dry_run=dry_run) as opened:
        done = mark_again(opened, INSTRUCTOR, assignment, progress, dry_run=dry_run, accept_changes=accept_changes)
    _warn(done.notes, say)
    return list(map(forms.change_form, done.changes))


def recover(*, course: AnyPath, lang: str | None = None) -> list[str]:
    """Bring lost settings back, or a lost record from its newest backup with the later works. Gives what was done."""
    notes = recovering.restore_what_is_lost(Path(course), INSTRUCTOR)
    with _opened(course, say := language(lang, course)) as opened:
        return list(map(say, (*notes, recovering.replay_journal(opened, INSTRUCTOR))))


def status(*, course: AnyPath, assignment: str | None = None, lang: str | None = None) -> forms.CourseStatus:
    """Who has not submitted, what awaits review, and which files were rejected."""
    with _opened(course) as opened:
        return forms.status_form(review.status(opened, INSTRUCTOR, assignment), language(lang, course))


def release(
    assignment: str,
    *,
    course: AnyPath,
    now: bool = False,
    undo: bool = False,
    lang: str | None = None,
    progress: Progress = silently,
) -> Path:
    """Let students see the expected values, after their deadlines or else `now`. Gives the feedback's folder."""
    with _acting(course, say := language(lang, course), progress) as opened:
        _warn(release_solutions(opened, INSTRUCTOR, assignment, at_once=now, undo=undo), say)
        return feedback_folder(opened)


def export(
    *,
    course: AnyPath,
    out: AnyPath | None = None,
    scale: str | None = None,
    moodle: AnyPath | None = None,
    assignment: str | None = None,
    statement: bool = False,
    lang: str | None = None,
    progress: Progress = silently,
) -> list[forms.ExportedMark]:
    """Write marks.xlsx and marks.csv, by default into the course's `export` folder. Gives every issued task's mark.

    `scale` is `100`, `five-point` or `ects`. `moodle` is the grading worksheet of one `assignment`, to fill in; whom it
    does not match is told in moodle-notes.txt. `statement` adds statement.xlsx and statement.pdf.
    """
    from hydrograde.actions.export import export as write_export

    with _opened(course) as opened:
        done = write_export(
            opened,
            INSTRUCTOR,
            language(lang, course),
            out=_path(out),
            scale=scale,
            worksheet=_path(moodle),
            statement=statement,
            assignment=assignment,
            progress=progress,
        )
    return [forms.exported_form(*mark) for mark in done.marks]


def report(
    *, course: AnyPath, assignment: str | None = None, out: AnyPath | None = None, lang: str | None = None
) -> Path:
    """Write the class report, report.pdf, by default into the course's `results` folder. Gives its path."""
    from hydrograde.actions.report import write_report

    with _opened(course) as opened:
        return write_report(opened, INSTRUCTOR, assignment, _path(out), language(lang, course))


def watch(
    folder: AnyPath, *, course: AnyPath, feedback: bool = True, lang: str | None = None
) -> Iterator[list[forms.Marked]]:
    """Mark files as they arrive. It yields the results of each look, which are mostly none, until you stop asking."""
    from hydrograde.actions.grade import Batch, grade_and_write
    from hydrograde.actions.watch_folder import LOOK_SECONDS, Watched, mark_arrivals

    say, watched = language(lang, course), Watched(Batch([Path(folder)])).require_folders()
    while True:
        with _opened(course, say, publisher=(publisher := Publisher(say, feedback=feedback))) as opened:
            graded = mark_arrivals(
                opened, INSTRUCTOR, watched, partial(grade_and_write, opened, INSTRUCTOR, publisher=publisher)
            )
        yield [forms.result_form(result, say) for result in graded.results] if graded else []
        time.sleep(LOOK_SECONDS)


def send_mail(
    kind: str,
    assignment: str | None = None,
    *,
    course: AnyPath,
    dry_run: bool = False,
    test: bool = False,
    student: str = "",
    again: bool = False,
    password: str = "",
    lang: str | None = None,
    progress: Progress = silently,
) -> list[forms.MailedLetter]:
    """Send `links`, `handouts` or `feedback`. With `test`, the first letter goes to you, and none to a student."""
    from hydrograde.actions import mail as mailing

    with _opened(course) as opened:
        wish = mailing.Mailing(kind, assignment, [find_student(opened, INSTRUCTOR, student)] if student else (), again)
        if password and not dry_run:
            mailing.use_password(opened, INSTRUCTOR, password)
        if test and not dry_run:
            mailing.send_test(opened, INSTRUCTOR, wish)
        done = mailing.mail(opened, INSTRUCTOR, wish, progress, dry_run=dry_run or test)
    return [forms.letter_form(each, language(lang, course)) for each in done.letters]


def backup(file: AnyPath, *, course: AnyPath, progress: Progress = silently) -> Path:
    """Save the whole course in one zip. Files that it should hold and cannot give a `UserWarning`."""
    from hydrograde.actions.backup import backup as write_backup

    with open_course(Path(course), serving=True, as_it_is=True) as opened:
        path, (_advice, *faults) = write_backup(opened, INSTRUCTOR, Path(file), progress)
    _warn(faults, Language(opened.settings.language or system_language()))
    return path


def restore(file: AnyPath, *, course: AnyPath, lang: str | None = None, progress: Progress = silently) -> Path:
    """Make a course from a backup, in a new or empty folder.

    A `UserWarning` says who is signed out, and names any programs in it.
    """
    from hydrograde.actions.backup import restore as unpack

    say = language(lang)
    _done, *cautions = unpack(Path(file), INSTRUCTOR, Path(course), progress)
    _warn(cautions, say)
    return Path(course)


def colleagues(*, course: AnyPath) -> list[forms.Assistant]:
    """One who is revoked, or whose invitation has expired, has no `link`."""
    with _opened(course) as opened:
        listed, address = inviting.list_colleagues(opened, INSTRUCTOR), opened.settings.address
    return [forms.colleague_form(each, inviting.link_of(each, address)) for each in listed]


def invite(name: str, *, course: AnyPath, groups: Sequence[str] = (), days: int = inviting.DAYS) -> forms.Assistant:
    """Give an assistant a link, for some `groups` or all. A second invitation replaces the first."""
    with _opened(course) as opened:
        invited = inviting.invite(opened, INSTRUCTOR, name, [groups] if isinstance(groups, str) else groups, days)
    return forms.colleague_form(invited, inviting.link_of(invited, opened.settings.address))


def revoke(name: str, *, course: AnyPath) -> None:
    """End an assistant's link and sign-ins."""
    with _opened(course) as opened:
        inviting.revoke(opened, INSTRUCTOR, name)


def moodle_connect(
    url: str, *, course: AnyPath, user: str = "", password: str = "", link: str = "", lang: str | None = None
) -> list[str]:
    """Sign in with a password, with the `link` that single sign-on gives, or else with HYDROGRADE_MOODLE_TOKEN."""
    from hydrograde.actions import connect_moodle

    say, address = language(lang, course), connect_moodle.site_address(url)
    with _opened(course, say, creating=True) as opened:
        sign_in = connect_moodle.SignIn(user, password, link)
        return list(map(say, connect_moodle.connect(opened, INSTRUCTOR, address, sign_in)))


def moodle_disconnect(*, course: AnyPath) -> None:
    """Forget the sign-in on this computer."""
    from hydrograde.actions.connect_moodle import disconnect

    with _opened(course) as opened:
        disconnect(opened, INSTRUCTOR)


def moodle_assignments(*, course: AnyPath, lang: str | None = None) -> list[forms.MoodleAssignment]:
    """Those of all your courses in Moodle, each with the assignment that is linked to it."""
    from hydrograde.actions.connect_moodle import list_activities, moodle_state

    with _opened(course) as opened:
        links, say = moodle_state(opened, INSTRUCTOR).links, language(lang, course)
        return [forms.activity_form(each, links, say) for each in list_activities(opened, INSTRUCTOR)]


def moodle_link(
    assignment: str,
    moodle_id: int | str = "",
    *,
    course: AnyPath,
    fresh: bool = False,
    undo: bool = False,
    lang: str | None = None,
) -> list[str]:
    """Link an assignment to Moodle's, by its id or its page's address. Gives what was done, and any warnings."""
    from hydrograde.actions.connect_moodle import link, unlink

    with _opened(course) as opened:
        if undo:
            notes = [unlink(opened, INSTRUCTOR, assignment)]
        else:
            notes = link(opened, INSTRUCTOR, assignment, str(moodle_id), fresh=fresh)
    return list(map(language(lang, course), notes))


def moodle_sync(
    *, course: AnyPath, dry_run: bool = False, lang: str | None = None, progress: Progress = silently
) -> list[forms.SyncedAssignment]:
    """One round with Moodle, for every linked assignment."""
    from hydrograde.actions.sync_moodle import sync

    say = language(lang, course)
    with _opened(course, dry_run=dry_run) as opened:
        done = sync(opened, INSTRUCTOR, progress, dry_run=dry_run)
    return [forms.synced_form(each, say) for each in done]


def language(lang: str | None, course: AnyPath | None = None) -> Language:
    if lang is not None and lang not in LANGUAGES:
        raise InputError(_("--lang takes one of {values}.", values=LANGUAGES))
    return Language(lang or (opening.course_language(Path(course)) if course else None) or system_language())


@contextmanager
def _opened(
    course: AnyPath,
    say: Language | None = None,
    *,
    progress: Progress = silently,
    publisher: Publisher | None = None,
    creating: bool = False,
    dry_run: bool = False,
) -> Iterator[Course]:
    spoken = say or language(None, course)
    publisher = publisher or Publisher(spoken, progress)

    def announce(changes: list[Change]) -> None:
        text = "\n".join(spoken(each.told) for each in changes)
        warnings.warn(MarksMoved(text, list(map(forms.change_form, changes))), stacklevel=7)

    with session(Path(course), publisher, announce, create_in=spoken if creating else None, dry_run=dry_run) as opened:
        yield opened
    _warn(publisher.warnings, spoken, depth=5)


@contextmanager
def _acting(course: AnyPath, say: Language | None = None, progress: Progress = silently) -> Iterator[Course]:
    """For an act that may turn out to change nothing."""
    with _opened(course, say, progress=progress) as opened:
        yield opened
    _warn([] if opened.happened else [NOTHING_CHANGED], say or language(None, course), depth=5)


def _warn(texts: Sequence[Text], say: Language, depth: int = 3) -> None:
    if texts:
        warnings.warn("\n".join(map(say, texts)), stacklevel=depth)


def _sources(catalogues: Catalogues, table: AnyPath | None = None, edition: int | None = None) -> solving.Sources:
    return solving.Sources({name: Path(file) for name, file in (catalogues or {}).items()}, _path(table), edition)


def _path(path: AnyPath | None) -> Path | None:
    return Path(path) if path else None
