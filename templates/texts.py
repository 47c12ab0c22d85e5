"""Renders the Jinja2 templates in a language."""

from functools import cache
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from templates.language import Language


def render(name: str, say: Language, **values: object) -> str:
    return _environment(say).get_template(name).render(values)


def render_lines(name: str, say: Language, **values: object) -> list[str]:
    """A template whose every line is a paragraph."""
    return [line.strip() for line in render(name, say, **values).splitlines() if line.strip()]


@cache
def _environment(say: Language) -> Environment:
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parent / "text"), undefined=StrictUndefined, keep_trailing_newline=True
    )
    environment.globals["_"] = lambda message, **values: say.translate(message).format_map(values)
    return environment
