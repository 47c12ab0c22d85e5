"""A served course, as the tests drive it."""

import html
import io
import re
import shutil
import threading
import time
import zipfile
from dataclasses import dataclass
from pathlib import Path

import httpx
import lxml.html

import hydrograde
from hydrograde.authoring.verifying import filled
from hydrograde.course.settings.editing import with_value
from hydrograde.demo.sample_class import rounding
from hydrograde.store.record.course import Course
from hydrograde.store.tables import access
from hydrograde.store.tables.submissions import submissions
from hydrograde.store.tables.tasks import tasks
from hydrograde.web.server import guards
from hydrograde.web.server.jobs import Job
from hydrograde.web.server.site import Site
from solutions.assignments import task_of
from variants.messages import _

KEY = "pump-network"
INSTRUCTOR, ANNA, BORYS, MARKUP = 0, 1, 2, 3
NAMES = {ANNA: "Anna Sample", BORYS: "Borys Example", MARKUP: "<script>alert(1)</script> {{7*7}} Third"}
CLASS = f"/course/assignments/{KEY}"


def text_of(response):
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", response.text)).split())


def zip_of(**files):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        for name, data in files.items():
            archive.writestr(f"{name}.xlsx", data)
    return output.getvalue()


def form_in(page, having):
    """The address and the fields of the form with this text in it, as a browser would send them."""
    forms = lxml.html.fromstring(page.text).forms
    form = next(each for each in forms if having in lxml.html.tostring(each, encoding="unicode"))
    return str(page.url.join(form.action or "")), dict(form.form_values())


@dataclass
class Served:
    site: Site
    address: str
    folder: Path
    client: httpx.Client

    @staticmethod
    def prepare(template, folder):
        roster = template / "roster.csv"
        roster.write_text("name,group\n" + "".join(f"{name},G-1\n" for name in NAMES.values()), encoding="utf-8")
        hydrograde.issue(KEY, roster, course=template, lang="en")
        shutil.copytree(template, folder, dirs_exist_ok=True)

    def reset(self, template):
        shutil.rmtree(self.folder / "backups", ignore_errors=True)
        shutil.copytree(template, self.folder, dirs_exist_ok=True)
        self.site.upload_queue._arrivals.clear()  # Earlier tests' hand-ins must not make a rush.
        self.site.uploads = guards.RateLimit(guards.UPLOADS_PER_MINUTE)
        self.site.documents = guards.RateLimit(guards.DOCUMENTS_PER_MINUTE)

    def settle(self):
        """Wait for the jobs that are under way."""
        done = threading.Event()
        self.site.catching_up.flush()
        self.site.jobs.start(Job(_("Saved."), ""), lambda _job: done.set())
        assert done.wait(120)

    def token(self, person):
        with Course(self.folder) as course:
            return access.token(course, person)

    def place(self, student):
        return f"/s/{self.token(student)}/{KEY}"

    def set(self, section, key, literal):
        path = self.folder / "course.toml"
        path.write_text(with_value(path.read_text(encoding="utf-8"), section, key, literal), encoding="utf-8")

    def stored(self):
        with Course(self.folder) as course:
            return submissions(course)

    def issued(self, student):
        with Course(self.folder) as course:
            return tasks(course, KEY, student)[student][-1]

    def answers(self, student, habit=rounding):
        return dict(habit(task_of(self.issued(student).identity)))

    def workbook(self, student, habit=rounding, **changes):
        blank = self.folder / "handouts" / KEY / f"{self.issued(student).file_name}.xlsx"
        return filled(blank, self.answers(student, habit) | changes)

    def send(self, student, action, data, name="work.xlsx", **options):
        return self.client.post(self.place(student), data={"action": action}, files={"file": (name, data)}, **options)

    def sign_in(self):
        assert self.client.get(f"/i/{self.token(INSTRUCTOR)}").url.path == "/course"
        return re.search(r'name="form_key" value="(\w+)"', self.client.get("/course/settings").text)[1]

    def act(self, path, files=None, **fields):
        """Send a form as the instructor, and wait for what it starts."""
        return self.finished(self.client.post(path, data={"form_key": self.sign_in(), **fields}, files=files))

    def submit(self, page, having, files=None, **changes):
        """Send one of the page's forms, and wait for what it starts."""
        address, fields = form_in(page, having)
        return self.finished(self.client.post(address, data=fields | changes, files=files))

    def finished(self, response):
        for _try in range(1200):
            if "data-refresh" not in response.text:
                return response
            time.sleep(0.1)
            response = self.client.get(response.url)
        raise TimeoutError(response.url)
