"""What a page shows of a drawing."""

from collections.abc import Sequence
from dataclasses import dataclass

from markupsafe import Markup

from generator.feedback.drawn_charts import DECISION_WORDS, SOURCE_WORDS, VERDICT_WORDS, chart_as_shown, legend
from hydrograde.drawing.wall import Card
from hydrograde.web.parts.charts import chart_svg
from solutions.assignments import has_assignment, method_of
from solutions.model.method import Method
from solutions.model.values import Words
from templates.language import Language


@dataclass(frozen=True)
class Shown:
    """A photo has no `svg`, and is fetched by its number."""

    card: Card
    source: Words
    curves: Sequence[tuple[int, Words, str, Words]]
    decision: Words
    svg: Markup | None


def shown(cards: list[Card], say: Language, *, reveal: bool = False) -> list[Shown]:
    """`reveal` shows the expected curves even where their student may not see them."""
    return [_shown(card, say, reveal or card.revealed) for card in cards]


def _shown(card: Card, say: Language, reveal: bool) -> Shown:
    sketch, identity = card.drawing.sketch, card.drawing.identity
    method = method_of(identity) if has_assignment(identity) else Method(())
    curves = (
        []
        if sketch.problem
        else [(*each[:2], each[2].value, VERDICT_WORDS[each[2]]) for each in legend(sketch, method)]
    )
    svg = (
        chart_svg(chart_as_shown(sketch, page, reveal=reveal), say) if sketch.strokes and (page := card.page) else None
    )
    return Shown(
        card, SOURCE_WORDS[sketch.source], curves, DECISION_WORDS[sketch.decision] if sketch.decision else "", svg
    )
