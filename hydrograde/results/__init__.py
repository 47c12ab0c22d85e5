"""The gradebook and the feedback, and writing the files that a course owes."""
