"""One process under the caps: `python -m benchmarks.fuzz.engine fuzz|stretch PARSER FOLDER SECONDS`."""

import mmap
import os
import resource
import signal
import sys
import time
import traceback
from pathlib import Path
from random import Random

import atheris

from benchmarks.fuzz.mutations import mutated, stretched

CPU_SECONDS, MEMORY_MEGABYTES, LONGEST_INPUT = 5, 1024, 100_000
# For a hang in compiled code, which Python cannot interrupt.
WALL_SECONDS = 120
OURS = ("grader", "hydrograde", "solutions", "variants")


class Hang(BaseException):
    """No Exception, so that no parser takes it for a damaged file."""


def interrupt(*_signal: object) -> None:
    raise Hang


class Trials:
    def __init__(self, name: str, folder: Path) -> None:
        from benchmarks.fuzz.targets import TARGETS

        self._target, self._folder = TARGETS[name], folder
        taken = int(Path("/proc/self/statm").read_text("ascii").split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (taken + MEMORY_MEGABYTES * 2**20,) * 2)
        signal.signal(signal.SIGPROF, interrupt)
        # libFuzzer ends the process with no clean-up.
        with (folder / "executions").open("r+b") as file:
            self._count = memoryview(mmap.mmap(file.fileno(), 8)).cast("Q")

    def run(self, data: bytes) -> None:
        self._count[0] += 1
        try:
            signal.setitimer(signal.ITIMER_PROF, CPU_SECONDS)
            try:
                self._target.run(data, self._folder)
            finally:
                signal.setitimer(signal.ITIMER_PROF, 0)
        except (Exception, Hang) as error:
            self._keep(data, error)

    def _keep(self, data: bytes, error: BaseException) -> None:
        frames = traceback.extract_tb(error.__traceback__)
        last = next((each for each in reversed(frames) if set(Path(each.filename).parts) & set(OURS)), frames[-1])
        kept = self._folder / "findings" / f"{type(error).__name__}-{Path(last.filename).stem}-{last.lineno}"
        if not kept.exists():
            kept.write_bytes(data)
            kept.with_suffix(".txt").write_text("".join(traceback.format_exception(error)), "utf-8", "backslashreplace")


def fuzz(name: str, folder: Path, seconds: int) -> None:
    with atheris.instrument_imports(include=list(OURS)):
        trials = Trials(name, folder)
    options = {
        "max_total_time": seconds,
        "max_len": LONGEST_INPUT,
        "timeout": WALL_SECONDS,
        "report_slow_units": WALL_SECONDS,
        "rss_limit_mb": 0,
        "artifact_prefix": f"{folder}/findings/",
    }
    atheris.Setup(
        [name, str(folder / "corpus"), *(f"-{key}={value}" for key, value in options.items())],
        trials.run,
        custom_mutator=lambda data, longest, seed: mutated(data, Random(seed), atheris.Mutate)[:longest],
    )
    atheris.Fuzz()


def stretch(name: str, folder: Path, seconds: int) -> None:
    """With no coverage, whose counting is so slow that any long input would look like a hang."""
    trials, random, end = Trials(name, folder), Random(), time.monotonic() + seconds
    corpus = [each.read_bytes() for each in (folder / "corpus").iterdir()]
    sound = [each.read_bytes() for each in (folder / "corpus").glob("seed-*")]
    while time.monotonic() < end:
        signal.alarm(WALL_SECONDS)
        (folder / "last").write_bytes(data := stretched(random.choice(random.choice((corpus, sound))), random))
        trials.run(data)


if __name__ == "__main__":
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    {"fuzz": fuzz, "stretch": stretch}[sys.argv[1]](sys.argv[2], Path(sys.argv[3]), int(sys.argv[4]))
