"""A stand-in for Moodle's web services, on loopback. It has the traps of the settings in docs/connections.md."""

import email
import email.policy
import json
import re
import threading
import time
from collections import defaultdict
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from itertools import count, pairwise
from urllib.parse import parse_qsl, quote, unquote

TOKEN, PASSWORD = "5ec2e70c0ffee5ec2e70c0ffee5ec2e7", "a sample's password"
COURSE, TEACHER = 2, 3
MOST_FIELDS = 1000
INVALID = {"exception": "invalid_parameter_exception", "errorcode": "invalidparameter", "message": "Invalid value"}


@dataclass
class Feedback:
    grade: float = -1
    comment: str = ""
    files: dict = field(default_factory=dict)
    modified: int = 0
    attempt: int = 0
    grader: int = TEACHER


@dataclass
class Assignment:
    name: str
    settings: dict
    types: set = field(
        default_factory=lambda: {"assignsubmission file", "assignfeedback comments", "assignfeedback file"}
    )
    works: dict = field(default_factory=dict)
    feedback: dict = field(default_factory=lambda: defaultdict(Feedback))
    flags: dict = field(default_factory=dict)
    overrides: dict = field(default_factory=dict)
    locked: set = field(default_factory=set)
    attempts: dict = field(default_factory=lambda: defaultdict(int))
    earlier: dict = field(default_factory=lambda: defaultdict(list))
    """By user: the feedback of the attempts that are over."""
    gradebook: dict = field(default_factory=dict)
    filtered_out: set = field(default_factory=set)
    teachers_override: int | None = None
    pass_grade: float = 0
    rubric: bool = False
    hidden: bool = False

    def reopen(self, user):
        self.attempts[user] += 1
        self.earlier[user].append(self.feedback.pop(user, Feedback()))
        self.works[user] = {}, int(time.time()), "reopened"


