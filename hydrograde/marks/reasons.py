"""An assessment in words: why each thing is so, and each attempt's result as its readers get it."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from hydrograde.course.submission import Clock
from hydrograde.course.times import in_zone
from hydrograde.marks.assessment import (
    Assessment,
    Attempt,
    Doubt,
    Hold,
    Reservation,
    is_for_an_earlier_task,
    step_shares,
)
from hydrograde.marks.drawings import of_task, once_each
from hydrograde.marks.facts import Extent, Part
from hydrograde.marks.writeups import WriteUp, marks_of, parts_to_write, unmarked
from solutions.assignments import task_of
from solutions.records.results import PackedStepResults, Result
from solutions.records.scoring import by_hand
from solutions.records.step_results import Status, StepResult, Verdict
from solutions.records.writeups import UNSORTED, words_of
from variants.messages import Text, _

DOUBTS = {
    Doubt.AFTER_MANUAL_MARK: _("This attempt came after the instructor's manual mark, so a person will look at it."),
    Doubt.TWO_WORKBOOKS: _(
        "Two different workbooks came together, and nothing tells which is the last. The better one counts, and a "
        "person will look at them."
    ),
    Doubt.EXCLUDED: _(
        "Nothing shows that this attempt came before the solutions were shown, so it counts only if the instructor "
        "accepts it."
    ),
    Doubt.DRAWING: _("A drawing that earns points awaits the instructor's decision."),
    Doubt.HIDDEN_RESULT: _(
        "A drawing, a write-up or a defence came after the final manual mark, which leaves it out, so a person will "
        "look at it."
    ),
}
RESERVATIONS = {
    Reservation.DEFENCE: _("not defended yet"),
    Reservation.WRITEUP: _("the write-up is not marked yet"),
    Reservation.REVIEW: _("needs review"),
    Reservation.SENT_BACK: _("sent back"),
    Reservation.REGRADE: _("a regrade is due"),
    Reservation.MOODLE_TIME: _("awaits Moodle's time"),
}
HOLDS = {
    Hold.DRAWING: _("A drawing awaits your decision."),
    Hold.WRITEUP: _("The write-up awaits your marks."),
    Hold.REVIEW: _("The work awaits your review."),
    Hold.REGRADE: _("a regrade is due"),
    Hold.MOODLE_TIME: _("The work came in Moodle's zip, and has no time yet. Export with a worksheet that is newer."),
    Hold.NO_CHECKS: _("The student has used all their checks, so the verdicts wait for the deadline or the release."),
}
"""For the instructor."""
REGRADE_DUE = _(
    "The marking settings have changed since this was marked, so a regrade is due and the score may change."
)
CLOSED = _("The solutions have been released, so this assignment takes no more work here. Ask your instructor.")
TEST_CLOSED = _("The test is over, and takes no more work. What you had typed by then is handed in for you.")
AFTER_THE_TEST = _("This attempt came after the test had closed, so it counts only if the instructor accepts it.")
WOULD_LOWER = _(
    "This attempt would lower the mark, and only the sender's address shows whose it is, so it counts only if the "
    "instructor accepts it."
)
NOT_OPEN = _("The test has not opened yet, so its tasks are not sent.")
UNTOUCHED = _("The workbook has no answers in it.")


def why_in_review(work: Assessment, number: int = 0) -> list[Text]:
    """The reasons of the whole work and of all its attempts, or only of the attempt with that number."""
    told: list[Text] = []
    for attempt in (each for each in work.attempts.values() if number in (0, each.file.number)):
        result = attempt.file.result
        told += result.messages if result and Doubt.UNSURE in attempt.doubts else ()
        told += [_earlier_task(work)] * (Doubt.EARLIER_TASK in attempt.doubts)
        told += _doubts_of(work, attempt)
    return list(dict.fromkeys([*told, *(() if number else doubts_of_the_work(work))]))


def _doubts_of(work: Assessment, attempt: Attempt) -> list[Text]:
    is_late = work.test_closes and attempt.file.timed and attempt.file.sent > work.test_closes
    is_lower = work.rules.attempts == "last" and attempt.file.clock is Clock.MAIL_BY_ADDRESS
    words = DOUBTS | ({Doubt.EXCLUDED: AFTER_THE_TEST} if is_late else {})
    if attempt.file.clock is Clock.MAIL_FROM_A_STRANGER:
        words |= {
            Doubt.EXCLUDED: _(
                "This attempt came by mail from {address}, which is not the student's address, so it counts only if "
                "the instructor accepts it.",
                address=attempt.file.sender,
            )
        }
    elif (
        is_lower and not is_late and not any(each.shown and each.shown < attempt.file.sent for each in work.facts.tasks)
    ):
        words |= {Doubt.EXCLUDED: WOULD_LOWER}
    return [words[each] for each in attempt.doubts if each in words]


def doubts_of_the_work(work: Assessment) -> Iterator[Text]:
    yield from (DOUBTS[each] for each in (Doubt.DRAWING, Doubt.HIDDEN_RESULT) if each in work.doubts)
    if Doubt.EARLIER_RULES in work.doubts:
        yield _(
            "An earlier version of the program gave the mark {earlier}, and today's rules give {today}. The earlier "
            "one stands until the instructor has looked.",
            earlier=or_dash(work.mark),
            today=or_dash(work.by_rules),
        )


def why_sent_back(work: Assessment) -> Text | None:
    if not work.owed:
        return None
    asked, time = {each.asks for each in work.owed}, in_zone(max(each.until for each in work.owed), work.rules.zone)
    if asked == {Part.DRAWING}:
        return _("The drawing was sent back, to be corrected and handed in again by {time}.", time=time)
    if asked == {Part.WRITEUP}:
        return _("The write-up was sent back, to be corrected and handed in again by {time}.", time=time)
    return _("The work was sent back, to be corrected and handed in again by {time}.", time=time)


def why_closed(work: Assessment) -> Text | None:
    return None if work.can_hand_in else TEST_CLOSED if work.test_closes else CLOSED


def why_no_solutions(work: Assessment) -> Text | None:
    """Once they are released."""
    if work.sees_solutions() or not work.task.release:
        return None
    if work.can_hand_in:
        return _(
            "Handing in closes after {time}. The solutions follow.",
            time=in_zone(
                max(filter(None, (work.test_closes or work.due, *(each.until for each in work.owed)))), work.rules.zone
            ),
        )
    return _("The solutions wait until another student with the same task can no longer hand in.")


def result_of(work: Assessment, number: int, *, commented: bool = True, counts_note: Text | None = None) -> Result:
    """A marked file's result with its penalty, its manual marks and its drawings, and whether it counts.

    If it is to be `commented`, the instructor's comments are its first messages, with any call for a correction.
    `counts_note` replaces the words that say so of one among several.
    """
    attempt = work.attempts[number]
    result = attempt.file.result
    assert result is not None
    if not attempt.file.student or not result.identity:
        return result
    counts = attempt is work.counted
    said = [*(each.told for each in work.facts.comments), why_sent_back(work)] if commented else []
    doubts = [*_doubts_of(work, attempt), *doubts_of_the_work(work)]
    in_review = bool(attempt.doubts) or (counts and any(doubts_of_the_work(work)))
    notes = [
        *(doubts if in_review else ()),
        *result.messages,
        *[_earlier_task(work)] * is_for_an_earlier_task(attempt.file, work.facts),
        *_on_its_score(work, attempt, result),
        *_on_whether_it_counts(work, attempt, counts_note),
        *_on_the_mark(work, attempt),
    ]
    return replace(
        result,
        identity=replace(result.identity, head=work.letterhead),
        status=Status.REVIEW if in_review else Status.GRADED,
        score=work.mark if counts else attempt.mark,
        step_results=_with_manual_steps(result, step_shares(work.facts)),
        messages=(*filter(None, said), *dict.fromkeys(notes)),
        counts=counts,
        sent_back=bool(work.owed) and (counts or not work.counted),
        sketches=tuple(each.sketch for each in once_each(of_task(work.facts.drawings, result.identity))),
    )


def or_dash(score: float | None) -> float | str:
    return "–" if score is None else score


def _earlier_task(work: Assessment) -> Text:
    variant = work.task.identity.variant
    return _("This is the student's earlier task. The present one is variant {variant}.", variant=variant)


def _on_its_score(work: Assessment, attempt: Attempt, result: Result) -> Iterator[Text]:
    counts = attempt is work.counted
    if (penalty := work.rules.penalty(attempt.days_late)) and not (counts and work.set_by_hand):
        yield _("It was sent after the deadline, which costs {share} % of its score.", share=100 * penalty)
    numbers: dict[str, int] = {}
    if result.identity and result.step_results and step_shares(work.facts):
        method = task_of(result.identity).method
        numbers = {name: method.numbers[key] for key, step in method.steps.items() for name in (key, step.row)}
    for each in work.facts.manual:
        if each.extent is Extent.STEP:
            yield _(
                "The instructor gave step {step} {score} % of its points: {reason}",
                step=numbers.get(each.step, each.step),
                score=each.score,
                reason=each.reason,
            )
        elif counts and each.extent is Extent.FINAL:
            yield _("The instructor set the mark to {score}: {reason}", score=each.score, reason=each.reason)
        elif counts:
            yield _("The instructor gave the workbook {score}: {reason}", score=each.score, reason=each.reason)
    was_doubtful = result.status is Status.REVIEW or is_for_an_earlier_task(attempt.file, work.facts)
    if was_doubtful and attempt.file.reviewed:
        yield _("The instructor has looked at this work.")
    if attempt.file.outdated:
        yield REGRADE_DUE
    if counts and Reservation.MOODLE_TIME in work.reservations:
        yield _("Its time in Moodle is not known yet, so the score may change.")


def _on_whether_it_counts(work: Assessment, attempt: Attempt, counts_note: Text | None) -> Iterator[Text]:
    file = attempt.file
    if file.is_void:
        yield _("This attempt is void: {reason}", reason=file.void_reason)
    elif file.is_blank:
        yield UNTOUCHED
    elif attempt.excluded:
        if Doubt.EXCLUDED not in attempt.doubts:
            yield _("This attempt does not count, since the instructor has not accepted it.")
    elif attempt is not work.counted:
        if work.counted:
            yield _("This file does not count: another of the student's attempts does.")
    elif len(work.facts.attempts) > 1:
        yield counts_note or _("Of the student's attempts, this one counts.")


def _on_the_mark(work: Assessment, attempt: Attempt) -> Iterator[Text]:
    counts, facts = attempt is work.counted, work.facts
    workbook = facts.manual_mark(Extent.WORKBOOK) if counts else None
    if counts and work.set_by_hand and attempt.mark not in (None, work.mark):
        yield _("By its answers alone it scores {score}.", score=attempt.mark)
    if counts and facts.earlier and facts.earlier.accepted:
        yield _("The instructor has kept the mark that an earlier version of the program gave.")
    elif attempt.score is not None and not (counts and facts.manual_mark(Extent.FINAL)):
        yield from attempt.shares.account(workbook.score if workbook else attempt.score)
    if counts and work.points is not None:
        yield _("That is {earned} of the assignment's {points} points.", earned=work.points, points=work.rules.points)
    yield from on_written_parts(work) if counts else ()
    if counts and facts.defence:
        yield _("Defence: {score} out of 100.", score=facts.defence.score)
    if counts and facts.drawings and all(each.sketch.problem and not each.sketch.decision for each in facts.drawings):
        yield _("The drawing could not be judged. {cause}", cause=facts.drawings[-1].sketch.problem)


def causes_for_review(work: Assessment) -> dict[int, list[Text]]:
    """By file. Those of the whole work go with its last doubtful attempt, or the one that counts, or else with 0."""
    causes = {number: list(why_in_review(work, number)) for number, each in work.attempts.items() if each.doubts}
    if whole := list(doubts_of_the_work(work)):
        causes.setdefault(next(reversed(causes), work.counted.file.number if work.counted else 0), []).extend(whole)
    return causes


def on_written_parts(work: Assessment) -> Iterator[Text]:
    facts, identity = work.facts, work.written_task
    for key, part in parts_to_write(identity).items() if facts.part_marks else ():
        for each in marks_of(key, facts.part_marks, identity)[-1:]:
            yield _(
                "The write-up, “{part}”: {score} %. {comment}", part=part.title, score=each.score, comment=each.comment
            )
    if unmarked(facts.writeups, facts.part_marks, identity):
        yield _("The write-up is handed in, and awaits the instructor's marks.")
    elif work.shares.writeup and not facts.part_marks and not work.set_by_hand:
        yield _("No write-up has been handed in yet.")


def on_a_writeup(writeup: WriteUp) -> Iterator[Text]:
    """For its receipt."""
    manuscript, parts = writeup.manuscript, parts_to_write(writeup.identity)
    if manuscript.is_blank:
        yield _("Nothing is written in this file, so no write-up is handed in. Write under its headings, and save it.")
        return
    yield _("The write-up is handed in.")
    if manuscript.is_anothers:
        yield _("The file was issued to another student.")
    if not words_of(manuscript.on(UNSORTED)) and manuscript.on(UNSORTED):
        yield _("A photo is added to your earlier pages. A Word file replaces the parts that are written in it.")
    elif lost := tuple(part.title for key, part in parts.items() if key not in manuscript.parts):
        yield _("These headings were not found, so the instructor will see the whole file: {parts}.", parts=lost)
    if empty := tuple(part.title for key, part in parts.items() if not manuscript.on(key)):
        yield _("These parts are empty: {parts}.", parts=empty)


def _with_manual_steps(result: Result, shares: Mapping[str, float]) -> Mapping[str, StepResult]:
    """Each step shows the points that it has now, and a step that has lost some is not called right."""
    if not shares or not result.identity or not result.step_results:
        return result.step_results
    method = task_of(result.identity).method
    marks = by_hand(result.step_results, method, shares)
    for key, step in method.steps.items():
        share, mark = shares.get(key, shares.get(step.row)), marks[key]
        if share is not None and share < 1 and mark.verdict in (Verdict.CORRECT, Verdict.CARRIED):
            hint = _("The instructor gave this step {score} % of its points.", score=100 * share)
            marks[key] = mark._replace(verdict=Verdict.WRONG, hint=hint, origins=())
    return PackedStepResults(marks)


def about_the_latest(work: Assessment) -> list[Text]:
    """Why the last hand-in is no attempt. A report or a photo beside a workbook is no fault."""
    latest = [each for each in work.facts.files if each.sent == work.facts.files[-1].sent]
    if any(each.is_an_attempt for each in latest):
        return []
    rejected = [each.result for each in latest if each.result and each.result.status is Status.REJECTED]
    told = [message for result in rejected[:3] for message in result.messages]
    told += [UNTOUCHED] * any(each.is_blank and not each.is_void for each in latest)
    voided = (each for each in latest[:1] if each.is_void)
    return told + [_("Your latest file does not count: {reason}", reason=each.void_reason) for each in voided]
