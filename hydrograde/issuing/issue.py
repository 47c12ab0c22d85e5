"""Gives students their tasks, and prints their sheets and workbooks."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import partial
from pathlib import Path

from grader.reading.parsing.folding import name_words
from hydrograde.authoring.catalogues import course_loader, unused_columns
from hydrograde.authoring.variant_tables import with_table
from hydrograde.course.actors import Actor
from hydrograde.course.folders import HANDOUTS
from hydrograde.course.people import record_book_key
from hydrograde.course.settings.editing import with_value
from hydrograde.course.settings.index import DECLARED
from hydrograde.course.times import END_OF_DAY, in_zone, parse_moment
from hydrograde.enrolment.changes import Answers, Enrolment, RowOutcome
from hydrograde.enrolment.class_list import ClassList
from hydrograde.enrolment.enrol import DOUBTFUL_ROWS, planned, save_enrolment
from hydrograde.enrolment.lettering import unprintable_names
from hydrograde.enrolment.roster.reading import read_roster
from hydrograde.issuing.handouts import (
    Handout,
    course_handout,
    file_stem,
    remove_handouts,
    rename_handouts,
    write_handouts,
)
from hydrograde.issuing.task_choice import TaskSource, allocation_note
from hydrograde.runtime.files import legal_suffix, unused_name
from hydrograde.runtime.progress import Progress, silently
from hydrograde.setup.edit_settings import edit_text
from hydrograde.store.applied_settings import start_applying
from hydrograde.store.assessing import Act
from hydrograde.store.owed_files import note_language, writing_files
from hydrograde.store.record import assignment_files, settings_file
from hydrograde.store.record.assignment_files import keep_variant_table, kept_variant_table
from hydrograde.store.record.course import Course
from hydrograde.store.tables.printouts import Printout, add_printouts, note_printed, outdate_printouts
from hydrograde.store.tables.releases import covered_tasks
from hydrograde.store.tables.students import people, students
from hydrograde.store.tables.tasks import (
    IssuedTask,
    Withdrawn,
    add_task,
    current_tasks,
    earlier_tasks,
    ever_given,
    file_names,
    first_task,
    last_task_number,
    require_issued,
    tasks,
)
from hydrograde.store.transaction import act
from hydrograde.works.deadlines import give_test_times, give_with_an_issue
from solutions.assignments import assignment_of
from solutions.model.assignment import Assignment
from solutions.model.fresh import PREFIX
from solutions.model.guidance import Guidance
from solutions.records.identity import Identity
from templates.language import Language
from variants.allocation import find_variant
from variants.messages import InputError, Text, _, first_few, lines
from variants.students import Student


@dataclass(frozen=True)
class Order:
    """An order is for a `class_list`, which it enrols as `enrol` does; or else for some `students`, a `group`, or the
    class.

    `fresh` draws new givens, and `avoid` are the folders of earlier courses.
    """

    assignment: Assignment
    class_list: ClassList | None = None
    students: Collection[int] = ()
    group: str = ""
    fresh: bool = False
    avoid: Sequence[Path] = ()
    answers: Answers = field(default_factory=dict)
    seen: Enrolment | None = None
    deadline: datetime | None = None
    """For those who get a task by it: see `give_with_an_issue`."""
    table: tuple[str, bytes] | None = None
    """The extension and the bytes of the own table that the `assignment` has its variants from."""
    opens: datetime | None = None
    closes: datetime | None = None
    """Of a class test. For a second sitting, it is the newcomers' deadline."""
    settings: Mapping[str, str] = field(default_factory=dict)
    """The assignment's own `guidance` and `printing`, from now on."""


@dataclass(frozen=True)
class Assigned:
    """`wishes` are all whom an order is for, by id, with the variants that it names. `new` got a task by it."""

    wishes: dict[int, Student]
    new: list[int]
    enrolment: Enrolment
    withdrawn_from: list[str]
    warnings: list[Text]


@dataclass(frozen=True)
class Issue:
    """Where some had their tasks already, `to_print` holds the sheets of the others alone."""

    handouts: list[Handout]
    to_print: Sequence[Path]
    notes: Sequence[Text] = ()
    warnings: Sequence[Text] = ()
    """Those of the `notes` that a program should not miss: on rows that were doubtful or skipped."""