class Moodle:
    """`before` and `after` are told each call's name. What `before` returns is sent in place of the reply."""

    def __init__(self, port=0, tls=None):
        self.users, self.assignments, self.calls = {}, {}, []
        self.token, self.services_on, self.may_grade = TOKEN, True, True
        self.draft_areas, self.now = None, time.time
        """With a list, the times of the uploads are kept in it, and their limit holds."""
        self.before = self.after = lambda _name: None
        self._drafts, self._served, self._clock = {}, {}, count(int(time.time()))
        self._server = ThreadingHTTPServer(("127.0.0.1", port), _Handler)
        self._server.moodle = self
        if tls:
            self._server.socket = tls.wrap_socket(self._server.socket, server_side=True)
        self.address = self.files_at = f"http{'s' * bool(tls)}://127.0.0.1:{self._server.server_port}/lms"
        threading.Thread(target=self._server.serve_forever, args=(0.02,), daemon=True).start()

    def close(self):
        self._server.shutdown()
        self._server.server_close()

    # What people do on the site

    def enrol(self, number, last, first, *groups, **more):
        self.users[number] = {
            "id": number,
            "firstname": first,
            "lastname": last,
            "fullname": f"{first} {last}",
            "email": f"user{number}@uni.example",
            "groups": [{"id": 1, "name": name} for name in groups],
            "roles": [{"shortname": "student"}],
        } | more

    def create(self, number, name, **settings):
        defaults = {"cmid": number + 100, "grade": 15, "duedate": 0, "teamsubmission": 0, "markingworkflow": 0}
        defaults |= {"attemptreopenmethod": "untilpass", "maxattempts": 1}
        self.assignments[number] = Assignment(name, defaults | settings)
        return self.assignments[number]

    def submit(self, number, user, files, when=None, status="submitted"):
        self.assignments[number].works[user] = files, when or int(time.time()), status

    def grade(self, number, user, **changes):
        assignment = self.assignments[number]
        vars(assignment.feedback[user]).update(changes, modified=next(self._clock), attempt=assignment.attempts[user])

    # Requests

    def answer(self, path, fields, files):
        name = fields.get("wsfunction") or re.search(r"(\w+)\.php|$", path)[1]
        self.calls.append(name)
        if reply := self.before(name):
            return reply
        if not self.services_on and name != "token":
            return 403, b""
        if name == "token":
            reply = self._new_token(fields)
        elif fields.get("wstoken", fields.get("token")) != self.token:
            words = {"exception": "moodle_exception", "message": ""} if "wsfunction" in fields else {"error": "Invalid"}
            reply = words | {"errorcode": "invalidtoken"}
        elif name == "pluginfile":
            return 200, self._served[unquote(path).partition("pluginfile.php")[2]]
        elif name == "upload" and self._has_too_many_drafts():
            reply = {"error": "Too many draft areas", "errorcode": "maxdraftitemids"}
        elif name == "upload":
            self._drafts[area := len(self._drafts) + 1] = files
            reply = [{"filename": each, "itemid": area} for each in files]
        elif hasattr(self, name):
            reply = getattr(self, name)(**_nested(fields))
        else:
            reply = {"exception": "webservice_access_exception", "errorcode": "accessexception", "message": "Access"}
        self.after(name)
        return 200, json.dumps(reply).encode()

    def _has_too_many_drafts(self):
        """A bucket of 50, from which one leaks every five seconds."""
        if self.draft_areas is None:
            return False
        level, times = 0, [*self.draft_areas, self.now()]
        for before, after in pairwise(times):
            level = max(0, level + 1 - (after - before) / 5)
        self.draft_areas += times[-1:] * (level < 50)
        return level >= 50

    def core_course_get_course_module(self, cmid):
        (found,) = (each for each in self.assignments.values() if each.settings["cmid"] == int(cmid))
        grading = [{"area": "submissions", "method": "rubric" if found.rubric else None}]
        return {"cm": {"gradepass": f"{found.pass_grade:.2f}".replace(".", ","), "advancedgrading": grading}}

    def _new_token(self, fields):
        if not self.services_on or fields.get("service") != "moodle_mobile_app":
            return {"error": "Web service is not available.", "errorcode": "servicenotavailable"}
        if (fields.get("username"), fields.get("password")) != ("teacher", PASSWORD):
            return {"error": "Invalid login, please try again", "errorcode": "invalidlogin"}
        return {"token": self.token, "privatetoken": None}

    def core_webservice_get_site_info(self):
        return {"userid": TEACHER, "fullname": "Sample Teacher", "siteurl": self.address}

    def core_enrol_get_users_courses(self, userid):
        return [{"id": COURSE, "fullname": "Hydraulics"}]

    def core_enrol_get_enrolled_users(self, courseid, options):
        return list(self.users.values())

    def mod_assign_get_assignments(self, courseids):
        listed = [
            {"id": number, "name": each.name, **each.settings}
            | ({} if each.teachers_override is None else {"duedate": each.teachers_override})
            | {
                "configs": [
                    {"subtype": subtype, "plugin": plugin, "name": "enabled", "value": "1"}
                    for subtype, plugin in map(str.split, each.types)
                ]
            }
            for number, each in self.assignments.items()
        ]
        return {"courses": [{"id": COURSE, "fullname": "Hydraulics", "assignments": listed}], "warnings": []}

    def mod_assign_get_submissions(self, assignmentids, status=""):
        def works(assignment):
            return [
                {"userid": user, "attemptnumber": assignment.attempts[user], "timemodified": when, "status": state}
                | {"plugins": [self._plugin("submission_files", files, when), {"type": "comments"}]}
                for user, (files, when, state) in assignment.works.items()
                if status in ("", state)
            ]

        return self._listed(assignmentids, "submissions", works)

    def mod_assign_get_user_flags(self, assignmentids):
        def flags(assignment):
            blank = {"extensionduedate": 0, "workflowstate": ""}
            return [{"userid": user} | blank | each for user, each in assignment.flags.items()]

        return self._listed(assignmentids, "userflags", flags)

    def mod_assign_get_grades(self, assignmentids):
        def grades(assignment):
            return [
                {
                    "userid": user,
                    "attemptnumber": each.attempt,
                    "timemodified": each.modified,
                    "grade": f"{each.grade:.5f}",
                    "grader": each.grader,
                }
                for user, each in assignment.feedback.items()
                if each.modified
            ]

        return self._listed(assignmentids, "grades", grades)

    def mod_assign_get_participant(self, assignid, userid):
        assignment = self.assignments[int(assignid)]
        if int(userid) in assignment.filtered_out:
            return {"exception": "moodle_exception", "errorcode": "userisfilteredout", "message": "No match"}
        return {"duedate": assignment.overrides.get(int(userid), assignment.settings["duedate"])}

    def mod_assign_get_submission_status(self, assignid, userid):
        assignment = self.assignments[int(assignid)]
        given, state = assignment.feedback[int(userid)], assignment.flags.get(int(userid), {}).get("workflowstate")
        unreleased = assignment.settings["markingworkflow"] and state != "released"
        if assignment.hidden or unreleased or not (given.comment or given.files or given.grade >= 0):
            return {"warnings": []}
        area = f"{self.address}/webservice/pluginfile.php/36/assignfeedback_comments/feedback/53"
        shown = given.comment.replace("@@PLUGINFILE@@", area)
        comment = {"type": "comments", "editorfields": [{"name": "comments", "text": shown, "format": 1}]}
        return {"feedback": {"plugins": [comment, self._plugin("feedback_files", given.files, given.modified)]}}

    def mod_assign_save_grades(self, assignmentid, applytoall, grades):
        assignment = self.assignments[int(assignmentid)]
        if not self.may_grade:
            return {"exception": "required_capability_exception", "errorcode": "nopermissions", "message": "Sorry"}
        if any(
            not re.fullmatch(r"-?\d+(\.\d+)?", each["grade"]) or "workflowstate" not in each for each in grades.values()
        ):
            return INVALID
        for each in grades.values():
            user, grade, data = int(each["userid"]), float(each["grade"]), each.get("plugindata", {})
            changes = {}
            if int(each["attemptnumber"]) not in (-1, assignment.attempts[user]):
                continue
            if "assignfeedback comments" in assignment.types:
                if "assignfeedbackcomments_editor" not in data:
                    return {"exception": "dml_write_exception", "errorcode": "dmlwriteexception", "message": "Error"}
                changes["comment"] = data["assignfeedbackcomments_editor"]["text"]
            if "assignfeedback file" in assignment.types and "files_filemanager" in data:
                changes["files"] = self._drafts[int(data["files_filemanager"])]
            if assignment.rubric:
                changes["grade"] = -1
            elif grade <= assignment.settings["grade"] and user not in assignment.locked:
                changes["grade"] = grade
            if assignment.settings["markingworkflow"]:
                assignment.flags.setdefault(user, {})["workflowstate"] = each["workflowstate"]
            self.grade(int(assignmentid), user, **changes, grader=TEACHER)
            given = assignment.gradebook[user] = assignment.feedback[user].grade
            method, most = assignment.settings["attemptreopenmethod"], assignment.settings["maxattempts"]
            reopens = method == "automatic" or (method == "untilpass" and 0 <= given < assignment.pass_grade)
            if reopens and assignment.attempts[user] + 1 != most:
                assignment.reopen(user)
        return None

    def _listed(self, numbers, name, make):
        if not self.may_grade:
            return {"assignments": [], "warnings": [{"item": "assignment", "warningcode": "1", "message": "No access"}]}
        found = [make(self.assignments[int(each)]) for each in numbers.values() if int(each) in self.assignments]
        warnings = [{"item": "module", "warningcode": "3", "message": "None found"} for each in found if not each]
        return {"assignments": [{name: each} for each in found], "warnings": warnings}

    def _plugin(self, area, files, when):
        listed = []
        for name, data in files.items():
            self._served[path := f"/{len(self._served)}/{area}/{name}"] = data
            url = f"{self.files_at}/webservice/pluginfile.php{quote(path)}"
            folder, _slash, title = f"/{name}".rpartition("/")
            about = {"filename": title, "filepath": f"{folder}/", "filesize": len(data), "timemodified": when}
            listed.append(about | {"fileurl": url})
        return {"type": "file", "fileareas": [{"area": area, "files": listed}]}


