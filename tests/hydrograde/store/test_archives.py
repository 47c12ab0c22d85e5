"""Backups that are damaged or made up."""

import hashlib
import json
import sqlite3
import struct
import zipfile
from contextlib import closing
from pathlib import Path

import pytest

from hydrograde.store.archives import MANIFEST

# With no limit it would never end.
LOOP = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT 'a' AS path FROM n LIMIT 1000"
JOURNAL_MARK = bytes.fromhex("d9d505f920a163d7")


@pytest.fixture
def record(cli):
    cli("init", "--course", "course")
    return Path("course/course.sqlite")


def pack(record, others=None, method=zipfile.ZIP_DEFLATED, **manifest):
    files = {"course.sqlite": record.read_bytes()} | (others or {})
    sums = {name: hashlib.sha256(data).hexdigest() for name, data in files.items()}
    files[MANIFEST] = json.dumps({"format": 1, "made": "2026-12-01T10:00:00+00:00", "files": sums} | manifest)
    with zipfile.ZipFile("backup.zip", "w", method) as archive:
        for name, data in files.items():
            archive.writestr(name, data)


def refusal(cli):
    message = cli("restore", "backup.zip", "--course", "copy", status=2)
    assert not Path("copy").exists()
    return message


def test_a_made_up_backup_that_is_sound_is_restored(cli, record):
    pack(record, {"a/b.txt": b"c"})
    cli("restore", "backup.zip", "--course", "copy")
    assert sorted(each.name for each in Path("copy").rglob("*")) == ["a", "b.txt", "course.sqlite"]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"made": "0001-01-01T00:00:00+23:00"}, "is not whole"),
        ({"files": {"course.sqlite": "", "\ud800": ""}}, "? was added"),
        ({"method": zipfile.ZIP_BZIP2}, "is not whole"),
        ({"others": {"a/" * 1500 + "b": b""}}, "outside"),
    ],
    ids=["a time before all times", "half a character", "unbounded packing", "endless folders"],
)
def test_an_odd_archive_is_refused(cli, record, options, cause):
    pack(record, **options)
    assert cause in refusal(cli)


@pytest.mark.parametrize("entry", [0, 1])
def test_an_encrypted_entry_is_refused(cli, record, entry):
    pack(record)
    pieces = Path("backup.zip").read_bytes().rsplit(b"PK\x01\x02", 2)
    pieces[entry + 1] = pieces[entry + 1][:4] + b"\x01" + pieces[entry + 1][5:]
    Path("backup.zip").write_bytes(b"PK\x01\x02".join(pieces))
    assert "is not whole" in refusal(cli)


@pytest.mark.parametrize(
    "script",
    [
        f"DROP TABLE submissions; CREATE VIEW submissions AS {LOOP}",
        f"CREATE TRIGGER t AFTER UPDATE ON course BEGIN SELECT count(*) FROM ({LOOP}); END",
        "PRAGMA writable_schema = 1; UPDATE sqlite_master SET sql = 'CREATE ' || x'ff' WHERE name = 'tasks'",
    ],
    ids=["view", "trigger", "not UTF-8"],
)
def test_no_program_in_a_record_is_run(cli, record, script):
    with closing(sqlite3.connect(record)) as db:
        db.executescript(script)
    pack(record)
    assert "course.sqlite in it is damaged" in refusal(cli)


def test_a_journal_in_a_backup_deletes_no_file(cli, record):
    """A journal may name a parent journal, which SQLite deletes after it has rolled back."""
    (other := Path("other.txt").resolve()).write_bytes(b"precious")
    name = bytes(other)
    header = JOURNAL_MARK + struct.pack(">5I", 0, 0, record.stat().st_size // 4096, 512, 4096)
    parent = bytes(4) + name + struct.pack(">2I", len(name), sum(name)) + JOURNAL_MARK
    pack(record, {"course.sqlite-journal": header.ljust(1024, b"\0") + parent})
    assert "course.sqlite-journal was added" in refusal(cli)
    assert other.exists()
