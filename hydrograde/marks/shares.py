"""How a mark's 100 points are shared by the workbook, the drawing, the write-up and the defence."""

from dataclasses import dataclass

from hydrograde.course.settings.rules import Rules
from hydrograde.marks.writeups import parts_to_write
from solutions.assignments import has_assignment, method_of
from solutions.records.identity import Identity
from variants.messages import Text, _


@dataclass(frozen=True)
class Shares:
    """Points out of 100, and the parts of them that a student has earned, from 0 to 1."""

    drawing: float = 0.0
    defence: float = 0.0
    drawn: float = 0.0
    defended: float = 0.0
    writeup: float = 0.0
    written: float = 0.0
    lost_for_lateness: float = 0.0
    """The points that a late drawing or write-up has cost."""

    @property
    def workbook(self) -> float:
        return 100 - self.drawing - self.writeup - self.defence

    def mark(self, score: float) -> float:
        """The mark, from the workbook's score out of 100."""
        if self.workbook == 100:
            return score
        others = self.drawing * self.drawn + self.defence * self.defended + self.writeup * self.written
        return round(score * self.workbook / 100 + others, 1)

    def account(self, score: float) -> list[Text]:
        """How the mark is made up, if the workbook is not all of it."""
        parts = (
            (_("workbook"), self.workbook, score / 100),
            (_("drawing"), self.drawing, self.drawn),
            (_("write-up"), self.writeup, self.written),
            (_("defence"), self.defence, self.defended),
        )
        told = tuple(
            _("{part} {earned} of {points}", part=part, earned=round(points * share, 1), points=points)
            for part, points, share in parts
            if points
        )
        late = _("The drawing or the write-up came late, which cost {points} points.", points=self.lost_for_lateness)
        notes = [_("The mark is made up of: {parts}.", parts=told), *[late] * bool(self.lost_for_lateness)]
        return notes if self.workbook < 100 else []


def curves_to_draw(identity: Identity) -> list[str]:
    return list(method_of(identity).drawings) if has_assignment(identity) else []


def shares_of(rules: Rules, identity: Identity) -> Shares:
    """A task with nothing to draw, or to write, has no points for it."""
    return Shares(
        rules.drawing_points if rules.drawing_points and curves_to_draw(identity) else 0,
        rules.defence_points,
        writeup=rules.writeup_points if rules.writeup_points and parts_to_write(identity) else 0,
    )


def share_notes(rules: Rules, identity: Identity) -> tuple[Text, ...]:
    """What the sheet says of the shares."""
    shares = shares_of(rules, identity)
    notes = (
        (shares.drawing, _("The drawing earns {points} of the mark's 100 points.", points=shares.drawing)),
        (shares.writeup, _("The write-up earns {points} of the mark's 100 points.", points=shares.writeup)),
        (shares.defence, _("The defence earns {points} of the mark's 100 points.", points=shares.defence)),
        (
            100 - shares.workbook,
            _("The points printed below are scaled to the other {points}.", points=shares.workbook),
        ),
    )
    return tuple(note for points, note in notes if points)
