"""A full disk or a kill during any writing action loses nothing that has a receipt, and the action can be repeated.

It tries two moments of each. A thorough run tries them all, which takes some minutes.
"""

import io
import os
import shlex
import shutil
import signal
from contextlib import chdir, redirect_stderr, redirect_stdout
from functools import cache
from itertools import product
from pathlib import Path

import pytest

import hydrograde
from hydrograde.cli import run
from hydrograde.course.actors import Actor
from hydrograde.handing_in import reading
from hydrograde.handing_in.grading_process import Work, grade_file
from hydrograde.handing_in.online import hand_in
from hydrograde.handing_in.receiving import save_hand_in
from hydrograde.setup.opening import open_course
from tests.drawn import KEY, photo_of, saved, solution, workbook_of
from tests.helpers import rows_of, sampled
from tests.hydrograde.store.failing_disk import Disk
from variants.messages import InputError

pytestmark = pytest.mark.slow


RECORD = "course/course.sqlite"
ANNA = f"'Anna Sample' {KEY}"
ACTIONS = {
    "enrol": "enrol late.csv",
    "issue": "issue piston-speed late.csv",
    "grade": "grade b.xlsx",
    "grade a photo": "grade b.jpg",
    "hand in": "upload b.xlsx",
    "hand in a photo": "upload b.jpg",
    "override": f"override {ANNA} --score 70 --why oral",
    "send back": f"comment {ANNA} again --send-back",
    "void": f"void {ANNA} --attempt 1 --why slip",
    "deadline": f"deadline {KEY} 2020-01-01",
    "edit": "student edit 'Anna Sample' --name 'Hanna Sample'",
    "merge": "student merge 'Clara Trial' 'Anna Sample'",
    "remove": "student remove 'Anna Sample'",
    "withdraw": f"withdraw {KEY} --student 'Borys Example'",
    "drawing": "drawing 1 refuse",
    "regrade": "regrade",
    "release": f"release {KEY}",
    "defended": f"defended {ANNA} --score 80",
    "export": "export",
    "backup": "backup copy.zip",
}


@pytest.fixture(scope="module")
def template(tmp_path_factory):
    """Anna has receipts for a workbook and a photo. Borys has both ready."""
    folder, worked = tmp_path_factory.mktemp("template"), solution("7")
    with chdir(folder), pytest.MonkeyPatch.context() as patch:
        patch.setenv("LANGUAGE", "en")
        # The reader's process writes nothing, and would take most of the time.
        read = cache(reading.read_upload)
        patch.setattr(reading, "run_jobs", lambda _read, uploads, **_caps: ((each, read(each)) for each in uploads))
        patch.setattr("hydrograde.handing_in.grading_process.read_upload", read)
        saved("roster.csv", b"name,variant\nAnna Sample,7\nBorys Example,7")
        for letter, handout in zip("ab", hydrograde.issue(KEY, "roster.csv", course="course"), strict=True):
            saved(f"{letter}.xlsx", workbook_of(handout, worked))
            saved(f"{letter}.jpg", photo_of(handout, worked))
        hydrograde.enrol(saved("late.csv", b"name\nClara Trial"), course="course")
        saved("late.csv", b"name\nDmytro Late")
        hydrograde.grade("a.xlsx", "a.jpg", course="course")
        yield folder


def upload(name):
    """What the server does with Borys's file."""
    try:
        with open_course(Path("course"), serving=True) as course:
            submission, _repeated = hand_in(course, Actor(2), KEY, name, Path(name).read_bytes())
        os.close(os.open(f"receipt-{submission.number}", os.O_CREAT))  # The failing disk does not see this.
        if submission.stored_result is None:
            marked = grade_file(Work(Path("course"), name, Path("course", submission.path), submission.claim))
            with open_course(Path("course"), serving=True) as course:
                save_hand_in(course, submission, *marked)
    except InputError as error:
        print(error)
        return 2
    return 0


def do(command):
    words = shlex.split(command)
    with redirect_stdout(said := io.StringIO()), redirect_stderr(said):
        return upload(words[1]) if words[0] == "upload" else run([*words, "--course", "course"]), said.getvalue()


def receipts():
    rows = rows_of(RECORD, "SELECT id, name, path, sent FROM submissions")
    assert all(Path("course", path).read_bytes() == Path(name).read_bytes() for _id, name, path, _sent in rows)
    return set(rows)


def outcome():
    """What people see of the course, times aside."""
    course = {"course": "course"}
    marks = [(each["student"], each["score"], each["state"], each["defence"]) for each in hydrograde.export(**course)]
    drawings = [(each["student"], each["decision"]) for each in hydrograde.drawings(**course)]
    return marks, drawings, hydrograde.students(**course), {name for _id, name, _path, _sent in receipts()}


def on_a_full_disk(command, moment):
    with Disk(moment).in_use():
        assert do(command)[0] in (0, 2)


def killed(command, moment):
    if child := os.fork():
        assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == -signal.SIGKILL
        return
    try:
        with Disk(moment, kill=True).in_use():
            do(command)
    finally:
        os._exit(0)


@pytest.mark.skipif(not hasattr(os, "fork"), reason="it forks")
@pytest.mark.parametrize("everywhere", sampled([False, True], [False]))
@pytest.mark.parametrize("action", ACTIONS)
def test_no_receipt_is_lost_and_a_second_try_ends_as_one_would(everywhere, template, tmp_path, monkeypatch, action):
    command = ACTIONS[action]
    monkeypatch.chdir(shutil.copytree(template, tmp_path / "whole"))
    before = receipts()
    with Disk().in_use() as disk:
        assert do(command)[0] == 0
    expected, count = outcome(), len(disk.writes)
    trials = [(on_a_full_disk, count // 2), (killed, count - 1)]
    if everywhere:
        trials = list(product((on_a_full_disk, killed), range(count)))
    for number, (interrupt, moment) in enumerate(trials):
        monkeypatch.chdir(shutil.copytree(template, tmp_path / str(number)))
        interrupt(command, moment)
        assert do("status")[0] == 0
        kept = receipts()
        given = {int(each.name.removeprefix("receipt-")) for each in Path().glob("receipt-*")}
        assert kept >= before and {each[0] for each in kept} >= given
        do(command)
        assert outcome() == expected, (interrupt.__name__, moment)
