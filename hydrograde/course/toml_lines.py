"""Changes one value in a TOML text, and keeps the instructor's comments and order."""

import re

HEADER = re.compile(r"\s*\[([^\[\]]+)\]\s*(#.*)?")


def with_value(text: str, section: str, key: str, literal: str | None) -> str:
    """`section` is empty for the top of the file. None removes the setting."""
    lines, current, start, example = text.splitlines(), "", None if section else 0, None
    setting = [] if literal is None else [f"{key} = {literal}"]
    for index, line in enumerate(lines):
        if header := HEADER.fullmatch(line):
            current = re.sub(r"""[\s"']""", "", header[1])
            start = index + 1 if current == section else start
        elif current == section and (found := re.fullmatch(rf"""\s*["']?{key}["']?\s*=.*?(\s+#[^"']*)?""", line)):
            lines[index : index + 1] = [each + (found[1] or "") for each in setting]
            break
        elif current == section and re.match(rf"\s*#\s*{key}\s*=", line):
            example = example or index + 1
    else:
        if start is not None:
            lines[example or start : example or start] = setting
        elif setting:
            lines += ["", f"[{section}]", *setting]
    return "\n".join(lines) + "\n"
