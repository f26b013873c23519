"""Give each curve its kind of noise, and measure that noise.

The user's choice counts first. Otherwise a curve has Pixels if it is a staircase. It is a Recording
if it is rough at random from point to point, and is by Hand if that only shows over several points.
Anything else is meant as it is: a Bézier that was shaped by hand, a pattern that repeats, or a line
with too few points to tell.
"""

import numpy as np

from ..base.arrays import Bools, Floats, group_quantiles, group_sums
from ..base.tolerances import TINY
from ..outline.denoise import denoise
from ..outline.outline import Outline
from .glitches import find_spikes
from .kinds import HAND, KINDS, NONE, PIXELS, RECORDING, Noise
from .roughness import Roughness, measure_roughness, repeats, typical_step
from .stairs import measure_pixels

# Fewer points can look rough by chance.
FEWEST_POINTS = 20
# Small noise alternates by at least the first of these, large noise by the second, and no noise by
# the third.
DRIFTING, WHITE, ZIGZAG = 0.2, 0.48, 0.75
# Noise is small up to the first share of the curve's size, and large from the second.
SMALL, LARGE = 0.007, 0.03
# Any polygon of few points looks like large noise. Noise of 1% of the size needs 10 points.
POINTS_PER_SIZE = 1000
# Noise seldom makes a right angle to within the first cosine. A line with this share is drafted.
RIGHT_ANGLE = (0.005, 0.15)
# Roughness below this share of a step may be the rounding of a drawing's coordinates.
ROUNDING = 0.03
# Bends hide the alternation of slight noise. On a line whose edges are within the first factor of
# its step, a fine alternation of the second is enough.
STEADY_RATE, FINE_ALTERNATION = 1.4, 0.5
# This share of its edges may be shorter, because they cut across a corner.
CUT_CORNERS = 0.02
# Roughness that is not small may be a coastline's. That doubles when seen at every second point,
# while noise grows by less than this factor.
MOST_GROWTH = 1.45
# A traced line has steps below the first share of its size, and no edge of the second times those.
DENSE, EVEN = 1 / 40, 2.0
# Roughness between these shares of its step is faint, as from an anti-aliased picture. It only has
# to alternate more than a smooth wave does.
FAINT, SMOOTH = (2e-3, 0.12), -0.3
# Below this share of the size it may even repeat, as it does along a slanted straight.
INVISIBLE = 5e-4
# A tracer's noise also has long waves, which the measure misses. The more its edges vary, the
# higher they are: about so many times the roughness along the line.
FAINT_GAIN = 1.5
# Unlike a wave that was meant, noise also moves points along the line, by this share of its height.
ALONG = 0.45
# A tremor is looked for at every so many points, and alternates by at least this much.
STRIDES, TREMOR_ALTERNATION = (1, 2, 4, 8), 0.35
# A hand is sampled at a steady rate, and seldom reaches so many times its usual speed. The edges
# of a flattened drawing vary more.
HAND_SPEED = 4.0
# A tremor is regular. It seems this many times too high, and only close twins make it a pattern.
TREMOR_GAIN, CLOSE_TWINS = 2.0, 0.05
# The error of a line along pixels, in pixels.
PIXEL_NOISE = 0.33
# A hand's step and height, over the stroke's size or, if that is less, so many radii of its bends.
HAND_STEP, HAND_HEIGHT, BEND_RADII = 0.017, 0.009, 5.0


def measure_noise(outline: Outline, choice: str, is_designed: Bools) -> Noise:
    """`choice` is the option. `is_designed` says, per curve, that its handles were set by hand."""
    batch, step = outline.batch, typical_step(outline)
    kind = np.full(len(step), NONE)
    if choice == "none":
        return Noise(kind, 0 * step, step)
    rough, (pixel, is_stairs) = measure_roughness(outline), measure_pixels(outline)
    is_typical = outline.lengths > batch.per_point(step / EVEN)
    has_enough = group_sums(rough.measured & is_typical, batch.offsets) >= FEWEST_POINTS
    is_faint = has_enough & _is_faint(outline, rough, step)
    raised = (FAINT_GAIN * rough.height_along).clip(rough.height, FAINT[1] * step)
    height = np.where(is_faint, raised, rough.height) * has_enough

    if choice == "detect":
        undecided = has_enough & ~is_designed & ~is_stairs
        is_random = _is_random(outline, rough, step, undecided & ~is_faint)
        may_be_drawn = undecided & ~is_random & _has_no_edge_over(outline, HAND_SPEED * step)
        tremor = _tremor(outline, STRIDES[1:], step, may_be_drawn)
        kind[is_random | (undecided & is_faint)] = RECORDING
        kind[tremor.height > height * is_faint] = HAND
        kind[is_stairs & ~is_designed] = PIXELS
        height *= kind != NONE
        if (is_clean := (kind == NONE) & ~is_designed).any():
            kind[is_clean & _has_stray_spikes(outline, rough)] = RECORDING
    else:
        kind[:] = [each.name for each in KINDS].index(choice)
        tremor = _tremor(outline, STRIDES, step, has_enough & (kind == HAND))
        if choice == "hand":
            tremor = _in_proportion_to_bends(outline, tremor, step)

    cases = [(kind == PIXELS) & (pixel > 0), kind == HAND]
    height = np.select(cases, [PIXEL_NOISE * pixel, tremor.height], height)
    return Noise(kind, height * outline.refined, np.select(cases, [pixel, tremor.step], step))


