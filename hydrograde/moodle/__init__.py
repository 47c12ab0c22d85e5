"""Moodle's worksheets, folders and participants."""
