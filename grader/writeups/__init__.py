"""Reads write-ups, and sorts their text by part. It gives no mark for prose."""
