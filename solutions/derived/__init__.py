"""Assignments that take sections or steps from others. Each is a short recipe, and never a copy."""
