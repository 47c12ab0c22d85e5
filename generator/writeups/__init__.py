"""The Word file for a write-up, its model answers, and the department's file."""
