"""What the tenth format works out from an earlier record."""

import shutil
import sqlite3
from contextlib import closing

import hydrograde
from tests.helpers import ROOT, rows_of

EARLIER = ROOT / "tests/data/formats/course-8/backup.zip"


def test_a_group_gets_one_spelling_and_a_comment_its_author(tmp_path):
    shutil.unpack_archive(EARLIER, tmp_path / "course")
    (record,) = (tmp_path / "course").rglob("course.sqlite")
    with closing(sqlite3.connect(record)) as db, db:
        db.execute("UPDATE students SET study_group = iif(id = 1, 'ГМ-21', iif(id = 2, 'гм 21', 'ГМ-2-1'))")
        db.execute("UPDATE events SET actor = 'assistant 5'")
    hydrograde.students(course=record.parent)
    assert rows_of(record, "SELECT study_group FROM students ORDER BY id LIMIT 3") == [("ГМ-21",)] * 2 + [("ГМ-2-1",)]
    assert set(rows_of(record, "SELECT colleague FROM comments")) == {(5,)}
