"""Remakes the files that follow from others: the compiled translations, and the manual's table of settings.

Run it after changing a .po file or a setting's declaration. A test fails until then.
"""

import io
import json
import re
from collections.abc import Iterator
from pathlib import Path

from babel.messages import Catalog
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po

from hydrograde.course.settings.index import DECLARED
from templates.language import CATALOGUES, Language

COMMANDS = Path(__file__).parents[1] / "docs" / "commands.md"
TABLE = re.compile(r"(?m)^\| setting in `course.toml` \| default \| meaning \|\n(?:\|.*\n)+")


def generated() -> Iterator[tuple[Path, bytes]]:
    for code in ("ru", "uk"):
        yield CATALOGUES / code / "LC_MESSAGES" / "hydrograde.mo", compiled(code)
    yield COMMANDS, TABLE.sub(lambda _old: settings_table(), COMMANDS.read_text(encoding="utf-8"), 1).encode()


def compiled(code: str) -> bytes:
    whole, output = Catalog(), io.BytesIO()
    whole.mime_headers = [("POT-Creation-Date", "2027-01-01 00:00+0000"), ("PO-Revision-Date", "2027-01-01 00:00+0000")]
    for path in sorted((CATALOGUES / code).glob("*.po")):
        for message in filter(lambda each: each.id, read_po(io.BytesIO(path.read_bytes()))):
            whole.add(message.id, message.string)
    write_mo(output, whole)
    return output.getvalue()


def settings_table() -> str:
    say, rows = Language(), ["| setting in `course.toml` | default | meaning |", "|---|---|---|"]
    for each in sorted(DECLARED.values(), key=lambda each: each.setting.section):
        setting = each.setting
        name = f"[{setting.section}] {each.key}" if setting.section else each.key
        default = f"`{json.dumps(each.default)}`" if each.default or (each.bounds and each.bounds.ge == 0) else ""
        meaning = say(setting.about) or f"{say(setting.label)}."
        meaning += f" It takes {say(each.takes)}." if each.bounds or (each.words and not setting.about) else ""
        rows.append(f"| `{name}`{' †' * setting.per_assignment} | {default} | {meaning} |")
    return "\n".join(rows) + "\n"


if __name__ == "__main__":
    for file, data in generated():
        file.parent.mkdir(exist_ok=True)
        file.write_bytes(data)
