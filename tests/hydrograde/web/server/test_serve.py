import socket

import httpx
import pytest

from benchmarks.deadline_night import Answer, killed_rush, lost, prepare, serving
from hydrograde.course.claims import Claim
from hydrograde.course.submission import Clock
from hydrograde.store.arrivals import Arrival, receive
from hydrograde.store.record.course import Course

pytestmark = pytest.mark.slow


def test_serve_creates_the_course_prints_the_link_and_logs_no_secret(tmp_path):
    with serving(tmp_path / "new") as (process, link), httpx.Client(follow_redirects=True, trust_env=False) as client:
        assert link.startswith("http://127.0.0.1:")
        assert "Nothing is issued yet" in client.get(link).text
        assert client.get(link + "x").status_code == 403
        process.kill()
        assert process.stdout.read().splitlines() == ["Leave this window open. Ctrl+C stops the server."]


def test_a_busy_port_gets_a_message(cli):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "give another --port" in cli("serve", "--course", "c", "--port", taken.getsockname()[1], status=2)


def test_every_receipt_survives_a_kill_and_is_marked_at_the_next_start(tmp_path):
    first, *senders = prepare(tmp_path, "piston-duty", 13, 0)
    answers = killed_rush(tmp_path, senders, 1)
    assert sum(bool(each.receipt) for each in answers) >= 4
    with Course(tmp_path) as course:
        unmarked, _is_new = receive(
            course, Arrival("work.xlsx", first.data, Clock.SERVER, claim=Claim("piston-duty", student=1))
        )
    assert lost(tmp_path, [*answers, Answer(first, 0, unmarked, False)]) == 0
