"""The step model, units, formulas and curves, and the assignments written in them."""
