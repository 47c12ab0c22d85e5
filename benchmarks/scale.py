"""How commands and pages grow from 150 to 1,500 simulated students, with nine assignments and three attempts at each.

python -m benchmarks.scale [--keep FOLDER] [WORK...]
"""

import argparse
import re
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import count
from pathlib import Path
from statistics import mean

import httpx

from benchmarks.deadline_night import serving
from benchmarks.semester import make_semester
from benchmarks.speed import command, compile_packages
from generator.handout.workbook import answer_workbook
from hydrograde.course.folders import GRADEBOOK, RESULTS
from hydrograde.results.publish import Publisher
from hydrograde.store.record import cache
from hydrograde.store.record.course import Course
from hydrograde.store.tables import access
from hydrograde.store.tables.students import students
from hydrograde.store.tables.tasks import require_task
from solutions.assignments import KEYS, task_of
from templates.language import Language

SIZES = 150, 1500
KEY, SHORT_KEY, STUDENT = "pump-network", "piston-speed", 77
WORK = f"/course/assignments/{KEY}/students/{STUDENT}"
ONE_STUDENT, WHOLE_CLASS = 2, 12
# It follows a change, and would slow the next run.
GRADEBOOK_SECONDS = 8
Timings = dict[str, tuple[Callable[[], float], int, int]]
"""Each work's way to time it, its runs, and the growth that it is allowed."""


def commands(folder: Path, scratch: Path) -> Timings:
    with Course(folder) as course:
        identity = require_task(course, STUDENT, KEY).identity
        rows = [f"{each.name},{each.group}" for each in students(course).values()]
    roster = scratch / f"{folder.name}.csv"
    roster.write_text("\n".join(["name,group", *rows]), encoding="utf-8")
    name, turns = identity.student.name, count(1)

    def run(*arguments: object) -> float:
        return command(*arguments, "--course", folder, "--lang", "en")[0]

    def grade() -> float:
        typed = {"piezometric_head": f"{time.time() % 100}"}
        (scratch / "work.xlsx").write_bytes(answer_workbook(task_of(identity), identity, typed))
        return run("grade", scratch / "work.xlsx")

    def backup() -> float:
        (scratch / "backup.zip").unlink(missing_ok=True)
        return run("backup", scratch / "backup.zip")

    def and_undone(*arguments: object) -> float:
        """The course stays fit for the next run."""
        return run(*arguments) + run(*arguments, "--undo")

    def restore() -> float:
        backup()
        return command("restore", scratch / "backup.zip", "--course", scratch / f"{folder.name} restored")[0]

    return {
        "override": (
            lambda: run("override", name, KEY, "--score", 60 + next(turns), "--why", "sample"),
            3,
            ONE_STUDENT,
        ),
        "history of one": (partial(run, "history", name), 3, ONE_STUDENT),
        "status": (partial(run, "status"), 2, WHOLE_CLASS),
        "students": (partial(run, "students"), 2, WHOLE_CLASS),
        "history": (partial(run, "history"), 1, WHOLE_CLASS),
        "grade one file": (grade, 2, ONE_STUDENT),
        "export": (partial(run, "export", "--assignment", SHORT_KEY, "--statement"), 1, WHOLE_CLASS),
        "report": (partial(run, "report"), 1, WHOLE_CLASS),
        "regrade": (partial(run, "regrade", SHORT_KEY, "--dry-run"), 1, WHOLE_CLASS),
        "defence": (partial(run, "defence", SHORT_KEY), 1, WHOLE_CLASS),
        "backup": (backup, 1, WHOLE_CLASS),
        "restore": (restore, 1, WHOLE_CLASS),
        "comment": (lambda: run("comment", name, KEY, f"Sample {time.time()}"), 2, ONE_STUDENT),
        "assess": (lambda: run("assess", name, KEY, 1, "--score", next(turns)), 2, ONE_STUDENT),
        "defended": (lambda: run("defended", name, KEY, "--score", 60 + next(turns)), 2, ONE_STUDENT),
        "one student's deadline": (
            lambda: run("deadline", KEY, f"2030-01-{next(turns):02}", "--student", name),
            1,
            ONE_STUDENT,
        ),
        "void": (partial(and_undone, "void", name, KEY, "--attempt", 1, "--why", "sample"), 2, ONE_STUDENT),
        "student remove": (partial(and_undone, "student", "remove", name), 2, ONE_STUDENT),
        "withdraw": (partial(and_undone, "withdraw", KEY, "--student", name), 2, ONE_STUDENT),
        "enrol": (partial(run, "enrol", roster), 1, WHOLE_CLASS),
        "issue": (partial(run, "issue", SHORT_KEY, roster), 1, WHOLE_CLASS),
        "key": (partial(run, "key", SHORT_KEY, "--out", scratch / "keys"), 1, WHOLE_CLASS),
        "mail": (partial(run, "mail", "feedback", SHORT_KEY, "--dry-run"), 1, WHOLE_CLASS),
        "deadline": (
            lambda: run("deadline", SHORT_KEY, "2020-01-01") + run("deadline", SHORT_KEY, "--clear"),
            1,
            WHOLE_CLASS,
        ),
        "release": (partial(and_undone, "release", SHORT_KEY), 1, WHOLE_CLASS),
    }


