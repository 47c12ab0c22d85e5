"""Makes a sample course of format 7, and notes its gradebook. Run it with the release 033408d.

`PYTHONPATH=RELEASE python make_course_7.py FOLDER`
"""

import json
import shutil
import sys
import tempfile
from contextlib import chdir
from pathlib import Path

from make_full_course import work
from openpyxl import load_workbook

import hydrograde as hg

KEY = "piston-speed"

if __name__ == "__main__":
    folder = Path(sys.argv[1]).resolve()
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        Path("list.csv").write_text("name,group\nSample A,G1\nSample B,G1\nSample C,G2", encoding="utf-8")
        first, second, third = hg.issue(KEY, "list.csv", course=folder, lang="en")
        files = {"a1": (first, {"head": 1.3}), "a2": (first, {}), "b": (second, {"head": 1.2}), "Sample A": (third, {})}
        for name, (handout, slips) in files.items():
            Path(f"{name}.xlsx").write_bytes(work(KEY, handout, **slips))
        Path("torn.xlsx").write_bytes(b"PK\x03\x04")
        hg.grade(*sorted(Path().glob("*.xlsx")), course=folder, feedback=False, lang="en")
        hg.comment("Sample B", KEY, "Mind the head.", course=folder)
        hg.defended("Sample A", KEY, course=folder, score=80)
        hg.override("Sample C", KEY, course=folder, score=55, why="A sample reason.")
    sheets = {sheet.title: list(sheet.values) for sheet in load_workbook(folder / "results/gradebook.xlsx")}
    (folder / "gradebook.json").write_text(json.dumps(sheets, ensure_ascii=False) + "\n", encoding="utf-8")
    for made in ("handouts", "results", "backups"):
        shutil.rmtree(folder / made)
