"""How much one spreadsheet may ask of us. docs/files.md states these figures."""

from variants.messages import InputError, Text, _

MEGABYTE = 2**20
FILE_BYTES = 50 * MEGABYTE
UNPACKED_BYTES = 200 * MEGABYTE
# Styles and lists of sheets are parsed whole, and a tree takes many times the size of its text.
TREE_BYTES = 20 * MEGABYTE
CELLS = 500_000
FORMULA_SECONDS = 10
FORMULA_MEMORY = 600 * MEGABYTE


def too_large(limit: int = FILE_BYTES) -> Text:
    return _(
        "The file is larger than {limit} MB. Remove pictures and unused sheets, and send it again.",
        limit=limit // MEGABYTE,
    )


def check_unpacked(size: int, limit: int = UNPACKED_BYTES) -> None:
    if size > limit:
        raise InputError(
            _(
                "The workbook unpacks to more than {limit} MB. Copy the work into a fresh workbook and send that.",
                limit=limit // MEGABYTE,
            )
        )


def check_cells(count: int) -> None:
    if count > CELLS:
        raise InputError(
            _("The file has more than {limit} filled cells. Delete what the work does not need.", limit=CELLS)
        )