def read_order(
    folder: Path,
    key: str,
    roster: Path | None,
    *,
    table: Path | None = None,
    serving: bool = False,
    group: str = "",
    fresh: bool = False,
    avoid: Sequence[Path] = (),
    deadline: str = "",
    opens: str = "",
    closes: str = "",
    guidance: str = "",
    printing: str = "",
) -> Order:
    """An order's files are read before the course is opened, so that a wrong one leaves no new course behind."""
    settings, _faults = settings_file.in_force(folder, serving=serving)
    assignment, class_list = settings.assignments.find(key), None
    for name, word in {"guidance": guidance, "printing": printing}.items():
        if word and word not in DECLARED[name].words:
            raise InputError(_("{key} takes {allowed}", key=name, allowed=DECLARED[name].takes))
    if table:
        assignment = with_table(assignment, table, course_loader(folder, settings.catalogues))
    if roster:
        read = read_roster(roster)
        listed = [replace(each, student=_with_known_variant(each.student, assignment, roster)) for each in read.listed]
        class_list = replace(read, listed=listed)
    return Order(
        assignment,
        class_list,
        group=group,
        fresh=fresh or (assignment.always_fresh and not table),
        avoid=avoid,
        deadline=parse_moment(deadline, END_OF_DAY) if deadline else None,
        opens=parse_moment(opens, "00:00") if opens else None,
        closes=parse_moment(closes, END_OF_DAY) if closes else None,
        settings={name: word for name, word in {"guidance": guidance, "printing": printing}.items() if word},
        table=(legal_suffix(table), table.read_bytes()) if table else None,
    )


def issue(course: Course, actor: Actor, order: Order, say: Language, progress: Progress = silently) -> Issue:
    """A student keeps their task, unless the list names another variant."""
    done = assign(course, actor, order, say, progress)
    issued = print_handouts(
        course, order.assignment.key, list(done.wishes), done.new or list(done.wishes), say, progress
    )
    handouts = [
        replace(each, note=None if order.fresh else allocation_note(order.assignment, wish))
        for each, wish in zip(issued.handouts, done.wishes.values(), strict=True)
    ]
    notes = [*done.enrolment.notes, *done.enrolment.told(*RowOutcome)]
    if done.enrolment.of(RowOutcome.DOUBTFUL):
        notes.append(DOUBTFUL_ROWS)
    by_the_manual = not order.fresh and order.assignment is course.assignments.find(order.assignment.key)
    if done.new and by_the_manual and (kept := kept_variant_table(course.folder, order.assignment.key)):
        notes.append(
            _("These are the manual's variants, though the course keeps your own table, {file}.", file=str(kept))
        )
    if done.withdrawn_from:
        notes.append(_withdrawn_note(done.withdrawn_from))
    if 0 < len(done.new) < len(handouts):
        notes.append(
            _("The file to print holds only the sheets of those who are new to it: {count}.", count=len(done.new))
        )
    warnings = [*done.enrolment.told(RowOutcome.DOUBTFUL, RowOutcome.SKIPPED), *done.warnings, *issued.warnings]
    return Issue(handouts, issued.to_print, [*notes, *done.warnings, *issued.notes], warnings)


def reprint(course: Course, actor: Actor, key: str, say: Language, progress: Progress = silently) -> Issue:
    """Everyone keeps their task. The sheets get the present names, links, tolerances and language."""
    actor.require_instructor()
    require_issued(course, key)
    if not (numbers := sorted(task.identity.student_id for task in current_tasks(course, key))):
        raise InputError(_("Nobody in the class has {assignment} now.", assignment=key))
    _require_unchanged(current_tasks(course, key))
    return print_handouts(course, key, numbers, numbers, say, progress)


