"""Help, as each kind of visitor meets it."""

import re
from urllib.parse import unquote

import pytest
from axe_playwright_python.sync_playwright import Axe
from lxml import html

from hydrograde.web import manual
from tests.hydrograde.web.served import ANNA
from tests.hydrograde.web.test_browser import CHROMIUM, browser, page  # noqa: F401 (fixtures)

TITLES = {
    "en": ("For the instructor", "For the student"),
    "ru": ("Преподавателю", "Студенту"),
    "uk": ("Викладачеві", "Студентові"),
}


def help_from(web, place):
    (link,) = html.fromstring(web.client.get(place).text).xpath("//header//a[starts-with(@href, '/help/')]/@href")
    return html.fromstring(web.client.get(link).text).findtext(".//h1")


@pytest.mark.parametrize("code", TITLES)
def test_each_visitor_gets_their_own_page_in_the_language_that_they_chose(web, code):
    for_staff, for_students = TITLES[code]
    assert help_from(web, f"/s/{web.token(ANNA)}?lang={code}") == help_from(web, "/") == for_students
    invited = web.act("/course/colleagues", name="Sample Assistant")
    assert help_from(web, "/course") == for_staff
    web.client.cookies.clear()
    web.client.get(re.search(r"/i/[\w-]+", invited.text)[0])
    assert help_from(web, f"/course?lang={code}") == for_staff


def test_it_is_in_the_courses_language_by_default(web):
    web.set("", "language", '"uk"')
    assert help_from(web, f"/s/{web.token(ANNA)}") == TITLES["uk"][1]


@pytest.mark.parametrize("code", TITLES)
def test_no_link_is_dead_or_leaves_this_computer_and_nothing_is_inline(web, code):
    web.client.get(f"/?lang={code}")
    names = (each.relative_to(manual.FOLDER).with_suffix("").as_posix() for each in manual.FOLDER.rglob("*.md"))
    places = [f"/help/{name}" for name in names if not name.startswith(("ru/", "uk/"))]
    trees = {place: html.fromstring(web.client.get(place).raise_for_status().text) for place in places}
    for place, tree in trees.items():
        assert not tree.xpath("//@style | //style | //script[not(@src)]"), place
        for link in tree.xpath("//main//@href"):
            path, _sign, heading = unquote(link).partition("#")
            assert (path or place) in trees, (place, link)
            assert not heading or heading in trees[path or place].xpath("//@id"), (place, link)
        for picture in tree.xpath("//main//@src"):
            assert web.client.get(picture).content.startswith(b"\x89PNG"), (place, picture)
    for name in ("instructor", "handbook", "author", "student"):
        assert trees[f"/help/{name}"].xpath("//article/@lang") == [code]
        assert all(f"/{code}/" in each for each in trees[f"/help/{name}"].xpath("//main//@src"))
    assert not trees["/help/student"].xpath("//main//a[starts-with(@href, '/')]")


def test_a_page_with_no_translation_says_so(web):
    tree = html.fromstring(web.client.get("/help/commands?lang=ru").text)
    assert "только на английском" in tree.text_content()
    assert tree.xpath("/html/@lang | //article/@lang") == ["ru", "en"]


@pytest.mark.parametrize(
    "key", ["", "nowhere", "instructor.md", "ru/instructor", "images", "images/none.png", "%2e%2e/README", "%00"]
)
def test_nothing_else_is_served(web, key):
    assert web.client.get(f"/help/{key}").status_code == 404


@pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")
@pytest.mark.parametrize("place", ["instructor?lang=ru", "handbook?lang=uk", "student?lang=uk", "commands"])
@pytest.mark.slow
def test_it_fits_a_phone_and_is_accessible(page, place):  # noqa: F811
    page.goto(f"/help/{place}")
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    assert [each["id"] for each in Axe().run(page).response["violations"]] == []
