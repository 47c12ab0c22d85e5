"""Printing to a terminal of any encoding. Users' text is never taken for markup."""

import codecs
import getpass
import io
import json
import os
import re
import shutil
import sys
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from hydrograde.api.calling import Audience
from hydrograde.runtime.progress import Progress
from templates.language import Language, printable
from variants.messages import InputError, Text, _

T = TypeVar("T")
MOST_WRAPPED_ROWS = 400
# cp866, the console's code page in Russia and Ukraine, lacks all of these.
STAND_INS = str.maketrans(
    {
        "і": "i",
        "І": "I",
        "ґ": "г",
        "Ґ": "Г",
        "–": "-",
        "—": "-",
        "−": "-",
        "…": "...",
        "’": "'",
        "✓": "+",
        "✗": "x",
        "→": ">",
    }
    | dict.fromkeys("“”«»", '"')
    | {"⁻": "^-", "·": "*", "π": "pi", "√": "sqrt", "×": "x"}
)


def prepare_streams() -> None:
    codecs.register_error("hydrograde", _stand_in)
    for name in ("stdin", "stdout", "stderr"):
        if (stream := getattr(sys, name)) is None:  # A program that Windows starts with no console.
            setattr(sys, name, Path(os.devnull).open("r" if name == "stdin" else "w", encoding="utf-8"))  # noqa: SIM115
        elif isinstance(stream, io.TextIOWrapper):
            # On Windows a file or a pipe would get the system's code page, which may have no Cyrillic.
            own = stream.isatty() or os.environ.get("PYTHONIOENCODING")
            stream.reconfigure(encoding=None if own else "utf-8", errors="replace" if name == "stdin" else "hydrograde")


def _stand_in(error: UnicodeError) -> tuple[bytes, int]:
    assert isinstance(error, UnicodeEncodeError)
    lacking = error.object[error.start : error.end]
    # A power must not join the number before it.
    before = error.object[max(error.start - 1, 0) : error.start]
    lacking = "^" * (lacking[0] in "⁰¹²³⁴⁵⁶⁷⁸⁹" and (before.isdecimal() or before == ")")) + lacking
    lacking = unicodedata.normalize("NFKC", lacking.translate(STAND_INS))
    return lacking.encode(sys.stdout.encoding or "ascii", "replace"), error.end


def print_json(value: object) -> None:
    """In ASCII, which every console and pipe keeps intact. A list goes out item by item, each on its own line."""
    if isinstance(value, dict) or not isinstance(value, Iterable):
        print(json.dumps(value, indent=1, allow_nan=False))
        return
    print("[", end="")
    for index, item in enumerate(value):
        print("," if index else "", json.dumps(item, allow_nan=False), sep="\n", end="")
    print("\n]")


def print_table(headings: Sequence[str], rows: Iterable[Sequence[str]], title: str = "") -> None:
    """Only one that must wrap needs the library, which is slow to load and slower over thousands of rows."""
    body = [[*map(printable, row)] for row in rows]
    widths = [max(1, *map(len, column)) for column in zip(headings, *body, strict=True)]
    whole = sum(widths) + 3 * (len(widths) - 1)
    room = shutil.get_terminal_size().columns if sys.stdout.isatty() else 160
    if whole + 2 > room and len(body) <= MOST_WRAPPED_ROWS:
        _print_wrapped(headings, body, title, room)
        return
    first, *rest = (f" {'   '.join(map(str.ljust, row, widths))}".rstrip() for row in (headings, *body))
    print(*[title] * bool(title), "", first, " " + "─" * min(whole, room - 2), *rest, "", sep="\n")


def _print_wrapped(headings: Sequence[str], rows: Sequence[Sequence[str]], title: str, width: int) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text as RichText

    console = Console(color_system=None, width=width)
    table = Table(
        box=box.SIMPLE_HEAD, title=RichText(title, "bold") if title else None, title_justify="left", pad_edge=False
    )
    for heading in headings:
        table.add_column(RichText(heading), overflow="fold")
    for row in rows:
        table.add_row(*map(RichText, row))
    with console.capture() as captured:
        console.print(table)
    print("\n".join(line.rstrip() for line in captured.get().splitlines()))


