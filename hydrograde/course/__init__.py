"""A course: one folder with its settings, its record, the handouts and every submission."""
