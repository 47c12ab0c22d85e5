"""The answer to a student's letter: a receipt, or verdicts. It tells only what their own page would."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from generator.feedback.lessons import lessons
from generator.formulas.notation import plain
from hydrograde.course.actors import Actor, NotFound
from hydrograde.course.times import in_zone
from hydrograde.mail.letters import Letter
from hydrograde.marks.reasons import on_a_writeup
from hydrograde.results.files import feedback_pdf
from hydrograde.store.record.course import Course
from hydrograde.store.tables.channels.mail import Outcome, Taken
from hydrograde.store.tables.drawings import drawings_in
from hydrograde.store.tables.submissions import stored_submission
from hydrograde.store.tables.writeups import writeups_in
from hydrograde.works.own_work import OwnWork, own_work
from solutions.assignments import task_of
from solutions.records.results import Result
from solutions.records.step_results import Status
from templates.language import Language
from variants.messages import Text, _
from variants.students import Student

LESSONS_TOLD = 5
NO_HAND_IN = _("A check does not hand your work in.")
ONLY_A_CHECK = _(
    "This was a check, so your work is not handed in. To hand it in, reply with it again, without the word “check”."
)


def answer_to(course: Course, taken: Taken, student: Student, say: Language) -> Letter:
    answer = _Answer(course, taken, say)
    paragraphs = [_("Your letter arrived at {time}.", time=in_zone(taken.received, course.settings.zone)), *taken.notes]
    paragraphs += [each for number in taken.files for each in answer.on_a_file(number)]
    paragraphs += [each for key, number in taken.checks for each in answer.on_a_check(key, number)]
    kind = "answer" if taken.files or taken.checks else "advice"
    title = course.assignments.title(taken.assignment) if taken.assignment else ""
    # A reply keeps the subject, so it must not say “check”.
    subject = _("Your letter: {assignment}", assignment=title) if title else _("Your letter")
    closing = [ONLY_A_CHECK] * (taken.status is Outcome.CHECKED)
    return Letter(
        taken.student,
        student,
        kind,
        taken.assignment,
        subject,
        [*closing, *paragraphs],
        answer.files,
        [taken.number],
        title,
        answers=(taken.number, taken.message_id),
    )


class _Answer:
    def __init__(self, course: Course, taken: Taken, say: Language) -> None:
        self._course, self._student, self._say, self._number = course, taken.student, say, taken.number
        self.files: dict[str, Callable[[], bytes]] = {}

    def on_a_file(self, number: int) -> Iterator[Text]:
        file = stored_submission(self._course, number)
        yield _("Receipt № {number}: {file}", number=number, file=file.name)
        own = self._own(file.assignment or file.claim.assignment)
        attempt = next((each for each in own.attempts if each.submission.number == number), None) if own else None
        if own and attempt and file.is_an_attempt:
            yield _("Your work is handed in.")
            yield from [_("Your instructor will look at this work, so the score may change.")] * attempt.will_be_seen
            if attempt.result:
                yield from self._verdicts(own, attempt.result)
            else:
                yield _("No check was left for these answers, so their verdicts are not shown yet.")
                yield _("Answers read: {count} of {total}.", count=attempt.filled[0], total=attempt.filled[1])
                yield from attempt.unreadable
            if own.work.mark is not None:
                yield _("Your mark: {score} out of 100", score=own.work.mark)
            yield (
                _("Your best attempt counts.") if own.work.rules.attempts == "best" else _("Your last attempt counts.")
            )
        elif file.is_blank:
            yield _(
                "The workbook has no answers in it, so it is no attempt. Fill it in, save it, and hand it in again."
            )
        elif file.result and file.result.status is Status.REJECTED:
            yield from file.result.messages
            yield _("The file is stored, but it could not be marked and earns nothing. Mend it, and hand it in again.")
        else:
            written = [each for each in writeups_in(self._course, number) if each.identity.student_id == self._student]
            yield from on_a_writeup(written[0]) if written else [_("The file is stored.")]
        for sketch in (each.sketch for each in drawings_in(self._course, number)):
            yield sketch.problem or _("Your drawing is handed in.")

    def on_a_check(self, key: str, number: int) -> Iterator[Text]:
        if own := self._own(key):
            result = own.check(number).result
            yield from self._verdicts(own, replace(result, messages=(NO_HAND_IN, *result.messages)))
            yield _("Checks left: {count}.", count=own.work.checks_left)

    def _verdicts(self, own: OwnWork, result: Result) -> Iterator[Text]:
        say, released = self._say, own.reveals(result)
        if result.score is not None:
            yield _("Score: {score} out of 100", score=result.score)
        yield from result.messages
        if not (result.identity and result.step_results):
            return
        taught = lessons(task_of(result.identity), result, say, released=released)
        for each in taught.lost_steps[:LESSONS_TOLD]:
            told = "\n".join((" ".join(each.causes), *map(plain, each.working)))
            yield _(
                "Step {number}, {step}, loses {points}. {cause}",
                number=each.number,
                step=plain(each.name),
                points=each.lost,
                cause=told,
            )
        if taught.lost_for_accuracy:
            yield _("Points lost for accuracy: {points}.", points=taught.lost_for_accuracy)
        name = f"{say(_('Feedback'))} {result.identity.assignment} {self._number}-{len(self.files) + 1}.pdf"
        self.files[name] = partial(feedback_pdf, result, say, released=released)
        yield _("The attached feedback shows every step.")

    def _own(self, key: str) -> OwnWork | None:
        try:
            return own_work(self._course, Actor(self._student), key)
        except NotFound:
            return None
