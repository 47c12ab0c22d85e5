import queue
import threading

import httpx
import pytest

from hydrograde.web.app import create_app
from hydrograde.web.server.listening import Server
from tests.hydrograde.web.served import Served


@pytest.fixture(scope="session")
def running(tmp_path_factory):
    """One real server on loopback for all the tests, since its workers take seconds to start."""
    template, folder = tmp_path_factory.mktemp("template"), tmp_path_factory.mktemp("course")
    Served.prepare(template, folder)
    addresses = queue.SimpleQueue()
    server = Server(create_app(folder), "127.0.0.1", 0, addresses.put)
    thread = threading.Thread(target=server.serve_until_stopped)
    thread.start()
    try:
        yield server.config.app.state, addresses.get(timeout=120), template, folder
    finally:
        server.should_exit = True
        thread.join()


@pytest.fixture
def web(running):
    """The course as it was just after its issue to three students."""
    state, address, template, folder = running
    with httpx.Client(base_url=address, follow_redirects=True, timeout=120, trust_env=False) as client:
        served = Served(state.site, address, folder, client)
        served.reset(template)
        yield served
        served.settle()
