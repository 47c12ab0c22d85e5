"""Runs Windows programs under Wine, in a prefix of the project's own."""

import os
import platform
import shutil
import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from windows_python import BUILD

PREFIX = BUILD / "wine"
LINKER = "x86_64-w64-mingw32-ld"
PACKAGES = {"wine": ("wine", "wine64"), LINKER: ("binutils-mingw-w64-x86-64",), "makensis": ("nsis",)}
ENVIRONMENT = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")} | {
    "WINEPREFIX": str(PREFIX),
    "WINEDEBUG": "-all",
    # numpy needs the real C runtime, a crash must not wait for a debugger, and nothing may ask for .NET or a browser.
    "WINEDLLOVERRIDES": "ucrtbase=n,b;winedbg.exe=d;mscoree=d;mshtml=d;winebrowser.exe=d;winemenubuilder.exe=d",
    "LC_ALL": "C.UTF-8",
    # A Windows user's name is often Cyrillic, and then so are their temporary folder and their programs' folder.
    "USER": "Викладач",
}


def install_tools(*programs: str) -> None:
    """From Debian, those that are absent."""
    if packages := [name for program in programs if not shutil.which(program) for name in PACKAGES[program]]:
        apt = [*["sudo"] * bool(os.geteuid()), "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]
        subprocess.run([*apt, "update"], check=True)
        subprocess.run(
            [*apt, "install", "-y", "--no-install-recommends", *packages], check=True, stdout=subprocess.DEVNULL
        )


@contextmanager
def windows() -> Iterator[None]:
    """Sets Wine up, and afterwards ends whatever still runs in our prefix."""
    if platform.machine() != "x86_64":
        print("Skipped: Windows programs run under Wine on x86-64 alone.")
        sys.exit(0)
    install_tools("wine", LINKER)
    if not (library := PREFIX / "drive_c/windows/system32/bcryptprimitives.dll").is_file():
        BUILD.mkdir(exist_ok=True)
        subprocess.run(["wine", "winecfg", "-v", "win10"], env=ENVIRONMENT, check=True, stdin=subprocess.DEVNULL)
        # Libraries written in Rust take their random numbers from it. Windows has it, and Wine 8 does not.
        (exports := BUILD / "bcryptprimitives.def").write_text(
            "EXPORTS\nProcessPrng = advapi32.SystemFunction036\n", encoding="ascii"
        )
        subprocess.run([LINKER, "--shared", "-e", "0", "-o", library, exports], check=True)
    for link in [each for each in PREFIX.glob("drive_c/users/*/*") if each.is_symlink()]:
        link.unlink()  # Wine makes the real home folder its desktop and its documents.
        link.mkdir()
    try:
        yield
    finally:
        subprocess.run(["wineserver", "-k"], env=ENVIRONMENT, check=False)


def start(command: Sequence[object], **options: Any) -> "subprocess.Popen[str]":
    """Windows Python cannot use a Unix file or terminal as its streams, so it gets a pipe."""
    streams = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    return subprocess.Popen(
        ["wine", *map(str, command)], env=ENVIRONMENT, encoding="utf-8", errors="replace", **streams | options
    )


def windows_path(path: Path) -> str:
    return "Z:" + str(path.resolve()).replace("/", "\\")