def print_columns(title: str, rows: Sequence[Sequence[str]]) -> None:
    """Aligned columns that never wrap. It is far quicker than a table for thousands of rows."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    print(f"\n{title}", *("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows), sep="\n")


class ProgressBar:
    """A bar on standard error. Where that is no terminal, a line when the work is done."""

    def __init__(self, say: Language, if_longer_than: int = -1) -> None:
        self._say, self._least = say, if_longer_than

    def __call__(self, items: Iterable[T], what: Text, total: int | None, /) -> Iterator[T]:
        if total is not None and total <= self._least:
            yield from items
            return
        from rich.console import Console
        from rich.progress import BarColumn, MofNCompleteColumn, Progress as Bar, TextColumn, TimeElapsedColumn

        columns = TextColumn("{task.description}"), BarColumn(), MofNCompleteColumn(), TimeElapsedColumn()
        with Bar(*columns, console=Console(stderr=True), redirect_stdout=False, redirect_stderr=False) as bar:
            task, done = bar.add_task(self._say(what), total=total), 0
            for done, item in enumerate(items, 1):
                bar.update(task, completed=done)
                yield item
            bar.update(task, total=done)


def answer(question: Text | str, say: Language, *, hidden: bool = False) -> str:
    prompt = f"{say(question)}: "
    with suppress(EOFError, OSError):
        if hidden and sys.stdin.isatty():
            return getpass.getpass(prompt)
        print(prompt, end="", file=sys.stderr, flush=True)
        if line := sys.stdin.readline():
            return line.rstrip("\r\n")
    raise InputError(_("No answer was given: {question}.", question=question))


def show_table(
    say: Language, headings: Sequence[Text | str], rows: Sequence[Sequence[object]], title: str = ""
) -> None:
    print_table(list(map(say, headings)), (list(map(say, row)) for row in rows), title)


def warn(texts: Sequence[Text], say: Language) -> None:
    for text in texts:
        print(printable(say(text)), file=sys.stderr)


def command_for(name: str, course: Path) -> str:
    return f"hydrograde {name} --course " + (str(course) if re.fullmatch(r"[\w./-]+", str(course)) else f'"{course}"')


def show_lines(lines: Iterable[object], say: Language) -> None:
    print(*(printable(say(line)) for line in lines), sep="\n")


class Terminal(Audience):
    """It hears a command's call. With `as_json`, standard output has the JSON alone, and the `view` is not shown."""

    language: Language

    def __init__(self, language: Language, is_chosen: bool, as_json: bool, view: Callable[..., None] | None) -> None:
        self.language, self.has_chosen_a_language, self.as_json, self.view = language, is_chosen, as_json, view

    def progress(self, given: Progress, *, only_if_long: bool = False) -> Progress:
        return ProgressBar(self.language, 20 if only_if_long else -1)

    def tell(self, lines: Sequence[str], *, aside: bool = False) -> None:
        print(*map(printable, lines), sep="\n", file=sys.stderr if aside or self.as_json else sys.stdout)

    def warn(self, lines: Sequence[str], *, aside: bool) -> None:
        self.tell(lines, aside=aside)

    def announce(self, lines: Sequence[str], changes: object) -> None:
        self.tell(lines)

    def show(self, say: Language, *details: Any) -> None:
        if self.view and not self.as_json:
            self.view(*details, say)

    def answer(self, value: Any) -> Any:
        """A list is made only if it is printed, and then item by item."""
        if self.as_json:
            print_json(value)
        return value

    def ask_secret(self, question: str) -> str:
        return answer(question, self.language, hidden=True)

    def ask_anyone(self, question: str) -> str:
        with suppress(InputError):
            return answer(question, self.language)
        print(file=sys.stderr)
        return ""

    def ask(self, question: str) -> str | None:
        with suppress(InputError):
            return answer(question, self.language) if sys.stdin.isatty() and sys.stderr.isatty() else None
        return ""
