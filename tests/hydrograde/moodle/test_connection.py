"""Signing in, Moodle's errors, and where the token goes."""

import base64
import io
import json
import logging
import ssl
import sys
import time
from contextlib import closing
from pathlib import Path
from types import SimpleNamespace

import httpx
import pytest
import trustme

import hydrograde
from hydrograde.moodle import connection, tokens
from tests.hydrograde.moodle.stand_in import PASSWORD, TOKEN, Moodle
from variants.messages import InputError


@pytest.mark.parametrize(
    ("typed", "address"),
    [
        ("Moodle.Example.org", "https://moodle.example.org"),
        (" https://example.org/lms/mod/assign/view.php?id=5 ", "https://example.org/lms"),
        ("https://example.org/my/", "https://example.org"),
        ("http://localhost:8080/index.php", "http://localhost:8080"),
    ],
)
def test_any_page_of_a_site_gives_its_address(typed, address):
    assert connection.site_address(typed) == address


@pytest.mark.parametrize(
    "typed", ["", "http://example.org", "ftp://example.org", "https://me:pw@example.org", "a b", "x:y"]
)
def test_an_unprotected_or_broken_address_is_refused(typed):
    with pytest.raises(InputError):
        connection.site_address(typed)


def test_a_wrong_password_and_services_that_are_off_are_explained(cli, moodle, monkeypatch):
    def connect(password):
        monkeypatch.setattr("sys.stdin", io.StringIO(password))
        return cli("moodle", "connect", moodle.address, "--user", "teacher", "--course", "c", "--lang", "ru", status=2)

    assert "не принимает эти логин и пароль" in connect("wrong")
    moodle.services_on = False
    assert "отключены веб-службы" in connect(PASSWORD)


def test_single_sign_on_and_a_token_from_the_environment(cli, moodle, monkeypatch):
    link = "moodlemobile://token=" + base64.b64encode(f"signature:::{TOKEN}:::private".encode()).decode()
    assert "Sample Teacher" in hydrograde.moodle_connect(moodle.address, course="course", link=link)[0]
    hydrograde.moodle_disconnect(course="course")
    assert "not signed in" in cli("moodle", "list", "--course", "course", status=2)
    monkeypatch.setenv("HYDROGRADE_MOODLE_TOKEN", TOKEN)
    assert [each["name"] for each in cli("moodle", "list", "--course", "course", "--json")] == ["Pump"]


def test_the_token_outlasts_the_program_in_the_keyring(cli, moodle, monkeypatch):
    kept = {}
    monkeypatch.setattr("keyring.set_password", lambda service, name, secret: kept.update({name: secret}))
    monkeypatch.setattr("keyring.get_password", lambda service, name: kept.get(name))
    assert len(hydrograde.moodle_connect(moodle.address, course="course", user="teacher", password=PASSWORD)) == 1
    tokens.TOKENS.held.clear()
    assert kept == {moodle.address: TOKEN}
    assert hydrograde.moodle_assignments(course="course")[0]["id"] == 7


def test_what_cannot_be_linked_is_refused_with_the_cause(linked, moodle):
    moodle.create(8, "Teams", teamsubmission=1)
    moodle.create(9, "Scale", grade=-2)
    for wish, cause in ((8, "in groups"), (9, "to points"), (999, "have no assignment"), (7, "already")):
        assert cause in linked.run("moodle", "link", "piston-duty", wish, status=2)
    linked.run("moodle", "link", "piston-speed", "--undo")
    assert "No assignment is linked" in linked.run("moodle", "sync", status=2)


@pytest.mark.parametrize(
    ("trouble", "words"),
    [
        ({"token": "another"}, "більше не приймає ваш вхід"),
        ({"services_on": False}, "вимкнено вебслужби"),
        ({"may_grade": False}, "не має на це прав"),
        ({"before": lambda _name: (200, b"<html>Hello</html>")}, "відповідає не так"),
        ({"before": lambda _name: (200, b'{"courses": 5}')}, "відповідає не так"),
        ({"before": lambda _name: (502, b"")}, "HTTP 502"),
        ({"before": lambda _name: (200, b'{"errorcode": "sitemaintenance"}')}, "на обслуговування"),
        ({"before": lambda _name: (200, json.dumps({"errorcode": "new", "message": TOKEN}).encode())}, "відмовляє: …"),
    ],
)
def test_each_error_is_explained_in_the_teachers_language(linked, moodle, trouble, words):
    vars(moodle).update(trouble)
    assert words in linked.run("moodle", "sync", "--lang", "uk", status=2)
    assert not linked.feedback


