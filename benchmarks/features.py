"""Times own assignments, write-ups, the mailbox and Moodle's sync through Python, the command line and the browser.

python -m benchmarks.features [SIZE...]

The mailbox is a Dovecot, and Moodle the tests' stand-in, both on loopback. No files go to Moodle, since they are paced.
"""

import os
import re
import sys
import tempfile
import time
import warnings
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing
from email.message import EmailMessage
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import httpx
from openpyxl import Workbook

import hydrograde
from benchmarks.deadline_night import serving
from benchmarks.speed import command, compile_packages
from benchmarks.writeups import LONG, written
from hydrograde.authoring.verifying import filled
from tests.hydrograde.mail.dovecot import PASSWORD, Dovecot
from tests.hydrograde.mail.server import Inbox
from tests.hydrograde.moodle.stand_in import TOKEN, Moodle
from tests.hydrograde.web.served import form_in

KEY = "fan-selection"
HERE = f"/course/assignments/{KEY}"


class Browser:
    def __init__(self, link: str) -> None:
        self.client = httpx.Client(
            base_url=link.partition("/i/")[0], follow_redirects=True, timeout=900, trust_env=False
        )
        self.form_key = re.findall(r'name="form_key" value="(\w+)"', self.client.get(link).text)[0]

    def send(self, path: str, files: Any = None, **fields: str) -> httpx.Response:
        page = self.client.post(path, data={**fields, "form_key": self.form_key}, files=files)
        while "data-refresh" in page.raise_for_status().text:
            time.sleep(0.1)
            page = self.client.get(page.url)
        return page

    def keep(self, page: httpx.Response) -> None:
        address, fields = form_in(page, "data-live")
        self.send(address, **fields | {"action": "keep"})


class Feature(NamedTuple):
    name: str
    python: Callable[..., object]
    words: tuple[object, ...]
    browser: Callable[[Browser], object]


def model_of(steps: int, path: Path) -> Path:
    """A chain of formulas, with a table of 30 variants."""
    book = Workbook()
    book.active.append(["Mass m, kg", 4])
    for row in range(1, steps + 1):
        book.active.append([f"Load of stage {row}, N", f"=B{row}*1.01+SQRT(B1)"])
    table = book.create_sheet("Variants")
    for line in (["Variant", "Mass m, kg"], *([number, 3 + number] for number in range(1, 31))):
        table.append(line)
    book.save(path)
    return path


