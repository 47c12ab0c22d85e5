"""Processes, progress and the safe writing of files."""
