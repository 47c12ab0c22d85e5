"""The web-service calls that a teacher's round needs, and their replies as plain values. Times are seconds."""

import html
import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import wraps
from typing import Any, Concatenate, ParamSpec, TypeVar

from hydrograde.moodle.activity import Activity
from hydrograde.moodle.connection import Connection
from hydrograde.moodle.errors import NO_RIGHTS, Refused

P = ParamSpec("P")
T = TypeVar("T")
NO_ACCESS = "1"
COMMENTS_FILES = re.compile(r"""https?://[^"'\s<>]*?/pluginfile\.php/\d+/assignfeedback_comments/feedback/\d+/""")


@dataclass(frozen=True)
class User:
    id: int
    name: str
    email: str
    id_number: str
    groups: tuple[str, ...]


@dataclass(frozen=True)
class File:
    name: str
    size: int
    modified: int
    url: str
    folder: str = ""


@dataclass(frozen=True)
class Work:
    """A student's latest attempt, which counts from 0. One that is new or reopened has no files yet."""

    user: int
    attempt: int = 0
    status: str = "new"
    modified: int = 0
    files: tuple[File, ...] = ()

    @property
    def submitted(self) -> bool:
        return self.status == "submitted"


@dataclass(frozen=True)
class Grade:
    """A grade record. It has no `points` until a grade is set. Opening the grading page makes one that is `unsaved`."""

    points: float | None
    attempt: int
    modified: int
    unsaved: bool = False


@dataclass(frozen=True)
class Flags:
    extension: int = 0
    workflow_state: str = ""


@dataclass(frozen=True)
class Feedback:
    """What to save for one student. `comment` is HTML. With no `draft_area`, their files stay as they are."""

    user: int
    attempt: int
    points: float | None
    comment: str
    workflow_state: str = ""
    draft_area: int | None = None


def _reads_reply(method: "Callable[Concatenate[Site, P], T]") -> "Callable[Concatenate[Site, P], T]":
    @wraps(method)
    def checked(site: "Site", /, *arguments: P.args, **options: P.kwargs) -> T:
        try:
            return method(site, *arguments, **options)
        except (LookupError, TypeError, ValueError, AttributeError):
            raise site.connection.not_moodle() from None

    return checked


