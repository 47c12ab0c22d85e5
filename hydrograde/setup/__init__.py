"""Opening a course, and changing its settings."""
