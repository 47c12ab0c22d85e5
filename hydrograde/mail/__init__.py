"""Letters to students, through the instructor's own mail server."""
