# SPDX-License-Identifier: MIT
"""The type of images, masks and paths, whose elements may be of any kind."""

from typing import Any

from numpy.typing import NDArray

Array = NDArray[Any]
