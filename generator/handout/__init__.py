"""The task sheet, the answer workbook and the worked key."""
