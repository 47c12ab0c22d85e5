"""What a formula or a curve does with values that lead nowhere."""


class NoSolution(ArithmeticError):
    """These values lead nowhere: two curves do not meet, or a point lies off its curve."""


# What a formula does with values that no honest work gives: it divides by zero, leaves a curve, misses a catalogue.
DEAD_ENDS = (ArithmeticError, ValueError, LookupError, StopIteration)
