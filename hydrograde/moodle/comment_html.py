"""Our part of a feedback comment, as HTML in which everything is text. The teacher's own words stay."""

import html
import re
from collections.abc import Collection, Sequence

PARAGRAPH = re.compile(r"<p[^>]*>(.*?)</p>", re.DOTALL)
INSERTED = re.compile(r"<[^>]*\b(?:src|href)\s*=", re.IGNORECASE)


def as_html(paragraphs: Sequence[str]) -> str:
    return "".join(f"<p>{html.escape(each)}</p>" for each in paragraphs)


def without(comment: str, ours: Collection[str]) -> str:
    """Moodle and its editor rewrite the markup, so paragraphs are compared by their words."""
    known = {" ".join(each.split()) for each in ours}

    def kept(match: re.Match[str]) -> str:
        words = " ".join(html.unescape(re.sub(r"<[^>]*>", "", match[1])).split())
        return "" if words in known and not INSERTED.search(match[1]) else match[0]

    return PARAGRAPH.sub(kept, comment).strip()
