"""The paper and stable rules: how a stencil's outer intervals α and β follow from its points."""

from collections.abc import Callable

import numpy as np

from .. import tuning
from ..arrays import TINY, Floats
from ..options import Options
from .stencils import Stencils

# Smaller sines count as zero. Turns halve with each step and so does this, down to rounding noise.
ZERO_SINE = 1e-5
NOISE_SINE = 1e-7


def estimate(stencils: Stencils, step: int, options: Options) -> Floats:
    """α and β of every stencil, within the clamp of this step."""
    rule = _stable if options.rule == "stable" else _paper
    return rule(stencils, step, _limit(step, options))


def from_chords(chord_ratios: Floats, options: Options) -> Floats:
    """The first step's intervals where there are too few points for a stencil."""
    return _clamp(np.cbrt(chord_ratios), _limit(0, options))


def spans(intervals: Floats, chord_ratios: Callable[[], Floats], options: Options) -> Floats:
    """What the outer edges are divided by to give velocities.

    The stable rule caps those velocities, because a short edge between long ones would double back.
    """
    if options.rule == "paper":
        return intervals
    return np.maximum(intervals, chord_ratios() * (1 / tuning.MAX_SPEEDUP))


def _paper(stencils: Stencils, step: int, limit: float) -> Floats:
    """A = |numerator / denominator|, or ½ where either is zero. Likewise B."""
    numerators, denominator, scale = stencils.cramer()
    zero = max(ZERO_SINE / 2**step, NOISE_SINE) ** 2
    denominator[denominator <= zero * scale] = np.inf
    coefficients = numerators / denominator

    # In the plane, numerator² / denominator is the squared area between δ₀ and the other edge.
    areas = np.multiply(numerators, coefficients, out=numerators)
    least = zero * stencils.squares[:-1] * stencils.squares[1:]
    coefficients[0][areas[0] <= least[1:]] = 0.5
    coefficients[1][areas[1] <= least[:-1]] = 0.5
    return _clamp(_parabola_intervals(np.abs(coefficients, out=coefficients)), limit)


def _stable(stencils: Stencils, step: int, limit: float) -> Floats:
    """trust × the paper's estimate + (1 - trust) × the cube root of the chord ratio."""
    intervals, trust = _paper_with_trust(stencils, step, limit)
    _clamp(intervals, limit)
    # After a step or two nearly all are trusted, and a cube root is slow on most processors.
    doubted = np.flatnonzero(trust < 1)
    chords, paper = stencils.chord_ratios().take(doubted, axis=1), intervals.take(doubted, axis=1)
    # Clamped apart: else a small change of trust could swing the blend across the whole clamp.
    fallback = _clamp(np.cbrt(chords), limit)
    alpha, beta = intervals
    alpha[doubted], beta[doubted] = fallback + np.maximum(trust[doubted], 0) * (paper - fallback)
    return intervals


def _paper_with_trust(stencils: Stencils, step: int, limit: float) -> tuple[Floats, Floats]:
    """The paper's estimate without its special cases, and its trust: none to 0, and full from 1."""
    numerators, denominator, scale = stencils.cramer()
    scale += TINY**2
    denominator = np.maximum(denominator, scale * NOISE_SINE**2)
    intervals = _parabola_intervals(np.maximum(numerators / denominator, tuning.LEAST_COEFFICIENT))

    chords = stencils.chord_ratios()
    by_turn = denominator / scale * (2.0**step / tuning.TRUSTED_SINE) ** 2
    by_speed = _ramp(_evenness(chords / intervals), *tuning.TRUSTED_SPEED_RATIO)
    by_chord = _ramp(_evenness(chords) * limit, *tuning.TRUSTED_CHORD_RATIO)
    return intervals, np.minimum(by_turn, np.minimum(by_speed, by_chord))


def _parabola_intervals(coefficients: Floats) -> Floats:
    """α = 1 / (A + (A + 1) q) and β = 1 / (B + (B + 1) q), with q² = AB / ((A + 1)(B + 1))."""
    (a, b), shifted = coefficients, coefficients + 1
    q = np.sqrt(a / shifted[0] * b / shifted[1])
    shifted *= q
    shifted += coefficients
    return np.divide(1.0, shifted, out=shifted)


def _limit(step: int, options: Options) -> float:
    """L = 1 + ρ / 2ᵏ. Beyond the cap it no longer acts on real data, and weights would overflow."""
    return 1.0 + min(options.rho, 1e12) / 2.0**step


def _clamp(intervals: Floats, limit: float) -> Floats:
    """In place. `clip` takes twice as long before NumPy 2."""
    return np.minimum(np.maximum(intervals, 1.0 / limit, out=intervals), limit, out=intervals)


def _evenness(ratios: Floats) -> Floats:
    """1 where both ratios are 1, falling towards 0 as either moves away in either direction."""
    evenness: Floats = np.minimum(np.minimum(*ratios), 1 / np.maximum(*ratios))
    return evenness


def _ramp(values: Floats, low: float, high: float) -> Floats:
    return (values - low) * (1 / (high - low))
