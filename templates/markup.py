"""Renders the web pages in a language. Whatever is put into them is escaped."""

from functools import cache
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined, Undefined, pass_context
from jinja2.runtime import Context

from templates.language import Language

STATIC = Path(__file__).parent / "static"


def render_page(name: str, say: Language, /, **values: object) -> str:
    return _environment(say).get_template(f"{name}.j2").render(values)


@cache
def _environment(say: Language) -> Environment:
    """A message or a number that a page prints comes out in the reader's language. A page's own `retell` may
    first reword a message.
    """

    @pass_context
    def shown(context: Context, value: object) -> object:
        if isinstance(value, str | Undefined):
            return value
        return say(context["retell"](value) if hasattr(value, "message") and "retell" in context else value)

    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parent / "pages"),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=shown,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.globals["_"] = pass_context(
        lambda context, message, **values: say.translate(message).format_map(
            {name: shown(context, value) for name, value in values.items()}
        )
    )
    return environment