def assign(course: Course, actor: Actor, order: Order, say: Language, progress: Progress = silently) -> Assigned:
    """Put the students and their tasks on record, together or not at all.

    Drawing takes long, so the record is locked only to write. If it has changed meanwhile, the tasks are chosen again.
    """
    actor.require_instructor()
    key = order.assignment.key
    while True:
        state = people(course), last_task_number(course, key), covered_tasks(course, key)
        last = {number: history[-1] for number, history in tasks(course, key).items()}
        current = {number: task for number, task in last.items() if not task.withdrawn}
        _require_unchanged(current.values())
        variants = {number: task.identity.variant for number, task in current.items()}
        enrolment = planned(course, order.class_list or ClassList(()), order.answers, order.seen, variants)
        wishes = _recipients(course, order, enrolment)
        withdrawn_from = [
            wishes.pop(number).name
            for number, task in last.items()
            if task.withdrawn is Withdrawn.FROM_ONE and number in wishes and not wishes[number].variant
        ]
        if not wishes:
            raise InputError(_withdrawn_note(withdrawn_from))
        new_tasks = _new_tasks(course, order, wishes, current, last, state[-1], progress)
        new = [task.identity.student_id for task in new_tasks]
        with act(course, actor) as this:
            if state == (people(course), last_task_number(course, key), covered_tasks(course, key)):
                save_enrolment(course, actor, enrolment)
                deadline = _take_settings(course, actor, this, order, is_the_first=not current, has_newcomers=bool(new))
                start_applying(course, key)
                for task in new_tasks:
                    add_task(course, task)
                    outdate_printouts(course, task.identity.student_id, key)
                if new:
                    _plan_printouts(course, key, new, say)
                warnings = give_with_an_issue(
                    course,
                    actor,
                    this,
                    key,
                    deadline,
                    group="" if order.class_list else order.group,
                    new=new,
                    named=wishes,
                    holders=current,
                    is_the_very_first=not last,
                )
                break
    assignment_files.keep_as_last_good(course.folder, course.assignments, [key])
    if order.table and new_tasks:
        keep_variant_table(course.folder, key, *order.table)
    wished = ((wishes[task.identity.student_id], task.identity.variant) for task in new_tasks)
    if names := first_few([student.name for student, variant in wished if student.variant not in ("", variant)]):
        warnings.append(
            _("The solutions of their variants are released, so these got fresh data: {students}.", students=names)
        )
    if (order.fresh or order.table) and (
        names := first_few([each.name for number, each in wishes.items() if number not in new])
    ):
        warnings.append(
            _(
                "These have a task already, and keep it with its data: {students}. To change one, give them a fresh "
                "task; to change all, withdraw the assignment first.",
                students=names,
            )
        )
    if new_tasks and new_tasks[0].identity.guidance is not course.settings.guidance(order.assignment):
        warnings.append(
            _("The class keeps the guidance that it was first given. To change it, withdraw the assignment.")
        )
    if len(new) > 1 and len(order.assignment.variants) == 1 and not order.fresh:
        warnings.append(_("The assignment has one variant, so everyone has the same data. Give its givens ranges."))
    if new:
        warnings += unused_columns({name: course.folder / file for name, file in course.settings.catalogues.items()})
    return Assigned(wishes, new, enrolment, withdrawn_from, warnings)


def task_source(course: Course, assignment: Assignment, guidance: str = "") -> TaskSource:
    """A class keeps the edition and the guidance that it was first given."""
    settings, level = course.settings, Guidance(guidance) if guidance else course.settings.guidance(assignment)
    first = first_task(course, assignment.key)
    return TaskSource(
        first.form_of(assignment) if first else assignment.in_edition(settings.edition(assignment)).guided(level),
        settings.part(assignment.key, "assumptions"),
        course_loader(course.folder, settings.catalogues),
    )


def usual_options(course: Course, actor: Actor, key: str) -> dict[str, str]:
    actor.require_instructor()
    settings = course.settings
    return {"guidance": settings.guidance(course.assignments.find(key)), "printing": settings.rules(key).printing}


def _take_settings(
    course: Course, actor: Actor, this: Act, order: Order, *, is_the_first: bool, has_newcomers: bool
) -> datetime | None:
    """Gives the newcomers' deadline. A second sitting of a test must not move the first."""
    key = order.assignment.key
    usual = usual_options(course, actor, key)
    for name, word in (each for each in order.settings.items() if each[1] != usual[each[0]]):
        edit_text(course, this, partial(with_value, section=f"assignments.{key}", key=name, literal=f'"{word}"'))
    if not (order.opens or order.closes):
        return order.deadline
    if is_the_first or not has_newcomers:
        give_test_times(course, actor, this, key, order.opens, order.closes)
        return order.deadline
    if (
        not (first := course.settings.rules(key).closes)
        or not order.closes
        or in_zone(order.closes, course.settings.zone) < first
    ):
        raise InputError(_("Others hold this assignment, and it would close for them too. Derive a test from it."))
    return order.closes


def _withdrawn_note(names: Sequence[str]) -> Text:
    return _("The assignment is withdrawn from {students}. Undo that to give it back to them.", students=tuple(names))


def _require_unchanged(held: Iterable[IssuedTask]) -> None:
    """An own assignment's file must not have changed, or it could not suit both earlier and new holders."""
    for task in held:
        if change := task.identity.change_in(assignment_of(task.identity)):
            raise InputError(_("Nothing was issued. {cause}", cause=change))


def _recipients(course: Course, order: Order, enrolment: Enrolment) -> dict[int, Student]:
    if order.class_list:
        if not enrolment.students:
            raise InputError(
                _("Nobody on the list can be given a task.{causes}", causes=lines(enrolment.told(*RowOutcome)[:20]))
            )
        return enrolment.students
    chosen = {
        number: each
        for number, each in students(course).items()
        if (number in order.students if order.students else order.group in ("", each.group))
    }
    if not chosen:
        raise InputError(_("Paste the class list, or choose its file."))
    return chosen


