"""Personal hydraulics assignments for a whole class, marked step by step."""
