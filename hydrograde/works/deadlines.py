"""The instructor sets or clears a deadline: an assignment's, a group's or one student's. It takes effect at once."""

from collections.abc import Collection, Sequence
from datetime import UTC, datetime

from grader.reading.parsing.folding import fold
from hydrograde.course.actors import Actor
from hydrograde.course.settings.editing import with_value
from hydrograde.course.settings.reader import WrongSetting
from hydrograde.course.times import END_OF_DAY, in_zone, parse_moment, written
from hydrograde.marks.assessment import Assessment
from hydrograde.marks.deadlines import end_of
from hydrograde.marks.facts import Scope
from hydrograde.setup.edit_settings import edit_text
from hydrograde.store.assessing import Act
from hydrograde.store.record.course import Course
from hydrograde.store.tables.deadlines import Deadlines, add_deadline
from hydrograde.store.tables.history import add_event
from hydrograde.store.tables.releases import was_ever_released
from hydrograde.store.tables.students import people
from hydrograde.store.tables.tasks import present_holders
from hydrograde.store.transaction import act
from hydrograde.store.visible_students import person
from hydrograde.store.works import assessments_of
from variants.messages import InputError, Text, _, first_few


def set_deadline(
    course: Course,
    actor: Actor,
    key: str,
    time: str | datetime | None,
    *,
    group: str = "",
    student: int | None = None,
    seen: str | None = None,
) -> list[Text]:
    """None clears it. A bare date lasts to its end. Gives what was done, and what the instructor should know.

    `seen` is the student's own deadline, or else the assignment's, as the instructor's page had it.
    """
    actor.require_instructor()
    course.assignments.find(key)
    if group and student:
        raise InputError(_("A deadline is for a group or for a student, not for both."))
    typed, known = parse_moment(time, END_OF_DAY) if isinstance(time, str) else time, people(course)
    with act(course, actor, student=student) as this:
        if seen is not None:
            _require_unchanged(course, key, student, seen)
        if student:
            done = _for_a_student(course, actor, key, typed, person(course, actor, student).id)
        elif group:
            done = _for_a_group(course, actor, key, typed, group)
        else:
            done = _for_everyone(course, actor, this, key, typed)
    if not done:
        return []
    others = () if student or group else Deadlines(course, key).special()
    apart = [known[each.student].details.name if each.student in known else each.group for each in others]
    notes = [_("These keep their own deadlines: {whose}.", whose=first_few([*filter(None, apart)]))] * any(apart)
    if was_ever_released(course, key):
        named = (
            each
            for each in present_holders(course, key)
            if student in (None, each) and fold(group) in ("", fold(known[each].details.group))
        )
        reopened = (work for work in assessments_of(course, ((each, key) for each in named)) if work.can_hand_in)
        notes += fresh_task_offer(list(reopened))
    return [done, *notes]


def set_test(course: Course, actor: Actor, key: str, opens: str, closes: str) -> None:
    """An empty time clears it."""
    actor.require_instructor()
    times = parse_moment(opens, "00:00") if opens else None, parse_moment(closes, END_OF_DAY) if closes else None
    with act(course, actor) as this:
        give_test_times(course, actor, this, course.assignments.find(key).key, *times)


def give_test_times(
    course: Course, actor: Actor, this: Act, key: str, opens: datetime | None, closes: datetime | None
) -> None:
    """Within an act."""
    actor.require_instructor()

    def changed(text: str) -> str:
        for name, time in (("opens", opens), ("closes", closes)):
            text = with_value(text, f"assignments.{key}", name, _literal(time) if time else None)
        return text

    try:
        is_new = edit_text(course, this, changed)
    except WrongSetting as error:
        raise InputError(error.cause) from error
    if is_new:
        first, last = (written(each, course.settings.zone) if each else "–" for each in (opens, closes))
        told = _("The test opens: {opens}. It closes: {closes}.", opens=first, closes=last)
        add_event(course, actor, None, told, key)


def _require_unchanged(course: Course, key: str, student: int | None, seen: str) -> None:
    present = course.settings.rules(key).deadline
    if student:
        own = Deadlines(course, key).in_force(student)
        present = own.moment if own and own.scope is Scope.OWN else None
    if not _is_the_same(present, in_zone(parse_moment(seen), course.settings.zone) if seen else None):
        raise InputError(_("That was changed elsewhere meanwhile, so nothing was saved. Save again to replace it."))


