"""Makes a sample course that holds one of everything, and notes what the release that made it said about it.

Run it with that release, never with today's code: `PYTHONPATH=RELEASE python make_full_course.py RELEASE FOLDER`.
It uses the public interface alone.
"""

import io
import json
import re
import shutil
import subprocess
import sys
import tempfile
from contextlib import chdir
from datetime import UTC, datetime
from pathlib import Path

import httpx
from openpyxl import load_workbook

import hydrograde as hg

ROSTER = """name,group,record_book,email
Зразок Перший,ГМ-21,004571,first@example.org
Зразок Другий,ГМ-21,210347,
Sample Third,ГМ-22,,third@example.org
Sample Fourth,ГМ-22,210389,
"""
SETTINGS = {
    "# address =": "address =",
    "carried_credit = 1.0": "carried_credit = 0.8",
    '# fans = "fans.csv"': 'fans = "fans.csv"',
    "[assignments.piston-speed]\n": "[assignments.piston-speed]\ndeadline = 2026-10-01T18:00:00+03:00\n",
    "[assignments.pump-network.assumptions]": "[assignments.pump-network.weights]\nnew_speed = 3\n"
    "[assignments.pump-network.assumptions]\nbends_2 = 1",
}


def work(assignment, handout, **slips):
    """The right answers, but for the slips: factors, or what is typed instead."""
    variant = "1" if assignment != "fan-selection" else "00"
    answers = hg.solve(assignment, variant, changes=handout["given"])[0]["values"]
    book = load_workbook(handout["workbook"])
    for key, value in answers.items():
        sheet, cell = next(book.defined_names[f"ans_{key}"].destinations)
        slip = slips.get(key, 1)
        book[sheet][cell.replace("$", "")] = value * slip if isinstance(slip, int | float) else slip
    book.save(output := io.BytesIO())
    return output.getvalue()


def issue_everything(release):
    Path("course/assignments").mkdir(parents=True)
    shutil.copy(release / "examples" / "siphon.py", "course/assignments")
    settings = hg.init(course="course", lang="uk")
    text = settings.read_text(encoding="utf-8")
    for old, new in SETTINGS.items():
        assert old in text, old
        text = text.replace(old, new, 1)
    hg.catalogue("fans", out="course/fans.csv")
    settings.write_text(text, encoding="utf-8")
    Path("roster.csv").write_text(ROSTER, encoding="utf-8")
    table = load_workbook(hg.table("piston-speed", out="table.xlsx"))
    for row in table.active.iter_rows():
        if str(row[0].value).isdigit():
            row[0].value, row[3].value = f"T{row[0].value}", row[3].value + 7
    table.save("table.xlsx")
    options = {"piston-speed": {"table": "table.xlsx"}, "pump-network": {"fresh": True}}
    keys = ("piston-speed", "pump-network", "fan-selection", "siphon")
    return {key: hg.issue(key, "roster.csv", course="course", **options.get(key, {})) for key in keys}


def hand_in_by_file(issued):
    def grade(name, data, day=1, **options):
        Path(name).write_bytes(data)
        hg.grade(name, course="course", feedback=False, sent=datetime(2026, 10, day, 9, tzinfo=UTC), **options)

    speed, network = issued["piston-speed"], issued["pump-network"]
    grade("first.xlsx", work("piston-speed", speed[0], pressure_head=9.81))
    grade("late.xlsx", work("piston-speed", speed[0]), day=4)
    grade("second.xlsx", work("piston-speed", speed[1], head="#DIV/0!", power=None))
    grade("borrowed.xlsx", work("piston-speed", speed[1], speed=1.3), student="Sample Third")
    grade("network.xlsx", work("pump-network", network[0], flow_a=1.4, reynolds_1_2=2))
    grade("fan.xlsx", work("fan-selection", issued["fan-selection"][1], power=1.2, motor="none"))
    grade("siphon.xlsx", work("siphon", issued["siphon"][0], flow=2))
    grade("note.txt", b"I was ill")
    earlier = work("piston-speed", speed[3])
    Path("again.csv").write_text("name,group,variant\nSample Fourth,ГМ-22,7", encoding="utf-8")
    hg.issue("piston-speed", "again.csv", course="course")
    grade("earlier.xlsx", earlier)
    hg.accept("Sample Fourth", "piston-speed", course="course")
    hg.override("Другий", "piston-speed", score=50, step="head", why="Є на папері", course="course")
    hg.override("Sample Third", "fan-selection", score=61.5, why="Defended <in part>", course="course")
    hg.release("fan-selection", course="course")


def use_the_browser(issued):
    command = [sys.executable, "-m", "hydrograde", "serve", "--course", "course", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as server:
        try:
            link = next(line.strip() for line in server.stdout if line.startswith("http://127.0.0.1"))
            address, _, secret = link.partition("/i/")
            with httpx.Client(base_url=address, follow_redirects=True, trust_env=False, timeout=60) as client:
                client.get(link)
                tokens = re.findall(r"/s/([\w-]+)", client.get("/course/students").text)
                handout = issued["pump-network"][2]
                for action, slips in (("check", {"power_a": 3}), ("check", {"head_b": 2}), ("hand_in", {"head_b": 2})):
                    files = {"file": ("робота.xlsx", work("pump-network", handout, **slips))}
                    client.post(f"/s/{tokens[2]}/pump-network", data={"action": action}, files=files).raise_for_status()
                return {"instructor": secret, "students": tokens}
        finally:
            server.terminate()


def main(release, folder):
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        issued = issue_everything(release)
        hand_in_by_file(issued)
        links = use_the_browser(issued)
        for made in ("results", "handouts/pump-network", "handouts/fan-selection", "assignments/__pycache__"):
            shutil.rmtree(Path("course", made), ignore_errors=True)
        for printed in Path("course").rglob("*.pdf"):
            printed.unlink()
        shutil.copytree("course", folder / "course")
        said = {
            "links": links,
            "export": hg.export(course="course", lang="en"),
            "status": hg.status(course="course", lang="en"),
            "regrade": hg.regrade(course="course", lang="en"),
            "gradebook": {
                sheet.title: [list(row) for row in sheet.values]
                for sheet in load_workbook("course/results/gradebook.xlsx")
            },
            "issue": {key: hg.issue(key, "roster.csv", course="course", lang="en") for key in issued},
            "grade": hg.grade(shutil.copytree("course/submissions", "again"), course="course", lang="en"),
        }
    (folder / "said.json").write_text(json.dumps(said, ensure_ascii=False) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main(*(Path(each).resolve() for each in sys.argv[1:]))
