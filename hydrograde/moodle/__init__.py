"""Moodle: its worksheets and zips, and its web services."""
