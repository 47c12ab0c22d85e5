"""Every route, as the owner's assistant: Anna is in their group, and Borys in another."""

import re
import time

import pytest

import hydrograde
from hydrograde.access import links
from tests.hydrograde.web.served import ANNA, BORYS, CLASS, INSTRUCTOR, KEY, text_of
from tests.hydrograde.web.server.test_guards import ROUTES, readable

pytestmark = pytest.mark.slow


OPEN_TO_ASSISTANTS = {
    ("GET", "/course"),
    ("GET", "/course/assignments/{key}"),
    ("GET", "/course/assignments/{key}/defence"),
    ("GET", "/course/assignments/{key}/writeups"),
    ("GET", "/course/assignments/{key}/writeups/{part}"),
    ("GET", "/course/assignments/{key}/test"),
    ("GET", "/course/drawings"),
    ("GET", "/course/history"),
    ("GET", "/course/review"),
    ("GET", "/course/students"),
    ("POST", "/course/sign-out"),
}
FOR_THEIR_OWN = {
    ("GET", "/course/assignments/{key}/students/{student}"),
    ("POST", "/course/assignments/{key}/students/{student}"),
    ("GET", "/course/assignments/{key}/students/{student}/key.pdf"),
    ("GET", "/course/assignments/{key}/students/{student}/defence"),
    ("POST", "/course/assignments/{key}/students/{student}/defence"),
    ("GET", "/course/assignments/{key}/writeups/{part}/{student}"),
    ("POST", "/course/assignments/{key}/writeups/{part}/{student}"),
    ("GET", "/course/students/{student}"),
    ("GET", "/course/files/{number}"),
    ("POST", "/course/files/{number}/accept"),
}
# test_drawings.py and test_writeups.py have those of one drawing or write-up, which need one.
OF_ONE_FILE = ("/course/drawings/", "/course/writeups/")
OURS = sorted(each for each in ROUTES if each[1].startswith("/course") and not each[1].startswith(OF_ONE_FILE))


def invited(web, *groups):
    page = web.act("/course/colleagues", name="Sample Assistant", group=list(groups))
    return re.search(r"/i/[\w-]+", page.text)[0]


def enter(web, link):
    web.client.cookies.clear()
    return re.search(r'name="form_key" value="(\w+)"', web.client.get(link).text)[1]


@pytest.fixture
def two_groups(web):
    """Each has handed in a work that awaits review, and whose receipt has their own number."""
    hydrograde.edit_student("Borys", course=web.folder, group="OTHER-2")
    web.send(ANNA, "hand_in", web.workbook(BORYS))
    web.send(BORYS, "hand_in", web.workbook(ANNA))
    web.act(f"{CLASS}/deadline", deadline="2030-01-01", group="OTHER-2")
    web.settle()
    return web


@pytest.mark.parametrize("groups", [["G-1"], []])
def test_an_assistant_reaches_only_their_routes_and_their_students(two_groups, groups):
    web, link = two_groups, invited(two_groups, *groups)
    secrets = [web.token(person) for person in (INSTRUCTOR, ANNA, BORYS)] + ["Borys", "OTHER-2"] * bool(groups)
    assert set(OURS) >= OPEN_TO_ASSISTANTS | FOR_THEIR_OWN
    for route in OURS:
        for student in (ANNA, BORYS):
            form = {"form_key": enter(web, link), "action": "comment", "text": "Seen", "score": "50"}
            path = route[1].format(part="1", key=KEY, number=student, student=student, index=0)
            response = web.client.request(route[0], path, data=form if route[0] == "POST" else None)
            is_borrowed = route == ("GET", "/course/files/{number}")
            hidden = route in FOR_THEIR_OWN and groups and (student == BORYS or is_borrowed)
            expected = 404 if hidden else 200 if route in OPEN_TO_ASSISTANTS | FOR_THEIR_OWN else 403
            assert response.status_code == expected, (route, student)
            assert not [each for each in secrets if each in readable(response)], route
            for place in re.findall(r'(?:href|action)="(/course[^"#]*)', response.text) if route[0] == "GET" else ():
                allowed = (re.sub(r"\{\w+\}", "[^/]+", path) for _method, path in OPEN_TO_ASSISTANTS | FOR_THEIR_OWN)
                assert re.fullmatch(f"({'|'.join(allowed)})(\\?.*)?", place), (route, place)
    commented = {
        each["student"] for each in hydrograde.history(course=web.folder) if each["actor"] == "Sample Assistant"
    }
    assert commented == {"Anna Sample"} | (set() if groups else {"Borys Example"})


def test_the_owner_is_refused_nowhere(two_groups):
    for method, pattern in OURS:
        if method == "GET" and not re.search("jobs|lists|derive/|import/", pattern):
            two_groups.sign_in()
            path = pattern.format(part="1", key=KEY, number=1, student=ANNA)
            assert two_groups.client.get(path, params={"name": "fans", "variant": "1"}).status_code == 200, path


def test_revoking_or_inviting_again_ends_the_link_and_its_sign_ins(web):
    for end in (
        lambda: hydrograde.revoke("sample assistant", course=web.folder),
        lambda: hydrograde.invite("Sample Assistant", course=web.folder),
    ):
        enter(web, link := invited(web))
        end()
        assert [web.client.get(path).status_code for path in ("/course", link)] == [403, 403]
    assert len(hydrograde.colleagues(course=web.folder)) == 1


def test_a_sign_in_expires_and_is_not_the_link(web, monkeypatch):
    web.sign_in()
    ((name, cookie),) = web.client.cookies.items()
    assert web.token(INSTRUCTOR) not in cookie
    _who, expires, signature = cookie.split(".", 2)
    web.client.cookies.clear()
    for forged in (web.token(INSTRUCTOR), f"0.{int(expires) + 1}.{signature}"):
        assert web.client.get("/course", headers={"Cookie": f"{name}={forged}"}).status_code == 403
    web.sign_in()
    later = time.time() + 15 * 86400
    monkeypatch.setattr(links, "time", type("Clock", (), {"time": lambda: later}))
    assert "sign-in has expired" in text_of(web.client.get("/course"))
    assert web.sign_in()


def test_an_invitation_expires(web):
    link = hydrograde.invite("Sample Assistant", course=web.folder, days=1e-9)["link"]
    assert link is None
    assert "expired" in text_of(web.act("/course/colleagues", name="Another Sample"))
