"""Assignments that came from a lecturer's model workbook. They are data: opening one runs nothing of theirs."""
