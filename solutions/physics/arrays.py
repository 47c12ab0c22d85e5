"""The types of formulas that work on one value or on a whole curve's."""

from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
FloatOrArray = TypeVar("FloatOrArray", float, Array)
