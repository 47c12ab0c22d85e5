"""Installs dist/hydrograde-setup.exe under Wine, uses it, upgrades it and uninstalls it. It builds it if need be."""

import re
import shutil
import subprocess
import time
from http.cookiejar import CookieJar
from pathlib import Path
from urllib.parse import urlencode, urljoin
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

import wine
from build import SETUP, build

FOLDER = wine.PREFIX / "drive_c" / "Мої програми"
IN_WINDOWS = "C:\\Мої програми"
PROFILE = wine.PREFIX / "drive_c" / "users" / wine.ENVIRONMENT["USER"]
HYDROGRADE = ("cmd", "/c", "hydrograde.cmd")
browser = build_opener(ProxyHandler({}), HTTPCookieProcessor(CookieJar()))


def run(*command: object) -> str:
    with wine.start(command, cwd=FOLDER) as process:
        said = process.communicate(timeout=900)[0]
    assert process.returncode == 0, (command, said)
    return said


def link_of(process: "subprocess.Popen[str]") -> str:
    return next(line.strip() for line in process.stdout or () if line.startswith("http://127.0.0.1"))


def visit(address: str, **form: str) -> str:
    with browser.open(address, urlencode(form).encode() or None, timeout=300) as response:
        return str(response.read().decode())


def install(folder: str = IN_WINDOWS) -> None:
    run(SETUP, "/S", *f"/D={folder}".split())  # NSIS takes the rest of its command line as it is, with no quotes.


def files_of(course: Path) -> dict[Path, bytes]:
    return {path: path.read_bytes() for path in course.rglob("*") if path.is_file()}


def main() -> None:
    for folder in (FOLDER, PROFILE / "hydrograde courses"):
        shutil.rmtree(folder, ignore_errors=True)
    FOLDER.mkdir(parents=True)
    install()
    assert "Зразок 1" in run(*HYDROGRADE, "demo", "--lang", "uk")
    assert run(*HYDROGRADE, "grade", "hydrograde-demo\\returned\\*.xlsx", "--json").count('"graded"') == 5
    print("It installs, and runs the demo.")

    with wine.start([*HYDROGRADE, "start", "--no-browser"], cwd=FOLDER) as program:
        first = link_of(program)
        second = re.findall(r"http://\S+", run(*HYDROGRADE, "start", "--no-browser"))[0]
        assert urljoin(first, "/") == urljoin(second, "/")
        key = re.findall(r'name="form_key" value="(\w+)"', visit(second))[0]
        opening = visit(
            urljoin(first, "/start"), form_key=key, action="open", folder=f"{IN_WINDOWS}\\hydrograde-demo\\course"
        )
        course = re.findall(r'href="(http://[^"]+)"', opening)[0]
        assert 'lang="uk"' in visit(course)
        assert "Зразок 3" in visit(urljoin(course, "/course/assignments/pump-network"))
        print("The start page opens the course, and a second start reuses it.")
        install()
        assert program.wait(60) == 0
    before = files_of(FOLDER / "hydrograde-demo")
    assert "100" in run(
        *HYDROGRADE, "check", next((FOLDER / "hydrograde-demo/returned").glob("*1*")).relative_to(FOLDER)
    )
    print("An upgrade stops the program, and works.")

    run("uninstall-hydrograde.exe", "/S", *f"_?={IN_WINDOWS}".split())
    assert not (FOLDER / "hydrograde-runtime").exists() and not list(PROFILE.rglob("*.lnk"))
    assert before and files_of(FOLDER / "hydrograde-demo") == before
    print("Uninstalling leaves the course that lay in its folder untouched.")

    install("C:\\hydrograde")  # Wine cannot follow a shortcut to a Cyrillic path.
    _desktop, in_the_menu = sorted(PROFILE.rglob("hydrograde.lnk"), key=lambda path: len(path.parts))
    running, end = PROFILE / "AppData/Local/hydrograde/running.json", time.monotonic() + 120
    wine.start(["start", "/unix", in_the_menu], stdout=subprocess.DEVNULL).wait()
    while not running.is_file():
        assert time.monotonic() < end, "The shortcut did not start the program."
        time.sleep(0.5)
    run("C:\\hydrograde\\uninstall-hydrograde.exe", "/S", "_?=C:\\hydrograde")
    assert not running.exists()
    print("The Start menu's entry starts it, and uninstalling stops it.")


if __name__ == "__main__":
    with wine.windows():
        if not SETUP.is_file():
            build()
        main()