def test_an_error_in_place_of_a_file_is_not_taken_for_the_work(linked, moodle):
    linked.sync()
    linked.submit(4)
    moodle.before = lambda name: name == "pluginfile" and setattr(moodle, "token", "expired")
    assert "no longer accepts your sign-in" in linked.run("moodle", "sync", status=2)
    moodle.before, moodle.token = lambda _name: None, TOKEN
    assert linked.sync()[-2:] == [1, 1]


def test_passing_faults_are_tried_again_after_longer_and_longer_waits(moodle, monkeypatch):
    replies, waits = iter([(503, b""), (500, b""), (429, b"", ("Retry-After", 9)), None]), []
    moodle.before = lambda _name: next(replies)
    monkeypatch.setattr(connection, "WAITS", (1, 2, 4, 8))
    monkeypatch.setattr(connection, "time", SimpleNamespace(sleep=waits.append))
    with closing(connection.Connection(moodle.address, TOKEN)) as site:
        assert site.call("core_webservice_get_site_info")["userid"] == 3
    assert waits == [1, 2, 9]


def test_a_site_that_hangs_is_given_up(linked, moodle, monkeypatch):
    monkeypatch.setattr(connection, "TIMEOUT", httpx.Timeout(0.05))
    moodle.before = lambda _name: time.sleep(0.5)
    assert "no answer in time" in linked.run("moodle", "sync", status=2)


def test_the_token_goes_to_no_other_site(linked, moodle):
    linked.sync()
    linked.submit(4)
    with closing(Moodle()) as other:
        moodle.files_at = other.address
        assert linked.sync()[-2:] == [0, 0]
        assert "on another site" in linked.notes
        moodle.before = lambda _name: (307, b"", ("Location", f"{other.address}/webservice/rest/server.php"))
        assert "another address" in linked.run("moodle", "sync", status=2)
        assert other.calls == []


def test_neither_token_nor_password_is_written_anywhere(linked, caplog):
    caplog.set_level(logging.DEBUG)
    linked.sync()
    linked.submit(4)
    said = linked.run("moodle", "sync") + linked.run("history", "Sample A") + caplog.text
    stored = b"".join(path.read_bytes() for path in Path().rglob("*") if path.is_file())
    assert "server.php" in said
    assert not any(secret in said or secret.encode() in stored for secret in (TOKEN, PASSWORD))


@pytest.mark.parametrize("proxy", ["socks4://127.0.0.1:1", "socks://127.0.0.1:1", "http://[::1"])
def test_a_proxy_that_cannot_be_used_is_named(monkeypatch, proxy):
    monkeypatch.setenv("https_proxy", proxy)
    monkeypatch.setenv("no_proxy", "")
    with pytest.raises(InputError, match="proxy"):
        connection.Connection("https://127.0.0.1:1")


@pytest.mark.skipif(sys.platform != "linux", reason="Only there does a variable add to the system's certificates")
def test_a_certificate_that_the_system_trusts_is_trusted(monkeypatch, tmp_path):
    authority, context = trustme.CA(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    authority.issue_cert("127.0.0.1").configure_cert(context)
    monkeypatch.setenv("no_proxy", "*")
    with closing(Moodle(tls=context)) as moodle:
        with closing(connection.Connection(moodle.address, TOKEN)) as site, pytest.raises(InputError, match="trusted"):
            site.call("core_webservice_get_site_info")
        authority.cert_pem.write_to_path(tmp_path / "trusted.pem")
        monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "trusted.pem"))
        with closing(connection.Connection(moodle.address, TOKEN)) as site:
            assert site.call("core_webservice_get_site_info")["userid"] == 3