class Site:
    def __init__(self, connection: Connection) -> None:
        self.connection, self._call = connection, connection.call

    @_reads_reply
    def teacher(self) -> tuple[int, str]:
        reply = self._call("core_webservice_get_site_info")
        return int(reply["userid"]), _text(reply.get("fullname"))

    @_reads_reply
    def course_ids(self, teacher: int) -> list[int]:
        return [int(each["id"]) for each in self._call("core_enrol_get_users_courses", userid=teacher)]

    @_reads_reply
    def activities(self, courses: Sequence[int]) -> list[Activity]:
        found = self._call("mod_assign_get_assignments", courseids=list(courses))["courses"] if courses else []
        return [_activity(course, each) for course in found for each in course["assignments"]]

    @_reads_reply
    def with_grading(self, activity: Activity) -> Activity:
        """Its grading method and its grade to pass, which only a teacher who may edit it is told."""
        with suppress(Refused):
            module = self._call("core_course_get_course_module", cmid=activity.page)["cm"]
            passing = str(module.get("gradepass") or "").replace(",", ".")
            rubric = any(each.get("method") for each in module.get("advancedgrading") or ())
            return replace(activity, rubric=rubric, pass_grade=float(passing) if passing else None)
        return activity

    @_reads_reply
    def students(self, course: int) -> list[User]:
        wishes = {
            "onlyactive": 1,
            "withcapability": "mod/assign:submit",
            "userfields": "id,firstname,lastname,fullname,email,idnumber,groups,roles",
        }
        options = [{"name": name, "value": value} for name, value in wishes.items()]
        return [
            User(
                int(each["id"]),
                _text(f"{each.get('lastname') or ''} {each.get('firstname') or ''}") or _text(each.get("fullname")),
                _text(each.get("email")),
                _text(each.get("idnumber")),
                tuple(_text(group["name"]) for group in each.get("groups") or ()),
            )
            for each in self._call("core_enrol_get_enrolled_users", courseid=course, options=options)
            if not any(role.get("shortname") in ("editingteacher", "teacher") for role in each.get("roles") or ())
        ]

    @_reads_reply
    def works(self, activity: int) -> dict[int, Work]:
        listed = (
            Work(
                int(each["userid"]),
                int(each.get("attemptnumber", 0)),
                str(each["status"]),
                int(each.get("timemodified") or 0),
                _files(each, "submission_files"),
            )
            for each in self._listed("mod_assign_get_submissions", activity, "submissions")
        )
        return {each.user: each for each in sorted(listed, key=lambda each: each.attempt)}

    @_reads_reply
    def flags(self, activity: int) -> dict[int, Flags]:
        return {
            int(each["userid"]): Flags(int(each.get("extensionduedate") or 0), each.get("workflowstate") or "")
            for each in self._listed("mod_assign_get_user_flags", activity, "userflags")
        }

    @_reads_reply
    def grades(self, activity: int) -> dict[int, Grade]:
        """The grades of each student's latest attempt."""
        listed = self._listed("mod_assign_get_grades", activity, "grades")
        return {
            int(each["userid"]): Grade(
                _points(each.get("grade")),
                int(each["attemptnumber"]),
                int(each["timemodified"]),
                int(each.get("grader", 1)) <= 0,
            )
            for each in sorted(listed, key=lambda each: int(each["attemptnumber"]))
        }

    @_reads_reply
    def own_deadline(self, activity: int, user: int) -> int:
        """A student's deadline, with the overrides for them and their groups, which no call lists."""
        return int(self._call("mod_assign_get_participant", assignid=activity, userid=user)["duedate"] or 0)

    @_reads_reply
    def present_feedback(self, activity: int, user: int) -> tuple[str, tuple[File, ...]] | None:
        """The comment as it is stored, and the files. None if there is nothing, and also if it is hidden."""
        reply = self._call("mod_assign_get_submission_status", assignid=activity, userid=user)
        if not (feedback := reply.get("feedback")) or "plugins" not in feedback:
            return None
        comments = (plugin for plugin in feedback.get("plugins", ()) if plugin["type"] == "comments")
        text = "".join(field["text"] for plugin in comments for field in plugin.get("editorfields", ()))
        return COMMENTS_FILES.sub("@@PLUGINFILE@@/", text), _files(feedback, "feedback_files")

    def download(self, file: File) -> bytes:
        return self.connection.download(file.url, file.size)

    @_reads_reply
    def upload(self, files: Mapping[str, bytes]) -> int:
        """Gives the draft area that holds them."""
        stored = self.connection.upload(files)
        if len(stored) != len(files):
            raise self.connection.not_moodle()
        return int(stored[0]["itemid"])

    def save(self, activity: int, feedback: Sequence[Feedback]) -> None:
        """Moodle's reply says nothing of what it has dropped."""
        grades = [
            {
                "userid": each.user,
                "grade": -1 if each.points is None else each.points,
                # With its number, a call that is repeated cannot reach the attempt that it has opened.
                "attemptnumber": each.attempt,
                "addattempt": 0,
                "workflowstate": each.workflow_state,
                # With comments on, a call without one fails.
                "plugindata": {"assignfeedbackcomments_editor": {"text": each.comment, "format": 1}}
                | ({} if each.draft_area is None else {"files_filemanager": each.draft_area}),
            }
            for each in feedback
        ]
        self._call("mod_assign_save_grades", assignmentid=activity, applytoall=0, grades=grades)

    def _listed(self, function: str, activity: int, name: str) -> list[Any]:
        """A lack of rights comes as an empty list with a warning."""
        reply = self._call(function, assignmentids=[activity])
        if any(str(each.get("warningcode")) == NO_ACCESS for each in reply.get("warnings", ())):
            raise Refused(NO_RIGHTS)
        return [each for assignment in reply["assignments"] for each in assignment[name]]


def _activity(course: Mapping[str, Any], fields: Mapping[str, Any]) -> Activity:
    enabled = {
        (each["subtype"], each["plugin"])
        for each in fields.get("configs", ())
        if each["name"] == "enabled" and str(each["value"]) == "1"
    }
    return Activity(
        id=int(fields["id"]),
        page=int(fields["cmid"]),
        name=_text(fields["name"]),
        course_id=int(course["id"]),
        course_name=_text(course.get("fullname")),
        deadline=int(fields.get("duedate") or 0),
        maximum=float(fields["grade"]),
        team=bool(fields.get("teamsubmission")),
        workflow=bool(fields.get("markingworkflow")),
        takes_files=("assignsubmission", "file") in enabled,
        returns_files=("assignfeedback", "file") in enabled,
        returns_comments=("assignfeedback", "comments") in enabled,
        reopening=str(fields.get("attemptreopenmethod")),
        most_attempts=int(fields.get("maxattempts", 1)),
        blind=bool(fields.get("blindmarking")) and not fields.get("revealidentities"),
        markers=int(fields.get("markercount") or 1),
        deducts_for_lateness=bool(int(fields.get("gradepenalty") or 0)),
    )


def _files(owner: Mapping[str, Any], area: str) -> tuple[File, ...]:
    return tuple(
        File(
            str(each["filename"]),
            int(each["filesize"]),
            int(each.get("timemodified") or 0),
            str(each["fileurl"]),
            str(each.get("filepath") or "").strip("/"),
        )
        for plugin in owner.get("plugins", ())
        for found in plugin.get("fileareas", ())
        if found["area"] == area
        for each in found.get("files", ())
    )


def _points(grade: object) -> float | None:
    return float(str(grade)) if grade not in (None, "") and float(str(grade)) >= 0 else None


def _text(value: object) -> str:
    """Moodle escapes the names that it formats."""
    return re.sub(r"[\s\x00-\x1f]+", " ", html.unescape(str(value or ""))).strip()[:200]
