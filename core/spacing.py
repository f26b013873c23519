"""The two rules: how a stencil's spacing α, β is inferred from its points.

docs/maths.md gives the reasons behind the constants.
"""

import numpy as np

from .arrays import Floats
from .options import Options
from .stencils import Stencils

# Smaller sines count as zero. Turns halve with each step and so does this, down to rounding noise.
ZERO_SINE = 1e-5
NOISE_SINE = 1e-7
# An outer edge this much shorter than the middle one has no direction.
ZERO_CHORD = 1e-12

# The stable rule trusts the paper's estimate not at all at the first value, fully at the second.
TRUSTED_SPEED_RATIO = (0.2, 0.45)
TRUSTED_CHORD_RATIO = (0.15, 0.4)
TRUSTED_SINE = (0.0, 0.025)
# The stable rule shortens an outer edge to at most this many times the middle edge's speed.
MAX_SPEEDUP = 3.0


def estimate(stencils: Stencils, step: int, options: Options) -> Floats:
    """α and β of every stencil, within the clamp of this step."""
    rule = _stable if options.rule == "stable" else _paper
    return rule(stencils, step, _limit(step, options))


def from_chords(chord_ratios: Floats, options: Options) -> Floats:
    """The first step's spacing where there are too few points for a stencil."""
    return _fallback(chord_ratios, _limit(0, options))


def reach(spacing: Floats, chord_ratios: Floats, options: Options) -> Floats:
    """The factors that turn outer edges into velocities.

    The stable rule caps them, because a short edge between long ones would double back.
    """
    if options.rule == "paper":
        return 1.0 / spacing
    spans = chord_ratios * (1 / MAX_SPEEDUP)
    np.maximum(spans, spacing, out=spans)
    return np.divide(1.0, spans, out=spans)


def _paper(stencils: Stencils, step: int, limit: float) -> Floats:
    numerators, denominator = stencils.cramer()
    chords = stencils.chord_ratios
    zero = max(ZERO_SINE / 2**step, NOISE_SINE)

    solvable = (denominator > zero**2) & (np.minimum(*chords) > ZERO_CHORD)
    np.maximum(denominator, zero**2, out=denominator)
    solvable = solvable & (numerators * numerators > zero**2 * denominator)

    coefficients = np.abs(numerators, out=numerators)
    coefficients /= chords * denominator
    coefficients[~solvable] = 0.5
    return _clamp(_parabola_spacing(coefficients), limit)


def _stable(stencils: Stencils, step: int, limit: float) -> Floats:
    coefficients, denominator = stencils.cramer()
    chords = stencils.chord_ratios
    np.maximum(denominator, NOISE_SINE**2, out=denominator)
    coefficients /= chords * denominator
    # No parabola has a negative A or B. Near zero the speeds are so uneven that trust ends.
    np.maximum(coefficients, ZERO_CHORD, out=coefficients)
    spacing = _parabola_spacing(coefficients)

    trust = _ramp(_evenness(chords / spacing), TRUSTED_SPEED_RATIO, 1.0)
    np.minimum(trust, _ramp(_evenness(chords), TRUSTED_CHORD_RATIO, limit), out=trust)
    np.minimum(trust, _ramp(np.sqrt(denominator), TRUSTED_SINE, 2.0**step), out=trust)
    trust.clip(0.0, 1.0, out=trust)

    fallback = _fallback(chords, limit)
    spacing = _clamp(spacing, limit)
    spacing -= fallback
    spacing *= trust
    spacing += fallback
    return spacing


def _parabola_spacing(coefficients: Floats) -> Floats:
    """α = 1 / (A + (A + 1) q) and β = 1 / (B + (B + 1) q), with q² = AB / ((A + 1)(B + 1))."""
    shifted = coefficients + 1.0
    shares = coefficients / shifted
    shifted *= np.sqrt(shares[0] * shares[1])
    shifted += coefficients
    return np.divide(1.0, shifted, out=shifted)


def _fallback(chord_ratios: Floats, limit: float) -> Floats:
    return _clamp(np.cbrt(chord_ratios), limit)


def _limit(step: int, options: Options) -> float:
    # Beyond the cap the clamp no longer acts on real data, and the weights would overflow.
    return 1.0 + min(options.rho, 1e12) / 2.0**step


def _clamp(spacing: Floats, limit: float) -> Floats:
    return spacing.clip(1.0 / limit, limit, out=spacing)


def _evenness(ratios: Floats) -> Floats:
    """1 where both ratios are 1, falling towards 0 as either moves away in either direction."""
    evenness: Floats = np.minimum(np.minimum(*ratios), 1.0 / np.maximum(*ratios))
    return evenness


def _ramp(values: Floats, bounds: tuple[float, float], scale: float) -> Floats:
    """Map `values * scale` in place, so that the bounds become 0 and 1."""
    low, high = bounds
    values *= scale / (high - low)
    values -= low / (high - low)
    return values
