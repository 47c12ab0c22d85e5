"""The slips to cut, and the lecturer's key."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from reportlab.lib.units import mm
from reportlab.platypus import Flowable, Table

from generator.defences.wording import Worded
from generator.pdf.document import CELL, CELLS, NOTE, SUBHEADING, TITLE, WIDTH, WORKING, paragraph, verbatim
from generator.pdf.fonts import MUTED, RULE, TINT
from generator.pdf.pages import build
from solutions.records.identity import Identity
from templates.language import Language
from variants.messages import _

TOP = ("VALIGN", (0, 0), (-1, -1), "TOP")


@dataclass(frozen=True)
class Slip:
    """`number` counts a student's tickets from 1. `weak` are the numbers of steps, and `note` is for the key."""

    identity: Identity
    number: int
    questions: Sequence[Worded]
    weak: Sequence[int] = ()
    note: str = ""
    shows_right_values: bool = False
    """Its student has no marked workbook, so the question that has values stands in the key alone."""

    @property
    def weak_in_runs(self) -> str:
        runs = [
            [number for _place, number in run] for _gap, run in groupby(enumerate(self.weak), lambda at: at[1] - at[0])
        ]
        return ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 2 else ", ".join(map(str, run)) for run in runs)


def slips_pdf(slips: Sequence[Slip], title: str, say: Language) -> bytes:
    """Dashed lines part them, and none runs over a page's end."""
    rows = []
    for slip in slips:
        lines = [verbatim(_whose(slip, say), SUBHEADING), paragraph(title, NOTE)]
        for number, each in enumerate(slip.questions, 1):
            is_kept_back = slip.shows_right_values and each.question.values
            texts = [say(_("Your instructor will read you this question."))] if is_kept_back else each.lines
            lines += [paragraph(f"{number}. {each.kind}", SUBHEADING), *(paragraph(line, CELL) for line in texts)]
        rows.append([lines])
    cuts = [(side, (0, 0), (-1, -1), 0.5, MUTED, None, (4, 3)) for side in ("LINEABOVE", "LINEBELOW")]
    padding = [(side, (0, 0), (-1, -1), 4 * mm) for side in ("TOPPADDING", "BOTTOMPADDING")]
    heading = say(_("Defence"))
    return build(
        [Table(rows, [WIDTH], style=[*CELLS, *cuts, *padding])], title=heading, footer=f"{heading} · {title}", say=say
    )


def key_pdf(slips: Sequence[Slip], title: str, say: Language) -> bytes:
    heading = say(_("Key to the defence"))
    story: list[Flowable] = [paragraph(heading, NOTE), paragraph(title, TITLE)]
    for slip in slips:
        weak = say(_("Weak steps: {steps}.", steps=slip.weak_in_runs)) if slip.weak else ""
        head = [verbatim(_whose(slip, say), SUBHEADING), verbatim(f"{slip.note} {weak}", CELL)]
        rows: list[list[object]] = [[head, "", "", paragraph(say(_("Result")), NOTE)]]
        for number, each in enumerate(slip.questions, 1):
            answer = [paragraph(each.answer, WORKING), paragraph(each.why, NOTE)]
            rows.append([str(number), [paragraph(line, CELL) for line in each.lines], answer, ""])
        style = [
            *CELLS,
            TOP,
            ("SPAN", (0, 0), (2, 0)),
            ("BACKGROUND", (0, 0), (-1, 0), TINT),
            ("NOSPLIT", (0, 0), (-1, -1)),
        ]
        widths = [5 * mm, WIDTH / 2 - 8 * mm, WIDTH / 2 - 14 * mm, 17 * mm]
        story.append(Table(rows, widths, style=[*style, ("GRID", (0, 0), (-1, -1), 0.3, RULE)], spaceAfter=8))
    return build(story, title=heading, footer=f"{heading} · {title}", say=say)


def _whose(slip: Slip, say: Language) -> str:
    student, ticket = slip.identity.student, _("ticket {number}", number=slip.number)
    return " · ".join(filter(None, (student.name, student.group, say(ticket))))