def _nested(fields):
    """As PHP reads grades[0][userid]. It drops the fields past its limit in silence."""
    tree = {}
    for name, value in list(fields.items())[:MOST_FIELDS]:
        *path, last = re.findall(r"[^\[\]]+", name)
        branch = tree
        for part in path:
            branch = branch.setdefault(part, {})
        branch[last] = value
    return {name: value for name, value in tree.items() if name not in ("wstoken", "wsfunction", "moodlewsrestformat")}


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        body, kind = self.rfile.read(int(self.headers["content-length"])), self.headers["content-type"]
        fields, files = {}, {}
        if kind.startswith("multipart"):
            form = email.message_from_bytes(f"Content-Type: {kind}\n\n".encode() + body, policy=email.policy.HTTP)
            for part in form.iter_parts():
                if part.get_filename():
                    files[part.get_filename()] = part.get_payload(decode=True)
                else:
                    fields[part.get_param("name", header="content-disposition")] = part.get_content()
        else:
            fields = dict(parse_qsl(body.decode(), keep_blank_values=True))
        known = self.path.startswith("/lms/")
        status, reply, *headers = self.server.moodle.answer(self.path, fields, files) if known else (404, b"<html>")
        self.send_response(status)
        for name, value in (*headers, ("Content-Length", len(reply))):
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(reply)

    def log_message(self, *_arguments):
        pass
