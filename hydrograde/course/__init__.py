"""Settings, and the rules of a course. Nothing here reads or writes."""
