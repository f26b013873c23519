"""The two rules: how a stencil's spacing α, β is inferred from its points.

docs/maths.md gives the reasons behind the constants.
"""

from collections.abc import Callable

import numpy as np

from ..arrays import Floats
from ..options import Options
from .stencils import TINY, Stencils

# Smaller sines count as zero. Turns halve with each step and so does this, down to rounding noise.
ZERO_SINE = 1e-5
NOISE_SINE = 1e-7
# No parabola has a negative A or B. At this floor the speeds are so uneven that trust is gone.
LEAST_COEFFICIENT = 1e-12

# The stable rule trusts the paper's estimate not at all at the first value, fully at the second.
TRUSTED_SPEED_RATIO = (0.2, 0.45)
TRUSTED_CHORD_RATIO = (0.15, 0.4)
# Its trust also grows with the square of the turn, and is full from this sine, halved each step.
TRUSTED_SINE = 0.025
# The stable rule shortens an outer edge to at most this many times the middle edge's speed.
MAX_SPEEDUP = 3.0


def estimate(stencils: Stencils, step: int, options: Options) -> Floats:
    """α and β of every stencil, within the clamp of this step."""
    rule = _stable if options.rule == "stable" else _paper
    return rule(stencils, step, _limit(step, options))


def from_chords(chord_ratios: Floats, options: Options) -> Floats:
    """The first step's spacing where there are too few points for a stencil."""
    return _clamp(np.cbrt(chord_ratios), _limit(0, options))


def spans(spacing: Floats, chord_ratios: Callable[[], Floats], options: Options) -> Floats:
    """What the outer edges are divided by to give velocities.

    The stable rule caps those velocities, because a short edge between long ones would double back.
    """
    if options.rule == "paper":
        return spacing
    least = chord_ratios() * (1 / MAX_SPEEDUP)
    return np.maximum(least, spacing, out=least)


def _paper(stencils: Stencils, step: int, limit: float) -> Floats:
    numerators, denominator, scale = stencils.cramer()
    zero = max(ZERO_SINE / 2**step, NOISE_SINE) ** 2
    scale *= zero
    parallel = denominator <= scale
    denominator[parallel] = np.inf

    np.abs(numerators, out=numerators)
    coefficients = numerators / denominator
    # In the plane, numerator² / denominator is the squared area between δ₀ and the other edge.
    areas = np.multiply(numerators, coefficients, out=numerators)
    least = stencils.squares[:-1] * stencils.squares[1:]
    least *= zero
    coefficients[0][areas[0] <= least[1:]] = 0.5
    coefficients[1][areas[1] <= least[:-1]] = 0.5
    return _clamp(_parabola_spacing(coefficients), limit)


def _stable(stencils: Stencils, step: int, limit: float) -> Floats:
    spacing, trust = _paper_with_trust(stencils, step, limit)
    # Clamped apart: else a small change of trust could swing the blend across the whole clamp.
    fallback = _clamp(stencils.ratios(np.cbrt(stencils.lengths())), limit)
    spacing = _clamp(spacing, limit)
    spacing -= fallback
    spacing *= trust
    spacing += fallback
    return spacing


def _paper_with_trust(stencils: Stencils, step: int, limit: float) -> tuple[Floats, Floats]:
    """The paper's estimate without its special cases, and from 0 to 1 how far it can be trusted."""
    coefficients, denominator, scale = stencils.cramer()
    scale += TINY**2
    np.maximum(denominator, scale * NOISE_SINE**2, out=denominator)
    coefficients /= denominator
    np.maximum(coefficients, LEAST_COEFFICIENT, out=coefficients)
    spacing = _parabola_spacing(coefficients)

    chords = stencils.chord_ratios()
    trust = np.divide(denominator, scale, out=denominator)
    trust *= (2.0**step / TRUSTED_SINE) ** 2
    speeds = np.divide(chords, spacing, out=coefficients)
    np.minimum(trust, _ramp(_evenness(speeds), TRUSTED_SPEED_RATIO, 1.0), out=trust)
    np.minimum(trust, _ramp(_evenness(chords), TRUSTED_CHORD_RATIO, limit), out=trust)
    return spacing, trust.clip(0.0, 1.0, out=trust)


def _parabola_spacing(coefficients: Floats) -> Floats:
    """α = 1 / (A + (A + 1) q) and β = 1 / (B + (B + 1) q), with q² = AB / ((A + 1)(B + 1))."""
    shifted = coefficients + 1.0
    q = coefficients[0] / shifted[0]
    q *= coefficients[1]
    q /= shifted[1]
    shifted *= np.sqrt(q, out=q)
    shifted += coefficients
    return np.divide(1.0, shifted, out=shifted)


def _limit(step: int, options: Options) -> float:
    # Beyond the cap the clamp no longer acts on real data, and the weights would overflow.
    return 1.0 + min(options.rho, 1e12) / 2.0**step


def _clamp(spacing: Floats, limit: float) -> Floats:
    return spacing.clip(1.0 / limit, limit, out=spacing)


def _evenness(ratios: Floats) -> Floats:
    """1 where both ratios are 1, falling towards 0 as either moves away in either direction."""
    evenness: Floats = np.maximum(*ratios)
    np.divide(1.0, evenness, out=evenness)
    for ratio in ratios:
        np.minimum(evenness, ratio, out=evenness)
    return evenness


def _ramp(values: Floats, bounds: tuple[float, float], scale: float) -> Floats:
    """Map `values * scale` in place, so that the bounds become 0 and 1."""
    low, high = bounds
    values *= scale / (high - low)
    values -= low / (high - low)
    return values
