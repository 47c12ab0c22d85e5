"""What the generator and the grader must agree on: the task code, step results and scores."""
