"""Small model workbooks. Their results are not stored, so the reader's own engine works them out."""

from pathlib import Path

from openpyxl import Workbook

from variants.loading import EXAMPLE_MODEL

TANK = EXAMPLE_MODEL["en"]
RECTANGLES = {
    "A1": "Variant", "C1": 1,
    "A2": "Width", "B2": "a", "C2": "=VLOOKUP(C1,G2:I4,2,FALSE)", "D2": "m",
    "A3": "Height", "B3": "b", "C3": "=VLOOKUP(C1,G2:I4,3,FALSE)", "D3": "m",
    "A5": "Area", "B5": "S", "C5": "=C2*C3", "D5": "m²",
    "A6": "Diagonal", "B6": "c", "C6": "=SQRT(C2^2+C3^2)", "D6": "m",
    "G1": "No.", "H1": "a", "I1": "b",
    "G2": 1, "H2": 3, "I2": 4, "G3": 2, "H3": 5, "I3": 12, "G4": 3, "H4": 8, "I4": 15,
}  # fmt: skip


def model(cells, name="model.xlsx", formats=None):
    sheet = (book := Workbook()).active
    sheet.title = "S"
    for address, value in cells.items():
        sheet[address] = value
    for address, code in (formats or {}).items():
        sheet[address].number_format = code
    book.save(name)
    return Path(name)


def rows(*lines):
    return {
        f"{chr(ord('A') + across)}{down}": value
        for down, line in enumerate(lines, 1)
        for across, value in enumerate(line)
        if value is not None
    }