def give_with_an_issue(
    course: Course,
    actor: Actor,
    this: Act,
    key: str,
    typed: datetime | None,
    *,
    group: str,
    new: Collection[int],
    named: Collection[int],
    holders: Collection[int],
    is_the_very_first: bool,
) -> list[Text]:
    """Within the act that gives the `new` their tasks. The `holders` had one before. Gives warnings."""
    actor.require_instructor()
    known, deadlines = people(course), Deadlines(course, key)
    if not typed:
        passed = (
            each
            for each in new
            if each not in holders and not is_the_very_first
            if (had := deadlines.in_force(each, own=False)) and had.moment and end_of(had.moment) <= datetime.now(UTC)
        )
        for student in (late := list(passed)):
            add_deadline(course, key, Scope.KEPT, None, student=student)
        names = first_few([known[each].details.name for each in late])
        return [_("These got the task after its deadline, so they have none yet: {students}.", students=names)] * bool(
            late
        )
    present = [each for each in holders if known[each].active]
    is_run_again = not new and {*present} <= {*named}
    if not holders or (is_run_again and not any(had and had.moment for had in map(deadlines.in_force, present))):
        if group:
            _for_a_group(course, actor, key, typed, group)
        else:
            _for_everyone(course, actor, this, key, typed)
        return []
    if not new:
        return [_("Nobody got a task, so the deadline is for nobody. Set it as a deadline, and not with an issue.")]
    moment, holding = in_zone(typed, course.settings.zone), {fold(known[each].details.group) for each in holders}
    groups = {fold(name): name for each in new if (name := known[each].details.group) and fold(name) not in holding}
    for name in groups.values():
        add_deadline(course, key, Scope.GROUP, moment, group=name)
        _tell(course, actor, key, name, moment)
    for student in (each for each in new if fold(known[each].details.group) not in groups):
        add_deadline(course, key, Scope.ISSUE, moment, student=student)
        _tell(course, actor, key, known[student].details.name, moment, student)
    return []


def _for_everyone(course: Course, actor: Actor, this: Act, key: str, typed: datetime | None) -> Text | None:
    moment = typed and in_zone(typed, course.settings.zone)
    if _is_the_same(course.settings.rules(key).deadline, moment):
        return None
    literal = _literal(typed) if typed else None
    edit_text(course, this, lambda text: with_value(text, f"assignments.{key}", "deadline", literal))
    return _tell(course, actor, key, _("everyone"), moment)


def _for_a_group(course: Course, actor: Actor, key: str, typed: datetime | None, wish: str) -> Text | None:
    moment, in_force = typed and in_zone(typed, course.settings.zone), Deadlines(course, key).of_groups()
    groups = {fold(each.details.group): each.details.group for each in people(course).values() if each.details.group}
    had = in_force.get(fold(wish))
    if not (group := groups.get(fold(wish)) or (had and had.group)):
        raise InputError(
            _("The course has no such group. Its groups: {valid}.", valid=tuple(sorted(groups.values())) or "–")
        )
    if _is_the_same(had.moment if had else None, moment):
        return None
    add_deadline(course, key, Scope.GROUP, moment, group=group)
    return _tell(course, actor, key, group, moment)


def _for_a_student(course: Course, actor: Actor, key: str, typed: datetime | None, student: int) -> Text | None:
    moment, had = typed and in_zone(typed, course.settings.zone), Deadlines(course, key).in_force(student)
    if had and had.moment and not moment and had.scope in (Scope.ISSUE, Scope.KEPT):
        add_deadline(course, key, Scope.ISSUE, None, student=student)
    elif _is_the_same(had.moment if had and had.scope is Scope.OWN else None, moment):
        return None
    else:
        add_deadline(course, key, Scope.OWN, moment, student=student)
    return _tell(course, actor, key, people(course)[student].details.name, moment, student)


def _is_the_same(first: datetime | None, second: datetime | None) -> bool:
    return end_of(first).timestamp() == end_of(second).timestamp() if first and second else first is second


def _tell(
    course: Course, actor: Actor, key: str, whose: Text | str, moment: datetime | None, student: int | None = None
) -> Text:
    done = _("The deadline for {whose} was cleared.", whose=whose)
    if moment:
        done = _("The deadline for {whose} is {time}.", whose=whose, time=written(moment, course.settings.zone))
    add_event(course, actor, student, done, key)
    return done


def _literal(moment: datetime) -> str:
    if moment.microsecond and not moment.tzinfo:
        return moment.date().isoformat() if moment.time().isoformat("milliseconds") == END_OF_DAY else str(moment)
    return moment.isoformat(sep=" ")


def fresh_task_offer(works: Sequence[Assessment]) -> list[Text]:
    """Offer a fresh task for those of these reopened works whose solutions have been shown."""
    names = first_few([work.task.identity.student.name for work in works if work.task.shown])
    offer = _(
        "The solutions of their task have been shown, so a new work may be copied from them and will go to review: "
        "{students}. You can give each a fresh task instead.",
        students=names,
    )
    return [offer] if names else []
