"""The small numbers that several parts of the core share."""

import numpy as np

#: Added to a length before dividing by it, so that a length of zero gives no NaN.
TINY = 1e-100
#: Added to a squared length for the same reason. The product of two of these still fits a float64.
TINY_SQUARE = 1e-140

#: Blender stores coordinates in single precision. This share of one is the most that it may be off.
FLOAT32_ROUNDING = 4 * float(np.finfo(np.float32).eps)
#: Angles and ratios that differ by less than this count as equal, so that such rounding decides
#: nothing.
NEGLIGIBLE = 1e-6

#: Two float64 points are in one place if they are this close, relative to the largest coordinate.
SAME_POINT = 1e-12
#: The same for Blender's points, after an object's transform.
SAME_FLOAT32_POINT = 4e-7
