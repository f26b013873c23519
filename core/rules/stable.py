"""The Stable rule: the paper's estimate where it can be trusted, and a cautious one elsewhere.

The estimate of López-Ureña (2024, doi:10.1016/j.amc.2024.128889, Definition 11) jumps where edges
are parallel. This rule blends it with the cube root of the ratio of the edges' lengths. The weight
of the paper's estimate, its *trust*, changes continuously. docs/maths.md gives the reasons.
"""

from functools import partial

import numpy as np

from ..base import tuning
from ..base.arrays import Floats
from ..base.tolerances import TINY_SQUARE
from .paper import NOISE_SINE, parabola_intervals
from .rule import Rule
from .scheme import Scheme, clamp
from .stencils import Stencils
from .steps import take_steps


def _estimate(stencils: Stencils, step: int, limit: float) -> Floats:
    """trust × the paper's estimate + (1 - trust) × the cube root of the chord ratio."""
    intervals, trust = _paper_with_trust(stencils, step, limit)
    clamp(intervals, limit)
    # After a step or two nearly all are trusted, and a cube root is slow on most processors.
    doubted = np.flatnonzero(trust < 1)
    chords = stencils.chord_ratios().take(doubted, axis=1)
    paper = intervals.take(doubted, axis=1)
    # Clamped apart: else a small change of trust could swing the blend across the whole clamp.
    fallback = clamp(np.cbrt(chords), limit)
    alpha, beta = intervals
    alpha[doubted], beta[doubted] = fallback + np.maximum(trust[doubted], 0) * (paper - fallback)
    return intervals


def _paper_with_trust(stencils: Stencils, step: int, limit: float) -> tuple[Floats, Floats]:
    """The paper's α and β without its special cases, and the trust in them.

    A trust of 0 or less is none, and 1 or more is full.
    """
    numerators, denominator, scale = stencils.cramer()
    scale += TINY_SQUARE**2
    denominator = np.maximum(denominator, scale * NOISE_SINE**2)
    intervals = parabola_intervals(np.maximum(numerators / denominator, tuning.LEAST_COEFFICIENT))

    chords = stencils.chord_ratios()
    by_turn = denominator / scale * (2.0**step / tuning.TRUSTED_SINE) ** 2
    by_speed = _ramp(_evenness(chords / intervals), *tuning.TRUSTED_SPEED_RATIO)
    by_chord = _ramp(_evenness(chords) * limit, *tuning.TRUSTED_CHORD_RATIO)
    return intervals, np.minimum(by_turn, np.minimum(by_speed, by_chord))


def _evenness(ratios: Floats) -> Floats:
    """1 where both ratios are 1, falling towards 0 as either moves away in either direction."""
    evenness: Floats = np.minimum(np.minimum(*ratios), 1 / np.maximum(*ratios))
    return evenness


def _ramp(values: Floats, low: float, high: float) -> Floats:
    """0 at `low` and 1 at `high`. It is not limited to that range."""
    return (values - low) * (1 / (high - low))


STABLE = Rule(
    help="For free shapes. Flows softly past the points",
    refine=partial(take_steps, Scheme(_estimate, tuning.MAX_SPEEDUP)),
    takes=frozenset({"rho", "ends", "interpolate"}),
    reach=4,
)
