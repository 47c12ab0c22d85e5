"""Formulas and curves, each with its units, its source and an example. All take and give SI values."""
