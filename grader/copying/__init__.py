"""Signs of copying across a class."""
