"""Lays out a Python for Windows on Linux, with the libraries that hydrograde needs there."""

import json
import shutil
import subprocess
import sys
import tomllib
from collections.abc import Iterable, Sequence
from email.message import Message
from email.parser import BytesHeaderParser
from pathlib import Path
from zipfile import ZipFile

from pip._vendor.packaging.requirements import Requirement
from pip._vendor.packaging.utils import canonicalize_name

ROOT = Path(__file__).resolve().parents[1]
BUILD = ROOT / "build"
VERSION = "3.11"
FOR_WINDOWS = ("--platform", "win_amd64", "--python-version", VERSION, "--only-binary=:all:")
WINDOWS = {
    "os_name": "nt",
    "sys_platform": "win32",
    "platform_system": "Windows",
    "platform_machine": "AMD64",
    "python_version": VERSION,
    "python_full_version": f"{VERSION}.9",
}
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
UNUSED_MODULES = ("site-packages", "test", "idlelib", "tkinter", "turtledemo", "ensurepip", "lib2to3", "__pycache__")
UNUSED_LIBRARIES = ("tcl*", "tk*", "_tkinter*", "_test*", "*.pdb")


def pip(*arguments: object) -> None:
    subprocess.run([sys.executable, "-m", "pip", "-q", "--disable-pip-version-check", *map(str, arguments)], check=True)


def require(program: str, source: str) -> str:
    return shutil.which(program) or sys.exit(f"{program} is needed: install {source}.")


def lay_out(target: Path, requirements: Sequence[str]) -> None:
    """Python and the libraries, each with its licence."""
    shutil.rmtree(target, ignore_errors=True)
    conda = _conda_python()
    shutil.copytree(conda / "Lib", target / "Lib", ignore=shutil.ignore_patterns(*UNUSED_MODULES))
    shutil.copytree(conda / "DLLs", target / "DLLs", ignore=shutil.ignore_patterns(*UNUSED_LIBRARIES))
    # Beside python.exe they are found with no help from PATH.
    for file in (*conda.glob("python*.exe"), *conda.glob("*.dll"), *conda.glob("Library/bin/*.dll")):
        if not any(map(file.match, UNUSED_LIBRARIES)):
            shutil.copy(file, target)
    for record in (json.loads(path.read_bytes()) for path in conda.glob("conda-meta/*.json")):
        texts = Path(record["link"]["source"], "info", "licenses")
        if record["name"] not in ("pip", "setuptools", "wheel", "packaging", "tk") and texts.is_dir():
            shutil.copytree(texts, target / "licences" / record["name"])
    wheels = _wheels(requirements)
    install(target, wheels)
    for wheel in wheels:
        _copy_licence(wheel, target / "licences")


def install(target: Path, wheels: Iterable[Path]) -> None:
    pip(
        "install",
        "--no-deps",
        "--no-compile",
        "--target",
        packages := target / "Lib/site-packages",
        *FOR_WINDOWS,
        *wheels,
    )
    shutil.rmtree(packages / "bin", ignore_errors=True)


def _conda_python() -> Path:
    if not ((folder := BUILD / "conda") / "python.exe").is_file():
        create = [
            require("micromamba", "it from conda-forge"),
            "create",
            "-qy",
            "--platform",
            "win-64",
            "-c",
            "conda-forge",
        ]
        subprocess.run([*create, "-r", BUILD / "conda-cache", "-p", folder, f"python={VERSION}"], check=True)
    return folder


def _wheels(requirements: Sequence[str]) -> list[Path]:
    """pip reads markers for this system, so the libraries that Windows needs are picked out and added here."""
    wanted = [each for each in map(Requirement, requirements) if _applies(each, {""})]
    folder = BUILD / "wheels"
    while True:
        shutil.rmtree(folder, ignore_errors=True)
        pip("download", "-d", folder, *FOR_WINDOWS, *(f"{each.name}{each.specifier}" for each in wanted))
        found = {canonicalize_name(path.name.partition("-")[0]): path for path in folder.glob("*.whl")}
        needed, lacking, queue = {}, [], list(wanted)
        for each in queue:
            if (name := canonicalize_name(each.name)) not in found:
                lacking.append(each)
            elif name not in needed or each.extras:
                needed[name] = found[name]
                inner = map(Requirement, _metadata(found[name]).get_all("Requires-Dist", []))
                queue += [one for one in inner if _applies(one, {"", *each.extras})]
        if not lacking:
            return sorted(needed.values())
        wanted += lacking


def _applies(requirement: Requirement, extras: set[str]) -> bool:
    return not requirement.marker or any(requirement.marker.evaluate(WINDOWS | {"extra": each}) for each in extras)


def _metadata(wheel: Path) -> Message:
    with ZipFile(wheel) as archive:
        name = next(
            name for name in archive.namelist() if name.endswith(".dist-info/METADATA") and name.count("/") == 1
        )
        return BytesHeaderParser().parsebytes(archive.read(name))


def _copy_licence(wheel: Path, licences: Path) -> None:
    about = _metadata(wheel)
    (folder := licences / about["Name"]).mkdir(parents=True, exist_ok=True)
    fields = ("Name", "Version", "Author", "License-Expression", "License", "Classifier")
    lines = (
        f"{name}: {value}\n"
        for name in fields
        for value in about.get_all(name, [])
        if "::" not in str(value) or "License" in str(value)
    )
    (folder / "ABOUT.txt").write_text("".join(lines), encoding="utf-8", errors="replace")
    with ZipFile(wheel) as archive:
        for name in archive.namelist():
            if any(word in Path(name).name.upper() for word in ("LICEN", "COPYING", "NOTICE")) and not name.endswith(
                ("/", ".py")
            ):
                (folder / name.partition("/")[2].replace("/", "-")).write_bytes(archive.read(name))
