"""Runs the tests on Windows Python under Wine, and sets up all that this needs. Arguments go to pytest."""

import json
import sys

import wine
from windows_python import BUILD, PROJECT, ROOT, lay_out

PYTHON = BUILD / "for-tests"


def main() -> int:
    requirements = [*PROJECT["dependencies"], *PROJECT["optional-dependencies"]["test"]]
    with wine.windows():
        stamp = PYTHON / "requirements.json"
        if not stamp.is_file() or json.loads(stamp.read_bytes()) != requirements:
            lay_out(PYTHON, requirements)
            stamp.write_text(json.dumps(requirements), encoding="utf-8")
        (PYTHON / "Lib/site-packages/hydrograde.pth").write_text(wine.windows_path(ROOT), encoding="utf-8")
        pytest = [PYTHON / "python.exe", "-u", "-m", "pytest", "-q", "-n", "auto", "-p", "no:cacheprovider"]
        # pytest's own folders are deep, and Wine has no long paths.
        with wine.start([*pytest, "--basetemp=C:\\Тести", *sys.argv[1:]], cwd=ROOT) as tests:
            for line in tests.stdout or ():
                print(line, end="", flush=True)
        return tests.returncode


if __name__ == "__main__":
    sys.exit(main())
