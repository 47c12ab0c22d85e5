"""Sends handouts, grades, comments and feedback to Moodle, and reads each grade back."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from hydrograde.issuing.handouts import Handout, course_handout, write_handout
from hydrograde.moodle import comment_html, draft_areas
from hydrograde.moodle.activity import Activity
from hydrograde.moodle.by_files.uploads import file_names
from hydrograde.moodle.by_files.worksheet_grades import who
from hydrograde.moodle.errors import Refused
from hydrograde.moodle.teachers_part import HIDDEN, their_files
from hydrograde.moodle.web_services import Feedback, Flags, Site
from hydrograde.moodle.what_to_send import Outgoing, dropped, same_grade
from hydrograde.results.files import feedback_pdf
from hydrograde.runtime.parallel import make_all
from hydrograde.runtime.progress import Progress, silently
from hydrograde.store.record.course import Course
from hydrograde.store.tables.channels import moodle
from hydrograde.store.tables.tasks import require_task
from solutions.records.results import Result
from templates.language import Language
from variants.messages import Text, _

# Uploads are paced, and what has been uploaded should not wait long to be saved.
GRADES_IN_A_CALL = 25
SLOWLY = _("Sending to Moodle, which takes the files of twelve students a minute")


@dataclass
class Delivered:
    handouts: int = 0
    grades: int = 0
    notes: list[Text] = field(default_factory=list)
    held: list[tuple[Text, str]] = field(default_factory=list)
    """Each cause with a student."""


class Delivery:
    def __init__(self, course: Course, site: Site, activity: Activity, say: Language) -> None:
        self._course, self._site, self._activity, self._say = course, site, activity, say
        self.done = Delivered()

    def send(self, outgoing: Sequence[Outgoing], progress: Progress) -> None:
        what = SLOWLY if len(outgoing) > draft_areas.MOST_IN_USE else _("Sending to Moodle")
        ready = []
        for each, files in progress(self._with_files(outgoing), what, len(outgoing)) if outgoing else ():
            try:
                ready.append(self._prepare(each, files))
            except Refused as error:
                self._tell(each, error.text)
            if len(ready) == GRADES_IN_A_CALL:
                self._save(ready)
                ready = []
        self._save(ready)

    def _with_files(self, outgoing: Sequence[Outgoing]) -> Iterator[tuple[Outgoing, dict[str, bytes]]]:
        for start in range(0, len(outgoing), GRADES_IN_A_CALL):
            batch = outgoing[start : start + GRADES_IN_A_CALL]
            made = list(make_all(_files, list(map(self._job, batch)), _("Writing feedback"), silently))
            yield from zip(batch, made, strict=True)

    def _job(self, each: Outgoing) -> tuple[Handout | None, Result | None, Language, bool]:
        last, before = each.last, each.before
        unchanged = last and (last.task, last.content) == (each.sent.task, each.sent.content)
        if not self._activity.returns_files or (unchanged and last and before and before.attempt == last.attempt):
            return None, None, self._say, False
        task = require_task(self._course, each.work.student, each.work.assignment)
        return course_handout(self._course, task, self._say), each.result, self._say, each.sent.revealed

    def _prepare(self, each: Outgoing, files: dict[str, bytes]) -> tuple[Outgoing, Feedback]:
        """New files replace all the old ones, so the handouts and the teacher's own go again with the feedback."""
        theirs, last, before, activity = "", each.last, each.before, self._activity
        sent = replace(each.sent, sizes=tuple(map(len, files.values()))) if files else each.sent
        may_be_theirs = before and (last is None or last.shared or last.modified != before.modified)
        if before and may_be_theirs and (activity.returns_comments or files):
            found = self._site.present_feedback(activity.id, each.user)
            if found is None and not (before.unsaved and last is None):
                raise Refused(HIDDEN)
            comment, present = found or ("", ())
            theirs = comment_html.without(comment, (*sent.paragraphs, *(last.paragraphs if last else ())))
            others = their_files(present, file_names(each.work.assignment), {*sent.sizes, *each.sent.sizes})
            files = {name: self._site.download(file) for name, file in others.items()} | files if files else {}
            sent = replace(sent, shared=bool(theirs or others))
        elif may_be_theirs:
            sent = replace(sent, shared=True)
        area = draft_areas.upload(self._course, self._site, files) if files else None
        comment = theirs + comment_html.as_html(sent.paragraphs)
        return replace(each, sent=sent), Feedback(each.user, sent.attempt, each.points, comment, draft_area=area)

    def _save(self, ready: Sequence[tuple[Outgoing, Feedback]]) -> None:
        # The uploads took time, in which the teacher may have graded someone.
        now = self._site.grades(self._activity.id) if ready else {}
        for each, _feedback in ready:
            if now.get(each.user) != each.before:
                self._tell(each, _("Their grade has just been changed in Moodle."))
        if not (ready := [(each, feedback) for each, feedback in ready if now.get(each.user) == each.before]):
            return
        flags = self._site.flags(self._activity.id) if self._activity.workflow else {}
        ready = [
            (each, replace(one, workflow_state=flags.get(one.user, Flags()).workflow_state)) for each, one in ready
        ]
        with self._course.locked():
            for each, _feedback in ready:
                moodle.save_sent(self._course, self._activity.id, each.user, each.last, pending=each.sent)
        saved = self._saved(ready)
        after = self._site.grades(self._activity.id)
        # A save that opens the next attempt is no longer listed.
        works = self._site.works(self._activity.id) if any(each.user not in after for each in saved) else {}
        with self._course.locked():
            for each in saved:
                there = after.get(each.user)
                reopened = each.user in works and works[each.user].attempt > each.sent.attempt
                if there is None and not each.is_a_mark and not reopened:
                    self._tell(each, _("Moodle has not kept it."))
                    continue
                kept = reopened or same_grade(there.points if there else None, each.sent.grade)
                lost = each.is_a_mark and not kept
                sent = replace(each.sent, modified=there.modified if there else 0, dropped=lost)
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
        self.done.held.append((cause, who(each.work)))


def _files(job: tuple[Handout | None, Result | None, Language, bool]) -> dict[str, bytes]:
    """The handouts are the very files that were issued."""
    handout, result, say, revealed = job
    if handout is None:
        return {}
    if not (handout.sheet.is_file() and handout.workbook.is_file()):
        write_handout(handout)
    sheet, workbook, feedback, writeup = file_names(handout.identity.assignment)
    files = {sheet: handout.sheet.read_bytes(), workbook: handout.workbook.read_bytes()}
    files |= {writeup: handout.writeup_docx()} if handout.writeup else {}
    return files | ({feedback: feedback_pdf(result, say, released=revealed)} if result else {})