def features(size: int, folder: Path, moodle: Moodle, dovecot: Dovecot, inbox: Inbox) -> Iterator[Feature]:
    """What lies between them is preparation, and is not timed."""
    course, roster, model = folder / "course", folder / "roster.csv", model_of(size // 3, folder / "chain.xlsx")
    yield Feature(
        "import, with a step for every three students",
        partial(hydrograde.import_model, model),
        ("import", model),
        lambda it: it.keep(it.send("/course/import", {"model": (model.name, model.read_bytes())})),
    )
    yield Feature(
        "derive",
        partial(hydrograde.derive, "cut", f"{KEY}:1,2"),
        ("derive", "cut", "--from", f"{KEY}:1,2"),
        lambda it: it.keep(it.client.get(f"/course/derive/from/{KEY}")),
    )
    rows = (f"Sample N{number},G{number // 25},user{number}@uni.example" for number in range(1, size + 1))
    roster.write_text("\n".join(["name,group,email", *rows]), encoding="utf-8")
    hydrograde.enrol(roster, course=course)
    yield Feature(
        "issue, with the short print",
        partial(hydrograde.issue, KEY, roster, printing="short"),
        ("issue", KEY, roster, "--short"),
        lambda it: it.send(f"/course/issue/{KEY}", printing="short"),
    )
    yield Feature(
        "selfcheck",
        partial(hydrograde.selfcheck, KEY, out=folder / "page.html"),
        ("selfcheck", KEY, "--out", folder / "page.html"),
        lambda it: it.client.get(f"{HERE}/selfcheck/page").raise_for_status(),
    )
    issued = hydrograde.issue(KEY, roster, course=course)
    values = {each["variant"]: each["values"] for each in hydrograde.solve(KEY)}
    books = [filled(Path(each["workbook"]), values[each["variant"]]) for each in issued]
    letters = []
    for number, (each, book) in enumerate(zip(issued, books, strict=True), 1):
        letter = EmailMessage()
        letter["From"], letter["Message-ID"] = f"user{number}@uni.example", f"<{number}@uni.example>"
        letter.set_content("Good day")
        for name, data in (("work.xlsx", book), ("note.docx", written(each["writeup"] or "", {2: LONG}))):
            letter.add_attachment(data, "application", "octet-stream", filename=name)
        letters.append(bytes(letter))
    dovecot.fill(user := folder.name, letters)
    account = f'host = "127.0.0.1"\nport = {inbox.port}\nsender = "me@uni.example"\nuser = "{user}"'
    account += f'\nimap_host = "127.0.0.1"\nimap_port = {dovecot.port}'
    settings = (course / "course.toml").read_text(encoding="utf-8")
    (course / "course.toml").write_text(settings.replace("[mail]", f"[mail]\n{account}"), encoding="utf-8")
    yield Feature(
        "mail fetch, with a workbook and a write-up from each",
        hydrograde.fetch_mail,
        ("mail", "fetch"),
        lambda it: it.send("/course/mail/fetch"),
    )
    assert all(each["score"] == 100 for each in hydrograde.export(course=course))
    (course / "course.toml").write_text(settings, encoding="utf-8")
    hydrograde.status(course=course)  # The sheets no longer name the mailbox, so they are printed again.
    yield Feature(
        "assess",
        partial(hydrograde.assess, "#1", KEY, "2", score=50),
        ("assess", "#1", KEY, 2, "--score", 50),
        lambda it: it.send(f"{HERE}/writeups/2/1", score="50"),
    )
    yield Feature("dossier", partial(hydrograde.dossier, KEY), ("dossier", KEY), lambda it: it.send(f"{HERE}/dossier"))
    moodle.create(7, "Fans").types.discard("assignfeedback file")
    for number, book in enumerate(books, 1):
        moodle.enrol(number, "Sample", f"N{number}", f"G{number // 25}")
        moodle.submit(7, number, {"work.xlsx": book})
    hydrograde.moodle_connect(moodle.address, course=course)
    hydrograde.moodle_link(KEY, 7, course=course)
    yield Feature(
        "moodle sync, with a work from each",
        hydrograde.moodle_sync,
        ("moodle", "sync"),
        lambda it: it.send("/course/moodle/sync", action="sync"),
    )
    assert sum(each.grade == 15 for each in moodle.assignments[7].feedback.values()) == size


def timings(size: int, way: str, folder: Path, dovecot: Dovecot) -> Iterator[tuple[str, float]]:
    hydrograde.init(course=(course := folder / "course"), lang="en")
    with ExitStack() as stack:
        moodle, inbox = stack.enter_context(closing(Moodle())), stack.enter_context(closing(Inbox()))
        browser = Browser(stack.enter_context(serving(course))[1]) if way == "browser" else None
        for feature in features(size, folder, moodle, dovecot, inbox):
            start = time.perf_counter()
            if browser:
                feature.browser(browser)
            elif way == "command":
                command(*feature.words, "--course", course)
            else:
                feature.python(course=course)
            yield feature.name, time.perf_counter() - start


def main(*sizes: int) -> None:
    os.environ |= {"HYDROGRADE_MAIL_PASSWORD": PASSWORD, "HYDROGRADE_MOODLE_TOKEN": TOKEN}
    warnings.simplefilter("ignore", UserWarning)
    compile_packages()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch, closing(Dovecot()) as dovecot:
        for way in ("python", "command", "browser"):
            found = defaultdict(list)
            for size in sizes or (20, 200):
                for name, seconds in timings(size, way, Path(scratch, f"{way}{size}"), dovecot):
                    found[name].append(seconds)
            for name, each in found.items():
                print(f"{way}: {name}: {each[-1]:.2f} s / {each[0]:.2f} s = {each[-1] / each[0]:.1f}", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