def _is_faint(outline: Outline, rough: Roughness, step: Floats) -> Bools:
    size = outline.batch.diameters
    found = (step < DENSE * size) & _has_no_edge_over(outline, EVEN * step)
    found &= (FAINT[0] * step < rough.height) & (rough.height < FAINT[1] * step)
    found &= (rough.fine_alternation > SMOOTH) & (rough.height_along > ALONG * rough.height)
    found &= rough.height_along > ROUNDING * step
    is_visible = outline.batch.per_point(found & (rough.height > INVISIBLE * size))
    return found & ~repeats(outline, rough.measured & is_visible)


def _is_random(outline: Outline, rough: Roughness, step: Floats, asked: Bools) -> Bools:
    """Which of the `asked` curves are rough at random from point to point."""
    size, offsets = outline.batch.diameters, outline.batch.offsets
    least = np.interp(rough.height / (size + TINY), (SMALL, LARGE), (DRIFTING, WHITE))
    is_plain = (rough.alternation > least) & (rough.height > ROUNDING * step)
    is_slight = (rough.fine_alternation > FINE_ALTERNATION) & (rough.height > FAINT[0] * step)
    is_slight &= _has_no_edge_over(outline, STEADY_RATE * step) & (rough.height < SMALL * size)
    is_plain &= outline.batch.sizes * size > POINTS_PER_SIZE * rough.height
    short = group_quantiles(outline.lengths, offsets, CUT_CORNERS, outline.active)
    is_slight &= step < STEADY_RATE * short
    is_square = (abs(np.cos(outline.turns())) < RIGHT_ANGLE[0]) & outline.inner
    found = asked & (is_plain | is_slight) & (rough.alternation < ZIGZAG)
    found &= group_sums(is_square, offsets) < RIGHT_ANGLE[1] * outline.batch.sizes
    if (is_large := found & (rough.height > SMALL * size)).any():
        found &= ~is_large | (measure_roughness(outline, 2).height < MOST_GROWTH * rough.height)
    return found & ~repeats(outline, rough.measured & outline.batch.per_point(found))


def _has_no_edge_over(outline: Outline, length: Floats) -> Bools:
    return ~outline.batch.any(outline.lengths > outline.batch.per_point(length))


def _has_stray_spikes(outline: Outline, rough: Roughness) -> Bools:
    spikes = find_spikes(outline, 0 * rough.height)
    if spikes.any():  # On a line that is jagged all over, no single point stands out.
        is_jagged = 2 * group_sums(rough.measured, outline.batch.offsets) > outline.batch.sizes
        spikes &= find_spikes(outline, rough.height * is_jagged)
    return outline.batch.any(spikes) & ~repeats(outline, spikes)


def _tremor(outline: Outline, strides: tuple[int, ...], step: Floats, asked: Bools) -> Noise:
    """The shaking of those `asked` curves that have one, at the first stride that shows it."""
    batch, height, own_step = outline.batch, 0 * step, 0 * step
    for stride in strides:
        asked = asked & (height == 0) & (batch.sizes >= FEWEST_POINTS * stride)
        if not asked.any():
            break
        rough = measure_roughness(outline, stride)
        found = asked & (rough.alternation > TREMOR_ALTERNATION)
        found &= rough.height_along > ALONG * rough.height
        found &= rough.height < TREMOR_GAIN * SMALL * batch.diameters
        found &= group_sums(rough.measured, batch.offsets) > batch.sizes / 2
        found &= ~repeats(outline, rough.measured & batch.per_point(found), stride, CLOSE_TWINS)
        height[found], own_step[found] = rough.height[found] / TREMOR_GAIN, stride * step[found]
    return Noise(np.full(len(step), HAND), height, own_step)


def _in_proportion_to_bends(outline: Outline, tremor: Noise, step: Floats) -> Noise:
    """A hand always shakes a little. In a long stroke, small loops show how little that is.

    Nothing is known about bends that are smaller than the `step` between two points.
    """
    batch, size = outline.batch, outline.batch.diameters
    scale = size / 10
    # Each round smooths by the scale so far, so that the shaking does not count as bends.
    for _ in range(2):
        smooth = denoise(outline, 3 * np.maximum(tremor.step, HAND_STEP * scale), fits=1)
        turns, lengths = smooth.turns() * smooth.inner, smooth.lengths
        radii = (lengths + batch.preceding(lengths)) / (2 * turns + TINY)
        radius = group_quantiles(radii, batch.offsets, 0.7, turns)
        scale = np.where(radius > 0, np.minimum(size, (BEND_RADII * radius).clip(step)), size)
    height = np.maximum(HAND_HEIGHT * scale, tremor.height)
    return Noise(tremor.kind, height, np.maximum(HAND_STEP * scale, tremor.step))
