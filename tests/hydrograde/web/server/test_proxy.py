"""The manual's configuration of nginx, on loopback with TLS."""

import os
import re
import shutil
import socket
import ssl
import subprocess
import time
from contextlib import suppress
from pathlib import Path
from random import Random

import httpx
import pytest
import trustme

from tests.hydrograde.web.served import ANNA, BORYS, INSTRUCTOR, KEY, form_in, text_of, zip_of

NGINX = shutil.which("nginx", path=f"{os.environ.get('PATH', '')}{os.pathsep}/usr/sbin")
pytestmark = [pytest.mark.skipif(not NGINX, reason="nginx is not installed"), pytest.mark.slow]
MANUAL = Path(__file__).parents[4] / "docs" / "web.md"


@pytest.fixture
def proxied(web, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    (authority := trustme.CA()).issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path(tmp_path / "pem")
    server = re.search(r"```nginx\n(.*?)```", MANUAL.read_text(encoding="utf-8"), re.DOTALL)[1]
    server = server.replace("listen 443", f"listen 127.0.0.1:{port}").replace("http://127.0.0.1:8000", web.address)
    server = re.sub(r"/etc/ssl/hydro\.\w+", str(tmp_path / "pem"), server)
    scratch = "".join(f"{each}_temp_path {tmp_path};" for each in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi"))
    whole = f"daemon off; master_process off; pid {tmp_path}/pid; events {{}} http {{ {scratch} {server} }}"
    (tmp_path / "conf").write_text(whole, encoding="utf-8")
    authority.configure_trust(trust := ssl.create_default_context())
    with (
        subprocess.Popen([NGINX, "-e", "stderr", "-c", tmp_path / "conf"]) as nginx,
        httpx.Client(
            base_url=f"https://127.0.0.1:{port}", verify=trust, follow_redirects=True, timeout=120, trust_env=False
        ) as client,
    ):
        for _try in range(200):
            with suppress(OSError), socket.create_connection(("127.0.0.1", port)):
                break
            time.sleep(0.05)
        client.headers["Origin"] = f"https://127.0.0.1:{port}"
        direct, web.client = web.client, client
        yield web
        web.client = direct
        nginx.terminate()


def test_students_and_the_instructor_work_through_nginx(proxied):
    web, filler = proxied, Random(0).randbytes(19 * 2**20)
    assert "Score: 100 out of 100" in text_of(web.finished(web.send(ANNA, "hand_in", web.workbook(ANNA))))
    assert "Receipt" in text_of(web.send(ANNA, "hand_in", filler))
    assert "Secure" in web.client.get(f"/i/{web.token(INSTRUCTOR)}").history[0].headers["Set-Cookie"]
    address, fields = form_in(web.client.get(f"/course/assignments/{KEY}"), "saved_at")
    files = [
        ("files", ("a.zip", zip_of(**{"b.xlsx": web.workbook(BORYS)}))),
        *[("files", (f"{each}.bin", filler + each.encode())) for each in "xyz"],
    ]
    assert "Graded: 1." in text_of(web.finished(web.client.post(address, data=fields, files=files)))
