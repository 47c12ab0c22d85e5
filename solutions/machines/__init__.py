"""Kinds of machine that assignments calculate: their formulas, curves and schemes."""
