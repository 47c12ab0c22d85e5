"""Makes a sample course in which a second class list doubled three students. Run it with the first release.

`PYTHONPATH=RELEASE python make_course_with_doubles.py FOLDER`
"""

import shutil
import sys
import tempfile
from contextlib import chdir
from pathlib import Path

from make_full_course import work

import hydrograde as hg

LISTS = (
    "Зразкова Анна,ГМ-21,004571\nПрикладеко Борис,ГМ-21,\nТестова Дарина,ГМ-21,\nМакетний Євген,ГМ-21,",
    "Зразкова Анна,ГМ-21,4571\nПрикладенко Борис,ГМ-21,\nТестова Дарина,ГМ-22,\nМакетний Євген,ГМ-21,",
)

if __name__ == "__main__":
    folder = Path(sys.argv[1]).resolve()
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        for number, rows in enumerate(LISTS):
            Path("list.csv").write_text(f"name,group,record_book\n{rows}", encoding="utf-8")
            handout = hg.issue("piston-speed", "list.csv", course=folder, lang="en")[number]
            Path("work.xlsx").write_bytes(work("piston-speed", handout))
            hg.grade("work.xlsx", course=folder, feedback=False)
    for made in ("handouts", "results"):
        shutil.rmtree(folder / made)
