import time
from types import SimpleNamespace

import pytest

from hydrograde.moodle import connection, tokens
from tests.hydrograde.moodle.stand_in import Moodle


@pytest.fixture
def moodle(monkeypatch):
    """A site with three sample students, and one assignment whose id is 7."""
    monkeypatch.setattr(tokens.TOKENS, "held", {})
    monkeypatch.setattr(connection, "WAITS", (0.001, 0.002))
    monkeypatch.setattr("hydrograde.moodle.draft_areas.time", SimpleNamespace(time=time.time, sleep=lambda _wait: None))
    site = Moodle()
    for number, name, group in ((4, "A", "G1"), (5, "B", "G1"), (6, "C", "G2")):
        site.enrol(number, "Sample", name, group)
    site.create(7, "Pump")
    yield site
    site.close()
