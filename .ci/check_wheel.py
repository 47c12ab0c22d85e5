"""Run with the Python of a new environment, outside the checkout: the installed demo, server and Help work."""

import re
import subprocess
import sys
from http.cookiejar import CookieJar
from pathlib import Path
from urllib.parse import urljoin
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

command = str(Path(sys.executable).with_name("hydrograde"))
demo = subprocess.run([command, "demo", "--lang", "uk"], check=True, capture_output=True, encoding="utf-8")
assert "Зразок 1" in demo.stdout, demo.stdout
subprocess.run([command, "audit", "--json"], check=True, stdout=subprocess.DEVNULL)

serve = [command, "serve", "--course", "hydrograde-demo/course", "--port", "0"]
with subprocess.Popen(serve, stdout=subprocess.PIPE, encoding="utf-8") as server:
    try:
        link = next(line.strip() for line in server.stdout if line.startswith("http://127.0.0.1"))
        browser = build_opener(ProxyHandler({}), HTTPCookieProcessor(CookieJar()))
        page = browser.open(link, timeout=60).read().decode()
        assert 'lang="uk"' in page, page
        assets = re.findall(r'(?:href|src)="(/static/[^"]+)"', page)
        assert assets, page
        manual = browser.open(urljoin(link, "/help/instructor"), timeout=60).read().decode()
        pictures = re.findall(r'src="(/help/images/uk/[^"]+)"', manual)
        assert pictures, manual
        assert all(browser.open(urljoin(link, asset), timeout=60).read() for asset in (*assets, *pictures))
    finally:
        server.terminate()
print("The installed wheel's demo, server and Help work.")
