"""Students' drawings: placing points on the screen, and the wall on which the instructor decides."""
