"""Remakes the files that follow from others: the compiled translations, and the tables in docs/commands.md.

Run it after changing a .po file, or the declaration of a command, a JSON form or a setting. A test fails until then.
"""

import inspect
import io
import json
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from types import NoneType
from typing import Any, get_args, get_origin, get_type_hints, is_typeddict

import typer
from babel.messages import Catalog
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po

import hydrograde
from hydrograde.api import forms
from hydrograde.cli import app
from hydrograde.course.settings.index import DECLARED
from templates.language import CATALOGUES, LANGUAGES, Language

COMMANDS = Path(__file__).parents[1] / "docs" / "commands.md"
SHARED_BY = 5
"""An argument or an option that so many commands declare alike is explained once."""
JSON_TYPES = {str: "text", Path: "path", int: "number", float: "number", bool: "boolean", NoneType: "null"}


def generated() -> Iterator[tuple[Path, bytes]]:
    for code in ("ru", "uk"):
        yield CATALOGUES / code / "LC_MESSAGES" / "hydrograde.mo", compiled(code)
    yield COMMANDS, reference(COMMANDS.read_text(encoding="utf-8")).encode()


def reference(page: str) -> str:
    """Each table takes the place of the one that has the same headings."""
    tables = (
        table(("shared argument or option", "meaning"), shared_rows()),
        table(("command", "argument or option", "meaning"), command_rows()),
        table(("command", "`--json` gives"), json_rows()),
        table(("form", "fields"), form_rows()),
        settings_table(),
    )
    for new in tables:
        headings = new.splitlines()[0]
        if not (old := re.search(rf"(?m)^{re.escape(headings)}\n(?:\|.*\n)+", page)):
            raise ValueError(f"{COMMANDS.name} has no table that starts with {headings}")
        page = page[: old.start()] + new + page[old.end() :]
    return page


def compiled(code: str) -> bytes:
    whole, output = Catalog(), io.BytesIO()
    whole.mime_headers = [("POT-Creation-Date", "2027-01-01 00:00+0000"), ("PO-Revision-Date", "2027-01-01 00:00+0000")]
    for path in sorted((CATALOGUES / code).glob("*.po")):
        for message in filter(lambda each: each.id, read_po(io.BytesIO(path.read_bytes()))):
            whole.add(message.id, message.string)
    write_mo(output, whole)
    return output.getvalue()


def table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    first, *rest = ("| " + " | ".join(cell.replace("|", r"\|") for cell in row) + " |" for row in (headings, *rows))
    return "\n".join([first, "|---" * len(headings) + "|", *rest, ""])


def commands(group: Any = None, prefix: str = "") -> Iterator[tuple[str, Any]]:
    for name, command in (group or typer.main.get_command(app)).commands.items():
        if hasattr(command, "commands"):
            yield from commands(command, f"{prefix}{name} ")
        else:
            yield prefix + name, command


def parameters(command: Any) -> list[Any]:
    """The arguments come first, as they are typed."""
    return sorted((each for each in command.params if not each.hidden), key=is_option)


def is_option(parameter: Any) -> bool:
    return bool(parameter.param_type_name == "option")


def explained(parameter: Any) -> tuple[str, str]:
    """How it is typed, and its help."""
    if not is_option(parameter):
        typed = re.sub(r"[][]", "", parameter.metavar)
    else:
        value = "|".join(LANGUAGES) if parameter.name == "lang" else parameter.metavar or ""
        typed = f"{parameter.opts[0]} {value}".strip()
    meaning = f"{parameter.help.removesuffix('.')}." if parameter.help else ""
    return typed, meaning + (f" The default is `{parameter.default}`." if parameter.default else "")


def shared() -> list[tuple[str, str]]:
    uses = Counter(explained(each) for _name, command in commands() for each in parameters(command))
    return sorted(each for each, count in uses.items() if count >= SHARED_BY)


def shared_rows() -> Iterator[tuple[str, ...]]:
    uses = {explained(each): each for _name, command in commands() for each in parameters(command)}
    for typed, meaning in shared():
        is_bare = is_option(parameter := uses[typed, meaning]) or parameter.required
        yield f"`{typed}`" if is_bare else f"`[{typed}]`", meaning


def command_rows() -> Iterator[tuple[str, ...]]:
    """A command's first row has its arguments, and the options that are required or shared."""
    common = shared()
    for name, command in commands():
        own = [(each, *explained(each)) for each in parameters(command) if each.name != "lang"]
        usage = [
            typed if each.required else f"[{typed}]"
            for each, typed, meaning in own
            if each.required or not is_option(each) or (typed, meaning) in common
        ]
        yield f"`{' '.join([name, *usage])}`", "", command.help
        yield from (
            ("", f"`{typed}`", meaning) for _each, typed, meaning in own if meaning and (typed, meaning) not in common
        )


def json_rows() -> Iterator[tuple[str, ...]]:
    """A command prints the result of the function that its shell calls, or else of its namesake. Texts are `Notes`."""
    for name, command in commands():
        if any(each.name == "as_json" for each in command.params):
            called = re.findall(r"\bhydrograde\.(\w+)\(", inspect.getsource(command.callback)) or [name]
            kinds = (get_type_hints(getattr(hydrograde, each))["return"] for each in called)
            shapes = dict.fromkeys(shape(forms.Notes if each == list[str] else each) for each in kinds)
            yield f"`{name}`", " or ".join(f"`{each}`" for each in shapes)


def form_rows() -> Iterator[tuple[str, ...]]:
    """A field's type is shown only if it is a list, a mapping or another form."""
    for name, form in vars(forms).items():
        if is_typeddict(form) and form is not forms.OfATask:
            shapes = {field: shape(kind) for field, kind in get_type_hints(form).items()}
            fields = (f"{field}: {it}" if re.search(r"[A-Z[{]", it) else field for field, it in shapes.items())
            yield f"`{name}`", ", ".join(f"`{each}`" for each in fields)


def shape(kind: Any) -> str:
    origin, inner = get_origin(kind), [shape(each) for each in get_args(kind)]
    if origin is Iterator:
        return inner[0]
    if origin is list:
        return f"[{inner[0]}]"
    if origin is dict:
        return f"{{key: {inner[1]}}}"
    if inner:
        return " or ".join(inner)
    return str(kind.__name__) if is_typeddict(kind) else JSON_TYPES[kind]


def settings_table() -> str:
    return table(("setting in `course.toml`", "default", "meaning"), setting_rows())


def setting_rows() -> Iterator[tuple[str, ...]]:
    say = Language()
    for each in sorted(DECLARED.values(), key=lambda each: each.setting.section):
        setting = each.setting
        name = f"[{setting.section}] {each.key}" if setting.section else each.key
        default = f"`{json.dumps(each.default)}`" if each.default or (each.bounds and each.bounds.ge == 0) else ""
        meaning = say(setting.about) or f"{say(setting.label)}."
        meaning += f" It takes {say(each.takes)}." if each.bounds or (each.words and not setting.about) else ""
        yield f"`{name}`{' †' * setting.per_assignment}", default, meaning


if __name__ == "__main__":
    for file, data in generated():
        file.parent.mkdir(exist_ok=True)
        file.write_bytes(data)
