"""Sends handouts, grades, comments and feedback to Moodle, and reads each grade back."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from hydrograde.issuing.handouts import Handout, course_handout, write_handout
from hydrograde.moodle import comment_html
from hydrograde.moodle.by_files.uploads import file_names
from hydrograde.moodle.by_files.worksheet_grades import who
from hydrograde.moodle.errors import Refused
from hydrograde.moodle.web_services import Activity, Feedback, Flags, Site
from hydrograde.moodle.what_to_send import Outgoing, dropped, same_grade
from hydrograde.results.files import feedback_pdf
from hydrograde.runtime.parallel import make_all
from hydrograde.runtime.progress import Progress, silently
from hydrograde.store.record.course import Course
from hydrograde.store.tables import moodle
from hydrograde.store.tables.tasks import require_task
from solutions.records.results import Result
from templates.language import Language
from variants.messages import Text, _

# PHP takes a thousand fields in a request, and a grade has eight.
GRADES_IN_A_CALL = 100


@dataclass
class Delivered:
    handouts: int = 0
    grades: int = 0
    notes: list[Text] = field(default_factory=list)


class Delivery:
    def __init__(
        self, course: Course, site: Site, activity: Activity, flags: Mapping[int, Flags], say: Language
    ) -> None:
        self._course, self._site, self._activity, self._flags, self._say = course, site, activity, flags, say
        self.done = Delivered()

    def send(self, outgoing: Sequence[Outgoing], progress: Progress) -> None:
        for start in range(0, len(outgoing), GRADES_IN_A_CALL):
            batch = outgoing[start : start + GRADES_IN_A_CALL]
            ready = []
            made = make_all(_files, list(map(self._job, batch)), _("Writing feedback"), silently)
            for each, files in progress(zip(batch, made, strict=True), _("Sending to Moodle"), len(batch)):
                try:
                    ready.append(self._prepare(each, files))
                except Refused as error:
                    self._tell(each, error.text)
            self._save(ready)

    def _job(self, each: Outgoing) -> tuple[Handout | None, Result | None, Language, bool]:
        last, before = each.last, each.before
        unchanged = last and (last.task, last.content) == (each.sent.task, each.sent.content)
        if not self._activity.returns_files or (unchanged and last and before and before.attempt == last.attempt):
            return None, None, self._say, False
        task = require_task(self._course, each.work.student, each.work.assignment)
        return course_handout(self._course, task, self._say), each.result, self._say, each.sent.revealed

    def _prepare(self, each: Outgoing, files: dict[str, bytes]) -> tuple[Outgoing, Feedback]:
        """New files replace all the old ones, so the handouts and the teacher's own go again with the feedback."""
        theirs, last, before = "", each.last, each.before
        if before and (last is None or last.shared or last.modified != before.modified):
            try:
                comment, present = self._site.present_feedback(self._activity.id, each.user)
            except Refused:
                if before.points is not None and not each.is_a_mark:
                    raise
                comment, present = "", ()
            theirs = comment_html.without(comment, (*each.sent.paragraphs, *(last.paragraphs if last else ())))
            others = [file for file in present if file.name not in file_names(each.work.assignment)]
            files = {file.name: self._site.download(file) for file in others} | files if files else {}
            each = replace(each, sent=replace(each.sent, shared=bool(theirs or others)))
        state = self._flags.get(each.user, Flags()).workflow_state
        area = self._site.upload(files) if files else None
        return each, Feedback(each.user, each.points, theirs + comment_html.as_html(each.sent.paragraphs), state, area)

    def _save(self, ready: Sequence[tuple[Outgoing, Feedback]]) -> None:
        # The uploads took time, in which the teacher may have graded someone.
        now = self._site.grades(self._activity.id) if ready else {}
        for each, _feedback in ready:
            if now.get(each.user) != each.before:
                self._tell(each, _("Their grade has just been changed in Moodle."))
        if not (ready := [(each, feedback) for each, feedback in ready if now.get(each.user) == each.before]):
            return
        with self._course.locked():
            for each, _feedback in ready:
                moodle.save_sent(self._course, self._activity.id, each.user, each.last, pending=each.sent)
        saved = self._saved(ready)
        after = self._site.grades(self._activity.id)
        with self._course.locked():
            for each in saved:
                there = after.get(each.user)
                if there is None and not each.is_a_mark:
                    self._tell(each, _("Moodle has not kept it."))
                    continue
                lost = each.is_a_mark and not same_grade(there.points if there else None, each.sent.grade)
                attempt, modified = (there.attempt, there.modified) if there else (0, 0)
                sent = replace(each.sent, attempt=attempt, modified=modified, dropped=lost)
                moodle.save_sent(self._course, self._activity.id, each.user, sent)
                self.done.handouts += each.is_first_of_its_task
                self.done.grades += each.is_a_mark and not lost
                self.done.notes += [dropped(each.work, each.sent.grade)] if lost else []

    def _saved(self, ready: Sequence[tuple[Outgoing, Feedback]]) -> list[Outgoing]:
        """One student whom Moodle refuses stops nobody else."""
        try:
            self._site.save(self._activity.id, [feedback for _each, feedback in ready])
        except Refused as error:
            if len(ready) > 1 and error.code in ("dmlwriteexception", "invalidparameter"):
                half = len(ready) // 2
                return self._saved(ready[:half]) + self._saved(ready[half:])
            if len(ready) > 1:
                raise
            self._tell(ready[0][0], error.text)
            return []
        return [each for each, _feedback in ready]

    def _tell(self, each: Outgoing, cause: Text) -> None:
        self.done.notes.append(_("{student}: nothing was sent. {cause}", student=who(each.work), cause=cause))


def _files(job: tuple[Handout | None, Result | None, Language, bool]) -> dict[str, bytes]:
    """The handouts are the very files that were issued."""
    handout, result, say, revealed = job
    if handout is None:
        return {}
    if not (handout.sheet.is_file() and handout.workbook.is_file()):
        write_handout(handout)
    sheet, workbook, feedback = file_names(handout.identity.assignment)
    files = {sheet: handout.sheet.read_bytes(), workbook: handout.workbook.read_bytes()}
    return files | ({feedback: feedback_pdf(result, say, released=revealed)} if result else {})
