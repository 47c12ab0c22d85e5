"""Marking the written parts of a class, and the department's file."""
