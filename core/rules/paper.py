"""The paper's rule: find the spacing at which four points would lie on a parabola.

This is Definition 11 of López-Ureña (2024), doi:10.1016/j.amc.2024.128889.

The middle edge is written as A δ₋ + B δ₊, and the outer intervals α and β follow from A and B.
`published` has the same rule one stencil at a time, and is the easier one to read.
"""

from functools import partial

import numpy as np

from ..base.arrays import Floats
from .rule import Rule
from .scheme import Scheme, clamp
from .stencils import Stencils
from .steps import take_steps

# Smaller sines count as zero. Turns halve with each step and so does this, down to rounding noise.
ZERO_SINE = 1e-5
NOISE_SINE = 1e-7


def _estimate(stencils: Stencils, step: int, limit: float) -> Floats:
    """α and β, (2, stencils). A = |numerator / denominator|, or ½ where either is zero, as is B."""
    numerators, denominator, scale = stencils.cramer()
    zero = max(ZERO_SINE / 2**step, NOISE_SINE) ** 2
    denominator[denominator <= zero * scale] = np.inf
    coefficients = numerators / denominator

    # In the plane, numerator² / denominator is the squared area between δ₀ and the other edge.
    areas = np.multiply(numerators, coefficients, out=numerators)
    least = zero * stencils.squares[:-1] * stencils.squares[1:]
    coefficients[0][areas[0] <= least[1:]] = 0.5
    coefficients[1][areas[1] <= least[:-1]] = 0.5
    return clamp(parabola_intervals(np.abs(coefficients, out=coefficients)), limit)


def parabola_intervals(coefficients: Floats) -> Floats:
    """α = 1 / (A + (A + 1) q) and β = 1 / (B + (B + 1) q), with q² = AB / ((A + 1)(B + 1))."""
    (a, b), shifted = coefficients, coefficients + 1
    q = np.sqrt(a / shifted[0] * b / shifted[1])
    shifted *= q
    shifted += coefficients
    return np.divide(1.0, shifted, out=shifted)


PAPER = Rule(
    help="For comparing with the published scheme. Can jump at parallel edges",
    refine=partial(take_steps, Scheme(_estimate)),
    takes=frozenset({"rho", "ends", "interpolate"}),
    reach=4,
    keeps_doubled=True,
)
