import http.client
import io
import re
from urllib.parse import urlsplit

import pytest
from openpyxl import load_workbook

from grader.writeups.documents import document_text
from hydrograde.web.app import create_app
from hydrograde.web.server import guards
from hydrograde.web.student import handing_in
from tests.helpers import pdf_text
from tests.hydrograde.web.served import ANNA, BORYS, CLASS, INSTRUCTOR, KEY, MARKUP, NAMES

ROUTES = [(method.upper(), path) for path, verbs in create_app(None).openapi()["paths"].items() for method in verbs]


def readable(response):
    if response.content.startswith(b"%PDF"):
        return pdf_text(response.content)
    if text := document_text(response.content):
        return text
    if response.content.startswith(b"PK"):
        return str([list(sheet.values) for sheet in load_workbook(io.BytesIO(response.content))])
    return response.text


def test_a_student_reaches_nothing_of_another_and_no_instructors_route(web):
    """Borys has a check and a receipt, both numbered 1, and Anna asks for everything."""
    web.send(BORYS, "hand_in", web.workbook(BORYS))
    form_key = web.sign_in()
    (cookie,) = web.client.cookies.keys()
    hers, secrets = web.token(ANNA), [web.token(BORYS), web.token(INSTRUCTOR), form_key, "Borys"]
    web.settle()
    record = (web.folder / "course.sqlite").read_bytes()
    assert len(ROUTES) > 35
    for method, pattern in ROUTES:
        for token in (hers, "x" * 32):
            web.client.cookies.clear()
            response = web.client.request(
                method,
                pattern.format(token=token, key=KEY, number=1, student=BORYS, index=0, part="1"),
                data={"form_key": form_key, "student": BORYS} if method == "POST" else None,
                headers={"Cookie": f"{cookie}={token}"},
            )
            if pattern.startswith(("/course", "/i/")):
                expected = 403
            elif pattern.startswith("/s/") and (token != hers or "{number}" in pattern):
                expected = 404
            elif pattern.startswith("/help/") or (method, pattern[-7:]) == ("POST", "/points"):
                expected = 404  # There is no such page, and no chart is named.
            else:
                assert pattern == "/" or pattern.startswith("/s/{token}")
                expected = 400 if method == "POST" and not pattern.endswith("/draft") else 200
            assert response.status_code == expected, (method, pattern)
            assert not [secret for secret in secrets if secret in readable(response) + str(response.headers)]
            if expected == 200 and pattern.endswith((".pdf", ".xlsx", ".docx")):
                assert "Anna" in readable(response)
            assert guards.HEADERS.items() <= {name: response.headers[name] for name in guards.HEADERS}.items()
    assert (web.folder / "course.sqlite").read_bytes() == record


def test_no_form_of_the_instructor_is_taken_without_its_key_or_from_another_site(web):
    form_key = web.sign_in()
    forms = [
        path.format(key=KEY, number=1, student=ANNA, part="1")
        for method, path in ROUTES
        if method == "POST" and "{token}" not in path
    ]
    for path in forms:
        assert web.client.post(path, data={"form_key": "ключ"}).status_code == 403
        assert (
            web.client.post(path, data={"form_key": form_key}, headers={"Sec-Fetch-Site": "same-site"}).status_code
            == 403
        )
    assert len(forms) > 10


@pytest.mark.parametrize("headers", [{"Origin": "https://elsewhere.example"}, {"Sec-Fetch-Site": "cross-site"}])
def test_a_students_form_from_another_site_is_refused(web, headers):
    assert web.send(ANNA, "hand_in", b"x", headers=headers).status_code == 403
    assert not web.stored()


def test_revoked_links_stop_working(web):
    old, other = web.place(ANNA), web.place(BORYS)
    web.act(f"/course/students/{ANNA}/revoke")
    assert [web.client.get(path).status_code for path in (old, web.place(ANNA), other)] == [404, 200, 200]
    own = web.token(INSTRUCTOR)
    assert web.act("/course/settings/new-link").url.path == "/course"
    assert web.client.get(f"/i/{own}").status_code == 403


