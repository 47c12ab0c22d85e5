"""The manual's schemes as data. The calculation and the drawing both derive from it; the numbers are in the table.

A section lists its parts in the direction of flow. `up`, `down`, `right` and `left` are elbows that turn that way, and
`run` is the straight pipe on which the drawing gives the section's length and bore.
"""

from collections import Counter
from dataclasses import dataclass
from typing import Literal

from solutions.model.values import Words
from variants.messages import Text, _

TURNS = ("up", "down", "right", "left")


@dataclass(frozen=True)
class Fitting:
    """A local loss that a handbook gives."""

    name: Text
    symbol: Words
    loss: float


FITTINGS = {
    "entry": Fitting(_("entry into the pipe"), _("ζ_entry"), 0.5),
    "tee": Fitting(_("branch off the main"), _("ζ_tee"), 1.5),
    "elbow": Fitting(_("elbow"), _("ζ_elbow"), 1.2),
    "gate": Fitting(_("open gate valve"), _("ζ_gate"), 0.15),
    "check": Fitting(_("non-return valve"), _("ζ_check"), 1.7),
    "strainer": Fitting(_("strainer"), _("ζ_strainer"), 3.0),
    "jacket": Fitting(_("heating jacket"), _("ζ_jacket"), 4.5),
    "sensor": Fitting(_("level or flow sensor"), _("ζ_sensor"), 0.05),
    "probe": Fitting(_("consistency sensor"), _("ζ_probe"), 0.01),
    "exit": Fitting(_("exit from the pipe"), _("ζ_exit"), 1.0),
}


@dataclass(frozen=True)
class Cone:
    """A confuser or a diffuser between two bores, named by their givens. It counts on the section that lists it."""

    kind: Literal["confuser", "diffuser"]
    wide: str
    narrow: str

    @property
    def name(self) -> Text:
        return _("confuser") if self.kind == "confuser" else _("diffuser")


CONES = {
    "narrowing": Cone("confuser", "bore_1", "bore_2"),
    "widening": Cone("diffuser", "bore_2", "bore_1"),
    "narrowing_to_neck": Cone("confuser", "bore_1", "neck_bore"),
    "narrowing_from_neck": Cone("confuser", "neck_bore", "bore_2"),
    "widening_from_neck": Cone("diffuser", "bore_1", "neck_bore"),
    "flared_outlet": Cone("diffuser", "neck_bore", "bore_2"),
    "pump_diffuser": Cone("diffuser", "bore_1", "nozzle_bore"),
}


@dataclass(frozen=True)
class End:
    """What a line starts from or ends in. A `return` ends in the tank that it left."""

    kind: Literal["main", "tank", "pulper", "vessel", "overflow tank", "pumped tank", "suction", "return"]
    name: Text


@dataclass(frozen=True)
class Line:
    number: int
    purpose: Text
    start: End
    end: End
    routes: tuple[str, ...]

    @property
    def sections(self) -> dict[int, list[str]]:
        return {number: route.split() for number, route in enumerate(self.routes, 1)}

    @property
    def parts(self) -> list[str]:
        return " ".join(self.routes).split()

    @property
    def pumped(self) -> bool:
        return "pump" in self.parts

    @property
    def cones(self) -> dict[str, int]:
        """Each cone's number."""
        return {part: number for number, part in enumerate((part for part in self.parts if part in CONES), 1)}

    def fittings(self, section: int) -> Counter[str]:
        parts = ("elbow" if part in TURNS else part for part in self.sections[section])
        return Counter(part for part in parts if part in FITTINGS)


CLARIFIED = End("main", _("clarified water main"))
WHITE_WATER = _("white water tank")
MACHINE_CHEST = End("tank", _("machine chest"))
LEVEL_BOX = End("overflow tank", _("constant head tank"))
OVERFLOWING = End("overflow tank", _("tank with an overflow"))
PRESS_PULPER = End("pulper", _("press broke pulper"))
EXAMPLE_1, EXAMPLE_2 = 18, 19

