"""The open course: its SQLite file, its settings and own assignments, and their copies, journal and cache."""
