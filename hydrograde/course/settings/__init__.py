"""course.toml: its settings, how they are read, and how they are changed."""