@contextmanager
def pages(folder: Path) -> Iterator[Timings]:
    with Course(folder) as course:
        own = f"/s/{access.token(course, STUDENT)}"
    with serving(folder) as (_process, link), httpx.Client(timeout=600, trust_env=False) as client:
        site, turns = link.partition("/i/")[0], count(1)
        client.get(link, follow_redirects=True)

        def get(path: str) -> float:
            return client.get(site + path).raise_for_status().elapsed.total_seconds()

        def override() -> float:
            key = re.findall(r'name="form_key" value="(\w+)"', client.get(site + WORK).text)[0]
            form = {"form_key": key, "action": "set", "score": str(70 + next(turns)), "why": "sample"}
            response = client.post(site + WORK, data=form)
            assert response.is_redirect
            time.sleep(GRADEBOOK_SECONDS)
            return response.elapsed.total_seconds()

        def after_a_hand_in(key: str) -> float:
            """A classmate's. The work is opened as soon as they have the receipt, with no pause."""
            with Course(folder, serving=True) as course:
                identity, token = require_task(course, 1, key).identity, access.token(course, 1)
            task = task_of(identity)
            data = answer_workbook(task, identity, {next(iter(task.method.steps)): f"{time.time() % 100}"})
            with httpx.Client(timeout=600, trust_env=False, follow_redirects=True) as classmate:
                sent = classmate.post(
                    f"{site}/s/{token}/{key}", data={"action": "hand_in"}, files={"file": ("work.xlsx", data)}
                )
            assert "/receipts/" in sent.url.path
            seconds = get(WORK.replace(KEY, key))
            time.sleep(GRADEBOOK_SECONDS)
            return seconds

        unopened = (key for key in KEYS if key != KEY)
        one = [WORK, f"/course/students/{STUDENT}"]
        many = ["", f"/assignments/{KEY}", f"/assignments/{KEY}/defence", "/review", "/students", "/history", "/export"]
        many += ["/settings", "/mail", "/drawings", f"/issue/{KEY}", f"/assignments/{KEY}/writeups/control/{STUDENT}"]
        yield {
            **{path: (partial(get, path), 5, ONE_STUDENT) for path in one},
            "a work, just after a hand-in": (partial(after_a_hand_in, KEY), 3, ONE_STUDENT),
            "the same, the first of its assignment": (lambda: mean(map(after_a_hand_in, unopened)), 1, ONE_STUDENT),
            "a student's own home": (partial(get, own), 5, ONE_STUDENT),
            "a student's own work": (partial(get, f"{own}/{KEY}"), 5, ONE_STUDENT),
            **{f"/course{path}": (partial(get, f"/course{path}"), 3, ONE_STUDENT) for path in many},
            "override in the browser": (override, 2, ONE_STUDENT),
        }


def compare(small: Timings, large: Timings, wanted: list[str]) -> None:
    """The two take turns, so that a busy moment slows both. Each gives its best run."""
    for work, (_time, runs, allowed) in small.items():
        if not wanted or work in wanted:
            first, second = map(min, zip(*((small[work][0](), large[work][0]()) for _run in range(runs)), strict=True))
            print(f"{work:50} {second:6.2f} s / {first:5.2f} s = {second / first:4.1f} (at most {allowed})", flush=True)


def gradebook_from_nothing(folder: Path) -> float:
    for made in (folder / cache.FILE_NAME, folder / RESULTS / GRADEBOOK):
        made.unlink(missing_ok=True)
    start = time.perf_counter()
    with Course(folder) as course:
        Publisher(Language("en"), feedback=False).write_owed(course)
    return time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("works", nargs="*", help="time these alone")
    parser.add_argument("--keep", type=Path, help="keep the two courses here, and use them again")
    options = parser.parse_args()
    compile_packages()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        small, large = folders = [(options.keep or Path(scratch)) / str(size) for size in SIZES]
        for size, folder in zip(SIZES, folders, strict=True):
            if not folder.is_dir():
                make_semester(folder, size)
                gradebook_from_nothing(folder)  # The handouts are printed too, this once.
        first, second = map(gradebook_from_nothing, folders)
        print(f"{'the first gradebook':50} {second:6.2f} s / {first:5.2f} s = {second / first:4.1f}", flush=True)
        with pages(small) as few, pages(large) as many:
            compare(few, many, options.works)
        compare(commands(small, Path(scratch)), commands(large, Path(scratch)), options.works)


if __name__ == "__main__":
    main()
