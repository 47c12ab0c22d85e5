import doctest
import inspect
import io
import pkgutil
import re
import shlex
import shutil
from contextlib import closing
from pathlib import Path
from urllib.parse import unquote

import pytest
import typer

import hydrograde
from hydrograde.authoring.verifying import filled
from hydrograde.cli.options import app
from hydrograde.demo.sample_class import rounding
from hydrograde.web.manual import anchor
from templates.language import Language
from tests.helpers import task_for
from tests.hydrograde.mail.server import Inbox
from tests.hydrograde.moodle.stand_in import PASSWORD, Moodle
from tools import regenerate

ROOT = Path(__file__).parents[1]
DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]
TRANSLATED = [(name, code) for name in ("instructor", "handbook", "student", "author") for code in ("ru", "uk")]
ROSTER = "name,group,email,variant\nSample A,G1,a@uni.example,1\n"


def text_of(page):
    return page.read_text(encoding="utf-8")


def blocks(page, language):
    return re.findall(rf"^ *```{language}\n(.*?)^ *```", text_of(page), re.DOTALL | re.MULTILINE)


def prose(page):
    return re.sub(r"```.*?```", "", text_of(page), flags=re.DOTALL)


def commands(page):
    """`serve` never ends, and test_serve.py runs it."""
    lines = (shlex.split(line, comments=True) for block in blocks(page, "sh") for line in block.splitlines())
    return [words[1:] for words in lines if words[:1] == ["hydrograde"] and words[1] != "serve"]


def test_the_examples_of_the_python_interface_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    outcome = doctest.testfile(str(DOCS / "api.md"), module_relative=False, encoding="utf-8")
    assert (outcome.failed, outcome.attempted > 10) == (0, True)


def test_no_module_hides_a_public_name():
    assert not {each.name for each in pkgutil.iter_modules(hydrograde.__path__)} & set(hydrograde.__all__)


def test_every_public_name_loads_and_is_documented():
    assert [name for name in hydrograde.__all__ if not getattr(hydrograde, name).__doc__] == []


def test_every_link_between_pages_leads_to_a_file_and_a_heading():
    dead = []
    for page in PAGES:
        for path, heading in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", prose(page)):
            target = page.parent / path if path else page
            if not target.exists() or (
                heading and unquote(heading) not in map(anchor, re.findall(r"^#+ (.*)", prose(target), re.MULTILINE))
            ):
                dead.append((page.name, path, heading))
    assert dead == []


def test_every_picture_is_shown_and_small():
    shown = {(page.parent / path).resolve() for page in PAGES for path in re.findall(r"\]\((.*?\.png)\)", prose(page))}
    assert {each.resolve() for each in DOCS.rglob("*.png")} == shown
    assert [each.name for each in shown if each.stat().st_size > 300_000] == []


@pytest.fixture(scope="module")
def after_an_issue(tmp_path_factory):
    """The files that the pages speak of."""
    folder = tmp_path_factory.mktemp("manual")
    (folder / "roster.csv").write_text(ROSTER, encoding="utf-8")
    (handout,) = hydrograde.issue("pump-network", folder / "roster.csv", course=folder / "autumn", lang="en")
    shutil.copy(ROOT / "examples" / "en" / "tank.xlsx", folder)
    (folder / "returned").mkdir()
    for name in ("my-work.xlsx", "returned/work.xlsx"):
        (folder / name).write_bytes(filled(Path(handout["workbook"]), rounding(task_for("pump-network", "1"))))
    shutil.make_archive(str(folder / "returned"), "zip", folder / "returned")
    return folder


@pytest.fixture
def follow(cli, after_an_issue, tmp_path):
    shutil.copytree(after_an_issue, tmp_path, dirs_exist_ok=True)

    def run(page, changes=None):
        assert commands(page)
        for words in commands(page):
            cli(*((changes or {}).get(word, word) for word in words))

    return run


WITH_THEIR_OWN_TEST = ("python.md", "connections.md")
PLAIN = [each for each in PAGES if commands(each) and each.parent.name not in ("ru", "uk")]


@pytest.mark.parametrize("page", [each for each in PLAIN if each.name not in WITH_THEIR_OWN_TEST], ids=lambda x: x.name)
def test_a_pages_commands_run(follow, page):
    follow(page)


