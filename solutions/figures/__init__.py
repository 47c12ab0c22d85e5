"""Charts and schemes, as data."""
