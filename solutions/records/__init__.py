"""What the generator and the grader must agree on: the task code, marks and results."""
