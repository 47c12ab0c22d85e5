"""Units as people type them, in English, Russian and Ukrainian."""

import re
from functools import cache
from itertools import product

from grader.reading.parsing.folding import letters, plain
from solutions.model.units import UNITS, Unit

# A unit's spellings are put together from those of the words in its key.
WORDS = {
    "m": "м meter meters metre metres метр метра метров метри метрів",
    "km": "км",
    "dm": "дм",
    "cm": "см",
    "mm": "мм",
    "l": "л liter liters litre litres литр литра литров літр літра літри літрів",
    "s": "с sec сек second seconds секунд секунда секунды секунди",
    "min": "мин хв minute minutes минут минута минуты хвилин хвилина хвилини",
    "h": "ч час год hr hour hours часа часов годин година години",
    "kg": "кг",
    "kgf": "кгс кг kg",
    "Pa": "Па",
    "kPa": "кПа",
    "MPa": "МПа",
    "bar": "бар",
    "W": "Вт watt watts ватт ват",
    "kW": "кВт",
    "J": "Дж",
    "kJ": "кДж",
    "MJ": "МДж",
    "kWh": "кВтч кВтчас кВтгод",
    "MWh": "МВтч МВтчас МВтгод",
    "rev": "об r",
    "stroke": "strokes doublestrokes rev ход хода ходов двход двхода двходов двх двойныхходов об "
    "хід ходи ходів подвхід подвходів подвходи двхід двходів подвійнихходів",
    "rad": "рад",
    "deg": "° град degree degrees градус градуса градусов градуси градусів",
}
IDIOMS = {
    "%": "проц процент процента процентов відс відсоток відсотка відсотки відсотків percent",
    "m": "мводст мвст mH2O мстж мстр",
    "m2": "квм",
    "m3": "кубм мкуб",
    "m3/s": "кубм/с мкуб/с",
    "m3/h": "кубм/ч кубм/час кубм/год мкуб/ч мкуб/час мкуб/год",
    "mm2/s": "cSt сСт",
    "Pa": "N/m2 Н/м2",
    "kPa": "kN/m2 кН/м2",
    "MPa": "N/mm2 Н/мм2",
    "kgf/cm2": "at ат",
    "rpm": "rev/min r/min об/мин об/хв 1/min 1/мин 1/хв min-1 мин-1 хв-1",
    "rev/s": "rps 1/s 1/с s-1 с-1",
    "rad/s": "1/s 1/с s-1 с-1",
    "C": "°C oC degC градС ° град",
}
# No assignment asks for these, but a student may answer in them.
FURTHER_UNITS = (
    Unit("km", "length", 1e3, ""),
    Unit("dm", "length", 0.1, ""),
    Unit("dm2", "area", 1e-2, ""),
    Unit("dm3", "volume", 1e-3, ""),
    Unit("cm3", "volume", 1e-6, ""),
    Unit("cm/s", "velocity", 1e-2, ""),
    Unit("mm/s", "velocity", 1e-3, ""),
    Unit("m3/min", "flow", 1 / 60, ""),
    Unit("dm3/s", "flow", 1e-3, ""),
    Unit("cm3/s", "flow", 1e-6, ""),
    Unit("l/h", "flow", 1e-3 / 3600, ""),
    Unit("cm2/s", "viscosity", 1e-4, ""),
    Unit("kJ", "energy", 1e3, ""),
    Unit("MJ", "energy", 1e6, ""),
)
# Units that tasks of the first edition do not take, with spellings that their keys do not give.
LATER_UNITS = {
    Unit("J/s", "power", 1, ""): "Нм/с Nm/s",
    Unit("kJ/s", "power", 1e3, ""): "кНм/с kNm/s",
    Unit("MW", "power", 1e6, ""): "МВт",
    Unit("hp", "power", 735.49875, ""): "лс кс PS",
    Unit("l/stroke", "volume", 1e-3, ""): "",
    Unit("dm3/stroke", "volume", 1e-3, ""): "",
    Unit("m3/stroke", "volume", 1, ""): "",
    Unit("cm3/stroke", "volume", 1e-6, ""): "",
    Unit("stroke/min", "speed", 1 / 60, ""): "",
    Unit("stroke/s", "speed", 1, ""): "",
}


def units_spelled(text: str, *, lenient: bool = False) -> list[Unit]:
    """The units that the text may mean. Those of one dimension are then equal, but `с` is s and also °C."""
    return _table(lenient).get(_skeleton(text), [])


@cache
def _table(lenient: bool) -> dict[str, list[Unit]]:
    table: dict[str, list[Unit]] = {}
    for unit in (*UNITS.values(), *FURTHER_UNITS, *(LATER_UNITS if lenient else ())):
        choices = ([piece, *WORDS.get(piece, "").split()] for piece in re.split("([A-Za-z]+)", unit.key))
        spellings = [*map("".join, product(*choices)), *LATER_UNITS.get(unit, IDIOMS.get(unit.key, "")).split()]
        for skeleton in set(map(_skeleton, spellings)) - {""}:
            table.setdefault(skeleton, []).append(unit)
    return table


def _skeleton(text: str) -> str:
    return re.sub(r"[\s.^*·⋅∙•×()\[\]]|(?<=[^\W\d])-(?!\d)", "", letters(plain(text))).replace("⁄", "/")
