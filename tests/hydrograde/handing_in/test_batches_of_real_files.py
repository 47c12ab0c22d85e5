"""Whole batches in which some files are bad."""

import os
import time
import zipfile
from pathlib import Path

import pytest

from grader.reading.uploads.batches import Upload
from hydrograde.handing_in import reading as intake
from tests.helpers import SHARED, submission, task_for, worked

pytestmark = [pytest.mark.real_reader, pytest.mark.slow]


TASK = task_for("piston-speed", "16")


@pytest.mark.skipif(not (SHARED / "workbooks").is_dir(), reason="the reference material is absent")
@pytest.mark.parametrize("options", [(), ("--assignment", "pump-network", "--variant", "1")])
def test_files_saved_by_real_applications_give_no_fault(cli, options):
    results = cli("grade", SHARED / "workbooks", "--out", "out", "--no-feedback", "--json", *options)
    assert len(results) == len(list((SHARED / "workbooks").iterdir()))
    assert all(each["message"] and "could not" not in each["message"] for each in results)
    assert all(each["status"] == "rejected" or (options and each["score"] < 10) for each in results)


def unlucky_reader(upload):
    if upload.name == "hangs":
        time.sleep(600)
    if upload.name == "kills":
        os._exit(1)
    return upload.name


def test_a_file_that_hangs_or_kills_its_reader_fails_alone(monkeypatch):
    monkeypatch.setattr(intake, "read_upload", unlucky_reader)
    monkeypatch.setattr(intake, "SECONDS_PER_FILE", 8)
    outcomes = [
        book for _upload, book in intake.read_uploads(Upload(name, b"") for name in ("a", "kills", "hangs", "b"))
    ]
    assert [outcomes[0], outcomes[3]] == ["a", "b"]
    assert all("could not be read" in each.message for each in outcomes[1:3])


def test_a_large_batch_gives_what_single_files_give_and_writes_only_to_its_folder(cli, tmp_path):
    with zipfile.ZipFile("all.zip", "w") as archive:
        for number in range(90):
            data = submission(TASK, worked(TASK, head=50.5 if number % 3 == 0 else 65.9), name=f"../../Sample {number}")
            archive.writestr(f"../../{number:02}.xlsx", data[:500] if number == 44 else data)
    results = cli("grade", "all.zip", "--out", "out", "--json")
    assert [each["score"] for each in results] == [None if n == 44 else 77 if n % 3 == 0 else 100 for n in range(90)]
    assert {path.name for path in tmp_path.iterdir()} == {"all.zip", "out"}
    assert len(list(Path("out/feedback").iterdir())) == 89
