"""A person marks one written part for a class, student after student."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from generator.writeups.model_answers import model_answer
from grader.judging.accuracy_verdicts import judge_for
from grader.writeups.sorting import nearly_equal
from hydrograde.course.actors import Actor
from hydrograde.marks.assessment import Assessment
from hydrograde.marks.writeups import PartMark, answer_to, marks_of, parts_to_write, unmarked
from hydrograde.review.deciding import checked_text, deciding
from hydrograde.store.record.course import Course
from hydrograde.store.standings import standings
from hydrograde.store.tables.history import add_event, work_version
from hydrograde.store.tables.students import details_of
from hydrograde.store.tables.tasks import first_task, issued_assignments, present_holders
from hydrograde.store.tables.writeups import add_part_mark, comments_used, texts_on, writers
from hydrograde.store.visible_students import SOMEONE_ELSE, VisibleStudents
from hydrograde.store.works import assessment
from hydrograde.works.one_work import task_of_student
from hydrograde.writeups.showing import Piece, pieces_on
from solutions.assignments import task_of
from solutions.figures.schemes import Scheme
from solutions.model.solver import Solution
from solutions.model.steps import Written
from solutions.records.identity import Identity
from solutions.records.writeups import PAGE, words_of
from templates.language import Language, in_every_language
from variants.messages import InputError, Text, _

COMMENTS_OFFERED, TWINS_NAMED = 9, 5


@dataclass(frozen=True)
class Pile:
    """The students who have a write-up, in the order of issue, and those of them whose part is not marked."""

    students: list[int]
    waiting: list[int]


@dataclass(frozen=True)
class Screen:
    work: Assessment
    identity: Identity
    part: Written
    pieces: list[Piece]
    model: str
    scheme: Scheme | None
    mark: PartMark | None
    is_marked: bool
    """The mark is of the answer that is shown, and not of an earlier version."""
    notes: list[Text]
    comments: list[str]
    version: str


def assess(
    course: Course,
    actor: Actor,
    student: int,
    key: str,
    part: str,
    score: float | None,
    comment: str = "",
    seen: str = "",
) -> float | None:
    """`score` is in per cent of the part, and None takes its mark back. Gives the student's mark."""
    actor.require_staff()
    if score is not None and not 0 <= score <= 100:
        raise InputError(_("The score of a written part is a number from 0 to 100."))
    comment = comment.strip() and checked_text(comment, _("A comment needs a text."))
    with deciding(course, actor, student, key, seen) as work:
        identity, facts = work.written_task, work.facts
        found = find_part(identity, part)
        answer, before = answer_to(found.key, facts.writeups, identity), marks_of(found.key, facts.part_marks, identity)
        number = answer.number if answer else 0
        last = (before[-1].score, before[-1].comment, before[-1].writeup) if before else (None, "", number)
        if (score, comment, number) != last:
            add_part_mark(course, student, key, identity.variant, found.key, score, comment, number)
            told = _("The write-up, “{part}”: {score} %. {comment}", part=found.title, score=score, comment=comment)
            back = _("The mark of the written part “{part}” was taken back.", part=found.title)
            add_event(course, actor, student, back if score is None else told, key)
    return assessment(course, student, key).mark


def find_part(identity: Identity, typed: str) -> Written:
    """By its key or its number."""
    parts = parts_to_write(identity)
    if not parts:
        raise InputError(_("This task has no written parts."))
    if found := parts.get(typed) or {str(number): each for number, each in enumerate(parts.values(), 1)}.get(typed):
        return found
    raise InputError(_("There is no written part “{part}”. The parts: {valid}.", part=typed, valid=tuple(parts)))


def parts_of_the_class(course: Course, actor: Actor, key: str) -> Mapping[str, Written]:
    actor.require_staff()
    first = first_task(course, key)
    return parts_to_write(first) if first else {}


def piles(course: Course, actor: Actor, key: str) -> dict[str, Pile]:
    """By the part's key. A part that was left empty waits for nobody."""
    visible, written, found = VisibleStudents(course, actor), writers(course, key), standings(course, key)
    students = [
        each for each in present_holders(course, key) if each in written and each in found and visible.has(each)
    ]
    return {
        part: Pile(students, [each for each in students if part in found[each].unmarked_parts])
        for part in parts_of_the_class(course, actor, key)
    }


