"""An assignment in Moodle, and what its settings mean for us."""

from collections.abc import Iterator
from dataclasses import dataclass

from hydrograde.handing_in.task_on_record import TEAM_SUBMISSIONS
from hydrograde.moodle.by_files.worksheet_grades import WORKFLOW
from variants.messages import Text, _

RUBRIC = _(
    "Moodle works the grade out from a rubric or a marking guide, so we send none. To have ours sent, set “Grading "
    "method” to “Simple direct grading”."
)
MARKERS = _("Moodle works the grade out from those of several markers, so we send none. To have ours sent, set one.")


@dataclass(frozen=True)
class Activity:
    """`page` is the number in its page's address. The `deadline` is the one that the teacher has.

    `most_attempts` is -1 for no limit. `pass_grade` is None where the site does not tell it.
    """

    id: int
    page: int
    name: str
    course_id: int
    course_name: str
    deadline: int
    maximum: float
    team: bool
    workflow: bool
    takes_files: bool
    returns_files: bool
    returns_comments: bool
    reopening: str = "none"
    most_attempts: int = 1
    blind: bool = False
    markers: int = 1
    deducts_for_lateness: bool = False
    rubric: bool = False
    pass_grade: float | None = None

    def reopens(self, attempt: int, points: float | None) -> bool:
        """Whether a save may end this attempt, which counts from 0, and start the next."""
        if 0 < self.most_attempts <= attempt + 1:
            return False
        fails = points is not None and (self.pass_grade is None or points < self.pass_grade)
        return self.reopening == "automatic" or (self.reopening == "untilpass" and fails)

    @property
    def obstacle(self) -> Text | None:
        if self.team:
            return TEAM_SUBMISSIONS
        if self.maximum <= 0:
            return _("In Moodle, set this assignment's grade type to points.")
        if not self.takes_files:
            return _("In Moodle, turn on “File submissions” for this assignment.")
        return None

    @property
    def takes_no_grade(self) -> Text | None:
        return RUBRIC if self.rubric else MARKERS if self.markers > 1 else None

    @property
    def warnings(self) -> Iterator[Text]:
        """What keeps students from getting something. It is said at every sync."""
        if not self.returns_files:
            yield _("Students get no sheet, workbook or feedback PDF until you turn on “Feedback files” in Moodle.")
        if not self.returns_comments:
            yield _("Students get no comment until you turn on “Feedback comments” in Moodle.")
        if self.workflow:
            yield WORKFLOW

    @property
    def meanings(self) -> Iterator[Text]:
        """What is said once, before anything is sent."""
        yield from self.warnings
        if self.workflow:
            yield _(
                "Once a student is released, as they must be to see their task, every later grade reaches them at once."
            )
        if self.takes_no_grade:
            yield self.takes_no_grade
        if self.blind:
            yield _(
                "Submissions are anonymous in Moodle, so our grades reach its gradebook only once you reveal the "
                "students' identities. Here you see their names."
            )
        if self.reopens(0, None):
            yield _(
                "“Grant attempts” is “Automatically”, so Moodle would spend an attempt on a student's task. No tasks "
                "are sent until you set it to “Manually” or “Automatically until pass”."
            )
        elif self.reopens(0, 0):
            yield _("A failing grade opens the student's next attempt. Nothing else of ours does.")
        if self.deducts_for_lateness:
            yield _("Moodle deducts for lateness itself, so we do not.")
