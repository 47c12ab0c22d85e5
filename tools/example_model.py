"""Remakes the example model, examples/LANGUAGE/tank.xlsx. LibreOffice calculates it."""

import io
import subprocess
import tempfile
from pathlib import Path

from matplotlib.figure import Figure
from openpyxl import Workbook
from openpyxl.drawing.image import Image
from openpyxl.styles import Alignment, Font

from variants.loading import EXAMPLE_MODEL

# A text has its English, Russian and Ukrainian between bars.
STATEMENT = (
    "Water runs out of an open cylindrical tank through an outlet in its bottom. Find the flow at the start, and the "
    "time in which the tank empties.|Вода вытекает из открытого цилиндрического бака через выпуск в дне. Найти расход "
    "в начале истечения и время опорожнения бака.|Вода витікає з відкритого циліндричного бака через випуск у дні. "
    "Знайти витрату на початку витікання та час спорожнення бака."
)
OUTLETS = ("orifice|отверстие|отвір", "short tube|внешний насадок|зовнішній насадок", "nozzle|сопло|сопло")
M, MM, MINUTES = "m|м|м", "mm|мм|мм", "min|мин|хв"
VARIANT, OUTLET = "Variant|Вариант|Варіант", "Outlet|Выпуск|Випуск"
SOLUTION = (
    ("Emptying a tank|Опорожнение бака|Спорожнення бака",),
    (STATEMENT,),
    (),
    (VARIANT, None, 1),
    ("Depth of water|Глубина воды|Глибина води", "H", "=VLOOKUP($C$4,$F$5:$K$16,2,FALSE)", M),
    ("Diameter of the tank|Диаметр бака|Діаметр бака", "D", "=VLOOKUP($C$4,$F$5:$K$16,3,FALSE)", M),
    ("Bore of the outlet|Диаметр выпуска|Діаметр випуску", "d", "=VLOOKUP($C$4,$F$5:$K$16,4,FALSE)", MM),
    ("Temperature|Температура|Температура", "t", "=VLOOKUP($C$4,$F$5:$K$16,5,FALSE)", "°C"),
    (OUTLET, None, "=VLOOKUP($C$4,$F$5:$K$16,6,FALSE)"),
    ("Acceleration of gravity|Ускорение свободного падения|Прискорення вільного падіння", "g", 9.81, "m/s²|м/с²|м/с²"),
    ("Time allowed|Допустимое время|Допустимий час", "[T]", 30, MINUTES),
    (),
    ("The flow at the start|Расход в начале|Витрата на початку",),
    ("Discharge coefficient|Коэффициент расхода|Коефіцієнт витрати", "μ", "=VLOOKUP(C9,M5:N7,2,FALSE)"),
    ("Area of the outlet|Площадь выпуска|Площа випуску", "ω", "=PI()*(C7/1000)^2/4", "m²|м²|м²"),
    ("Ideal velocity|Теоретическая скорость|Теоретична швидкість", "v", "=SQRT(2*C10*C5)", "m/s|м/с|м/с"),
    ("Flow|Расход|Витрата", "Q", "=C14*C15*C16*1000", "l/s|л/с|л/с"),
    (
        "Kinematic viscosity|Кинематическая вязкость|Кінематична в’язкість",
        "ν",
        "=FORECAST(C8,OFFSET(N11,MATCH(C8,M11:M15)-1,0,2),OFFSET(M11,MATCH(C8,M11:M15)-1,0,2))",
        "mm²/s|мм²/с|мм²/с",
    ),
    ("Reynolds number|Число Рейнольдса|Число Рейнольдса", "Re", "=C16*C7*1000/C18"),
    (),
    ("Emptying|Опорожнение|Спорожнення",),
    ("Volume of water|Объём воды|Об’єм води", "V", "=PI()*C6^2/4*C5", "m³|м³|м³"),
    ("Time to empty|Время опорожнения|Час спорожнення", "T", "=2*C22/(C17/1000)/60", MINUTES),
    (
        "Is that in time?|Время выдержано?|Час дотримано?",
        None,
        '=IF(C23<=C11,"yes","no")|=IF(C23<=C11,"да","нет")|=IF(C23<=C11,"так","ні")',
    ),
)
VARIANTS = (
    (VARIANT, "H, m|H, м|H, м", "D, m|D, м|D, м", "d, mm|d, мм|d, мм", "t, °C", OUTLET),
    *(
        (n + 1, 1.6 + n * 5 % 12 / 5, 1.4 + n * 7 % 12 / 10, 40 + 5 * (n % 5), 6 + 3 * n, OUTLETS[n % 3])
        for n in range(12)
    ),
)
COEFFICIENTS = (("Outlets|Выпуски|Випуски",), (OUTLET, "μ"), *zip(OUTLETS, (0.62, 0.82, 0.97), strict=True))
VISCOSITY = (
    ("Viscosity of water|Вязкость воды|В’язкість води",),
    ("t, °C", "ν, mm²/s|ν, мм²/с|ν, мм²/с"),
    *zip((0, 10, 20, 30, 40), (1.79, 1.31, 1.0, 0.8, 0.66), strict=True),
)


def picture() -> Image:
    axes = (figure := Figure((2.6, 2.2), dpi=200)).add_axes((0, 0, 1, 1), xlim=(-1.5, 5), ylim=(-1.6, 4.4))
    axes.fill([0, 4, 4, 2.2, 2.15, 1.85, 1.8, 0], [3, 3, 0, 0, -1.4, -1.4, 0, 0], color="#cfe6f5")
    axes.plot([0, 0, 1.8, None, 2.2, 4, 4], [3.6, 0, 0, None, 0, 0, 3.6], color="black")
    for start, end, text, at in (((-0.5, 0), (-0.5, 3), "$H$", (-1.1, 1.4)), ((0, 3.4), (4, 3.4), "$D$", (1.8, 3.6))):
        axes.annotate("", start, end, arrowprops={"arrowstyle": "<->"})
        axes.text(*at, text)
    axes.text(2.4, -0.6, "$d$")
    axes.axis("off")
    figure.savefig(png := io.BytesIO())
    image = Image(png)
    image.width, image.height = 260, 220
    return image


def workbook(language: int) -> Workbook:
    sheet = (book := Workbook()).active
    for top, left, rows in ((1, 1, SOLUTION), (4, 6, VARIANTS), (3, 13, COEFFICIENTS), (9, 13, VISCOSITY)):
        for down, row in enumerate(rows):
            for across, value in enumerate(row):
                own = (value.split("|") * 3)[language] if isinstance(value, str) else value and round(value, 2)
                cell = sheet.cell(top + down, left + across, own)
                cell.font = Font(bold=(len(row) == 1 and value != STATEMENT) or (rows is VARIANTS and not down))
    sheet.title = ("Solution", "Решение", "Розв’язок")[language]
    sheet.merge_cells("A2:K2")
    sheet["A2"].alignment, sheet.row_dimensions[2].height = Alignment(wrap_text=True, vertical="top"), 32
    for letter, width in {"A": 34, "C": 18, "K": 18, "M": 18}.items():
        sheet.column_dimensions[letter].width = width
    sheet.add_image(picture(), "F18")
    return book


if __name__ == "__main__":
    for number, path in enumerate(EXAMPLE_MODEL.values()):
        with tempfile.TemporaryDirectory() as folder:
            workbook(number).save(draft := Path(folder, path.name))
            subprocess.run(
                ["soffice", "--headless", "--convert-to", "xlsx", "--outdir", path.parent, draft], check=True
            )
