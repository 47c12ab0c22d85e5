"""The table of marks, the statement and the class report."""
