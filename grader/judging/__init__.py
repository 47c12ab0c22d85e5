"""From a work's entries to a verdict for each step."""