def test_the_commands_for_moodle_and_mail_run(follow, monkeypatch):
    page, settings = DOCS / "connections.md", Path("autumn/course.toml")
    monkeypatch.setattr("sys.stdin", io.StringIO(f"teacher\n{PASSWORD}\n"))
    with closing(Moodle()) as moodle, closing(Inbox()) as inbox:
        account = f'[mail]\nhost = "127.0.0.1"\nport = {inbox.port}\nsender = "me@uni.example"'
        settings.write_text(text_of(settings).replace("[mail]", account), encoding="utf-8")
        moodle.enrol(4, "Sample", "A", "G1", email="a@uni.example")
        assignment = moodle.create(7, "Sample assignment")
        (address,) = (word for words in commands(page) for word in words if "://" in word)
        follow(page, {address: moodle.address})
    assert assignment.feedback[4].files
    assert inbox.addresses == ["me@uni.example", "a@uni.example"]


def test_the_authors_example_runs(follow, cli):
    *method, ending, earlier = blocks(DOCS / "python.md", "python")
    Path("autumn/assignments").mkdir(exist_ok=True)
    for path in ("lift.py", "autumn/assignments/lift.py"):
        Path(path).write_text("\n".join([*method, ending]), encoding="utf-8")
    assert set(re.findall(r"^(?:from|import) (\S+)", text_of(Path("lift.py")), re.MULTILINE)) == {"math", "hydrograde"}
    follow(DOCS / "python.md")
    (ticket,) = cli("defence", "lift", "--course", "autumn", "--json")
    assert [each["kind"] for each in ticket["questions"]] == ["compute", "predict", "explain"]
    sheet = cli("sheet", "lift", "1", "--load", "lift.py", "--out", "trial", "--json")
    assert [chart["curves"] for chart in sheet["charts"]] == [["pipeline"]] and sheet["writeup"]

    ending = ending.replace("questions=", "earlier_editions=[first_edition], questions=")
    Path("lift.py").write_text("\n".join([*method, earlier, ending]), encoding="utf-8")
    (solved,) = cli("solve", "lift", "1", "--load", "lift.py", "--edition", "1", "--json")
    assert list(solved["values"])[-2:] == ["head", "loss"]


def test_the_reference_is_as_the_commands_and_their_forms_are_declared():
    page = text_of(regenerate.COMMANDS)
    assert regenerate.reference(page) == page, "Run tools/regenerate.py"
    assert [name for name in typer.main.get_command(app).commands if not re.search(f"`{name}[ `]", page)] == []


def test_every_function_has_its_commands_name_or_is_listed():
    names = {name for name, _command in regenerate.commands()} | set(re.findall(r"`(\w+)", prose(DOCS / "api.md")))
    functions = (name for name in hydrograde.__all__ if inspect.isfunction(getattr(hydrograde, name)))
    assert [name for name in functions if name not in names and f"hg.{name}" not in text_of(DOCS / "python.md")] == []


def test_every_option_in_the_pages_exists():
    program, unknown = typer.main.get_command(app), []
    for page in PAGES:
        for quoted in re.findall(r"`([^`]+)`", prose(page)):
            words, command = quoted.removeprefix("hydrograde ").split(), program
            while words and words[0] in getattr(command, "commands", ()):
                command = command.commands[words.pop(0)]
            if command is not program:
                options = {"--help", *(name for each in command.params for name in (*each.opts, *each.secondary_opts))}
                unknown += [(page.name, quoted) for each in re.findall(r"--[\w-]+", quoted) if each not in options]
    assert unknown == []


@pytest.mark.parametrize(("name", "code"), TRANSLATED)
def test_a_translation_is_whole_and_has_the_words_of_the_pages(name, code):
    english, translated = DOCS / f"{name}.md", DOCS / code / f"{name}.md"

    def outline(page):
        return re.findall(r"(?:^#+|^\d+\.|^- |^\||^!|^$)", prose(page), re.MULTILINE), blocks(page, "sh")

    def labels(page):
        return re.findall(r"\*\*(.+?)\*\*", " ".join(prose(page).split()))

    assert outline(translated) == outline(english)
    assert set(labels(translated)) == set(map(Language(code).translate, labels(english)))
    assert {each for each in labels(english) if Language(code).translate(each) == each} <= {"Moodle"}
    assert not re.search({"ru": "[іїєґ]", "uk": "[ыэъё]"}[code], prose(translated).split("\n", 3)[3])