LINES = {
    line.number: line
    for line in (
        Line(
            1,
            _(
                "A valve meters clarified water from the main into the pulper that repulps broke from the "
                "press section."
            ),
            CLARIFIED,
            PRESS_PULPER,
            ("tee gate up right run", "narrowing sensor run down exit"),
        ),
        Line(
            2,
            _(
                "A valve meters clarified water from the main into the pulper under the couch roll, which repulps "
                "trim and broke. A confuser and a diffuser shape the flow."
            ),
            CLARIFIED,
            End("pulper", _("couch broke pulper")),
            ("tee gate up right run", "narrowing run flared_outlet exit"),
        ),
        Line(
            3,
            _("A valve meters the clarified water that keeps the headbox at its temperature."),
            CLARIFIED,
            End("tank", _("outlet tray of the headbox")),
            ("tee strainer run widening", "up right run jacket exit"),
        ),
        Line(
            4,
            _("A valve holds the level in the machine chest by metering stock from the stock preparation plant."),
            End("main", _("stock main of the preparation plant")),
            MACHINE_CHEST,
            ("tee run probe down right gate", "narrowing run down exit"),
        ),
        Line(
            5,
            _("A valve meters clarified water from a low-pressure main to dilute the broke from the calender."),
            End("main", _("low-pressure main")),
            End("tank", _("calender broke chest")),
            ("tee gate run up right", "narrowing run exit"),
        ),
        Line(
            6,
            _("A valve meters polyelectrolyte from the preparation plant into the inlet of the machine chest's pump."),
            End("tank", _("polyelectrolyte tank")),
            End("suction", _("inlet of the machine chest's pump")),
            ("entry strainer run down right", "narrowing sensor run exit"),
        ),
        Line(
            7,
            _("A valve throttles a pump so as to hold the level in the water receiver that it empties."),
            End("tank", _("water receiver")),
            End("tank", WHITE_WATER),
            ("entry pump pump_diffuser check run widening", "up right run down exit"),
        ),
        Line(
            8,
            _(
                "A valve holds the level in the deaerator's overflow collector, which drains into a pump's "
                "suction line."
            ),
            End("overflow tank", _("overflow collector of the deaerator")),
            End("suction", _("suction line of the pump")),
            ("entry sensor run down right", "narrowing gate run exit"),
        ),
        Line(
            9,
            _("A valve throttles a pump so that the level of stock in the couch pit stays constant."),
            End("pulper", _("couch pit")),
            End("tank", _("broke chest")),
            ("entry pump pump_diffuser run up right widening", "probe run exit"),
        ),
        Line(
            10,
            _(
                "A valve meters clarified water from the main into a tank, so as to keep a constant "
                "difference of levels."
            ),
            CLARIFIED,
            End("overflow tank", _("receiving tank")),
            ("tee strainer run", "narrowing sensor run down exit"),
        ),
        Line(
            11,
            _("A valve in a pump's recirculation line keeps the flow out of the press broke pulper constant."),
            PRESS_PULPER,
            End("return", PRESS_PULPER.name),
            ("entry pump pump_diffuser gate run probe up left", "narrowing run down exit"),
        ),
        Line(
            12,
            _("A valve holds the level in the deaerator, which is under vacuum, by metering its overflow to a tank."),
            End("vessel", _("deaerator")),
            End("tank", WHITE_WATER),
            ("entry sensor run down right", "narrowing run down exit"),
        ),
        Line(
            13,
            _(
                "A valve tops up the white water tank from the main, so that the pump drawing on it has a "
                "constant head."
            ),
            CLARIFIED,
            End("pumped tank", WHITE_WATER),
            ("tee check run widening", "up right run down exit"),
        ),
        Line(
            14,
            _("A valve meters clarified water into the calender broke pulper, to repulp to the set consistency."),
            CLARIFIED,
            End("pulper", _("calender broke pulper")),
            ("tee gate strainer run down right", "narrowing sensor run down exit"),
        ),
        Line(
            15,
            _("A valve throttles a pump that feeds a main, so that as little as possible overflows from its tank."),
            OVERFLOWING,
            End("main", _("receiving main")),
            ("entry pump pump_diffuser check run widening", "up right gate run exit"),
        ),
        Line(
            16,
            _("A valve throttles a pump that feeds the mill's network, so that the overflow of its tank is constant."),
            OVERFLOWING,
            End("main", _("the mill's network")),
            ("entry pump pump_diffuser up right run", "narrowing sensor run exit"),
        ),
        Line(
            17,
            _("A valve tops up a tank with clarified water, so that the pump drawing on it has a constant head."),
            CLARIFIED,
            End("pumped tank", _("receiving tank")),
            ("tee gate run sensor up right", "narrowing run down exit"),
        ),
        Line(
            EXAMPLE_1,
            _("A valve meters stock from a constant head tank into the machine chest, to keep a difference of levels."),
            LEVEL_BOX,
            MACHINE_CHEST,
            ("entry run down right sensor narrowing_to_neck", "narrowing_from_neck run exit"),
        ),
        Line(
            EXAMPLE_2,
            _("A valve throttles a pump that lifts stock from the machine chest to a constant head tank."),
            MACHINE_CHEST,
            LEVEL_BOX,
            ("entry pump pump_diffuser run widening_from_neck up right probe exit",),
        ),
    )
}
