"""Spreadsheets of any supported format, read into one plain model."""

from grader.spreadsheets.detect import read_book
from grader.spreadsheets.model import Book, Cell, DefinedName, Sheet, address

__all__ = ["Book", "Cell", "DefinedName", "Sheet", "address", "read_book"]
