"""The night of the deadline: a class hands in at once, to a real server on loopback.

Run `python -m benchmarks.deadline_night`. The students run on the same computer as the server.
"""

import argparse
import io
import math
import random
import shutil
import subprocess
import sys
import tempfile
import threading
import time
import zipfile
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import httpx
import numpy as np

from benchmarks.photos import Hand, curves_on, on_paper
from benchmarks.students import Student
from generator.handout.workbook import answer_workbook
from hydrograde.api.forms import SheetFiles
from hydrograde.api.serializer import serialized
from hydrograde.course.actors import INSTRUCTOR
from hydrograde.demo.photo import Conditions, photo, printed_page
from hydrograde.enrolment.class_list import ClassList, ListedStudent
from hydrograde.issuing.assigning import assign
from hydrograde.issuing.handouts import Handout
from hydrograde.issuing.orders import Order
from hydrograde.runtime.parallel import make_all
from hydrograde.store.record.course import Course
from hydrograde.store.tables import access
from hydrograde.store.tables.submissions import find_submission, submissions
from hydrograde.store.tables.tasks import current_tasks
from solutions.assignments import built_in, task_of
from solutions.model.kinds import COMPUTED
from solutions.model.solver import Solution, three_digits
from solutions.records.identity import Identity
from templates.language import Language
from variants import students
from variants.messages import Text

KEY, PHOTOS_EACH = "pump-network", 5


@dataclass(frozen=True)
class Sender:
    path: str
    data: bytes
    honest: bool = True
    name: str = "work.xlsx"


@dataclass(frozen=True)
class Answer:
    """`receipt` is None if the server gave none. `seconds` run until its page has arrived."""

    sender: Sender
    seconds: float
    receipt: int | None
    marked: bool


def prepare(folder: Path, key: str, count: int, troubled: int, photos: int = 0) -> list[Sender]:
    """A course, and what its students send. Every third makes a slip, and the `troubled` send slow or bad files.

    A simulated photo is slow to make, so each is sent several times, with other bytes after its end.
    """
    from benchmarks.deadline_night import _photo, _workbook  # A worker cannot import from __main__.

    roster = [students.Student(f"Sample {number}", f"G-{number % 12}") for number in range(count + troubled)]
    with Course(folder, create_in=Language("en")) as course:
        assign(
            course,
            INSTRUCTOR,
            Order(built_in(key), ClassList([ListedStudent(*row) for row in enumerate(roster)])),
            Language("en"),
        )
        issued = [task.identity for task in current_tasks(course, key)]
        with course.locked():
            paths = [f"/s/{access.token(course, identity.student_id)}/{key}" for identity in issued]
    files = list(make_all(_workbook, issued, Text("")))
    taken = list(make_all(_photo, issued[: math.ceil(photos / PHOTOS_EACH)], Text("")))
    senders = [
        Sender(path, data) if index < count else Sender(path, _troubled(data, index - count), honest=False)
        for index, (path, data) in enumerate(zip(paths, files, strict=True))
    ]
    shots = (divmod(number, PHOTOS_EACH) for number in range(photos))
    return senders + [Sender(paths[who], taken[who] + bytes(again), name="chart.jpg") for who, again in shots]


def _photo(identity: Identity) -> bytes:
    rng, handout = np.random.default_rng(identity.student_id), Handout(identity, Path("sheet.pdf"), Path("sheet.xlsx"))
    chart = serialized(SheetFiles, handout, Language())["charts"][0]
    curves = curves_on(chart, Solution(task_of(identity), habit=three_digits), Hand(straight=False))
    strokes = [on_paper(each, chart, rng) for each in curves.values()]
    page = printed_page(handout.sheet_pdf(), chart["page"])
    return photo(page, [each for each in strokes if len(each) > 1], Conditions.random(rng), rng)


def _workbook(identity: Identity) -> bytes:
    task, number = task_of(identity), identity.student_id
    answers = Student(task, number).answers()
    if number % 3 == 0:
        slip = random.Random(number).choice([key for key in answers if task.method.steps[key].kind is COMPUTED])
        answers[slip] = float(answers[slip]) * 1.3
    return answer_workbook(task, identity, {key: str(value) for key, value in answers.items()})


