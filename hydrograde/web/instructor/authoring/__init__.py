"""A lecturer's own assignments: imported, or derived from others."""
