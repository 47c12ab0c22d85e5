"""Help: the pages of docs/, with no network. They hold nothing of a course, so they need no sign-in."""

import posixpath
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from urllib.parse import urlsplit

from fastapi import APIRouter, Request
from markdown_it import MarkdownIt
from markdown_it.token import Token
from markupsafe import Markup
from starlette.responses import FileResponse, Response

from hydrograde.web.parts import pages
from hydrograde.web.parts.pages import Refusal
from templates.language import LANGUAGES, Language

_ROOT = Path(__file__).parents[2]
# A wheel has the first, and a checkout the second.
FOLDER = _ROOT / "hydrograde-manual" if (_ROOT / "hydrograde-manual").is_dir() else _ROOT / "docs"
# What is too wide for a phone scrolls by itself, and by the keyboard too.
SCROLLING = {
    "<table>": '<div class="scroll" tabindex="0"><table>',
    "</table>": "</table></div>",
    "<pre>": '<pre tabindex="0">',
}


@dataclass(frozen=True)
class Article:
    """`sections` are the anchors and titles of its second-level headings."""

    title: str
    language: str
    sections: Sequence[tuple[str, str]]
    body: Markup


def help_router(view: Callable[[Request], tuple[Language, str]]) -> APIRouter:
    """`view` gives a request's language and the course's name."""
    router = APIRouter()

    @router.get("/help/{key:path}")
    def help_page(request: Request, key: str) -> Response:
        if key.endswith(".png") and key in _files():
            return FileResponse(FOLDER / key, media_type="image/png")
        if f"{key}.md" not in _files() or key != _page_name(key):
            raise Refusal(404)
        say, name = view(request)
        return pages.page(
            request, "help", say, visit=None, problem=None, course_name=name, article=article(key, say.code)
        )

    return router


@cache
def article(name: str, language: str) -> Article:
    """In English, if the page has no translation."""
    file, original = f"{language}/{name}.md", f"{name}.md"
    if file not in _files():
        file, language = original, "en"
    tokens = _parsed(file)
    (_h1, title), *headings = _headings(tokens)
    for (heading, words), (_same, english) in zip(headings, list(_headings(_parsed(original)))[1:], strict=True):
        heading.attrSet("id", anchor(_text(words)))
        if anchor(_text(english)) != anchor(_text(words)):  # English pages link to it by this.
            mark = Token("html_inline", "", 0, content=f'<span id="{anchor(_text(english))}"></span>')
            words.children = [mark, *(words.children or ())]
    # The page's own header has the title and the row of languages.
    body = tokens[6:] if f"/{name}.md)" in tokens[4].content else tokens[3:]
    for token in body:
        token.attrs.pop("style", None)  # A column's alignment, which the content policy forbids.
        if token.children:
            token.children = list(_relinked(token.children, file))
    markdown = _markdown()
    html = markdown.renderer.render(body, markdown.options, {})
    for tag, scrolling in SCROLLING.items():
        html = html.replace(tag, scrolling)
    sections = [(anchor(_text(words)), _text(words)) for heading, words in headings if heading.tag == "h2"]
    return Article(_text(title), language, sections, Markup(html))


def anchor(heading: str) -> str:
    """As code hosts make them, so that one link serves there and here."""
    return re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")


@cache
def _files() -> frozenset[str]:
    """An address is looked up among these, and never on the disk."""
    return frozenset(
        each.relative_to(FOLDER).as_posix() for each in FOLDER.rglob("*") if each.suffix in (".md", ".png")
    )


def _markdown() -> MarkdownIt:
    return MarkdownIt("commonmark", {"html": False}).enable("table")


def _parsed(file: str) -> list[Token]:
    return _markdown().parse((FOLDER / file).read_text(encoding="utf-8"))


def _headings(tokens: Sequence[Token]) -> Iterator[tuple[Token, Token]]:
    return ((token, tokens[place + 1]) for place, token in enumerate(tokens) if token.type == "heading_open")


def _text(words: Token) -> str:
    return "".join(each.content for each in words.children or () if each.type != "html_inline")


def _page_name(file: str) -> str:
    folder, _slash, rest = file.partition("/")
    return (rest if folder in LANGUAGES else file).removesuffix(".md")


def _relinked(tokens: Sequence[Token], file: str) -> Iterator[Token]:
    """A link to what Help lacks, such as a site or a source file, becomes its bare words."""
    address = None
    for token in tokens:
        if token.type == "link_open":
            address = _address(str(token.attrs["href"]), file)
            token.attrSet("href", address or "")
        if token.type == "image":
            token.attrSet("src", _address(str(token.attrs["src"]), file) or "")
        if address or token.type not in ("link_open", "link_close"):
            yield token


def _address(target: str, file: str) -> str | None:
    if target.startswith("#"):
        return target
    parts = urlsplit(target)
    found = posixpath.normpath(posixpath.join(posixpath.dirname(file), parts.path))
    if parts.netloc or found not in _files():
        return None
    return f"/help/{_page_name(found)}" + (f"#{parts.fragment}" if parts.fragment else "")
