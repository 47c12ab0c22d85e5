"""Makes a sample course of format 8 with works that later rules would mark otherwise, and a backup of it.

Run it with the release fe5507e: `PYTHONPATH=RELEASE python make_course_8.py FOLDER`. said.json gets its marks.
"""

import json
import shutil
import sys
import tempfile
import zipfile
from contextlib import chdir
from datetime import datetime
from pathlib import Path

from make_full_course import work

import hydrograde as hg

KEY, RELEASED = "piston-speed", "piston-duty"
NAMES = ("Plain", "Minute", "Blank", "Corrected", "Owing", "Manual", "Draft", "Extended")
WORKSHEET = """Identifier,Full name,Status,Grade,Maximum Grade,Last modified (submission),Last modified (grade)
Participant 7,Sample Draft,Draft (not submitted),,100.00,"Monday, 1 June 2026, 10:00 AM",-
"""


def grade(name: str, data: bytes, sent: str = "") -> None:
    Path(name).write_bytes(data)
    hg.grade(name, course="course", sent=datetime.fromisoformat(sent) if sent else None, feedback=False)


if __name__ == "__main__":
    folder = Path(sys.argv[1]).resolve()
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        Path("list.csv").write_text("name,group\n" + "".join(f"Sample {each},G1\n" for each in NAMES), encoding="utf-8")
        issued = hg.issue(KEY, "list.csv", course="course", deadline="2026-06-01 18:00", lang="ru")
        handout = dict(zip(NAMES, issued, strict=True))
        grade("plain.xlsx", work(KEY, handout["Plain"]), "2026-06-02 12:00")
        grade("minute.xlsx", work(KEY, handout["Minute"]), "2026-06-01 18:00:30")
        grade("blank.xlsx", Path(handout["Blank"]["workbook"]).read_bytes())
        for each in ("Corrected", "Owing", "Manual"):
            grade(f"{each}.xlsx", work(KEY, handout[each], head=1.3), "2026-06-01 12:00")
        for each in ("Corrected", "Owing"):
            hg.comment(each, KEY, "Mind the head.", send_back=True, course="course")
        grade("corrected again.xlsx", work(KEY, handout["Corrected"]), "2026-07-01 12:00")
        hg.override("Manual", KEY, score=55, why="A sample reason.", course="course")
        grade("manual again.xlsx", work(KEY, handout["Manual"]))
        with zipfile.ZipFile("moodle.zip", "w") as archive:
            entry = zipfile.ZipInfo("Sample Draft_7_assignsubmission_file/work.xlsx", (2026, 6, 1, 9, 0, 0))
            archive.writestr(entry, work(KEY, handout["Draft"]))
        hg.grade("moodle.zip", course="course", feedback=False)
        Path("worksheet.csv").write_text(WORKSHEET, encoding="utf-8")
        hg.export(course="course", moodle="worksheet.csv")
        hg.deadline(KEY, "2026-06-10", student="Extended", course="course")
        grade("extended.xlsx", work(KEY, handout["Extended"]), "2026-06-11 12:00")

        Path("list.csv").write_text(
            "name,group,variant\nSample Plain,G1,1\nSample Minute,G1,1\nSample Extended,G1,2", encoding="utf-8"
        )
        early, copying, _waiting = hg.issue(RELEASED, "list.csv", course="course")
        grade("early.xlsx", work(RELEASED, early))
        hg.deadline(RELEASED, "2999-01-01", student="Extended", course="course")
        hg.release(RELEASED, course="course")
        grade("copy.xlsx", work(RELEASED, copying))

        said = hg.export(course="course")
        for made in ("handouts", "results", "export"):
            shutil.rmtree(Path("course", made))
        folder.mkdir(exist_ok=True)
        hg.backup(folder / "backup.zip", course="course")
    (folder / "said.json").write_text(json.dumps(said, ensure_ascii=False, indent=1) + "\n", encoding="utf-8")
