"""The type of a picture's greys, or of a mask."""

from typing import Any

from numpy.typing import NDArray

Pixels = NDArray[Any]