def _troubled(data: bytes, kind: int) -> bytes:
    """In turn: 400,000 stray cells on the working sheet, half a file, and a scan in place of a workbook."""
    if kind % 3:
        return data[: len(data) // 2] if kind % 3 == 1 else b"%PDF-1.7\n" + random.Random(kind).randbytes(5_000_000)
    rows = ("<row>" + "<c><v>1.5</v></c>" * 20 + "</row>") * 20_000
    output = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            part = old.read(name)
            new.writestr(
                name, part.replace(b"</sheetData>", f"{rows}</sheetData>".encode()) if "sheet2" in name else part
            )
    return output.getvalue()


@contextmanager
def serving(folder: Path) -> Iterator[tuple[subprocess.Popen[str], str]]:
    """The command `serve`, and the instructor's link that it prints. It is killed, not stopped."""
    command = [sys.executable, "-m", "hydrograde", "serve", "--course", str(folder), "--port", "0", "--lang", "en"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8") as process:
        try:
            yield process, next(line.strip() for line in process.stdout or () if line.startswith("http"))
        finally:
            process.kill()


def rush(
    link: str, senders: Sequence[Sender], seconds: float, on_receipt: threading.Semaphore | None = None
) -> list[Answer]:
    """Each student comes at a random moment, on a new connection. Their wait is counted from that moment."""
    start, rng = time.perf_counter(), random.Random(0)
    moments = sorted(((rng.uniform(0, seconds), sender) for sender in senders), key=lambda pair: pair[0])
    limits = httpx.Limits(max_connections=None, max_keepalive_connections=0)
    client = httpx.Client(base_url=link.partition("/i/")[0], limits=limits, timeout=120, trust_env=False)

    def hand_in(moment: float, sender: Sender) -> Answer:
        receipt, marked = None, False
        try:
            sent = client.post(sender.path, data={"action": "hand_in"}, files={"file": (sender.name, sender.data)})
            if sent.is_redirect:
                receipt = int(sent.headers["location"].partition("?")[0].rpartition("/")[2])
                if on_receipt:
                    on_receipt.release()
                marked = 'class="score"' in client.get(sent.headers["location"]).text
        except httpx.TransportError:
            pass
        return Answer(sender, time.perf_counter() - start - moment, receipt, marked)

    with client, ThreadPoolExecutor(min(len(senders), 1000)) as threads:
        futures = []
        for moment, sender in moments:
            time.sleep(max(0, start + moment - time.perf_counter()))
            futures.append(threads.submit(hand_in, moment, sender))
        return [future.result() for future in futures]


def killed_rush(folder: Path, senders: Sequence[Sender], seconds: float) -> list[Answer]:
    """The server is killed once a third of the students have their receipts."""
    receipts = threading.Semaphore(0)
    with serving(folder) as (process, link), ThreadPoolExecutor(1) as thread:
        answers = thread.submit(rush, link, senders, seconds, receipts)
        for _receipt in range(len(senders) // 3):
            receipts.acquire(timeout=120)
        process.kill()
        return answers.result()


def lost(folder: Path, answers: Sequence[Answer]) -> int:
    """The receipts whose files are not there byte for byte, or not marked once a server has run again."""
    with serving(folder), Course(folder) as course:
        for _second in range(900):
            if not submissions(course, status=""):
                break
            time.sleep(1)
        stored = filter(None, (find_submission(course, each.receipt or 0) for each in answers))
        kept = {each.number: (folder / each.path).read_bytes() for each in stored if each.result}
    return sum(kept.get(each.receipt) != each.sender.data for each in answers if each.receipt)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--assignment", default=KEY)
    parser.add_argument("--students", type=int, default=2691)
    parser.add_argument("--troubled", type=int, default=9)
    parser.add_argument("--photos", type=int, default=300, help="if the assignment has a drawing")
    parser.add_argument("--seconds", type=float, default=300)
    options = parser.parse_args()
    if not built_in(options.assignment).methods[0].drawings:
        options.photos = 0
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as temporary:
        calm, killed = Path(temporary, "calm"), Path(temporary, "killed")
        senders = prepare(calm, options.assignment, options.students, options.troubled, options.photos)
        shutil.copytree(calm, killed)
        with serving(calm) as (_process, link):
            answers = rush(link, senders, options.seconds)
        print(f"{len(answers)} files in {options.seconds:g} s: {options.photos} photos, {options.troubled} slow or bad")
        waits = sorted(each.seconds if each.receipt else math.inf for each in answers)
        print(f"receipts within 1 s: {sum(wait <= 1 for wait in waits)}")
        median, most_of_them = waits[len(waits) // 2], waits[int(len(waits) * 0.95)]
        print(f"wait: median {median:.2f} s, 95 % {most_of_them:.2f} s, longest {waits[-1]:.2f} s")
        workbooks = [each for each in answers if each.sender.honest and each.sender.name.endswith(".xlsx")]
        print(f"workbooks whose receipt had the verdicts: {sum(each.marked for each in workbooks)} of {len(workbooks)}")
        print(f"receipts: {sum(bool(each.receipt) for each in answers)}, lost: {lost(calm, answers)}", flush=True)
        answers = killed_rush(killed, senders[::10], options.seconds / 50)
        receipts = sum(bool(each.receipt) for each in answers)
        print(f"killed in a fivefold rush: {receipts} receipts, lost: {lost(killed, answers)}")


if __name__ == "__main__":
    main()
