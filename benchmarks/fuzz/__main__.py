"""Runs the engine for each parser until its time is up, and starts it again if it dies."""

import argparse
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks import fuzz
from benchmarks.fuzz.targets import TARGETS

STRETCHING_SHARE = 0.1


def run(name: str, folder: Path, seconds: float) -> tuple[int, int]:
    """Gives the executions, and the kinds of finding."""
    for each in ("corpus", "findings"):
        (folder / each).mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(TARGETS[name].seeds()):
        (folder / "corpus" / f"seed-{number}").write_bytes(seed)
    (counter := folder / "executions").write_bytes(bytes(8))
    with (folder / "log").open("wb") as log:
        for mode, span in (("fuzz", seconds), ("stretch", STRETCHING_SHARE * seconds)):
            end = time.monotonic() + span
            while (left := end - time.monotonic()) > 0:
                command = [sys.executable, "-m", "benchmarks.fuzz.engine", mode, name, str(folder), str(int(left) + 1)]
                before = counter.read_bytes()
                status = subprocess.run(command, stdout=log, stderr=log, check=False).returncode
                if counter.read_bytes() == before:
                    sys.exit(f"The engine did not start. See {log.name}")
                if status and mode == "stretch":  # libFuzzer keeps such an input itself.
                    (folder / "last").replace(folder / "findings" / f"death{status}")
    findings = [each for each in (folder / "findings").iterdir() if each.suffix != ".txt"]
    return int.from_bytes(counter.read_bytes(), "little"), len(findings)


def main() -> int:
    parser = argparse.ArgumentParser(description=fuzz.__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("parsers", nargs="*", metavar="PARSER", default=list(TARGETS))
    parser.add_argument("--minutes", type=float, default=10)
    parser.add_argument("--folder", type=Path)
    parser.add_argument("--replay", type=Path, metavar="FILE")
    options = parser.parse_args()
    if unknown := set(options.parsers) - set(TARGETS):
        parser.error(f"no such parser: {', '.join(unknown)}")
    if options.replay:
        with tempfile.TemporaryDirectory() as scratch:
            TARGETS[options.parsers[0]].run(options.replay.read_bytes(), Path(scratch))
        return 0
    folder, found = options.folder or Path(tempfile.mkdtemp(prefix="fuzz-")), 0
    print(f"In {folder}\n{'parser':10} {'minutes':>8} {'executions':>12} {'findings':>9}", flush=True)
    for name in options.parsers:
        start = time.monotonic()
        executions, findings = run(name, folder.resolve() / name, 60 * options.minutes)
        print(f"{name:10} {(time.monotonic() - start) / 60:8.1f} {executions:12,} {findings:9}", flush=True)
        found += findings
    return int(found > 0)


if __name__ == "__main__":
    sys.exit(main())
