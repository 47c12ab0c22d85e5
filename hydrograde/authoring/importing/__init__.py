"""Reads a lecturer's model workbook as an assignment. docs/author.md says what becomes of each thing in it."""
