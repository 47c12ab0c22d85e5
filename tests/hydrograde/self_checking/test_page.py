"""The self-check page. Those in Chromium need the runtime, which tools/fetch_pyodide.py puts in build/pyodide."""

import io
import re
import shutil
import threading
from base64 import b64decode
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from zipfile import ZipFile

import pytest
from playwright.sync_api import sync_playwright

import hydrograde
from hydrograde.self_checking.stand_ins import type_adapter
from hydrograde.store.record.assignment_files import loaded_assignments
from solutions.assignments import KEYS
from solutions.imported import model
from tests.helpers import SOFFICE, pdf_text, rows_of, submission, through_libreoffice, worked

ROOT = Path(__file__).parents[3]
RUNTIME, TANK = ROOT / "build" / "pyodide", ROOT / "examples" / "en" / "tank.xlsx"
CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
in_chromium = pytest.mark.skipif(not (CHROMIUM and RUNTIME.is_dir()), reason="Chromium or Pyodide is not installed")
OWN = ("tank", "both")


def with_own_assignments(course):
    hydrograde.import_model(TANK, course=course)
    hydrograde.derive("both", "pump-network:2", "tank", course=course, guidance="steps")


def test_the_page_is_small_and_holds_no_student_link_or_folder(semester):
    semester.run("selfcheck", *KEYS, "--out", "page.html", "--where", "https://uni.example/check")
    page = Path("page.html").read_text(encoding="utf-8")
    with ZipFile(io.BytesIO(b64decode(re.search(r'id="bundle">([^<]*)', page)[1]))) as archive:
        everything = page + "".join(archive.read(name).decode("latin-1") for name in archive.namelist())
    secrets = [
        each for (each,) in rows_of("course/course.sqlite", "SELECT token FROM links UNION SELECT id FROM course")
    ]
    assert len(page.encode()) < 3_000_000
    assert not [each for each in ("Sample A", str(ROOT), str(Path.cwd()), *secrets) if each in everything]
    assert "https://uni.example/check" in pdf_text(Path(semester.handouts["A"]["sheet"]).read_bytes())


def test_a_lecturer_is_asked_before_their_own_method_goes_in(cli, monkeypatch):
    with_own_assignments("course")
    words = "selfcheck", "both", "--load", "course", "--out", "page.html"
    for typed in ("", "no\n"):
        monkeypatch.setattr("sys.stdin", io.StringIO(typed))
        assert "holds the whole method" in cli(*words, status=2) and not Path("page.html").exists()
    monkeypatch.setattr("sys.stdin", io.StringIO("да\n"))
    cli(*words)
    assert str(Path.cwd()).encode() not in Path("page.html").read_bytes()


def test_no_page_is_written_for_a_class_test_or_a_wrong_runtime(semester):
    assert "not a copy of Pyodide" in semester.run(
        "selfcheck", "piston-speed", "--out", "a", "--runtime", ".", status=2
    )
    semester.set("[assignments.piston-speed]\n", '[assignments.piston-speed]\ncloses = "2030-01-01 10:00"\n')
    assert "is a class test" in semester.run("selfcheck", "piston-speed", "--out", "a", status=2)


def test_the_stand_in_reads_a_model_as_pydantic_does(tmp_path, monkeypatch):
    with_own_assignments(tmp_path)
    text = (tmp_path / "assignments" / "tank.json").read_bytes()
    expected = repr(model.model_from_json(text).edited())
    monkeypatch.setattr(model, "TypeAdapter", type_adapter.TypeAdapter)
    monkeypatch.setattr(model, "LINES", type_adapter.TypeAdapter(tuple[model.Line, ...]))
    assert repr(model.model_from_json(text).edited()) == expected


class Open(SimpleHTTPRequestHandler):
    def end_headers(self):
        self.send_header("Access-Control-Allow-Origin", "*")
        super().end_headers()

    def log_message(self, *_arguments):
        pass


@pytest.fixture
def site():
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Open, directory=RUNTIME.parent)) as server:
        threading.Thread(target=server.serve_forever).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


@pytest.fixture
def page():
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=CHROMIUM).new_page(viewport={"width": 360, "height": 740})
        page.set_default_timeout(120_000)
        yield page


def settled(page):
    page.wait_for_selector("body[data-now]:not([data-now=loading]):not([data-now=checking])")
    return page.locator("body").get_attribute("data-now")


def chosen(page, path):
    page.evaluate("delete document.body.dataset.now")
    page.set_input_files("#file", path)
    assert settled(page) == "checked"
    return " ".join(page.locator("#result").inner_text().split())


@in_chromium
@pytest.mark.slow
def test_its_verdicts_are_those_of_check(tmp_path, site, page):
    with_own_assignments(tmp_path / "course")
    hydrograde.load(tmp_path / "course")
    out = hydrograde.selfcheck(*KEYS, *OWN, out=tmp_path / "page.html", runtime=f"{site}/pyodide", agreed=True)
    page.goto(out.as_uri())
    assert settled(page) == "ready"
    requests, files = [], []
    page.on("request", requests.append)
    for key, language in zip((*KEYS, *OWN), ("ru", "uk", "en") * 4, strict=False):
        assignment = loaded_assignments().find(key)
        task = assignment.task(list(assignment.variants)[2])
        files.append(tmp_path / f"{key}.xlsx")
        right = worked(task)
        slip = next(key for key, step in task.method.steps.items() if step.kind.calculated and right.get(key))
        files[-1].write_bytes(submission(task, right | {slip: 10 * right[slip]}, language=language))
    files += [through_libreoffice(files[-1], form, tmp_path / "saved") for form in ("ods", "xls") if SOFFICE]
    files += [through_libreoffice(files[0], "ods", tmp_path / "saved")] if SOFFICE else []
    for file in files:
        text, expected = chosen(page, file), hydrograde.check(file)
        steps = expected["steps"].values()
        verdicts = page.eval_on_selector_all("li[id^=step-]:not(.row), .cell", "all => all.map(it => it.className)")
        assert [each.split()[-1] for each in verdicts] == [each["verdict"] for each in steps]
        assert 0 < expected["score"] < 100 and f" {expected['score']:g} " in text.replace(",", ".")
        assert not [
            each["mistake"] for each in steps if each["mistake"] and " ".join(each["mistake"].split()) not in text
        ]
        assert (
            page.evaluate("document.documentElement.scrollWidth <= innerWidth")
            and not page.locator(".expected").count()
        )
    page.get_by_label("English").click()
    for name, data, words in (
        ("a.jpg", b"\xff\xd8\xff", "workbooks alone"),
        ("b.xlsx", files[0].read_bytes()[:999], "damaged"),
        ("c.csv", b"a;b", "as .xlsx"),
    ):
        (tmp_path / name).write_bytes(data)
        assert words in chosen(page, tmp_path / name)
    assert not requests


@in_chromium
@pytest.mark.slow
def test_it_says_why_it_cannot_run(tmp_path, site, page):
    for runtime, state in ((f"{site}/nothing", "offline"), (RUNTIME, "local")):
        page.goto(hydrograde.selfcheck("piston-speed", out=tmp_path / f"{state}.html", runtime=runtime).as_uri())
        assert settled(page) == state
    page.add_init_script("delete window.WebAssembly")
    page.reload()
    assert settled(page) == "unsupported"
