"""Spreadsheets of any supported format, read into one plain model."""

from grader.reading.spreadsheets.detect import read_book
from grader.reading.spreadsheets.model import Book, Cell, DefinedName, Sheet, address

__all__ = ["Book", "Cell", "DefinedName", "Sheet", "address", "read_book"]
