"""The night of the deadline: a class hands in at once, to a real server on loopback.

Run `python -m benchmarks.deadline_night`. The students run on the same computer as the server.
"""

import argparse
import io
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

from benchmarks.students import Student
from generator.workbook import answer_workbook
from hydrograde.actions.issue import Order, assign
from hydrograde.actions.opening import INSTRUCTOR
from hydrograde.course.class_list import ClassList, ListedStudent
from hydrograde.store import links
from hydrograde.store.course import Course
from hydrograde.store.submissions import submissions
from hydrograde.store.tasks import current_tasks
from solutions.assignments import find_assignment, task_of
from solutions.model.kinds import COMPUTED
from solutions.records.identity import Identity
from templates.language import Language
from variants import students


@dataclass(frozen=True)
class Sender:
    path: str
    data: bytes
    honest: bool = True


@dataclass(frozen=True)
class Answer:
    """`receipt` is None if the server gave none."""

    sender: Sender
    seconds: float
    receipt: int | None
    marked: bool


def prepare(folder: Path, key: str, count: int, troubled: int) -> list[Sender]:
    """A course, and what each student sends. Every third makes a slip, and the `troubled` send slow or bad files."""
    roster = [students.Student(f"Sample {number}", f"G-{number % 12}") for number in range(count + troubled)]
    with Course(folder, create_in=Language("en")) as course:
        assign(
            course,
            INSTRUCTOR,
            Order(find_assignment(key), ClassList([ListedStudent(*row) for row in enumerate(roster)])),
        )
        issued = [task.identity for task in current_tasks(course, key)]
        paths = [f"/s/{links.token(course, identity.student_id)}/{key}" for identity in issued]
    files = [_workbook(identity) for identity in issued]
    return [
        Sender(path, data) if index < count else Sender(path, _troubled(data, index - count), honest=False)
        for index, (path, data) in enumerate(zip(paths, files, strict=True))
    ]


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
            sent = client.post(sender.path, data={"action": "hand_in"}, files={"file": ("work.xlsx", sender.data)})
            if sent.is_redirect:
                receipt = int(sent.headers["location"].partition("?")[0].rpartition("/")[2])
                if on_receipt:
                    on_receipt.release()
                marked = 'class="score"' in client.get(sent.headers["location"]).text
        except httpx.TransportError:
            pass
        return Answer(sender, time.perf_counter() - start - moment, receipt, marked)

    with client, ThreadPoolExecutor(len(senders)) as threads:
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
        for _second in range(300):
            if not submissions(course, status=""):
                break
            time.sleep(1)
        kept = {each.number: (folder / each.path).read_bytes() for each in submissions(course) if each.result}
    return sum(kept.get(each.receipt) != each.sender.data for each in answers if each.receipt)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--assignment", default="pump-network")
    parser.add_argument("--students", type=int, default=300)
    parser.add_argument("--troubled", type=int, default=9)
    parser.add_argument("--seconds", type=float, default=60)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as temporary:
        calm, killed = Path(temporary, "calm"), Path(temporary, "killed")
        senders = prepare(calm, options.assignment, options.students, options.troubled)
        shutil.copytree(calm, killed)
        with serving(calm) as (_process, link):
            answers = rush(link, senders, options.seconds)
        honest = [each for each in answers if each.sender.honest]
        waits = sorted(each.seconds if each.marked else float("inf") for each in honest)
        print(f"{len(answers)} files in {options.seconds:g} s, {options.troubled} of them slow or bad")
        print(f"receipts: {sum(bool(each.receipt) for each in answers)}, lost: {lost(calm, answers)}")
        print(f"verdicts within 1 s: {sum(wait <= 1 for wait in waits)} of {len(waits)}")
        median, most_of_them = waits[len(waits) // 2], waits[int(len(waits) * 0.95)]
        print(f"wait: median {median:.2f} s, 95 % {most_of_them:.2f} s, longest {waits[-1]:.2f} s")
        answers = killed_rush(killed, senders, options.seconds / 10)
        receipts = sum(bool(each.receipt) for each in answers)
        print(f"killed in a tenfold rush: {receipts} receipts, lost: {lost(killed, answers)}")


if __name__ == "__main__":
    main()
