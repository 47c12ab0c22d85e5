"""Every setting, as the fields of `Settings` and of its parts declare them."""

from dataclasses import dataclass, fields, is_dataclass
from typing import Annotated, Any, Literal, get_args, get_origin

from annotated_types import Interval

from hydrograde.course.settings.values import Settings
from hydrograde.course.text_limits import LONGEST_NAME
from solutions.records.setting import Setting
from variants.messages import Text, _


@dataclass(frozen=True, eq=False)
class Declared:
    """`part` is the field of `Settings` that holds it, or empty for one of its own."""

    part: str
    field: str
    annotation: Any
    default: Any
    setting: Setting

    @property
    def key(self) -> str:
        return self.setting.key or self.field

    @property
    def bounds(self) -> Interval | None:
        return next((each for each in get_args(self.annotation) if isinstance(each, Interval)), None)

    @property
    def words(self) -> tuple[str, ...]:
        kind = get_args(self.annotation)[0]
        return tuple(filter(None, get_args(kind))) if get_origin(kind) is Literal else ()

    @property
    def takes(self) -> Text:
        if self.setting.takes:
            return self.setting.takes
        if self.bounds and get_args(self.annotation)[0] is float:
            return _("a number from {low} to {high}", low=self.bounds.ge, high=self.bounds.le)
        if self.bounds:
            return _("a whole number from {low} to {high}", low=self.bounds.ge, high=self.bounds.le)
        if self.words:
            return _("one of {values}", values=self.words)
        return _("a text of up to {limit} characters", limit=LONGEST_NAME)

    def value_in(self, settings: Settings) -> Any:
        return getattr(getattr(settings, self.part) if self.part else settings, self.field)


def _declared(kind: Any, part: str = "") -> list[Declared]:
    found = []
    for each in fields(kind):
        if get_origin(each.type) is Annotated:
            found.append(Declared(part, each.name, each.type, each.default, get_args(each.type)[-1]))
        elif not part and is_dataclass(each.type):
            found += _declared(each.type, each.name)
    return found


DECLARED = {each.key: each for each in _declared(Settings)}


def in_section(section: str) -> dict[str, Declared]:
    return {key: each for key, each in DECLARED.items() if each.setting.section == section}
