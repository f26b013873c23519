"""What the Paper and Stable rules choose differently. They take the same steps."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..base.arrays import Floats
from .stencils import Stencils


@dataclass(frozen=True)
class Scheme:
    #: From the stencils, the step's number and its limit: α and β, (2, stencils), within the limit.
    estimate: Callable[[Stencils, int, float], Floats]
    #: The most that an outer edge's speed may exceed the middle edge's, as a factor.
    max_speedup: float | None = None

    def intervals(self, stencils: Stencils, step: int, rho: float) -> Floats:
        return self.estimate(stencils, step, clamp_limit(step, rho))

    def spans(self, intervals: Floats, chord_ratios: Callable[[], Floats]) -> Floats:
        """What the outer edges are divided by to give velocities.

        Without a cap on those velocities, a short edge between long ones would double back.
        """
        if self.max_speedup is None:
            return intervals
        return np.maximum(intervals, chord_ratios() * (1 / self.max_speedup))


def clamp_limit(step: int, rho: float) -> float:
    """L = 1 + ρ / 2ᵏ. A ρ beyond 10¹² makes no difference on real data, and would overflow."""
    return 1.0 + min(rho, 1e12) / 2.0**step


def clamp(intervals: Floats, limit: float) -> Floats:
    """To between 1 / L and L, in place. `np.clip` takes twice as long before NumPy 2."""
    return np.minimum(np.maximum(intervals, 1.0 / limit, out=intervals), limit, out=intervals)