def test_the_cookie_is_hidden_from_scripts_and_secure_behind_https(web):
    path = f"/i/{web.token(INSTRUCTOR)}"
    cookie = web.client.get(path, headers={"X-Forwarded-Proto": "https"}, follow_redirects=False).headers["set-cookie"]
    assert {"HttpOnly", "Secure", "SameSite=lax"} <= set(cookie.split("; "))


def test_users_text_stays_text_and_nothing_comes_from_another_host(web):
    markup = "<img src=x onerror=alert(1)>"
    receipt = web.send(MARKUP, "hand_in", web.workbook(MARKUP, power_a=markup), name=f"{markup}.html")
    web.send(MARKUP, "hand_in", b"%PDF", name=markup)
    web.act(f"{CLASS}/students/{MARKUP}", score="5", why=markup)
    own = web.place(MARKUP)
    pages = [
        receipt.url,
        own,
        f"{own}/answers",
        CLASS,
        f"{CLASS}/students/{MARKUP}",
        "/course/review",
        "/course/students",
    ]
    for path in pages:
        page = web.client.get(path).text
        assert NAMES[MARKUP].replace("<", "&lt;").replace(">", "&gt;") in page
        assert "<script>" not in page and markup not in page
        assert all(link.startswith(web.address) for link in re.findall(r'(?:src|href)="((?:https?:)?//[^"]+)', page))
    headers = web.client.get("/course/files/1").headers
    assert headers["content-type"] == "application/octet-stream"
    assert re.fullmatch(r"attachment; filename\*=UTF-8''[\w%.]+", headers["content-disposition"])


def test_too_large_a_file_is_refused_before_it_is_sent(web):
    connection = http.client.HTTPConnection(urlsplit(web.address).netloc, timeout=60)
    connection.request("POST", web.place(ANNA), headers={"Content-Length": str(10**10)})
    response = connection.getresponse()
    assert response.status == 413 and b"larger than 20 MB" in response.read()
    connection.close()


def test_a_body_of_no_stated_length_is_cut_off(web, monkeypatch):
    monkeypatch.setattr(guards, "STUDENT_BYTES", 1000)
    chunks = iter([b"ans_power_a=", b"1" * 100_000])
    headers = {"Content-Type": "application/x-www-form-urlencoded"}
    assert web.client.post(f"{web.place(ANNA)}/answers", content=chunks, headers=headers).status_code == 413


def test_the_rate_limit_is_by_student(web):
    statuses = [web.client.post(web.place(ANNA)).status_code for _each in range(guards.UPLOADS_PER_MINUTE + 1)]
    assert statuses == [400] * guards.UPLOADS_PER_MINUTE + [429]
    assert web.client.post(web.place(BORYS)).status_code == 400


@pytest.mark.parametrize(
    "path", ["/nowhere", "/docs", "/static/%2e%2e/markup.py", "{own}/receipts/x", "{own}x", f"/course/files/{10**30}"]
)
def test_a_wrong_address_gets_a_page(web, path):
    web.sign_in()
    page = web.client.get(path.format(own=web.place(ANNA)), params={"lang": "uk"})
    assert page.status_code == 404 and "Сторінку не знайдено" in page.text


def test_a_broken_form_gets_a_page(web):
    own = web.place(ANNA)
    assert (
        "did not arrive whole"
        in web.client.post(own, content=b"x", headers={"Content-Type": "multipart/form-data"}).text
    )
    assert (
        web.client.post(own, content=b"x", headers={"Content-Type": "multipart/form-data; boundary=b"}).status_code
        == 400
    )


def test_our_own_fault_gets_a_page_without_its_details(web, monkeypatch):
    monkeypatch.setattr(handing_in, "own_work", lambda *_arguments: 1 / 0)
    page = web.client.get(web.place(ANNA))
    assert (
        page.status_code == 500
        and not re.search("ZeroDivision|division by zero", page.text)
        and page.headers["referrer-policy"]
    )
