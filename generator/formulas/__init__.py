"""Symbols and formulas: how they are written, which are printed, and what they come to."""
