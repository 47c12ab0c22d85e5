"""Builds dist/hydrograde-setup.exe, on Linux. It needs micromamba and NSIS."""

import compileall
import math
import py_compile
import shutil
import struct
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from windows_python import BUILD, PROJECT, ROOT, VERSION, install, lay_out, pip, require
from wine import install_tools

SETUP = ROOT / "dist" / "hydrograde-setup.exe"
RUNTIME = BUILD / "runtime"
MOST_BYTES = 120_000_000
NOT_FOR_RUNNING = ("*.pyi", "*.pxd", "*.pyx", "*.lib", "*.a", "*.h", "*.c", "*.cpp")


def build() -> Path:
    install_tools("makensis")
    lay_out(RUNTIME, PROJECT["dependencies"])
    with TemporaryDirectory() as scratch:
        pip("wheel", "--no-deps", "-w", scratch, ROOT)
        install(RUNTIME, [wheel := next(Path(scratch).glob("*.whl"))])
    _prune(RUNTIME / "Lib" / "site-packages")
    # With this file, no other Python on the computer, and none of its variables, has a say in what is imported.
    (RUNTIME / f"python{VERSION.replace('.', '')}._pth").write_text("DLLs\nLib\nLib\\site-packages\n", encoding="ascii")
    if sys.version.startswith(f"{VERSION}."):  # Otherwise the first start compiles it, and is slow.
        unchecked = py_compile.PycInvalidationMode.UNCHECKED_HASH
        compileall.compile_dir(RUNTIME / "Lib", force=True, quiet=2, stripdir=str(BUILD), invalidation_mode=unchecked)
    _write_icon(RUNTIME / "hydrograde.ico")
    SETUP.parent.mkdir(exist_ok=True)
    values = {"VERSION": wheel.name.split("-")[1], "RUNTIME": RUNTIME, "SETUP": SETUP}
    script = Path(__file__).with_name("setup.nsi")
    defines = (f"-D{name}={value}" for name, value in values.items())
    subprocess.run([require("makensis", "NSIS"), "-V2", "-INPUTCHARSET", "UTF8", *defines, script], check=True)
    if SETUP.stat().st_size > MOST_BYTES:
        raise SystemExit(f"{SETUP} is larger than {MOST_BYTES // 10**6} MB.")
    return SETUP


def _prune(packages: Path) -> None:
    for folder in [each for each in packages.rglob("tests") if each.is_dir()]:
        shutil.rmtree(folder, ignore_errors=True)
    for file in [each for pattern in NOT_FOR_RUNNING for each in packages.rglob(pattern)]:
        if file.parent.name != "hydrograde":  # Our own stub lists the public names, and is read at run time.
            file.unlink()
    for record in packages.glob("*.dist-info/direct_url.json"):  # It names this machine's folders.
        record.unlink()


def _write_icon(path: Path) -> None:
    """A white drop on the pages' blue, as a Windows icon of 32-bit pixels."""
    size, rows = 64, []
    for y in reversed(range(size)):
        for x in range(size):
            hits = sum(_in_drop((x + dx) / size, (y + dy) / size) for dx in (0.25, 0.75) for dy in (0.25, 0.75))
            rows += [round(part + (255 - part) * hits / 4) for part in (0x6E, 0x49, 0x17)] + [255]
    image = struct.pack("<IiiHH6I", 40, size, 2 * size, 1, 32, *[0] * 6) + bytes(rows) + bytes(size * size // 8)
    path.write_bytes(struct.pack("<3H4B2H2I", 0, 1, 1, size, size, 0, 0, 1, 32, len(image), 22) + image)


def _in_drop(x: float, y: float) -> bool:
    return math.hypot(x - 0.5, y - 0.62) < 0.25 or (0.12 < y < 0.495 and abs(x - 0.5) < 0.577 * (y - 0.12))


if __name__ == "__main__":
    print(f"{(made := build())}: {made.stat().st_size / 10**6:.1f} MB")
