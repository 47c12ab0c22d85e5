"""The instructor's gradebook."""
