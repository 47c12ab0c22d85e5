"""Renders the web pages in a language. Whatever is put into them is escaped."""

from functools import cache
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined, Undefined

from templates.language import Language

STATIC = Path(__file__).parent / "static"


def render_page(name: str, say: Language, /, **values: object) -> str:
    return _environment(say).get_template(f"{name}.j2").render(values)


@cache
def _environment(say: Language) -> Environment:
    """A message or a number that a page prints comes out in the reader's language."""
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parent / "pages"),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=lambda value: value if isinstance(value, Undefined) else say(value),
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.globals["_"] = lambda message, **values: say.translate(message).format_map(
        {name: say(value) for name, value in values.items()}
    )
    return environment