def _new_tasks(
    course: Course,
    order: Order,
    wishes: Mapping[int, Student],
    current: Mapping[int, IssuedTask],
    last: Mapping[int, IssuedTask],
    covered: Sequence[Identity],
    progress: Progress,
) -> list[IssuedTask]:
    """Nobody gets one of the `covered` tasks, whose solutions are released."""
    key, released = order.assignment.key, {each.variant for each in covered}

    def is_another(number: int, wish: str) -> bool:
        """A list does not take back a fresh task that was given in place of its variant."""
        held = [task.identity.variant for task in tasks(course, key, number)[number]]
        return wish not in ("", held[-1], *released, *(held if held[-1].startswith(PREFIX) else ()))

    newcomers = {
        number: student
        for number, student in wishes.items()
        if number not in current or (student.variant and is_another(number, student.variant))
    }
    if not newcomers:
        return []
    source = task_source(course, order.assignment, order.settings.get("guidance", ""))
    holders = [task.identity for number, task in current.items() if number not in newcomers]
    printed = {number: student for number, student in newcomers.items() if not order.fresh or student.variant}
    had, earlier = _in_earlier_courses(course, order, printed)
    chosen = source.allocated(printed, holders, {number: variants | released for number, variants in had.items()})
    chosen = {
        number: task
        for number, task in chosen.items()
        if task.variant not in released or not any(map(Identity.of(task).is_the_task, covered))
    }
    to_draw = [number for number in newcomers if number not in chosen]
    chosen |= source.drawn(course.id, to_draw, holders, list(chosen.values()), [*earlier, *covered], progress)
    used = file_names(course, order.assignment.key)
    return [
        IssuedTask(
            Identity.of(chosen[number], student=student, course=course.id, student_id=number),
            last[number].file_name if number in last else unused_name(file_stem(student), used),
        )
        for number, student in newcomers.items()
    ]


def _in_earlier_courses(
    course: Course, order: Order, wishes: Mapping[int, Student]
) -> tuple[dict[int, set[str]], list[Identity]]:
    """The variants that each student or a namesake had there, in any group; and all the tasks."""
    had: dict[object, set[str]] = {}
    issued = earlier_tasks(course, order.assignment.key)
    for folder in order.avoid:
        with Course(folder) as earlier:
            known = {number: each.details for number, each in people(earlier).items()}
            for number, history in tasks(earlier, order.assignment.key).items():
                issued += [course.assignments.with_file(task.identity) for task in history]
                for who in filter(None, (name_words(known[number].name), record_book_key(known[number].record_book))):
                    had.setdefault(who, set()).update(task.identity.variant for task in history)
    return {
        number: had.get(name_words(each.name), set()) | had.get(record_book_key(each.record_book), set())
        for number, each in wishes.items()
    }, issued


def print_handouts(
    course: Course, key: str, numbers: Sequence[int], on_paper: Sequence[int], say: Language, progress: Progress
) -> Issue:
    """Write these students' own files, and the PDF to print with the sheets of those `on_paper`."""
    with writing_files(course):
        with course.locked():  # New links are written to the disk together.
            left_behind = rename_handouts(course, key, numbers)
            held = tasks(course, key)
            handouts = [course_handout(course, held[number][-1], say) for number in numbers]
            printouts = _plan_printouts(course, key, on_paper, say)
        volumes = {course.folder / HANDOUTS / each.file: each.students & {*on_paper} for each in printouts}
        to_print, locked = write_handouts(handouts, volumes, progress)
        remove_handouts(left_behind)
        for each in printouts:
            note_printed(course, key, each, numbers)
    notes = [*locked, *unprintable_names(each.identity.student for each in handouts)]
    return Issue(handouts, to_print, notes, notes)


def _plan_printouts(course: Course, key: str, on_paper: Sequence[int], say: Language) -> list[Printout]:
    known = people(course)

    def label(numbers: set[int]) -> str:
        first, *others = printed = [known[number].details for number in numbers]
        joins_others = sum(known[each].details.group == first.group for each in ever_given(course, key)) > 1
        return first.name if joins_others and not others else ", ".join(sorted({each.group for each in printed} - {""}))

    printouts = add_printouts(course, key, on_paper, label)
    for each in printouts:
        note_language(course, f"{HANDOUTS}/{each.file}", say.code)
    return printouts


def _with_known_variant(student: Student, assignment: Assignment, roster: Path) -> Student:
    if not student.variant:
        return student
    variant = find_variant(student.variant, list(assignment.variants))
    if variant is None:
        raise InputError(
            _(
                "{file}: {student} has variant “{variant}”, but the variants of {assignment} are {valid}.",
                file=str(roster),
                student=student.name,
                variant=student.variant,
                assignment=assignment.key,
                valid=assignment.variant_list()[0],
            )
        )
    return replace(student, variant=variant)
