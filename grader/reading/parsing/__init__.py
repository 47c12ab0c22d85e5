"""What typed text means: numbers, units and names."""
