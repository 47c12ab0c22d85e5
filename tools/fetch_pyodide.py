"""Puts Pyodide and numpy's wheel in a folder, by default build/pyodide. It needs npm and pip."""

import shutil
import subprocess
import sys
import tarfile
from pathlib import Path
from tempfile import TemporaryDirectory

from hydrograde.self_checking.page import NUMPY_WHEELS, PYODIDE

folder = Path(sys.argv[1] if sys.argv[1:] else Path(__file__).parents[1] / "build" / "pyodide")
if not (folder / NUMPY_WHEELS[-1]).is_file():
    with TemporaryDirectory() as scratch:
        subprocess.run([shutil.which("npm") or "npm", "pack", "-s", f"pyodide@{PYODIDE}"], cwd=scratch, check=True)
        with tarfile.open(Path(scratch) / f"pyodide-{PYODIDE}.tgz") as archive:
            archive.extractall(scratch)
        shutil.copytree(Path(scratch) / "package", folder, dirs_exist_ok=True)
    name, version, python, _abi, platform = NUMPY_WHEELS[-1].removesuffix(".whl").split("-")
    wanted = ["--only-binary=:all:", "--platform", platform, "--python-version", python[2:], f"{name}=={version}"]
    subprocess.run([sys.executable, "-m", "pip", "download", "-q", "--no-deps", "-d", folder, *wanted], check=True)
