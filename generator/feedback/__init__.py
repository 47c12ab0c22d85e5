"""What a graded work tells its student."""
