"""Our own texts, whose symbols stand between dollar signs, as HTML."""

from functools import lru_cache

from markupsafe import Markup, escape

from generator.formulas.notation import runs


@lru_cache(maxsize=4096)
def rich(text: str) -> Markup:
    return Markup().join(
        Markup("<sub>{}</sub>" if run.subscript else "<var>{}</var>" if run.italic else "{}").format(escape(run.text))
        for run in runs(text)
        if run.text
    )