def count_waiting(course: Course, actor: Actor, key: str = "") -> dict[str, int]:
    """By assignment, how many students have a part that awaits a mark."""
    actor.require_staff()
    keys = (each for each in issued_assignments(course) if key in ("", each) and writers(course, each))
    waiting = {it: {each for pile in piles(course, actor, it).values() for each in pile.waiting} for it in keys}
    return {each: len(students) for each, students in waiting.items() if students}


def waiting_notes(course: Course, actor: Actor, key: str = "") -> list[Text]:
    count = sum(count_waiting(course, actor, key).values())
    return [_("Write-ups that await your marks: {count}.", count=count)] if count else []


def screen(course: Course, actor: Actor, student: int, key: str, typed: str, say: Language) -> Screen:
    task_of_student(course, actor, student, key)
    work, visible = assessment(course, student, key), VisibleStudents(course, actor)
    identity, facts = work.written_task, work.facts
    part, task = find_part(identity, typed), task_of(identity).whole
    value_of, pieces = _values(work, identity), pieces_on(part.key, facts.writeups, identity)
    used = Counter(text for whose, text in comments_used(course, key, part.key) if visible.has(whose))
    return Screen(
        work,
        identity,
        part,
        pieces,
        model_answer(task, part, value_of, say),
        part.scheme.apply(Solution(task)) if part.scheme else None,
        next(reversed(marks_of(part.key, facts.part_marks, identity)), None),
        part.key not in unmarked(facts.writeups, facts.part_marks, identity),
        [*_notes(work, identity, part.key), *_twins(course, visible, student, key, part)],
        [text for text, _count in used.most_common(COMMENTS_OFFERED)],
        work_version(course, student, key),
    )


def _values(work: Assessment, identity: Identity) -> Callable[[str], Any]:
    """What faultless work gives with the student's own choices and readings."""
    results = [each.result for each in work.facts.attempts if each.result and each.result.step_results]
    results += filter(None, [work.counted.file.result if work.counted else None])
    own = [each for each in results if each.identity and each.identity.is_the_task(identity)]
    entries = {key: each.entry for key, each in own[-1].step_results.items()} if own else {}
    (judge := judge_for(task_of(identity), entries, identity.marking)).step_results()
    return judge.sound.reader()


def _notes(work: Assessment, identity: Identity, part: str) -> list[Text]:
    facts = work.facts
    answer, task = answer_to(part, facts.writeups, identity), facts.task(identity)
    is_typed = bool(answer and words_of(answer.manuscript.on(part)))
    is_sorted = bool(answer and part in answer.manuscript.parts)
    notes = {
        _("No write-up has been handed in. You can still mark one that you have on paper."): not facts.writeups,
        _("This part is untouched."): facts.writeups and not answer,
        _("Nothing is typed in this part, so look at the page."): is_sorted
        and not is_typed
        and PAGE in str(answer and answer.manuscript.on(part)),
        _("The part's heading was not found, so the whole file is shown."): is_typed and not is_sorted,
        _("The file was issued to another student."): answer and answer.manuscript.is_anothers,
        _("It came after the solutions had been shown to the student."): answer
        and task
        and task.shown
        and answer.sent > task.shown,
        _("The student has sent a newer version since this part was marked."): marks_of(
            part, facts.part_marks, identity
        )
        and part in unmarked(facts.writeups, facts.part_marks, identity),
        _("No workbook has come yet, so the model answer has the reference's numbers."): not facts.attempts,
    }
    return [note for note, applies in notes.items() if applies]


def _twins(course: Course, visible: VisibleStudents, student: int, key: str, part: Written) -> list[Text]:
    texts = texts_on(course, key, part.key)
    own = texts.pop(student, "")
    labels = " ".join(it for each in (*part.rows, *part.columns) for it in in_every_language(each))
    twins = [other for other, text in texts.items() if own and nearly_equal(own, text, labels)][:TWINS_NAMED]
    names = tuple(
        who.name if visible.has(each) and (who := details_of(course, each)) else SOMEONE_ELSE for each in twins
    )
    return [_("This text is nearly the same as that of: {students}.", students=names)] * bool(names)
