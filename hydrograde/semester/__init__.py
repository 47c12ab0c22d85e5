"""A whole course: backing it up, restoring or recovering it, and starting the next semester from it."""
